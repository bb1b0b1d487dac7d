(* Of these arrays, only the dimensions are known. *)

let within layout i n = first layout <= i && i < first layout + n

module Array2 = struct
  type ('a, 'b, 'c) t = { data2 : int; kind2 : ('a, 'b) kind; layout2 : 'c layout; rows : int; columns : int }

  let dim1 a = size a.rows
  let dim2 a = size a.columns
  let kind a = a.kind2
  let layout a = a.layout2

  let create kind2 layout2 rows columns =
    if rows >= 0 && columns >= 0 then { data2 = hidden (); kind2; layout2; rows; columns } else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let get (a : ('a, 'b, 'c) t) i j : 'a = if within a.layout2 i (dim1 a) && within a.layout2 j (dim2 a) then any () else outside ()
  [@@ocheck.requires "bounds"]

  let set (a : ('a, 'b, 'c) t) i j (_ : 'a) = if within a.layout2 i (dim1 a) && within a.layout2 j (dim2 a) then () else outside ()
  [@@ocheck.requires "bounds"]

  let fill (_ : ('a, 'b, 'c) t) (_ : 'a) = ()

  let sub_left (a : ('a, 'b, c_layout) t) start n =
    if start >= 0 && n >= 0 && start <= dim1 a - n then { a with data2 = hidden (); rows = n } else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let sub_right (a : ('a, 'b, fortran_layout) t) start n =
    if start >= 1 && n >= 0 && start - 1 <= dim2 a - n then { a with data2 = hidden (); columns = n } else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let line a dim : ('a, 'b, 'c) Array1.t = { Array1.data = hidden (); kind = a.kind2; layout = a.layout2; dim; offset = 0; cells = any () }

  let slice_left (a : ('a, 'b, c_layout) t) i = if 0 <= i && i < dim1 a then line a (dim2 a) else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let slice_right (a : ('a, 'b, fortran_layout) t) j = if 1 <= j && j <= dim2 a then line a (dim1 a) else invalid_arg (any ())
  [@@ocheck.requires "bounds"]
end

module Array3 = struct
  type ('a, 'b, 'c) t = { data3 : int; kind3 : ('a, 'b) kind; layout3 : 'c layout; size1 : int; size2 : int; size3 : int }

  let dim1 a = size a.size1
  let dim2 a = size a.size2
  let dim3 a = size a.size3
  let kind a = a.kind3
  let layout a = a.layout3
  let holds a i j k = within a.layout3 i (dim1 a) && within a.layout3 j (dim2 a) && within a.layout3 k (dim3 a)

  let create kind3 layout3 size1 size2 size3 =
    if size1 >= 0 && size2 >= 0 && size3 >= 0 then { data3 = hidden (); kind3; layout3; size1; size2; size3 } else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let get (a : ('a, 'b, 'c) t) i j k : 'a = if holds a i j k then any () else outside () [@@ocheck.requires "bounds"]
  let set (a : ('a, 'b, 'c) t) i j k (_ : 'a) = if holds a i j k then () else outside () [@@ocheck.requires "bounds"]
  let fill (_ : ('a, 'b, 'c) t) (_ : 'a) = ()
end

module Genarray = struct
  type ('a, 'b, 'c) t = { data : int; kind : ('a, 'b) kind; layout : 'c layout; sizes : int list }

  let num_dims a = List.length a.sizes
  let dims a = Array.of_list a.sizes
  let holds a index = Array.length index = num_dims a && List.for_all2 (fun i n -> within a.layout i n) (Array.to_list index) a.sizes

  let create kind layout sizes =
    if Array.length sizes <= 16 && Array.for_all (fun n -> n >= 0) sizes then { data = hidden (); kind; layout; sizes = Array.to_list sizes }
    else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let nth_dim a i = if 0 <= i && i < num_dims a then size (List.nth a.sizes i) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
  let get (a : ('a, 'b, 'c) t) index : 'a = if holds a index then any () else invalid_arg (any ()) [@@ocheck.requires "bounds"]
  let set (a : ('a, 'b, 'c) t) index (_ : 'a) = if holds a index then () else invalid_arg (any ()) [@@ocheck.requires "bounds"]
end
