type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position }

let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }

let from_string ?(with_positions = true) s =
  let start = if with_positions then { pos_fname = ""; pos_lnum = 1; pos_bol = 0; pos_cnum = 0 } else dummy_pos in
  { refill_buff = (fun b -> b.lex_eof_reached <- true); lex_buffer = Bytes.of_string s; lex_buffer_len = String.length s;
    lex_abs_pos = 0; lex_start_pos = 0; lex_curr_pos = 0; lex_last_pos = 0; lex_last_action = 0; lex_eof_reached = true;
    lex_mem = [||]; lex_start_p = start; lex_curr_p = start }

external from_channel : ?with_positions:bool -> in_channel -> lexbuf = "%ocheck_pure"

let lexeme b = Bytes.sub_string b.lex_buffer b.lex_start_pos (b.lex_curr_pos - b.lex_start_pos)
let lexeme_char b i = Bytes.get b.lex_buffer (b.lex_start_pos + i)
let lexeme_start b = b.lex_start_p.pos_cnum
let lexeme_end b = b.lex_curr_p.pos_cnum
let lexeme_start_p b = b.lex_start_p
let lexeme_end_p b = b.lex_curr_p
let with_positions b = b.lex_curr_p != dummy_pos
let set_filename b name = b.lex_curr_p <- { b.lex_curr_p with pos_fname = name }

let new_line b =
  let p = b.lex_curr_p in
  if p != dummy_pos then b.lex_curr_p <- { p with pos_lnum = p.pos_lnum + 1; pos_bol = p.pos_cnum }
