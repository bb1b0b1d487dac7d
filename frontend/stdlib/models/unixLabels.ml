include Unix

let openfile path ~mode ~perm = Unix.openfile path mode perm
let lseek fd offset ~mode = Unix.lseek fd offset mode
let rename ~src ~dst = Unix.rename src dst
let chmod path ~perm = Unix.chmod path perm
let access path ~perm = Unix.access path perm
let mkdir path ~perm = Unix.mkdir path perm
let waitpid ~mode pid = Unix.waitpid mode pid
let execv ~prog ~args = Unix.execv prog args
let execvp ~prog ~args = Unix.execvp prog args
let execve ~prog ~args ~env = Unix.execve prog args env
let execvpe ~prog ~args ~env = Unix.execvpe prog args env
let read fd ~buf ~pos ~len = Unix.read fd buf pos len
let write fd ~buf ~pos ~len = Unix.write fd buf pos len
let single_write fd ~buf ~pos ~len = Unix.single_write fd buf pos len
let write_substring fd ~buf ~pos ~len = Unix.write_substring fd buf pos len
let single_write_substring fd ~buf ~pos ~len = Unix.single_write_substring fd buf pos len

module LargeFile = struct
  include Unix.LargeFile

  let lseek fd offset ~mode = Unix.LargeFile.lseek fd offset mode
end
