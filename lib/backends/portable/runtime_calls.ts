// What a runtime must supply for `portableBackend` to make a backend of it. Each call serves both
// twins: with `sync` it gives its result, and without it a promise.

import type { Batch, RawStats } from "../../core/backend.ts";
import type { Steps } from "../../core/twins.ts";

/** The most entries in one batch. */
export const BATCH_SIZE = 1024;

/** One pass over a directory. */
export interface Pass {
  read(sync: boolean): Steps<Batch | null>;
  close(sync: boolean): Steps<void>;
  /** The descriptor that it holds, if the runtime tells its number. */
  readonly fd?: number | undefined;
}

export interface Driver {
  /**
   * Begins a pass, and fails now if the directory cannot be read. Unless `once` is set, the pass
   * holds one descriptor, which keeps the directory findable after a rename.
   */
  begin(path: string, once: boolean, sync: boolean): Steps<Pass>;
  stat(path: string, follow: boolean, sync: boolean): Steps<RawStats>;
  readFile(path: string, sync: boolean): Steps<Uint8Array>;
  /** Whether /proc/self/fd shows this driver's directories, and may be read with no prompt. */
  seesDescriptors(): boolean;
  /** Opens a directory for `dirfd`. */
  openDescriptor(path: string): number;
  closeDescriptor(fd: number): void;
}
