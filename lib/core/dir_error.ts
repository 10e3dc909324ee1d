import { type ErrorCode, isErrorCode, strerror } from "./error_codes.ts";
import { printable } from "./names.ts";

const LONGEST_SHOWN_PATH = 1024;

/** The options of the {@linkcode DirError} constructor. */
export interface DirErrorOptions {
  /** The call that failed. */
  syscall: string;
  /** The path that it failed on. */
  path: string;
  /** More on the cause, for the message. */
  detail?: string | undefined;
  /** The backend's own error. */
  cause?: unknown;
}

/** A file-system failure. The same failure has the same fields on every backend. */
export class DirError extends Error {
  /** Always `"DirError"`. */
  override readonly name: string = "DirError";
  /** The errno, by name. */
  readonly code: ErrorCode;
  /** The call that failed: `"opendir"`, `"readdir"`, `"lstat"` and so on. */
  readonly syscall: string;
  /** The path as the caller gave it, lossless. */
  readonly path: string;
  /** In a walk or a glob: the same path in the form of an entry's `relativePath`. */
  declare readonly relativePath?: string;

  /** Makes the error, with a message that names the cause and the path. */
  constructor(code: ErrorCode, { syscall, path, detail, cause }: DirErrorOptions) {
    const shown = path.length > LONGEST_SHOWN_PATH
      ? `${path.slice(0, 200)}…${path.slice(-200)}`
      : path;
    super(
      `${code}: ${strerror(code)}, ${syscall} '${printable(shown)}'${detail ? `: ${detail}` : ""}`,
      { cause },
    );
    this.code = code;
    this.syscall = syscall;
    this.path = path;
  }
}

/** A failure as a backend throws it, before the core adds the call and the path. */
export interface Fault extends Error {
  code: ErrorCode;
  detail: string | undefined;
}

export function fault(code: ErrorCode, detail?: string, cause?: unknown): Fault {
  const options = cause === undefined ? {} : { cause };
  return Object.assign(new Error(detail ?? strerror(code), options), { code, detail });
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}

/** Whether a failure says that a path leads nowhere, or no longer through directories. */
export function leadsNowhere(error: unknown): boolean {
  return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
}

/** Turns whatever a backend threw into the error that the caller sees. */
export function toDirError(thrown: unknown, syscall: string, path: string): DirError {
  const { code, detail, cause = thrown } = Object(thrown) as Partial<Fault>;
  return isErrorCode(code)
    ? new DirError(code, { syscall, path, detail, cause })
    : new DirError("EUNKNOWN", { syscall, path, detail: String(thrown), cause: thrown });
}
