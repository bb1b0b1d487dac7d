type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG | EINTR | EINVAL | EIO
  | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS
  | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK
  | EINPROGRESS | EALREADY | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL | ENETDOWN | ENETUNREACH
  | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT
  | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP | EOVERFLOW | EUNKNOWNERR of int

exception Unix_error of error * string * string

type file_descr
type dir_handle
type inet_addr
type file_perm = int
type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = WNOHANG | WUNTRACED

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY | O_DSYNC | O_SYNC
  | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END
type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK
type access_permission = R_OK | W_OK | X_OK | F_OK
type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK
type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK
type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type socket_domain = PF_UNIX | PF_INET | PF_INET6
type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET
type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int
type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL
type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK
type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH
type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH
type flow_action = TCOOFF | TCOON | TCIOFF | TCION

type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST | AI_CANONNAME | AI_PASSIVE

type stats = {
  st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int; st_gid : int;
  st_rdev : int; st_size : int; st_atime : float; st_mtime : float; st_ctime : float }

type tm = {
  tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int; tm_wday : int; tm_yday : int;
  tm_isdst : bool }

type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }
type interval_timer_status = { it_interval : float; it_value : float }

type passwd_entry = {
  pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string; pw_dir : string; pw_shell : string }

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }
type host_entry = { h_name : string; h_aliases : string array; h_addrtype : socket_domain; h_addr_list : inet_addr array }
type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }
type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }
type name_info = { ni_hostname : string; ni_service : string }

type addr_info = {
  ai_family : socket_domain; ai_socktype : socket_type; ai_protocol : int; ai_addr : sockaddr; ai_canonname : string }

external descriptor : unit -> file_descr = "%ocheck_pure"

let stdin = descriptor ()
let stdout = descriptor ()
let stderr = descriptor ()
let getenv name = Sys.getenv name

external error_message : error -> string = "%ocheck_pure"
external time : unit -> float = "%ocheck_pure"
external gettimeofday : unit -> float = "%ocheck_pure"
external getpid : unit -> int = "%ocheck_pure"
external getuid : unit -> int = "%ocheck_pure"
external geteuid : unit -> int = "%ocheck_pure"
external getgid : unit -> int = "%ocheck_pure"
external string_of_inet_addr : inet_addr -> string = "%ocheck_system"
external inet_addr_of_string : string -> inet_addr = "%ocheck_system"
external environment : unit -> string array = "%ocheck_system"
external times : unit -> process_times = "%ocheck_system"
external gethostname : unit -> string = "%ocheck_system"
external getlogin : unit -> string = "%ocheck_system"
external getcwd : unit -> string = "%ocheck_system"
external chdir : string -> unit = "%ocheck_system"
external openfile : string -> open_flag list -> file_perm -> file_descr = "%ocheck_system"
external close : file_descr -> unit = "%ocheck_system"
external fsync : file_descr -> unit = "%ocheck_system"
external isatty : file_descr -> bool = "%ocheck_system"
external set_nonblock : file_descr -> unit = "%ocheck_system"
external clear_nonblock : file_descr -> unit = "%ocheck_system"
external set_close_on_exec : file_descr -> unit = "%ocheck_system"
external clear_close_on_exec : file_descr -> unit = "%ocheck_system"
external lseek : file_descr -> int -> seek_command -> int = "%ocheck_system"
external stat : string -> stats = "%ocheck_system"
external lstat : string -> stats = "%ocheck_system"
external fstat : file_descr -> stats = "%ocheck_system"
external unlink : string -> unit = "%ocheck_system"
external rename : string -> string -> unit = "%ocheck_system"
external chmod : string -> file_perm -> unit = "%ocheck_system"
external access : string -> access_permission list -> unit = "%ocheck_system"
external mkdir : string -> file_perm -> unit = "%ocheck_system"
external rmdir : string -> unit = "%ocheck_system"
external readlink : string -> string = "%ocheck_system"
external realpath : string -> string = "%ocheck_system"
external opendir : string -> dir_handle = "%ocheck_system"
external readdir : dir_handle -> string = "%ocheck_system"
external closedir : dir_handle -> unit = "%ocheck_system"
external pipe : ?cloexec:bool -> unit -> file_descr * file_descr = "%ocheck_system"
external in_channel_of_descr : file_descr -> in_channel = "%ocheck_system"
external out_channel_of_descr : file_descr -> out_channel = "%ocheck_system"
external descr_of_in_channel : in_channel -> file_descr = "%ocheck_system"
external descr_of_out_channel : out_channel -> file_descr = "%ocheck_system"
external getpwnam : string -> passwd_entry = "%ocheck_system"
external getpwuid : int -> passwd_entry = "%ocheck_system"
external getgrnam : string -> group_entry = "%ocheck_system"
external getgrgid : int -> group_entry = "%ocheck_system"
external gethostbyname : string -> host_entry = "%ocheck_system"
external getaddrinfo : string -> string -> getaddrinfo_option list -> addr_info list = "%ocheck_system"
external getsockname : file_descr -> sockaddr = "%ocheck_system"
external getpeername : file_descr -> sockaddr = "%ocheck_system"
external calendar : float -> tm = "%ocheck_system"

