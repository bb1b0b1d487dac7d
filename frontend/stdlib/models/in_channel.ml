type t = in_channel

type nonrec open_flag = open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock

let stdin = stdin
let open_bin path = open_in_bin path
let open_text path = open_in path
let open_gen flags perm path = open_in_gen flags perm path
let close c = close_in c
let close_noerr c = close_in_noerr c
let using c f = match f c with x -> close_in_noerr c; x | exception e -> close_in_noerr c; raise e
let with_open_bin path f = using (open_in_bin path) f
let with_open_text path f = using (open_in path) f
let with_open_gen flags perm path f = using (open_in_gen flags perm path) f
let unless_ended read c = match read c with x -> Some x | exception End_of_file -> None
let input_char c = unless_ended input_char c
let input_byte c = unless_ended input_byte c
let input_line c = unless_ended input_line c
let input c buf pos len = input c buf pos len

let really_input c buf pos len = unless_ended (fun c -> really_input c buf pos len) c
[@@ocheck.requires "bounds" (fun _ buf pos len -> pos >= 0 && len >= 0 && pos <= Bytes.length buf - len)]

let really_input_string c len = unless_ended (fun c -> really_input_string c len) c
[@@ocheck.requires "bounds" (fun _ len -> len >= 0)]

let rec rest c text = match input_char c with Some x -> rest c (text ^ string_of_char x) | None -> text
let input_all c = model (rest c "") (ignore (input_char c); any ())
let rec input_lines c = match input_line c with Some line -> line :: input_lines c | None -> []
let rec fold_lines f acc c = match input_line c with Some line -> fold_lines f (f acc line) c | None -> acc

external length : t -> int64 = "%ocheck_io"
external pos : t -> int64 = "%ocheck_io"
external seek : t -> int64 -> unit = "%ocheck_io"
external set_binary_mode : t -> bool -> unit = "%ocheck_io"
external isatty : t -> bool = "%ocheck_io"
