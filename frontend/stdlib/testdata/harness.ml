(* Runs a model beside the real function. compare_test.go writes the calls. *)

(* The model gave no answer: it needs an unknown value, or took a path that is ruled out. *)
exception Unknown

let exact = ref true
let loaded = ref false
let gave_up = ref false
let give_up () = gave_up := true; raise Unknown

(* A contract's choices are replayed from a script, which the search counts up like an odometer. *)
let script : int list ref = ref []
let chosen : (int * int) list ref = ref []
let candidates : Obj.t list ref = ref []

let choose n =
  if !exact then give_up ();
  let n = if List.compare_length_with !chosen 14 < 0 then n else 1 in
  let i = match !script with [] -> 0 | i :: rest -> script := rest; i in
  chosen := (i, n) :: !chosen;
  i

let rec next_script = function
  | [] -> None
  | (i, n) :: earlier -> if i + 1 < n then Some (List.rev ((i + 1) :: List.map fst earlier)) else next_script earlier

let flip () = choose 2 = 1
let any () = Obj.obj (if !loaded then List.nth !candidates (choose (List.length !candidates)) else Obj.repr 0)
let stop () = give_up ()

(* Unknown code may do anything, so a model that calls it allows every outcome. *)
let called_unknown = ref false
let unknown _ = if !loaded then (called_unknown := true; give_up ()) else Obj.magic 0

let string_length s = if Obj.tag (Obj.repr s) = Obj.string_tag then String.length (Obj.magic s) else give_up ()
let size x = let x = Obj.repr x in if Obj.is_int x then give_up () else if Obj.tag x = Obj.string_tag then string_length x else Obj.size x

(* Primitives that the compiler has no counterpart of. *)

let formatted format x =
  match format with
  | "%d" | "%02x" -> Printf.sprintf (Scanf.format_from_string format "%d") (Obj.magic x)
  | "%C" -> Printf.sprintf "%C" (Obj.magic x)
  | "%S" -> Printf.sprintf "%S" (Obj.magic x)
  | "%Ld" -> Printf.sprintf "%Ld" (Obj.magic x)
  | _ -> Printf.sprintf (Scanf.format_from_string format "%f") (Obj.magic x)

let parse_integer bits s =
  match bits with
  | 32 -> Option.map Int64.of_int32 (Int32.of_string_opt s)
  | 63 -> Option.map Int64.of_int (int_of_string_opt s)
  | _ -> Int64.of_string_opt s

module Key = struct
  type t = int

  let compare (a : t) b = compare a b
  let equal (a : t) b = a = b
  let hash (n : t) = n land 1
end

(* Arguments *)

let position = ref 0
let below n = incr position; Hashtbl.hash !position mod n
let one_of choices = choices.(below (Array.length choices))
let trace : Obj.t list ref = ref []
let writes () = List.length !trace

(* Whether callbacks are functions of their arguments. *)
let pure = ref false

let unit () = ()
let bool () = below 2 = 0
let int () = if below 8 = 0 then one_of [| -12; -1; 10; 47; 65; 255; 256 |] else below 4
let char () = one_of [| 'a'; 'a'; 'z'; 'A'; 'Z'; ' '; '\n'; '\012'; '@'; '{'; '\233' |]
let float () = one_of [| 0.; -0.; 1.5; -2.5; 0.49; 7.; 1e-310; 3e9; nan; infinity |]
let int64 () = if bool () then Int64.of_int (int ()) else one_of Int64.[| min_int; max_int; 0x8000_0000L; -0x7FFF_FFFFL; 0x1234_5678_9ABCL; -1L |]
let int32 () = Int64.to_int32 (int64 ())
let nativeint () = Int64.to_nativeint (int64 ())
let uchar () = Uchar.of_int (one_of [| 0; 65; 233; 0x20AC; 0xD7FF; 0xE000; 0x1F600; 0x10FFFF |])
let exn () = one_of [| Exit; Not_found |]
let longest = ref 0
let list f () = List.init (below (!longest + 1)) (fun _ -> f ())
let array f () = Array.of_list (list f ())
let words = [| "true"; "12"; "-0x1F"; "1.5"; "/"; "."; "a/b.c"; "/a//"; "//a/.b"; "../a."; "./x/y.z.c"; ".c"; "it's"; String.make 16 'b'; String.make 32 'F' |]
let widest = ref 0
let word () = let w = one_of words in widest := max !widest (String.length w); w
let string () = if below 3 = 0 then word () else String.of_seq (List.to_seq (list char ()))
let bytes () = Bytes.of_string (string ())
let option f () = if bool () then None else Some (f ())
let result f g () = if bool () then Ok (f ()) else Error (g ())
let either f g () = if bool () then Either.Left (f ()) else Either.Right (g ())
let pair f g () = let a = f () in (a, g ())
let ref f () = Stdlib.ref (f ())
let seq f () = List.to_seq (list f ())
let lazy_t f () = let x = f () in lazy x

(* A callback records its arguments, answers anew each time, and now and then raises. A pure one does none of that. *)
let callback args result =
  if !pure then begin
    let outer = !position in
    position := Hashtbl.hash args;
    let answer = result () in
    position := outer;
    answer
  end
  else begin
    trace := args @ !trace;
    if below 40 = 0 then raise Exit;
    result ()
  end

let order () = if !pure && bool () then compare else fun a b -> callback [ Obj.repr a; Obj.repr b ] int

(* Arguments are drawn, and results looked at, with the exact side. *)
let exactly f = let was = !exact in exact := true; Fun.protect ~finally:(fun () -> exact := was) f

(* Results in a form that can be compared. *)
module Show = struct
  let plain x = Obj.repr x
  let list f l = Obj.repr (List.map f l)
  let array f a = list f (Array.to_list a)
  let option f o = Obj.repr (Option.map f o)
  let pair f g (a, b) = Obj.repr (f a, g b)
  let triple f g h (a, b, c) = Obj.repr (f a, g b, h c)
  let lazy_t f l = f (Lazy.force l)
  let rec prefix n s = match if n > 0 then s () else Seq.Nil with Seq.Cons (x, rest) -> x :: prefix (n - 1) rest | Seq.Nil -> []
  let seq f s = list f (prefix 9 s)
end

(* Comparison *)

type outcome = (Obj.t, exn) Stdlib.result

let run seed call : outcome * Obj.t list =
  position := seed * 100_000;
  trace := [];
  widest := 5;
  gave_up := false;
  let outcome = match call () with x -> Ok (Obj.repr x) | exception e -> Error e in
  (outcome, !trace)

(* Equal values, where 0. is not -0. and nan is itself. *)
let same a b =
  let zero_signs x = match x with Ok x, _ when Obj.tag x = Obj.double_tag && Obj.obj x = 0. -> 1. /. Obj.obj x | _ -> 0. in
  compare a b = 0 && zero_signs a = zero_signs b

let rec parts x =
  if Obj.is_int x || Obj.tag x >= Obj.lazy_tag then [ x ] else x :: List.concat (List.init (Obj.size x) (fun i -> parts (Obj.field x i)))

let allows seed model ((outcome : outcome), _) =
  let own = match outcome with Ok x -> parts x | Error e -> parts (Obj.repr e) in
  let strings = List.filter_map (fun x -> if Obj.tag x = Obj.string_tag then Some (Obj.obj x) else None) own in
  let endings s = List.init (min 5 (String.length s)) (fun n -> Obj.repr (String.sub s (String.length s - n) n)) in
  let sizes = List.map (fun s -> Obj.repr (String.length s)) strings in
  candidates :=
    (Obj.repr false :: own) @ sizes @ List.init (!widest + 2) (fun i -> Obj.repr (i - 1)) @ (Obj.repr "x" :: List.concat_map endings strings);
  let rec search tries = function
    | Some s when tries > 0 ->
      script := s;
      chosen := [];
      called_unknown := false;
      let got, _ = run seed model in
      !called_unknown || ((not !gave_up) && same (got, []) (outcome, [])) || search (tries - 1) (next_script !chosen)
    | _ -> false
  in
  search 20_000 (Some [])

(* The functions under test print too, so each line of the report is marked. *)
let say format = Printf.printf ("\nreport: " ^^ format ^^ "%!")

(* [real] and [model] draw their arguments, and [required] tells if those meet the model's requirement.
   An unsafe function is called only on arguments for which the model has an answer. *)
let test name ~unsafe ?required ~real ~model () =
  let compared = Stdlib.ref 0 and faults = Stdlib.ref [] and raises = Stdlib.ref false in
  let fault what seed = if not (List.mem_assoc what !faults) then faults := (what, seed) :: !faults in
  for seed = 1 to 100 do
    exact := true;
    pure := seed mod 2 = 0;
    longest := 1 + (seed mod 9);
    called_unknown := false;
    let got = run seed model in
    let known = not !gave_up in
    if known || not unsafe then begin
      let want = run seed real in
      if known then (incr compared; if not (same got want) then fault "the exact side differs" seed);
      let raised = match fst want with Ok _ | Error (Exit | End_of_file | Sys_error _) -> false | Error _ -> true in
      raises := !raises || raised;
      (match (Option.map (fun f -> fst (run seed f)) required, fst want) with
       | Some (Ok holds), Ok _ when not (Obj.obj holds) -> fault "the requirement is false and the function returns" seed
       | Some (Ok holds), Error e when raised && Obj.obj holds && e <> Not_found -> fault "the requirement is true and the function raises" seed
       | _ -> ());
      if not unsafe then begin
        exact := false;
        pure := true;
        longest := 2;
        if allows seed model (run seed real) then incr compared else fault "the contract rules out the real outcome" seed
      end
    end
  done;
  List.iter (fun (what, seed) -> say "FAIL %s: %s (seed %d)\n" name what seed) !faults;
  if !raises then say "raises %s\n" name;
  if !compared > 0 then say "ok %s\n" name else say "FAIL %s: nothing was compared\n" name

(* A value that the model leaves unknown is 0. *)
let constant name real model =
  if Obj.repr model == Obj.repr 0 || compare real model = 0 then say "ok %s\n" name else say "FAIL %s: the value differs\n" name
