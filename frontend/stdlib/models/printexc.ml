type t = exn = ..
type raw_backtrace

external get_raw_backtrace : unit -> raw_backtrace = "%ocheck_pure"
external get_callstack : int -> raw_backtrace = "%ocheck_pure"
external get_backtrace : unit -> string = "%ocheck_pure"
external backtrace_status : unit -> bool = "%ocheck_pure"
external raw_backtrace_to_string : raw_backtrace -> string = "%ocheck_pure"
external to_string_default : exn -> string = "%ocheck_pure"

(* It runs the printers that the program has registered. *)
external to_string : exn -> string = "%ocheck_unknown"

let print_backtrace c = write_to c
let print_raw_backtrace c (_ : raw_backtrace) = write_to c
let record_backtrace (_ : bool) = ()
let raise_with_backtrace e (_ : raw_backtrace) = raise e [@@ocheck.primitive "%raise_with_backtrace"]
