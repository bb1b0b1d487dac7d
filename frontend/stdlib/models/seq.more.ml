exception Forced_twice

let rec append (a : 'a t) (b : 'a t) : 'a t = fun () -> match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)
let rec map f (s : 'a t) : 'b t = fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let rec filter_map f (s : 'a t) : 'b t = fun () ->
  match s () with
  | Nil -> Nil
  | Cons (x, rest) -> (match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let filter p (s : 'a t) : 'a t = filter_map (fun x -> if p x then Some x else None) s
let rec unfold f seed : 'a t = fun () -> match f seed with None -> Nil | Some (x, next) -> Cons (x, unfold f next)
let rec flat_map f (s : 'a t) : 'b t = fun () -> match s () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()
let concat_map f s = flat_map f s
let concat s = flat_map (fun inner -> inner) s

(* Consumers *)

let is_empty (s : 'a t) = match s () with Nil -> true | Cons _ -> false
let uncons (s : 'a t) = match s () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let length s = fold_left (fun n _ -> n + 1) 0 s
let rec fold_from i f acc (s : 'a t) = match s () with Nil -> acc | Cons (x, rest) -> fold_from (i + 1) f (f acc i x) rest
let fold_lefti f acc s = fold_from 0 f acc s
let iteri (f : int -> 'a -> unit) s = fold_from 0 (fun () i x -> f i x) () s

let rec find_from i f (s : 'a t) =
  match s () with Nil -> None | Cons (x, rest) -> (match f i x with None -> find_from (i + 1) f rest | found -> found)

let find_mapi f s = find_from 0 f s
let find_map f s = find_from 0 (fun _ x -> f x) s
let find p s = find_from 0 (fun _ x -> if p x then Some x else None) s
let find_index p s = find_from 0 (fun i x -> if p x then Some i else None) s
let rec holds_once p (s : 'a t) = match s () with Nil -> false | Cons (x, rest) -> p x || holds_once p rest
let exists p s = holds_once p s
let for_all p s = not (holds_once (fun x -> not (p x)) s)

(* Functions of two sequences stop with the shorter. *)

let rec pairwise f (a : 'a t) (b : 'b t) : 'c t = fun () ->
  match a () with Nil -> Nil | Cons (x, xs) -> (match b () with Nil -> Nil | Cons (y, ys) -> Cons (f x y, pairwise f xs ys))

let pairs a b = pairwise (fun x y -> (x, y)) a b
let zip a b = pairs a b
let map2 f a b = pairwise f a b
let iter2 (f : 'a -> 'b -> unit) a b = iter (fun (x, y) -> f x y) (pairs a b)
let fold_left2 f acc a b = fold_left (fun acc (x, y) -> f acc x y) acc (pairs a b)
let exists2 p a b = holds_once (fun (x, y) -> p x y) (pairs a b)
let for_all2 p a b = not (holds_once (fun (x, y) -> not (p x y)) (pairs a b))
let unzip s = (map fst s, map snd s)
let split s = (map fst s, map snd s)
let partition p s = (filter p s, filter (fun x -> not (p x)) s)
let rec interleave (a : 'a t) (b : 'a t) : 'a t = fun () -> match a () with Nil -> b () | Cons (x, rest) -> Cons (x, interleave b rest)

(* Producers *)

let rec ints n : int t = fun () -> Cons (n, ints (n + 1))
let rec repeat x : 'a t = fun () -> Cons (x, repeat x)
let rec forever f : 'a t = fun () -> Cons (f (), forever f)
let rec iterates f x : 'a t = fun () -> let y = f x in Cons (y, iterates f y)
let iterate f x = cons x (iterates f x)
let rec range f i n : 'a t = fun () -> if i < n then Cons (f i, range f (i + 1) n) else Nil
let init n f = if n >= 0 then range f 0 n else invalid_arg "Seq.init" [@@ocheck.requires "bounds"]
let rec map_from i f (s : 'a t) : 'b t = fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (f i x, map_from (i + 1) f rest)
let mapi f s = map_from 0 f s
let rec running f acc (s : 'a t) : 'b t = fun () -> match s () with Nil -> Nil | Cons (x, rest) -> let acc = f acc x in Cons (acc, running f acc rest)
let scan f acc s = cons acc (running f acc s)
let rec prefix n (s : 'a t) : 'a t = fun () -> if n = 0 then Nil else match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, prefix (n - 1) rest)
let rec suffix n (s : 'a t) : 'a t = fun () -> match s () with Cons (_, rest) when n > 0 -> suffix (n - 1) rest () | node -> node
let take n s = if n >= 0 then prefix n s else invalid_arg "Seq.take" [@@ocheck.requires "partial-call"]
let drop n s = if n >= 0 then suffix n s else invalid_arg "Seq.drop" [@@ocheck.requires "partial-call"]
let rec take_while p (s : 'a t) : 'a t = fun () -> match s () with Cons (x, rest) when p x -> Cons (x, take_while p rest) | _ -> Nil
let rec drop_while p (s : 'a t) : 'a t = fun () -> match s () with Cons (x, rest) when p x -> drop_while p rest () | node -> node
let rec of_dispenser next : 'a t = fun () -> match next () with None -> Nil | Some x -> Cons (x, of_dispenser next)

let to_dispenser (s : 'a t) =
  let rest = ref s in
  fun () -> match !rest () with Nil -> None | Cons (x, next) -> rest := next; Some x

let rec memoize (s : 'a t) : 'a t =
  let node = lazy (match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, memoize rest)) in
  fun () -> Lazy.force node

let rec equal (eq : 'a -> 'b -> bool) (a : 'a t) (b : 'b t) =
  let first = a () in
  match (first, b ()) with Nil, Nil -> true | Cons (x, xs), Cons (y, ys) -> eq x y && equal eq xs ys | _ -> false

let rec compare (cmp : 'a -> 'b -> int) (a : 'a t) (b : 'b t) =
  let first = a () in
  match (first, b ()) with
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1
  | Cons (x, xs), Cons (y, ys) -> let c = cmp x y in if c <> 0 then c else compare cmp xs ys

let rec round_again (s : 'a t) : 'a t = fun () -> append s (round_again s) ()
let cycle (s : 'a t) : 'a t = fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest (round_again s))
let partition_map f s = (filter_map (fun x -> Either.find_left (f x)) s, filter_map (fun x -> Either.find_right (f x)) s)
