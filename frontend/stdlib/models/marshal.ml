type extern_flags = No_sharing | Closures | Compat_32

external to_string : 'a -> extern_flags list -> string = "%ocheck_system"
external to_bytes : 'a -> extern_flags list -> bytes = "%ocheck_system"
external to_channel : out_channel -> 'a -> extern_flags list -> unit = "%ocheck_system"
external from_channel : in_channel -> 'a = "%ocheck_system"
external from_string : string -> int -> 'a = "%ocheck_system"
external from_bytes : bytes -> int -> 'a = "%ocheck_system"
external data_size : bytes -> int -> int = "%ocheck_system"
external total_size : bytes -> int -> int = "%ocheck_system"