let within low n high = low <= n && n <= high

(* A minute may have a leap second, and older systems allow two. *)
let gmtime time =
  let t = calendar time in
  if model true
       (within 0 t.tm_sec 61 && within 0 t.tm_min 59 && within 0 t.tm_hour 23 && within 1 t.tm_mday 31
        && within 0 t.tm_mon 11 && within 0 t.tm_wday 6 && within 0 t.tm_yday 365)
  then t
  else stop ()

let localtime time = gmtime time

(* While a call waits, other threads and signal handlers are meant to run. *)
external wait : unit -> int * process_status = "%ocheck_unknown"
external waitpid : wait_flag list -> int -> int * process_status = "%ocheck_unknown"
external system : string -> process_status = "%ocheck_unknown"
external open_process_in : string -> in_channel = "%ocheck_unknown"
external open_process_out : string -> out_channel = "%ocheck_unknown"
external close_process_in : in_channel -> process_status = "%ocheck_unknown"
external close_process_out : out_channel -> process_status = "%ocheck_unknown"
external close_process : in_channel * out_channel -> process_status = "%ocheck_unknown"
external close_process_full : in_channel * out_channel * in_channel -> process_status = "%ocheck_unknown"
external accept : ?cloexec:bool -> file_descr -> file_descr * sockaddr = "%ocheck_unknown"
external exec : string -> string array -> unit = "%ocheck_unknown"

let execv program args = exec program args; stop ()
let execvp program args = exec program args; stop ()
let execve program args (_ : string array) = exec program args; stop ()
let execvpe program args (_ : string array) = exec program args; stop ()
let _exit (_ : int) = stop ()

external moved : file_descr -> int = "%ocheck_system"

let move fd len = between 0 len (moved fd)

let read fd buf pos len =
  if pos >= 0 && len >= 0 && pos <= Bytes.length buf - len then (let n = move fd len in scramble buf pos n; n)
  else invalid_arg "Unix.read"
[@@ocheck.requires "bounds"]

let write fd buf pos len =
  if pos >= 0 && len >= 0 && pos <= Bytes.length buf - len then move fd len else invalid_arg "Unix.write"
[@@ocheck.requires "bounds"]

let single_write fd buf pos len =
  if pos >= 0 && len >= 0 && pos <= Bytes.length buf - len then move fd len else invalid_arg "Unix.single_write"
[@@ocheck.requires "bounds"]

let write_substring fd s pos len =
  if pos >= 0 && len >= 0 && pos <= String.length s - len then move fd len else invalid_arg "Unix.write"
[@@ocheck.requires "bounds"]

let single_write_substring fd s pos len =
  if pos >= 0 && len >= 0 && pos <= String.length s - len then move fd len else invalid_arg "Unix.single_write"
[@@ocheck.requires "bounds"]

module LargeFile = struct
  type stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int; st_uid : int; st_gid : int;
    st_rdev : int; st_size : int64; st_atime : float; st_mtime : float; st_ctime : float }

  external lseek : file_descr -> int64 -> seek_command -> int64 = "%ocheck_system"
  external stat : string -> stats = "%ocheck_system"
  external lstat : string -> stats = "%ocheck_system"
  external fstat : file_descr -> stats = "%ocheck_system"
end
