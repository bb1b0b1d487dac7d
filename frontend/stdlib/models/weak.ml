type 'a t = { slots : int; weak_length : int }

external slot : 'a t -> 'a option = "%ocheck_pure"

let length w = at_least 0 w.weak_length
let create n : 'a t = if n >= 0 then { slots = hidden (); weak_length = n } else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let get w i = if 0 <= i && i < length w then slot w else invalid_arg "Weak.get" [@@ocheck.requires "bounds"]
let get_copy w i = if 0 <= i && i < length w then slot w else invalid_arg "Weak.get_copy" [@@ocheck.requires "bounds"]
let check (w : 'a t) i : bool = if 0 <= i && i < length w then any () else invalid_arg "Weak.check" [@@ocheck.requires "bounds"]

let set (w : 'a t) i (x : 'a option) = if 0 <= i && i < length w then hide x else invalid_arg "Weak.set"
[@@ocheck.requires "bounds"]

let fill (w : 'a t) start n (x : 'a option) =
  if start >= 0 && n >= 0 && start <= length w - n then hide x else invalid_arg "Weak.fill"
[@@ocheck.requires "bounds"]

let blit (a : 'a t) i (b : 'a t) j n =
  if n >= 0 && i >= 0 && i <= length a - n && j >= 0 && j <= length b - n then () else invalid_arg "Weak.blit"
[@@ocheck.requires "bounds"]
