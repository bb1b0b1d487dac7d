let on_buffer b printer : unit = Buffer.add_string b (any_longer 0); printer b
let kbprintf k b (f : ('a, Buffer.t, unit, 'r) format4) = f.take (on_buffer b) (fun text -> Buffer.add_string b (model text (any_longer 0)); k b)
let bprintf b (f : ('a, Buffer.t, unit) format) = kbprintf ignore b f
let ibprintf (_ : Buffer.t) (f : ('a, Buffer.t, unit) format) = f.take ignore (fun _ -> ())
let ikbprintf k (b : Buffer.t) (f : ('a, Buffer.t, unit, 'r) format4) = f.take ignore (fun _ -> k b)
