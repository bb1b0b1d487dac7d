type t = { re : float; im : float }

let zero = { re = 0.; im = 0. }
let one = { re = 1.; im = 0. }
let i = { re = 0.; im = 1. }
let neg z = { re = -.z.re; im = -.z.im }
let conj z = { z with im = -.z.im }
let add a b = { re = a.re +. b.re; im = a.im +. b.im }
let sub a b = { re = a.re -. b.re; im = a.im -. b.im }

external mul : t -> t -> t = "%ocheck_pure"
external div : t -> t -> t = "%ocheck_pure"
external pow : t -> t -> t = "%ocheck_pure"
external inv : t -> t = "%ocheck_pure"
external sqrt : t -> t = "%ocheck_pure"
external exp : t -> t = "%ocheck_pure"
external log : t -> t = "%ocheck_pure"
external norm : t -> float = "%ocheck_pure"
external norm2 : t -> float = "%ocheck_pure"
external arg : t -> float = "%ocheck_pure"
external polar : float -> float -> t = "%ocheck_pure"
