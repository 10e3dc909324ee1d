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

/** The others: the number on Linux, and then any on macOS. */
// deno-fmt-ignore
const DIVERGENT: { [Code in ErrorCode]?: number[] } = {
  EAGAIN: [11, 35], EDEADLK: [35, 11], ENAMETOOLONG: [36, 63], ENOSYS: [38, 78], ELOOP: [40, 62],
  EUNATCH: [49], EPROTO: [71, 100], EBADMSG: [74, 94], EOVERFLOW: [75, 84], EILSEQ: [84, 92],
  ENOTSUP: [95, 45], EADDRNOTAVAIL: [99, 49], ENETDOWN: [100, 50], ENETUNREACH: [101, 51],
  ENETRESET: [102, 52], ECONNABORTED: [103, 53], ECONNRESET: [104, 54], ENOTCONN: [107, 57],
  ETIMEDOUT: [110, 60], ECONNREFUSED: [111, 61], EHOSTDOWN: [112, 64], EHOSTUNREACH: [113, 65],
  ESTALE: [116, 70], EUCLEAN: [117], EREMOTEIO: [121], ENOMEDIUM: [123], ENOKEY: [126],
  EKEYEXPIRED: [127],
};

/** AIX's ESTALE, for which libuv has no name, and the numbers of IBM i's own that AIX lacks. */
// deno-fmt-ignore
const PASE: Record<number, ErrorCode> = {
  52: "ESTALE", 3014: "EBADNAME", 3448: "EUNATCH", 3484: "EDAMAGE", 3490: "ECONVERT",
  3500: "EROOBJ", 3511: "EFILECVT", 3512: "EBADFID", 3524: "ENOTSAFE", 3526: "EJRNDAMAGE",
  3527: "EJRNINACTIVE", 3528: "EJRNRCVSPC", 3530: "ENEWJRNRCV", 3531: "ENEWJRN",
  3533: "EJRNENTTOOLONG", 3535: "ENOTAVAIL",
};

/** Past those, only the numbers that some runtime leaves without the right name. */
// deno-fmt-ignore
const NUMBERS: Record<string, Record<number, ErrorCode>> = {
  // EOPNOTSUPP, which on Linux is the same number.
  darwin: { 102: "ENOTSUP" },
  // An older Node gives IBM i's PASE as AIX.
  aix: PASE,
  os400: PASE,
  win32: {
    2: "ENOENT", 3: "ENOENT", 4: "EMFILE", 5: "EACCES", 8: "ENOMEM", 15: "ENOENT", 21: "ENOMEDIUM",
    32: "EBUSY", 53: "ENOENT", 64: "ECONNRESET", 67: "ENOENT", 121: "ETIMEDOUT", 123: "ENOENT",
    206: "ENAMETOOLONG", 267: "ENOTDIR", 1921: "ELOOP", 4390: "EINVAL",
  },
};

function codeFor(errno: number, os: string): ErrorCode | undefined {
  const known = (os === "win32" ? undefined : UNIX[errno]) ?? NUMBERS[os]?.[errno];
  if (known) return known;
  const column = os === "darwin" ? 1 : os === "linux" || os === "android" ? 0 : -1;
  return (Object.keys(DIVERGENT) as ErrorCode[]).find((it) => DIVERGENT[it]![column] === errno);
}

export function linuxFault(errno: number): Fault {
  const code = codeFor(errno, "linux");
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
  const known = codeFor(Number(number), os) ?? named;
  return isErrorCode(known) ? fault(known, undefined, thrown) : thrown;
}

/** How often a call that a signal interrupted is made before EINTR goes to the caller. */
export const MOST_ATTEMPTS = 1000;
