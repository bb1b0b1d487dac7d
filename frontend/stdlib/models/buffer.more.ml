let to_bytes b = Bytes.of_string b.buffer_contents
let add_bytes b s = add_string b (Bytes.to_string s)
let output_buffer c b = output_string c b.buffer_contents

let add_subbytes b s start n =
  if start >= 0 && n >= 0 && start <= Bytes.length s - n then add_string b (Bytes.sub_string s start n) else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let blit b i dst j n =
  if n >= 0 && i >= 0 && i <= length b - n && j >= 0 && j <= Bytes.length dst - n then Bytes.blit_string b.buffer_contents i dst j n
  else invalid_arg "Buffer.blit"
[@@ocheck.requires "bounds"]

let add_channel b c n = if n >= 0 then for _ = 1 to n do add_char b (input_char c) done else invalid_arg "Buffer.add_channel"
[@@ocheck.requires "bounds"]

let rec seq_from f b i () = if i < length b then Seq.Cons (f i (nth b i), seq_from f b (i + 1)) else Seq.Nil
let to_seq b : char Seq.t = seq_from (fun _ c -> c) b 0
let to_seqi b : (int * char) Seq.t = seq_from (fun i c -> (i, c)) b 0
let add_seq b s = Seq.iter (fun c -> add_char b c) s
let of_seq s = let b = create 0 in add_seq b s; b
let add_utf_8_uchar b u = add_string b (model (Binary.utf_8 u) (any_of_length (any_between 1 4)))
let add_utf_16be_uchar b (_ : Uchar.t) = add_string b (any_of_length (any_between 2 4))
let add_utf_16le_uchar b u = add_utf_16be_uchar b u

let add_sized b size set = let s = bytes_make size ' ' in set s; add_string b (Bytes.unsafe_to_string s)
let add_uint8 b n = add_sized b 1 (fun s -> Binary.set_int ~big:false s 0 1 n)
let add_int8 b n = add_sized b 1 (fun s -> Binary.set_int ~big:false s 0 1 n)
let add_uint16_le b n = add_sized b 2 (fun s -> Binary.set_int ~big:false s 0 2 n)
let add_uint16_be b n = add_sized b 2 (fun s -> Binary.set_int ~big:true s 0 2 n)
let add_uint16_ne b n = add_uint16_le b n
let add_int16_le b n = add_sized b 2 (fun s -> Binary.set_int ~big:false s 0 2 n)
let add_int16_be b n = add_sized b 2 (fun s -> Binary.set_int ~big:true s 0 2 n)
let add_int16_ne b n = add_int16_le b n
let add_int32_le b n = add_sized b 4 (fun s -> Binary.set_int32 ~big:false s 0 n)
let add_int32_be b n = add_sized b 4 (fun s -> Binary.set_int32 ~big:true s 0 n)
let add_int32_ne b n = add_int32_le b n
let add_int64_le b n = add_sized b 8 (fun s -> Binary.set_int64 ~big:false s 0 n)
let add_int64_be b n = add_sized b 8 (fun s -> Binary.set_int64 ~big:true s 0 n)
let add_int64_ne b n = add_int64_le b n
