type linking_error = private Undefined_global of string | Unavailable_primitive of string | Uninitialized_global of string

external loadfile : string -> unit = "%ocheck_unknown"
