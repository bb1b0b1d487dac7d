type t = int64

external sum : int64 -> int64 -> int64 = "%ocheck_add"
external difference : int64 -> int64 -> int64 = "%ocheck_sub"
external product : int64 -> int64 -> int64 = "%ocheck_mul"
external ratio : int64 -> int64 -> int64 = "%ocheck_div"
external rest : int64 -> int64 -> int64 = "%ocheck_mod"
external both : int64 -> int64 -> int64 = "%ocheck_land"
external either : int64 -> int64 -> int64 = "%ocheck_lor"
external just_one : int64 -> int64 -> int64 = "%ocheck_lxor"
external left : int64 -> int64 -> int64 = "%ocheck_lsl"
external right : int64 -> int64 -> int64 = "%ocheck_asr"
external right_logical : int64 -> int64 -> int64 = "%ocheck_lsr"
external wide_of_int : int -> int64 = "%ocheck_wide_of_int"
external from_32 : int32 -> int64 = "%ocheck_retype"
external as_32 : int64 -> int32 = "%ocheck_retype"
external from_native : nativeint -> int64 = "%ocheck_retype"
external as_native : int64 -> nativeint = "%ocheck_retype"
external to_float : int64 -> float = "%ocheck_float_of_wide"
external of_float : float -> int64 = "%ocheck_wide_of_float"
external bits_of_float : float -> int64 = "%ocheck_float_bits"
external float_of_bits : int64 -> float = "%ocheck_float_of_bits"

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7FFF_FFFF_FFFF_FFFFL
let min_int = -0x8000_0000_0000_0000L
let of_int n = wide_of_int n [@@ocheck.primitive "%int64_of_int"]
let to_int n = int_of_wide n [@@ocheck.primitive "%int64_to_int"]
let add a b = sum a b [@@ocheck.primitive "%int64_add"]
let sub a b = difference a b [@@ocheck.primitive "%int64_sub"]
let mul a b = product a b [@@ocheck.primitive "%int64_mul"]
let neg n = difference 0L n
let abs n = if n >= 0L then n else neg n
let succ n = sum n 1L
let pred n = difference n 1L

let div a b = if b <> 0L then if b = -1L then neg a else ratio a b else raise Division_by_zero
[@@ocheck.primitive "%int64_div"] [@@ocheck.requires "division"]

let rem a b = if b <> 0L then rest a b else raise Division_by_zero
[@@ocheck.primitive "%int64_mod"] [@@ocheck.requires "division"]

let logand a b = both a b
let logor a b = either a b
let logxor a b = just_one a b
let lognot n = difference (-1L) n
let shift_left n by = if 0 <= by && by < 64 then left n (of_int by) else any ()
let shift_right n by = if 0 <= by && by < 64 then right n (of_int by) else any ()

let shift_right_logical n by =
  if n >= 0L || by <= 0 || by >= 64 then shift_right n by
  else let r = right_logical n (of_int by) in if model true (r >= 0L) then r else stop ()

let equal (a : int64) b = a = b
let compare (a : int64) b = compare a b
let min (a : int64) b = if a <= b then a else b
let max (a : int64) b = if a >= b then a else b
let unsigned_compare a b = if a < 0L = (b < 0L) then compare a b else if a < 0L then 1 else -1
let unsigned_to_int n = if 0L <= n && n <= 0x3FFF_FFFF_FFFF_FFFFL then Some (to_int n) else None

(* Halving the dividend makes it positive, and leaves the doubled quotient short by one at most. *)
let unsigned_div a b =
  if b <> 0L then
    model
      (if b < 0L then if unsigned_compare a b < 0 then 0L else 1L
       else let q = shift_left (ratio (right_logical a 1L) b) 1 in if unsigned_compare (sub a (mul q b)) b >= 0 then succ q else q)
      (any ())
  else raise Division_by_zero
[@@ocheck.requires "division"]

let unsigned_rem a b = if b <> 0L then model (sub a (mul (unsigned_div a b) b)) (any ()) else raise Division_by_zero
[@@ocheck.requires "division"]

let fits_32 n = -0x8000_0000L <= n && n <= 0x7FFF_FFFFL
let within_32 n = if model true (fits_32 n) then n else stop ()
let of_int32 (n : int32) : int64 = within_32 (from_32 n)
let to_int32 n : int32 = as_32 (if fits_32 n then n else model (right (left n 32L) 32L) (within_32 (any ())))

(* A nativeint has 64 bits in a witness, and 32 or 64 in a proof. *)
let of_nativeint (n : nativeint) : int64 = from_native n
let to_nativeint n : nativeint = as_native (if model true (fits_32 n) then n else any ())
let to_string (n : int64) = model (formatted "%Ld" n) (any_longer 1)
let of_string_opt s = parse_integer 64 s

let of_string s = match of_string_opt s with Some n -> n | None -> failwith "Int64.of_string"
[@@ocheck.partial "s is the text of an int64"]

external hash : t -> int = "%ocheck_pure"
