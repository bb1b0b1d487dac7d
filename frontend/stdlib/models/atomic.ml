(* Other threads are meant to write it, so a proof knows nothing of its value. *)
type 'a t = { mutable current : 'a }

let make x = model { current = x } (hide x; any ())
let make_contended x = make x
let get a = model a.current (any ())
let set a x = model (a.current <- x) (hide x; a.current <- any ())
let exchange a x = let old = get a in set a x; old
let compare_and_set a seen x = get a == seen && (set a x; true)
let fetch_and_add a n = let old = get a in set a (old + n); old
let incr a = set a (get a + 1)
let decr a = set a (get a - 1)
