type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ
type 'c layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout

(* Its constructors differ between releases. In a witness, a kind is the number of bits
   that it keeps of an integer, negative if it has a sign, or 0 if it keeps any value as it is. *)
type ('a, 'b) kind

let keeping bits = model (cast (bits : int)) (any ())
let float32 : (float, float32_elt) kind = any ()
let float64 : (float, float64_elt) kind = keeping 0
let int8_signed : (int, int8_signed_elt) kind = keeping (-8)
let int8_unsigned : (int, int8_unsigned_elt) kind = keeping 8
let int16_signed : (int, int16_signed_elt) kind = keeping (-16)
let int16_unsigned : (int, int16_unsigned_elt) kind = keeping 16
let int : (int, int_elt) kind = keeping 0
let int32 : (int32, int32_elt) kind = keeping 0
let int64 : (int64, int64_elt) kind = keeping 0
let nativeint : (nativeint, nativeint_elt) kind = keeping 0
let char : (char, int8_unsigned_elt) kind = keeping 0
let c_layout : c_layout layout = C_layout
let fortran_layout : fortran_layout layout = Fortran_layout

let stored (kind : ('a, 'b) kind) (x : 'a) : 'a =
  let bits : int = cast kind in
  let size = 1 lsl abs bits in
  if bits = 0 then x else let n = (cast x : int) land (size - 1) in cast (if bits < 0 && 2 * n >= size then n - size else n)

(* The first index. *)
let first : type c. c layout -> int = function C_layout -> 0 | Fortran_layout -> 1
let outside () = invalid_arg "index out of bounds"
let size n = at_least 0 n

module Array1 = struct
  (* A proof knows nothing of the cells, which other arrays may share. *)
  type ('a, 'b, 'c) t = { data : int; kind : ('a, 'b) kind; layout : 'c layout; dim : int; offset : int; cells : 'a array }

  external uninitialised : unit -> 'a = "%ocheck_any"
  external undefined : unit -> 'a = "an unchecked access out of bounds"

  (* Each call whose array is seen to have this layout gets it through here. *)
  let in_c_layout a = if model true (first a.layout = 0) then a else stop ()
  let dim a = size a.dim [@@ocheck.primitive "%caml_ba_dim_1"]
  let kind a = a.kind
  let layout a = a.layout

  let create kind layout dim =
    if dim >= 0 then { data = hidden (); kind; layout; dim; offset = 0; cells = model (Array.make dim (uninitialised ())) [||] }
    else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let read a i = model a.cells.(a.offset + i) (any ())
  let write a i x = model (a.cells.(a.offset + i) <- stored a.kind x) ()

  let get a i = if first a.layout <= i && i < first a.layout + dim a then read a (i - first a.layout) else outside ()
  [@@ocheck.primitive "%caml_ba_ref_1"] [@@ocheck.requires "bounds"]

  let set a i x = if first a.layout <= i && i < first a.layout + dim a then write a (i - first a.layout) x else outside ()
  [@@ocheck.primitive "%caml_ba_set_1"] [@@ocheck.requires "bounds"]

  let unsafe_get a i = model (try get a i with Invalid_argument _ -> undefined ()) (any ()) [@@ocheck.primitive "%caml_ba_unsafe_ref_1"]
  let unsafe_set a i x = model (try set a i x with Invalid_argument _ -> undefined ()) () [@@ocheck.primitive "%caml_ba_unsafe_set_1"]
  let fill a x = model (for i = 0 to dim a - 1 do write a i x done) ()

  let sub a start n =
    if start >= first a.layout && n >= 0 && start - first a.layout <= dim a - n then
      { a with data = hidden (); dim = n; offset = a.offset + start - first a.layout }
    else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let blit (a : ('a, 'b, 'c) t) (b : ('a, 'b, 'c) t) =
    if dim a = dim b then model (Array.blit a.cells a.offset b.cells b.offset a.dim) () else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let init kind layout dim f =
    if dim >= 0 then (let a = create kind layout dim in for i = 0 to dim - 1 do write a i (f (i + first layout)) done; a)
    else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let of_array kind layout cells = init kind layout (Array.length cells) (fun i -> Array.unsafe_get cells (i - first layout))
end
