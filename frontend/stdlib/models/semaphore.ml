module Counting = struct
  type t

  external semaphore : unit -> t = "%ocheck_pure"

  let make n = if n >= 0 then semaphore () else invalid_arg (any ()) [@@ocheck.requires "partial-call"]
end
