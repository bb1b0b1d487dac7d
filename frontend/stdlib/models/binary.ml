(* Integers of several bytes, for Bytes, String and Buffer. Users cannot name this module.
   A witness runs on a little-endian machine; no contract depends on the order. *)

external byte_at : bytes -> int -> char = "%ocheck_index"

let outside () = invalid_arg "index out of bounds"
let place ~big i size k = if big then i + size - 1 - k else i + k

let rec read ~big b i size k =
  if k = size then 0 else int_of_char (byte_at b (place ~big i size k)) + (256 * read ~big b i size (k + 1))

let unsigned ~big b i size = model (read ~big b i size 0) (any_between 0 (if size = 1 then 255 else 65535))

let signed ~big b i size =
  let half = if size = 1 then 128 else 32768 in
  model (let n = read ~big b i size 0 in if n >= half then n - (2 * half) else n) (any_between (-half) (half - 1))

let int32 ~big b i = model (Int32.of_int (read ~big b i 4 0)) (any ())

let int64 ~big b i =
  let half offset = Int64.of_int (read ~big b (i + offset) 4 0) in
  model (Int64.logor (half (if big then 4 else 0)) (Int64.shift_left (half (if big then 0 else 4)) 32)) (any ())

let write ~big b i size byte =
  model (for k = 0 to size - 1 do store_byte b (place ~big i size k) (cast (byte k land 255)) done) (scramble b i size)

let set_int ~big b i size n = write ~big b i size (fun k -> n asr (8 * k))
let set_int32 ~big b i n = write ~big b i 4 (fun k -> Int32.to_int n asr (8 * k))
let set_int64 ~big b i n = write ~big b i 8 (fun k -> Int64.to_int (Int64.logand 255L (Int64.shift_right n (8 * k))))

let utf_8 u =
  let n = Uchar.to_int u in
  let byte n = string_of_char (cast n) in
  let tail shift = byte (0x80 + ((n asr shift) land 0x3F)) in
  if n < 0x80 then byte n
  else if n < 0x800 then byte (0xC0 + (n asr 6)) ^ tail 0
  else if n < 0x10000 then byte (0xE0 + (n asr 12)) ^ tail 6 ^ tail 0
  else byte (0xF0 + (n asr 18)) ^ tail 12 ^ tail 6 ^ tail 0
