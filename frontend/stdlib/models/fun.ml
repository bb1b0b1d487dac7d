exception Finally_raised of exn

let id x = x
let const x _ = x
let flip f a b = f b a
let negate p x = not (p x)

let protect ~(finally : unit -> unit) work =
  let clean_up () = try finally () with e -> raise (Finally_raised e) in
  match work () with
  | result -> clean_up (); result
  | exception e -> clean_up (); raise e

let compose f g x = f (g x)
