external draw : int -> int = "%ocheck_draw"
external reseed : unit -> unit = "%ocheck_reseed"

let below bound = model (draw bound) (any_between 0 (bound - 1))

(* What follows a seed is no matter of luck. *)
let seeded () = model (reseed ()) ()

module State = struct
  type t = { generator : int }

  let make_self_init () = { generator = hidden () }
  let make (_ : int array) = seeded (); make_self_init ()
  let copy (_ : t) = seeded (); make_self_init ()
  let split (_ : t) = make_self_init ()
  let bits (_ : t) = below 0x40000000
  let bool (_ : t) = below 2 = 1
  let float (_ : t) (_ : float) : float = any ()
  let bits32 (_ : t) : int32 = any ()
  let bits64 (_ : t) : int64 = any ()

  let int (_ : t) bound = if 0 < bound && bound <= 0x3FFFFFFF then below bound else invalid_arg "Random.int"
  [@@ocheck.requires "partial-call"]

  let full_int (_ : t) bound = if bound > 0 then below bound else invalid_arg "Random.full_int"
  [@@ocheck.requires "partial-call"]

  let int32 (_ : t) bound : int32 = if bound > 0l then any () else invalid_arg "Random.int32" [@@ocheck.requires "partial-call"]
  let int64 (_ : t) bound : int64 = if bound > 0L then any () else invalid_arg "Random.int64" [@@ocheck.requires "partial-call"]

  let nativeint (_ : t) bound : nativeint = if bound > 0n then any () else invalid_arg (any ())
  [@@ocheck.requires "partial-call"]

  let int_in_range (_ : t) ~min ~max = if min <= max then model (min + draw (max - min + 1)) (any_between min max) else invalid_arg "Random.int_in_range"
  [@@ocheck.requires "partial-call"]

  let int32_in_range (_ : t) ~(min : int32) ~max : int32 = if min <= max then any () else invalid_arg "Random.int32_in_range"
  [@@ocheck.requires "partial-call"]

  let int64_in_range (_ : t) ~(min : int64) ~max : int64 = if min <= max then any () else invalid_arg "Random.int64_in_range"
  [@@ocheck.requires "partial-call"]

  let nativeint_in_range (_ : t) ~(min : nativeint) ~max : nativeint =
    if min <= max then any () else invalid_arg (any ())
  [@@ocheck.requires "partial-call"]

  external of_binary_string_opt : string -> t option = "%ocheck_pure"

  let of_binary_string s = match of_binary_string_opt s with Some t -> t | None -> failwith (any ())
  [@@ocheck.partial "s is a serialised state"]
end

let init (_ : int) = seeded ()
let full_init (_ : int array) = seeded ()
let self_init () = ()
let get_state () = State.make [||]
let set_state (_ : State.t) = seeded ()
let split () = State.make_self_init ()
let bits () = below 0x40000000
let bool () = below 2 = 1
let float (_ : float) : float = any ()
let bits32 () : int32 = any ()
let bits64 () : int64 = any ()

let int bound = if 0 < bound && bound <= 0x3FFFFFFF then below bound else invalid_arg "Random.int"
[@@ocheck.requires "partial-call"]

let full_int bound = if bound > 0 then below bound else invalid_arg "Random.full_int" [@@ocheck.requires "partial-call"]
let int32 bound = State.int32 (State.make_self_init ()) bound [@@ocheck.requires "partial-call" (fun bound -> bound > 0l)]
let int64 bound = State.int64 (State.make_self_init ()) bound [@@ocheck.requires "partial-call" (fun bound -> bound > 0L)]
let nativeint bound = State.nativeint (State.make_self_init ()) bound [@@ocheck.requires "partial-call" (fun bound -> bound > 0n)]

let int_in_range ~min ~max = State.int_in_range (State.make_self_init ()) ~min ~max
[@@ocheck.requires "partial-call" (fun min max -> min <= max)]

let int32_in_range ~min ~max = State.int32_in_range (State.make_self_init ()) ~min ~max
[@@ocheck.requires "partial-call" (fun min max -> min <= max)]

let int64_in_range ~min ~max = State.int64_in_range (State.make_self_init ()) ~min ~max
[@@ocheck.requires "partial-call" (fun min max -> min <= max)]

let nativeint_in_range ~min ~max = State.nativeint_in_range (State.make_self_init ()) ~min ~max
[@@ocheck.requires "partial-call" (fun min max -> min <= max)]
