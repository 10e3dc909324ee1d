import type { DirBackend } from "./backend.ts";
import { isAbsolute, resolve } from "./path_syntax.ts";

/** Where the paths of one listing start, whatever becomes of the working directory. */
export class Anchor {
  readonly backend: DirBackend;
  /** The working directory at the start, if a path of the listing needs it. */
  base: string | undefined = undefined;
  /** The first such path. */
  root = "";
  /** Whether `base` has still to be compared with the working directory. */
  isInDoubt = false;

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

  /** Whether the caller's own spelling still means the same. */
  get isCurrent(): boolean {
    return this.backend.relativeBase?.() === this.base;
  }
}
