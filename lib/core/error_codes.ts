/** @internal */
const MESSAGES = {
  EACCES: "Permission denied",
  EADDRNOTAVAIL: "Address not available",
  EAGAIN: "Resource temporarily unavailable",
  EBADF: "Bad file descriptor",
  EBADFID: "No file ID could be assigned",
  EBADMSG: "Bad message",
  EBADNAME: "Malformed object name",
  EBUSY: "Resource busy",
  ECONNABORTED: "Connection aborted",
  ECONNREFUSED: "Connection refused",
  ECONNRESET: "Connection reset by peer",
  ECONVERT: "Character conversion failed",
  EDAMAGE: "Damaged object",
  EEXIST: "File exists",
  EFAULT: "Bad address",
  EFBIG: "File too large",
  EFILECVT: "File ID conversion failed",
  EFSBAD: "Corrupt fileset catalog",
  EHOSTDOWN: "Host is down",
  EHOSTUNREACH: "No route to host",
  EILSEQ: "Illegal byte sequence",
  EINTR: "Interrupted system call",
  EINVAL: "Invalid argument",
  EIO: "Input/output error",
  EISDIR: "Is a directory",
  EJRNDAMAGE: "Journal is damaged",
  EJRNENTTOOLONG: "Journal entry is too long",
  EJRNINACTIVE: "Journal is inactive",
  EJRNRCVSPC: "Journal space or system storage error",
  EKEYEXPIRED: "Key has expired",
  ELOOP: "Too many levels of symbolic links",
  EMFILE: "Too many open files",
  ENAMETOOLONG: "File name too long",
  ENETDOWN: "Network is down",
  ENETRESET: "Network dropped the connection",
  ENETUNREACH: "Network is unreachable",
  ENEWJRN: "A new journal is needed",
  ENEWJRNRCV: "A new journal receiver is needed",
  ENFILE: "Too many open files in system",
  ENOCRE: "Not running under the Common Run-Time Environment",
  ENODEV: "No such device",
  ENOENT: "No such file or directory",
  ENOKEY: "Required key not available",
  ENOMEDIUM: "No medium found",
  ENOMEM: "Cannot allocate memory",
  ENOROOT: "Root fileset is unavailable",
  ENOSPC: "No space left on device",
  ENOSYS: "Function not implemented",
  ENOTAVAIL: "Independent disk pool is unavailable",
  ENOTCONN: "Transport endpoint is not connected",
  ENOTDIR: "Not a directory",
  ENOTSAFE: "File system is not threadsafe",
  ENOTSUP: "Operation not supported",
  ENXIO: "No such device or address",
  EOSSNOTRUNNING: "An OSS system process is not running",
  EOVERFLOW: "Value too large for its type",
  EPERM: "Operation not permitted",
  EPROTO: "Protocol error",
  EREMOTEIO: "Remote I/O error",
  EROFS: "Read-only file system",
  EROOBJ: "Object is read-only",
  ESRCH: "No such process",
  ESTALE: "Stale file handle",
  ETIMEDOUT: "Connection timed out",
  EUCLEAN: "Structure needs cleaning",
  EUNATCH: "Protocol driver not attached",
  EUNKNOWN: "Unknown system state",
  EWRONGID: "An I/O process is down",
};

/** An errno by name: those of the IBM i and NonStop manuals, and those that Linux adds. */
export type ErrorCode = keyof typeof MESSAGES;

export function isErrorCode(value: unknown): value is ErrorCode {
  return typeof value === "string" && Object.hasOwn(MESSAGES, value);
}

/** The message for an errno, as in `"No such file or directory"`. */
export function strerror(code: ErrorCode | 0): string {
  if (code === 0) return "Success";
  return isErrorCode(code) ? MESSAGES[code] : `Unknown error ${String(code)}`;
}
