type t = nativeint

let wide n = Int64.of_nativeint n
let cut n = Int64.to_nativeint n

(* For what depends on the number of bits. *)
let on_64_bits n = model (cut n) (any ())
let zero = 0n
let one = 1n
let minus_one = -1n
let size = Sys.word_size
let max_int = on_64_bits Int64.max_int
let min_int = on_64_bits Int64.min_int
let of_int n = cut (Int64.of_int n)
let to_int n = Int64.to_int (wide n)
let of_int32 n = cut (Int64.of_int32 n)
let to_int32 n = Int64.to_int32 (wide n)
let neg n = cut (Int64.neg (wide n))
let abs n = cut (Int64.abs (wide n))
let succ n = cut (Int64.succ (wide n))
let pred n = cut (Int64.pred (wide n))
let lognot n = cut (Int64.lognot (wide n))
let lift f a b = cut (f (wide a) (wide b))
let add a b = lift Int64.add a b
let sub a b = lift Int64.sub a b
let mul a b = lift Int64.mul a b
let logand a b = lift Int64.logand a b
let logor a b = lift Int64.logor a b
let logxor a b = lift Int64.logxor a b
let div a b = lift Int64.div a b [@@ocheck.requires "division" (fun _ b -> b <> 0n)]
let rem a b = lift Int64.rem a b [@@ocheck.requires "division" (fun _ b -> b <> 0n)]

let unsigned_div a b = if b <> 0n then on_64_bits (Int64.unsigned_div (wide a) (wide b)) else raise Division_by_zero
[@@ocheck.requires "division"]

let unsigned_rem a b = if b <> 0n then on_64_bits (Int64.unsigned_rem (wide a) (wide b)) else raise Division_by_zero
[@@ocheck.requires "division"]

let shift_left n by = on_64_bits (Int64.shift_left (wide n) by)
let shift_right n by = on_64_bits (Int64.shift_right (wide n) by)
let shift_right_logical n by = on_64_bits (Int64.shift_right_logical (wide n) by)
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let min (a : t) b = if a <= b then a else b
let max (a : t) b = if a >= b then a else b
let to_float n = Int64.to_float (wide n)
let of_float x = on_64_bits (Int64.of_float x)
let to_string n = Int64.to_string (wide n)
let of_string_opt s = match parse_integer 64 s with Some n -> Some (on_64_bits n) | None -> None

let of_string s = match of_string_opt s with Some n -> n | None -> failwith "Nativeint.of_string"
[@@ocheck.partial "s is the text of a nativeint"]
