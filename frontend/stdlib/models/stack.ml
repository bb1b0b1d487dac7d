type 'a t = { mutable stack_elements : 'a list }

exception Empty

let create () = { stack_elements = [] }
let length s = List.length s.stack_elements
let is_empty s = match s.stack_elements with [] -> true | _ :: _ -> false
let copy s = { stack_elements = s.stack_elements }
let clear s = s.stack_elements <- []
let push x s = s.stack_elements <- x :: s.stack_elements
let top_opt s = match s.stack_elements with [] -> None | x :: _ -> Some x
let pop_opt s = match s.stack_elements with [] -> None | x :: rest -> s.stack_elements <- rest; Some x
let drop_opt s = match pop_opt s with Some _ -> Some () | None -> None
let top s = match top_opt s with Some x -> x | None -> raise Empty [@@ocheck.partial "not (Stack.is_empty s)"]
let pop s = match pop_opt s with Some x -> x | None -> raise Empty [@@ocheck.partial "not (Stack.is_empty s)"]
let drop s = match drop_opt s with Some u -> u | None -> raise Empty [@@ocheck.partial "not (Stack.is_empty s)"]
let iter f s = List.iter f s.stack_elements
let fold f acc s = List.fold_left f acc s.stack_elements
let to_seq s = List.to_seq s.stack_elements
let add_seq s elements = Seq.iter (fun x -> push x s) elements
let of_seq elements = let s = create () in add_seq s elements; s
