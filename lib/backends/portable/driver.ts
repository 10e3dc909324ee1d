// What a runtime must supply for `portableBackend` to make a backend of it. Each call serves both
// modes: with `sync` it gives its result, and without it a promise.

import type { Batch, Child, ChildRequest, DirHandle, RawStats } from "../../core/backend.ts";
import type { BulkScanner, ScanSettings } from "../../core/scan.ts";
import { type Steps, wait } from "../../core/steps.ts";

/** The most entries in one batch. */
export const BATCH_SIZE = 1024;

/** One pass over a directory. */
export interface Pass {
  read(sync: boolean): Steps<Batch | null>;
  close(sync: boolean): Steps<void>;
  /** The descriptor that it holds, if the runtime tells its number. */
  readonly fd?: number | undefined;
  /** True if it has read everything at its start. */
  readonly isWhole?: boolean;
}

export const ENDED_PASS: Pass = { read: () => wait(null), close: () => wait(undefined) };

/** An open file of any type. */
export interface OpenFile {
  stat(sync: boolean): Steps<RawStats>;
  /** Gives the number of bytes, which is 0 at the end. */
  read(into: Uint8Array, sync: boolean): Steps<number>;
  close(sync: boolean): Steps<void>;
}

/** Helper threads that may take on work. Each call gives undefined if there are none. */
export interface Threads {
  /** `handleAt` gives a handle through which the entries of a path can be stat-ed. */
  createBulkScanner(
    settings: ScanSettings,
    handleAt: (path: string) => DirHandle,
  ): BulkScanner | undefined;
  /** A name that comes back with nothing, or a failure with no `errno`, is still to be stat-ed. */
  statMany(
    prefix: string,
    names: readonly string[],
    follow: boolean,
    sync: boolean,
  ): Steps<(RawStats | Error)[]> | undefined;
}

export interface Driver {
  /** Whether it shows the machine's own directories. */
  readonly isReal: boolean;
  /**
   * Begins a pass, and fails now if the directory cannot be read. Unless `once` is set, the pass
   * holds one descriptor, which keeps the directory findable after a rename. `known` is its stats.
   */
  begin(path: string, once: boolean, sync: boolean, known?: RawStats): Steps<Pass>;
  /** Opens a subdirectory for the walker and reads it. By default that is `scanThroughPass`. */
  readonly scan?: ((driver: Driver, request: ChildRequest) => Steps<Child>) | undefined;
  stat(path: string, follow: boolean, sync: boolean): Steps<RawStats>;
  readFile(path: string, sync: boolean): Steps<Uint8Array>;
  openFile(path: string, follow: boolean, sync: boolean): Steps<OpenFile>;
  readLink(path: string, sync: boolean): Steps<string>;
  /** The working directory, if it can be told exactly and with no prompt. */
  cwd(): string | undefined;
  readonly threads?: Threads | undefined;
  /** Whether /proc/self/fd shows this driver's directories, and may be read with no prompt. */
  seesDescriptors(): boolean;
  /** Opens a directory for `dirfd`. */
  openDescriptor(path: string): number;
  closeDescriptor(fd: number): void;
}
