(* Ways to run the printer of a %a or a %t. *)
let on channel printer : unit = write_to channel; printer channel
let to_text printer = ignore (printer () : string)

let kfprintf k c (f : ('a, out_channel, unit, 'r) format4) = f.take (on c) (fun _ -> write_to c; k c)
let fprintf c (f : ('a, out_channel, unit) format) = f.take (on c) (fun _ -> write_to c)
let printf (f : ('a, out_channel, unit) format) = f.take (on stdout) (fun _ -> write ())
let eprintf (f : ('a, out_channel, unit) format) = f.take (on stderr) (fun _ -> write ())
let sprintf (f : ('a, unit, string) format) = f.take to_text (fun text -> text_of f text)
let ksprintf k (f : ('a, unit, string, 'r) format4) = f.take to_text (fun text -> k (text_of f text))
let kprintf k f = ksprintf k f
let ifprintf (_ : 'b) (f : ('a, 'b, 'c, unit) format4) = f.take ignore (fun _ -> ())
let ikfprintf k (x : 'b) (f : ('a, 'b, 'c, 'r) format4) = f.take ignore (fun _ -> k x)
