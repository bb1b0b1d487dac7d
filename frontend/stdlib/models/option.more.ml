let to_seq = function Some x -> Seq.return x | None -> Seq.empty
