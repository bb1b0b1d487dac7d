(* Splits a pattern at its stars. A backslash makes the next character plain. *)
let pieces pattern =
  let rec scan i piece =
    if i >= String.length pattern then [ piece ]
    else match pattern.[i] with
      | '*' -> piece :: scan (i + 1) ""
      | '\\' -> scan (i + 2) (piece ^ String.sub pattern (i + 1) 1)
      | c -> scan (i + 1) (piece ^ String.make 1 c)
  in
  scan 0 ""
