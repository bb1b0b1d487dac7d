type t

external repr : 'a -> t = "%ocheck_pure"
external obj : t -> 'a = "%ocheck_pure"
external magic : 'a -> 'b = "%ocheck_pure"
external is_int : t -> bool = "%ocheck_pure"
external is_block : t -> bool = "%ocheck_pure"
external tag : t -> int = "%ocheck_pure"
external size : t -> int = "%ocheck_pure"
external field : t -> int -> t = "%ocheck_pure"
