type stag = ..
type tag = string
type stag += String_tag of tag
type geometry = { max_indent : int; margin : int }
type symbolic_output_item = Output_flush | Output_newline | Output_string of string | Output_spaces of int | Output_indent of int

external formatter_of_buffer : Buffer.t -> formatter = "%ocheck_unknown"
external formatter_of_out_channel : out_channel -> formatter = "%ocheck_pure"
external flush_str_formatter : unit -> string = "%ocheck_unknown"

let kprintf k f = ksprintf k f
let pp_print_float p (_ : float) = write p
let pp_print_bytes p (_ : bytes) = write p
let pp_print_text p (_ : string) = write p
let pp_print_as p (_ : int) (_ : string) = write p
let pp_print_break p (_ : int) (_ : int) = write p
let pp_print_if_newline p () = write p
let pp_print_nothing (_ : formatter) () = ()
let pp_force_newline p () = write p
let pp_open_box p (_ : int) = write p
let pp_open_hbox p () = write p
let pp_open_vbox p (_ : int) = write p
let pp_open_hvbox p (_ : int) = write p
let pp_open_hovbox p (_ : int) = write p
let pp_close_box p () = write p

let rec separated (sep : formatter -> unit -> unit) (pp : formatter -> 'a -> unit) p = function
  | [] -> ()
  | [ x ] -> pp p x
  | x :: rest -> pp p x; sep p (); separated sep pp p rest

let pp_print_list ?(pp_sep = pp_print_cut) pp p l = separated pp_sep pp p l

let pp_print_option ?(none = fun (_ : formatter) () -> ()) (pp : formatter -> 'a -> unit) p o =
  match o with None -> none p () | Some x -> pp p x

let pp_print_result ~(ok : formatter -> 'a -> unit) ~(error : formatter -> 'e -> unit) p r =
  match r with Ok x -> ok p x | Error e -> error p e

let print_string (_ : string) = write std_formatter
let print_int (_ : int) = write std_formatter
let print_char (_ : char) = write std_formatter
let print_bool (_ : bool) = write std_formatter
let print_float (_ : float) = write std_formatter
let print_break (_ : int) (_ : int) = write std_formatter
let print_space () = write std_formatter
let print_cut () = write std_formatter
let print_newline () = write std_formatter
let print_flush () = write std_formatter
let force_newline () = write std_formatter
let open_box (_ : int) = write std_formatter
let open_hbox () = write std_formatter
let open_vbox (_ : int) = write std_formatter
let open_hvbox (_ : int) = write std_formatter
let open_hovbox (_ : int) = write std_formatter
let close_box () = write std_formatter
