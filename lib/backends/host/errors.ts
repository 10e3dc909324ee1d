import { type Fault, fault } from "../../core/dir_error.ts";
import { type ErrorCode, isErrorCode } from "../../core/error_codes.ts";
import { machine } from "./runtime.ts";

/** The numbers that every Unix has. */
// deno-fmt-ignore
const UNIX: Record<number, ErrorCode> = {
  1: "EPERM", 2: "ENOENT", 3: "ESRCH", 4: "EINTR", 5: "EIO", 6: "ENXIO", 9: "EBADF", 12: "ENOMEM",
  13: "EACCES", 14: "EFAULT", 16: "EBUSY", 17: "EEXIST", 19: "ENODEV", 20: "ENOTDIR", 21: "EISDIR",
  22: "EINVAL", 23: "ENFILE", 24: "EMFILE", 27: "EFBIG", 28: "ENOSPC", 30: "EROFS",
};

// deno-fmt-ignore
const LINUX: Record<number, ErrorCode> = {
  11: "EAGAIN", 35: "EDEADLK", 36: "ENAMETOOLONG", 38: "ENOSYS", 40: "ELOOP", 49: "EUNATCH",
  71: "EPROTO", 74: "EBADMSG", 75: "EOVERFLOW", 84: "EILSEQ", 95: "ENOTSUP", 99: "EADDRNOTAVAIL",
  100: "ENETDOWN", 101: "ENETUNREACH", 102: "ENETRESET", 103: "ECONNABORTED", 104: "ECONNRESET",
  107: "ENOTCONN", 110: "ETIMEDOUT", 111: "ECONNREFUSED", 112: "EHOSTDOWN", 113: "EHOSTUNREACH",
  116: "ESTALE", 117: "EUCLEAN", 121: "EREMOTEIO", 123: "ENOMEDIUM", 126: "ENOKEY",
  127: "EKEYEXPIRED",
};

/** AIX's ESTALE, for which libuv has no name, and the numbers of IBM i's own that AIX lacks. */
// deno-fmt-ignore
const PASE: Record<number, ErrorCode> = {
  52: "ESTALE", 3014: "EBADNAME", 3448: "EUNATCH", 3484: "EDAMAGE", 3490: "ECONVERT",
  3500: "EROOBJ", 3511: "EFILECVT", 3512: "EBADFID", 3524: "ENOTSAFE", 3526: "EJRNDAMAGE",
  3527: "EJRNINACTIVE", 3528: "EJRNRCVSPC", 3530: "ENEWJRNRCV", 3531: "ENEWJRN",
  3533: "EJRNENTTOOLONG", 3535: "ENOTAVAIL",
};

// Past Linux and macOS, only the numbers that some runtime leaves without the right name.
// deno-fmt-ignore
const NUMBERS: Record<string, Record<number, ErrorCode>> = {
  linux: LINUX,
  android: LINUX,
  darwin: {
    11: "EDEADLK", 35: "EAGAIN", 45: "ENOTSUP", 49: "EADDRNOTAVAIL", 50: "ENETDOWN",
    51: "ENETUNREACH", 52: "ENETRESET", 53: "ECONNABORTED", 54: "ECONNRESET", 57: "ENOTCONN",
    60: "ETIMEDOUT", 61: "ECONNREFUSED", 62: "ELOOP", 63: "ENAMETOOLONG", 64: "EHOSTDOWN",
    65: "EHOSTUNREACH", 70: "ESTALE", 78: "ENOSYS", 84: "EOVERFLOW", 92: "EILSEQ", 94: "EBADMSG",
    100: "EPROTO", 102: "ENOTSUP",
  },
  // An older Node gives IBM i's PASE as AIX.
  aix: PASE,
  os400: PASE,
  win32: {
    2: "ENOENT", 3: "ENOENT", 4: "EMFILE", 5: "EACCES", 8: "ENOMEM", 15: "ENOENT", 21: "ENOMEDIUM",
    32: "EBUSY", 53: "ENOENT", 64: "ECONNRESET", 67: "ENOENT", 121: "ETIMEDOUT", 123: "ENOENT",
    206: "ENAMETOOLONG", 267: "ENOTDIR", 1921: "ELOOP", 4390: "EINVAL",
  },
};

export function linuxFault(errno: number): Fault {
  const code = UNIX[errno] ?? LINUX[errno];
  return Object.assign(code ? fault(code) : fault("EUNKNOWN", `errno ${errno}`), { errno });
}

/** Gives an error of Deno, Bun or Node the errno name that the others would give. */
export function hostFault(thrown: unknown, os: string = machine().os): unknown {
  if (typeof thrown !== "object" || thrown === null || "detail" in thrown) return thrown;
  const { name, message, code, errno } = thrown as Error & { code?: string; errno?: number };
  if (name === "NotCapable") return fault("EACCES", message, thrown);
  if (code === "ERR_ACCESS_DENIED") {
    return fault("EACCES", "run again with --allow-fs-read for this path", thrown);
  }
  // Deno has the system's number in the message. libuv negates it, except on Windows.
  const number = /\(os error (\d+)\)/.exec(message)?.[1] ?? (os === "win32" ? 0 : -(errno ?? 0));
  // libuv calls Windows' ERROR_ACCESS_DENIED EPERM.
  const named = os === "win32" && code === "EPERM" ? "EACCES" : code;
  const shared = os === "win32" ? undefined : UNIX[Number(number)];
  const known = NUMBERS[os]?.[Number(number)] ?? shared ?? named;
  return isErrorCode(known) ? fault(known, undefined, thrown) : thrown;
}

/** How often a call that a signal interrupted is made before EINTR goes to the caller. */
export const MOST_ATTEMPTS = 1000;
