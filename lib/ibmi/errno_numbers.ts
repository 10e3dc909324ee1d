import { type ErrorCode, strerror as messageOf } from "../core/error_codes.ts";

/** IBM i's number for each errno that it has. The message ID of number N is `CPE` and N. */
// deno-fmt-ignore
export const ERRNO_NUMBERS: Readonly<Partial<Record<ErrorCode, number>>> = {
  EIO: 3006, EBADNAME: 3014, EINVAL: 3021, ENOENT: 3025, EPERM: 3027, EBUSY: 3029, EACCES: 3401,
  ENOTDIR: 3403, ENOSPC: 3404, EAGAIN: 3406, EINTR: 3407, EFAULT: 3408, ENXIO: 3415,
  EADDRNOTAVAIL: 3421, ECONNABORTED: 3424, ECONNREFUSED: 3425, ECONNRESET: 3426, EHOSTDOWN: 3428,
  EHOSTUNREACH: 3429, ENETDOWN: 3433, ENETRESET: 3434, ENETUNREACH: 3435, ENOTSUP: 3440,
  ETIMEDOUT: 3447, EUNATCH: 3448, EBADF: 3450, EMFILE: 3452, ENFILE: 3453, EEXIST: 3457,
  ENOMEM: 3460, ENOSYS: 3470, EISDIR: 3471, EUNKNOWN: 3474, EDAMAGE: 3484, ELOOP: 3485,
  ENAMETOOLONG: 3486, ECONVERT: 3490, EILSEQ: 3492, EROOBJ: 3500, EFILECVT: 3511, EBADFID: 3512,
  ESTALE: 3513, ENOTSAFE: 3524, EOVERFLOW: 3525, EJRNDAMAGE: 3526, EJRNINACTIVE: 3527,
  EJRNRCVSPC: 3528, ENEWJRNRCV: 3530, ENEWJRN: 3531, EJRNENTTOOLONG: 3533, ENOTAVAIL: 3535,
};

/** The message for an errno, by its name or by IBM i's number for it. */
export function strerror(code: ErrorCode | number): string {
  const name = Object.entries(ERRNO_NUMBERS).find(([, number]) => number === code)?.[0];
  return messageOf((name ?? code) as ErrorCode);
}
