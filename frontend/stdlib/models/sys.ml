external platform : unit -> 'a = "%ocheck_pure" "the platform or the environment"
external arguments : unit -> string array = "%ocheck_arguments"
external variable : string -> string option = "%ocheck_getenv"
external array_length : 'a array -> int = "%ocheck_length"

type backend_type = Native | Bytecode | Other of string
type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

exception Break

(* A witness runs on a 64-bit Unix, and a proof holds anywhere. Compiled to JavaScript, an integer has 32 bits. *)
let word_size = model 64 (if platform () then 64 else 32)
let int_size = model 63 (between 31 63 (platform ()))
let get_word_size () = word_size [@@ocheck.primitive "%word_size"]
let get_int_size () = int_size [@@ocheck.primitive "%int_size"]
let max_array_length = model 18014398509481983 (at_least 2097151 (platform ()))
let max_floatarray_length = model 18014398509481983 (at_least 2097151 (platform ()))
let max_string_length = model 144115188075855863 (at_least 16777211 (platform ()))
let big_endian = model false (platform ())
let unix = model true (platform ())
let win32 = model false (platform ())
let cygwin = model false (platform ())
let os_type = model "Unix" (if platform () then "Unix" else if platform () then "Win32" else if platform () then "Cygwin" else platform ())
let ocaml_version : string = platform ()
let executable_name : string = platform ()
let backend_type : backend_type = platform ()

(* The first argument is the command's name. *)
let argv : string array = model (arguments ()) (let a = platform () in if array_length a >= 1 then a else stop ())
let opaque_identity x = x [@@ocheck.primitive "%opaque"]
let getenv_opt name = model (variable name) (platform ())
let getenv name = match getenv_opt name with Some s -> s | None -> raise Not_found [@@ocheck.partial "the variable is set"]

external file_exists : string -> bool = "%ocheck_pure"
external time : unit -> float = "%ocheck_pure"
external is_directory : string -> bool = "%ocheck_io"
external is_regular_file : string -> bool = "%ocheck_io"
external remove : string -> unit = "%ocheck_io"
external rename : string -> string -> unit = "%ocheck_io"
external chdir : string -> unit = "%ocheck_io"
external mkdir : string -> int -> unit = "%ocheck_io"
external rmdir : string -> unit = "%ocheck_io"
external getcwd : unit -> string = "%ocheck_io"
external readdir : string -> string array = "%ocheck_io"
external command : string -> int = "%ocheck_unknown"
external signal : int -> signal_behavior -> signal_behavior = "%ocheck_unknown"
external set_signal : int -> signal_behavior -> unit = "%ocheck_unknown"
