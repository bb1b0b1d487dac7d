type 'a t = { cells : int; mutable queue_elements : 'a list }

exception Empty

let create () = { cells = hidden (); queue_elements = [] }
let length q = List.length q.queue_elements
let is_empty q = match q.queue_elements with [] -> true | _ :: _ -> false
let copy q = { q with queue_elements = q.queue_elements }
let clear q = q.queue_elements <- []
let add x q = q.queue_elements <- q.queue_elements @ [ x ]
let push x q = add x q
let peek_opt q = match q.queue_elements with [] -> None | x :: _ -> Some x
let take_opt q = match q.queue_elements with [] -> None | x :: rest -> q.queue_elements <- rest; Some x
let drop_opt q = match take_opt q with Some _ -> Some () | None -> None
let peek q = match peek_opt q with Some x -> x | None -> raise Empty [@@ocheck.partial "not (Queue.is_empty q)"]
let take q = match take_opt q with Some x -> x | None -> raise Empty [@@ocheck.partial "not (Queue.is_empty q)"]
let drop q = match drop_opt q with Some u -> u | None -> raise Empty [@@ocheck.partial "not (Queue.is_empty q)"]
let top q = peek q
let pop q = take q

external onto_itself : unit -> unit = "Queue.transfer"

let transfer from onto =
  if from == onto then (onto_itself (); onto.queue_elements <- any ())
  else (onto.queue_elements <- onto.queue_elements @ from.queue_elements; clear from)

(* A traversal may or may not come to what is added to the queue meanwhile. *)
external added : 'a t -> 'a option = "Queue.iter"

let later q before = model (if q.queue_elements == before then None else added q) (hide q.queue_elements; any ())
let rec fold_later f acc q before = match later q before with None -> acc | Some x -> fold_later f (f acc x) q before

let fold f acc q =
  match q.queue_elements with [] -> acc | elements -> fold_later f (List.fold_left f acc elements) q elements

let iter (f : 'a -> unit) q = fold (fun () x -> f x) () q
let add_seq q s = Seq.iter (fun x -> add x q) s
let of_seq s = let q = create () in add_seq q s; q

let rec seq_from q before l () =
  match l with
  | x :: rest -> Seq.Cons (x, seq_from q before rest)
  | [] -> (match later q before with None -> Seq.Nil | Some x -> Seq.Cons (x, seq_from q before []))

let to_seq q : 'a Seq.t = seq_from q q.queue_elements q.queue_elements
