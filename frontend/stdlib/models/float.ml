type t = float
type nonrec fpclass = fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 0x1.921fb54442d18p1
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let epsilon = epsilon_float
let neg x = -.x
let add a b = a +. b
let sub a b = a -. b
let mul a b = a *. b
let div a b = a /. b
let rem a b = mod_float a b
let abs x = abs_float x
let sqrt x = sqrt x
let floor x = floor x
let ceil x = ceil x
let trunc x = if x < 0. then ceil x else floor x
let round x = let whole = trunc x in if abs (x -. whole) >= 0.5 then if x < 0. then whole -. 1. else whole +. 1. else whole
let of_int n = float_of_int n
let to_int x = int_of_float x
let to_string x = string_of_float x
let of_string_opt s = float_of_string_opt s
let of_string s = float_of_string s
let classify_float x = classify_float x
let is_nan (x : float) = x <> x
let is_infinite x = x = infinity || x = neg_infinity
let is_finite x = neg_infinity < x && x < infinity
let is_integer x = is_finite x && trunc x = x
let compare (a : float) b = compare a b
let equal a b = compare a b = 0

(* Of two zeros, the negative one is the lesser. *)
let is_below a b = a < b || (a = b && 1. /. a < 1. /. b)
let min a b = if is_nan a || is_below a b then a else b
let max a b = if is_nan a || is_below b a then a else b
let min_num a b = if is_nan a then b else if is_nan b then a else min a b
let max_num a b = if is_nan a then b else if is_nan b then a else max a b

external pow : float -> float -> float = "%ocheck_pure"
external exp : float -> float = "%ocheck_pure"
external log : float -> float = "%ocheck_pure"
external log2 : float -> float = "%ocheck_pure"
external log10 : float -> float = "%ocheck_pure"
external sin : float -> float = "%ocheck_pure"
external cos : float -> float = "%ocheck_pure"
external tan : float -> float = "%ocheck_pure"
external atan2 : float -> float -> float = "%ocheck_pure"
external hypot : float -> float -> float = "%ocheck_pure"
external succ : float -> float = "%ocheck_pure"
external pred : float -> float = "%ocheck_pure"
external copy_sign : float -> float -> float = "%ocheck_pure"
external sign_bit : float -> bool = "%ocheck_pure"
external hash : float -> int = "%ocheck_pure"
external asin : float -> float = "%ocheck_pure"
external acos : float -> float = "%ocheck_pure"
external atan : float -> float = "%ocheck_pure"
external sinh : float -> float = "%ocheck_pure"
external cosh : float -> float = "%ocheck_pure"
external tanh : float -> float = "%ocheck_pure"
external asinh : float -> float = "%ocheck_pure"
external acosh : float -> float = "%ocheck_pure"
external atanh : float -> float = "%ocheck_pure"
external cbrt : float -> float = "%ocheck_pure"
external erf : float -> float = "%ocheck_pure"
external erfc : float -> float = "%ocheck_pure"
external exp2 : float -> float = "%ocheck_pure"
external expm1 : float -> float = "%ocheck_pure"
external log1p : float -> float = "%ocheck_pure"
external fma : float -> float -> float -> float = "%ocheck_pure"
external next_after : float -> float -> float = "%ocheck_pure"
external frexp : float -> float * int = "%ocheck_pure"
external ldexp : float -> int -> float = "%ocheck_pure"
external modf : float -> float * float = "%ocheck_pure"
