let to_seq = function Ok x -> Seq.return x | Error _ -> Seq.empty
