(* A library that the projects use and ocheck cannot read. *)
module Outside = struct
  let apply f x = f x
  let twice f x = ignore (f x); f x
  let minus_one = -1
  let note (_ : int) = ()
  let later f = let kept = ref f in fun x -> !kept x
  module Make (X : sig val f : int -> int end) = struct let run n = X.f (n - 1) end
end

module Harness = struct
  let last = ref None
  let operation (file, line, _, _) e = last := Some (e, file, line); raise e

  let place = function
    | Assert_failure (file, line, _) -> Some ("assert", file, line)
    | Match_failure (file, line, _) -> Some ("match", file, line)
    | e -> (match !last with Some (seen, file, line) when seen == e -> Some ("operation", file, line) | _ -> None)

  (* Runs f, and prints where it failed unless that was printed before. *)
  let printed = Hashtbl.create 64
  let attempt role trial index n f =
    last := None;
    try f () with e ->
      match place e with
      | Some (kind, file, line) when not (Hashtbl.mem printed (role, trial, index, file, line)) ->
        Hashtbl.add printed (role, trial, index, file, line) ();
        Printf.printf "%s %d %d %d %s %s %d\n" role trial index n kind file line
      | _ -> ()

  let wanted = ref (-1)
  let offer index witness = if index = !wanted then (witness (); raise Exit)

  (* Replays each witness, then makes the client's calls in random orders, each on a fresh load. *)
  let trial index witnesses load =
    for w = 0 to witnesses - 1 do
      wanted := w;
      attempt "witness" index w 0 (fun () -> ignore (load ()))
    done;
    wanted := -1;
    let random = Random.State.make [| 1 |] in
    for _ = 1 to 12 do
      let calls = load () in
      for _ = 1 to 40 do
        let call = Random.State.int random (Array.length calls) and n = Random.State.int random 13 - 4 in
        attempt "call" index call n (fun () -> calls.(call) n)
      done
    done

  (* For a call's sequence of operations: [step pool n first next] keeps the values made so far. *)
  let step pool n first next =
    match !pool with
    | [] -> pool := [ first n ]
    | made -> pool := next (List.nth made (abs (n * 7) mod List.length made)) :: made
end
