(* The sorted lists that stand for maps and sets. Users cannot name this module.

   `place x` tells where the element that is sought lies from x: before it if negative. A witness compares
   other pairs than the real tree does, so it needs the comparisons to be quiet. A contract takes any answer
   from them, and so holds the list that the witness would, among others. *)

(* Two trees with the same elements may differ in shape, and then are not equal. *)
let shape l = model (match l with [] | [ _ ] -> 0 | _ -> hidden ()) (hidden ())

(* The elements before the one that is sought, that one if it is there, and those after it. Unless
   place agrees with the order of the whole list, what the real tree finds depends on its shape. *)
let rec cut place = function
  | [] -> ([], None, [])
  | x :: rest as l ->
    let c = place x in
    if c > 0 then let before, found, after = cut place rest in (x :: before, found, after)
    else if List.exists (fun y -> place y >= 0) rest then Unordered.unspecified ()
    else if c < 0 then ([], None, l)
    else ([], Some x, rest)

let rec cut_anywhere = function
  | x :: rest when any () -> let before, found, after = cut_anywhere rest in (x :: before, found, after)
  | x :: rest when any () -> ([], Some x, rest)
  | l -> ([], None, l)

let exact_split place l = Unordered.each l (fun () -> cut place l)
let split place l = model (exact_split place l) (cut_anywhere l)
let find place l = model (let _, found, _ = exact_split place l in found) (Unordered.maybe_one l)
let remove place l = model (let before, _, after = exact_split place l in before @ after) (Unordered.drop_one l)
let first = function [] -> None | x :: _ -> Some x
let rec last = function [] -> None | [ x ] -> Some x | _ :: rest -> last rest

(* The first element at which p holds, if p never goes from true to false. The search is binary. *)
let rec rises p held = function [] -> true | x :: rest -> let holds = p x in (holds || not held) && rises p holds rest

let rec some_hit p l best =
  match Unordered.maybe_one l with Some x -> some_hit p l (if p x then Some x else best) | None -> best

let find_first p l =
  model
    (match l with
     | [] | [ _ ] -> List.find_opt p l
     | _ -> Unordered.quietly (fun () -> if rises p false l then List.find_opt p l else Unordered.unspecified ()))
    (some_hit p l None)

(* The elements of two lists in order, those that compare equal side by side. *)
let rec align order a b =
  match (a, b) with
  | [], _ -> List.map (fun y -> (None, Some y)) b
  | _, [] -> List.map (fun x -> (Some x, None)) a
  | x :: xs, y :: ys ->
    let c = order x y in
    if c = 0 then (Some x, Some y) :: align order xs ys
    else if c < 0 then (Some x, None) :: align order xs b
    else (None, Some y) :: align order a ys

(* What f makes of each of those pairs, which it is given in no fixed order. back is order the other way round. *)
let exact_merge order back f a b =
  let agreed x y = let c = order x y in if compare c 0 = compare 0 (back y x) then c else Unordered.unspecified () in
  let pairs =
    Unordered.quietly (fun () ->
        List.iter (fun x -> ignore (cut (agreed x) b)) a;
        List.iter (fun y -> ignore (cut (back y) a)) b;
        align order a b)
  in
  Unordered.each pairs (fun () -> List.filter_map (fun (x, y) -> f x y) pairs)

let rec merge_some f a b =
  match (Unordered.maybe_one a, Unordered.maybe_one b) with
  | None, None -> []
  | x, y -> (match f x y with Some z -> Unordered.insert z (merge_some f a b) | None -> merge_some f a b)

let merge order back f a b = model (exact_merge order back f a b) (merge_some f a b)
