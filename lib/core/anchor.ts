import type { DirBackend } from "./backend.ts";
import { byteLength } from "./names.ts";
import { isAbsolute, resolve } from "./path_syntax.ts";

/** No system refuses a path of up to so many bytes. macOS stops at 1,023. */
const SAFE_BYTES = 1000;

/** Where the paths of one listing start, whatever becomes of the working directory. */
export class Anchor {
  readonly backend: DirBackend;
  /** The working directory at the start, if a path of the listing needs it. */
  base: string | undefined;
  /** The first such path. */
  root = "";
  /** Whether `base` has still to be compared with the working directory. */
  isInDoubt = false;
  /** Whether a directory above `base` has been found that may not be searched. */
  isBlocked = false;

  constructor(backend: DirBackend) {
    this.backend = backend;
  }

  /** Makes `path`, and all below it, stay what it is now. */
  pin(path: string): void {
    if (this.root !== "" || isAbsolute(path, this.backend)) return;
    this.root = path;
    this.base = this.backend.relativeBase?.();
    this.isInDoubt = this.base !== undefined && this.backend.isBaseInDoubt?.(this.base) === true;
  }

  /** The path for the backend. */
  resolve(path: string): string {
    return this.base === undefined ? path : resolve(this.base, path, this.backend);
  }

  /** Whether a resolved path may fail where the caller's own spelling works. `Io` then tries both. */
  mayFail(resolved: string): boolean {
    // A UTF-16 unit takes three bytes at most.
    return this.isBlocked ||
      (resolved.length > SAFE_BYTES / 3 && byteLength(resolved) > SAFE_BYTES);
  }

  /** Whether the caller's own spelling still means the same. */
  get isCurrent(): boolean {
    return this.backend.relativeBase?.() === this.base;
  }
}
