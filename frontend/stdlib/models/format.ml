type formatter = { output_functions : int; is_plain : bool }

external write_out : formatter -> unit = "Format.fprintf"

let plain () = { output_functions = hidden (); is_plain = true }
let std_formatter = plain ()
let err_formatter = plain ()
let str_formatter = plain ()

(* A formatter may call output functions that the program gave it earlier. A witness gives it none. *)
let write p = if model p.is_plain false then () else write_out p

(* Ways to run the printer of a %a or a %t. One that is given a new formatter may set its output functions. *)
let on p printer : unit = write p; printer p
let on_new printer = let p = plain () in let () = printer p in write p
let to_text printer = ignore (printer () : string)

let fprintf p (f : ('a, formatter, unit) format) = f.take (on p) (fun _ -> write p)
let kfprintf k p (f : ('a, formatter, unit, 'r) format4) = f.take (on p) (fun _ -> write p; k p)
let printf f = fprintf std_formatter f
let eprintf f = fprintf err_formatter f
let ifprintf (_ : formatter) (f : ('a, formatter, unit) format) = f.take ignore (fun _ -> ())
let ikfprintf k (p : formatter) (f : ('a, formatter, unit, 'r) format4) = f.take ignore (fun _ -> k p)
let sprintf (f : ('a, unit, string) format) = f.take to_text (fun text -> text_of f text)
let asprintf (f : ('a, formatter, unit, string) format4) = f.take on_new (fun text -> text_of f text)
let ksprintf k (f : ('a, unit, string, 'r) format4) = f.take to_text (fun text -> k (text_of f text))
let kasprintf k (f : ('a, formatter, unit, 'r) format4) = f.take on_new (fun text -> k (text_of f text))

let pp_print_string p (_ : string) = write p
let pp_print_int p (_ : int) = write p
let pp_print_char p (_ : char) = write p
let pp_print_bool p (_ : bool) = write p
let pp_print_space p () = write p
let pp_print_cut p () = write p
let pp_print_newline p () = write p
let pp_print_flush p () = write p
