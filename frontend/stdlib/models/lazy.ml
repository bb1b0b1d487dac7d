type 'a t = 'a lazy_t

external force : 'a t -> 'a = "%ocheck_force" [@@ocheck.primitive "%lazy_force"]
external is_val : 'a t -> bool = "%ocheck_pure"

let from_fun f = lazy (f ())
let from_val x = lazy x
let map f l = lazy (f (force l))
let force_val l = force l
let lazy_from_fun f = from_fun f
let lazy_from_val x = from_val x

exception Undefined
