import { DirError } from "../core/dir_error.ts";
import { type ErrorCode, strerror } from "../core/error_codes.ts";

/**
 * The last failure of `opendir`, `readdir` or another C call, by name. As in C, success leaves it
 * alone: set it to 0 before a `readdir` to tell the end from a failure. Each thread has its own.
 */
export const errno: { value: ErrorCode | 0 } = { value: 0 };

let last: DirError | undefined;

/** The error behind `errno`, whose message names the path and the cause. */
export function lastError(): DirError | undefined {
  return last?.code === errno.value ? last : undefined;
}

/** Prints `prefix: message` for the current `errno` on standard error. */
export function perror(prefix?: string | null): void {
  console.error("%s", (prefix ? `${prefix}: ` : "") + strerror(errno.value));
}

/** Runs a call in C's manner: a file-system failure sets `errno` and gives `failure`. */
export function attempt<T, F>(failure: F, call: () => T): T | F {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof DirError)) throw error;
    errno.value = error.code;
    last = error;
    return failure;
  }
}
