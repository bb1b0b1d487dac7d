type t = out_channel

type nonrec open_flag = open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock

let stdout = stdout
let stderr = stderr
let open_bin path = open_out_bin path
let open_text path = open_out path
let open_gen flags perm path = open_out_gen flags perm path
let close c = close_out c
let close_noerr c = close_out_noerr c
let using c f = match f c with x -> close_out_noerr c; x | exception e -> close_out_noerr c; raise e
let with_open_bin path f = using (open_out_bin path) f
let with_open_text path f = using (open_out path) f
let with_open_gen flags perm path f = using (open_out_gen flags perm path) f
let output_char c x = output_char c x
let output_byte c n = output_byte c n
let output_string c s = output_string c s
let output_bytes c b = output_bytes c b
let output c buf pos len = output c buf pos len
let output_substring c s pos len = output_substring c s pos len
let flush c = flush c
let flush_all () = flush_all ()
let set_binary_mode c binary = set_binary_mode_out c binary

external length : t -> int64 = "%ocheck_io"
external pos : t -> int64 = "%ocheck_io"
external seek : t -> int64 -> unit = "%ocheck_io"
external isatty : t -> bool = "%ocheck_io"
