type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

let empty : 'a t = fun () -> Nil
let return x : 'a t = fun () -> Cons (x, empty)
let cons x (rest : 'a t) : 'a t = fun () -> Cons (x, rest)
let rec fold_left f acc (s : 'a t) = match s () with Nil -> acc | Cons (x, rest) -> fold_left f (f acc x) rest
let rec iter (f : 'a -> unit) (s : 'a t) = match s () with Nil -> () | Cons (x, rest) -> f x; iter f rest
