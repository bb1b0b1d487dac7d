(* Each operation is done in 64 bits, and its result cut to 32. *)

type t = int32

external bits_of_float : float -> int32 = "%ocheck_single_bits"
external float_of_bits : int32 -> float = "%ocheck_single_of_bits"

let wide n = Int64.of_int32 n
let cut n = Int64.to_int32 n
let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7FFF_FFFFl
let min_int = -0x8000_0000l
let of_int n = cut (Int64.of_int n) [@@ocheck.primitive "%int32_of_int"]
let to_int n = Int64.to_int (wide n) [@@ocheck.primitive "%int32_to_int"]
let add a b = cut (Int64.add (wide a) (wide b)) [@@ocheck.primitive "%int32_add"]
let sub a b = cut (Int64.sub (wide a) (wide b)) [@@ocheck.primitive "%int32_sub"]
let mul a b = cut (Int64.mul (wide a) (wide b)) [@@ocheck.primitive "%int32_mul"]
let neg n = sub 0l n
let abs n = if n >= 0l then n else neg n
let succ n = add n 1l
let pred n = sub n 1l

let div a b = if b <> 0l then cut (Int64.div (wide a) (wide b)) else raise Division_by_zero
[@@ocheck.primitive "%int32_div"] [@@ocheck.requires "division"]

let rem a b = if b <> 0l then cut (Int64.rem (wide a) (wide b)) else raise Division_by_zero
[@@ocheck.primitive "%int32_mod"] [@@ocheck.requires "division"]

let logand a b = cut (Int64.logand (wide a) (wide b))
let logor a b = cut (Int64.logor (wide a) (wide b))
let logxor a b = cut (Int64.logxor (wide a) (wide b))
let lognot n = sub (-1l) n
let unsigned n = if n >= 0l then wide n else Int64.add (wide n) 0x1_0000_0000L
let shift_left n by = if 0 <= by && by < 32 then cut (Int64.shift_left (wide n) by) else any ()
let shift_right n by = if 0 <= by && by < 32 then cut (Int64.shift_right (wide n) by) else any ()
let shift_right_logical n by = if 0 <= by && by < 32 then cut (Int64.shift_right (unsigned n) by) else any ()
let equal (a : int32) b = a = b
let compare (a : int32) b = compare a b
let min (a : int32) b = if a <= b then a else b
let max (a : int32) b = if a >= b then a else b
let unsigned_compare a b = Int64.compare (unsigned a) (unsigned b)
let unsigned_to_int n = if n >= 0l || model true (any ()) then Some (Int64.to_int (unsigned n)) else None

let unsigned_div a b = if b <> 0l then cut (Int64.div (unsigned a) (unsigned b)) else raise Division_by_zero
[@@ocheck.requires "division"]

let unsigned_rem a b = if b <> 0l then cut (Int64.rem (unsigned a) (unsigned b)) else raise Division_by_zero
[@@ocheck.requires "division"]

let to_float n = Int64.to_float (wide n)
let of_float x = if -2147483649. < x && x < 2147483648. then cut (Int64.of_float x) else any ()
let to_string n = Int64.to_string (wide n)
let of_string_opt s = match parse_integer 32 s with Some n -> Some (cut n) | None -> None

let of_string s = match of_string_opt s with Some n -> n | None -> failwith "Int32.of_string"
[@@ocheck.partial "s is the text of an int32"]

external hash : t -> int = "%ocheck_pure"
