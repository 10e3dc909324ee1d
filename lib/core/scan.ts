// A scan opens one directory for the walker and reads its first entries. How it is made is chosen
// before it begins, and its outcome is final. scan_any.ts makes scans on any `DirBackend`.

import type { Batch, DirHandle, RawStats } from "./backend.ts";
import type { DirError } from "./dir_error.ts";

/** A directory to scan, and the outcome. */
export interface Scan {
  readonly name: string;
  /** As the caller spells it, and as errors name it. */
  readonly path: string;
  /** Whether it may be a link. */
  readonly follows: boolean;
  /** An open directory above it, if it is opened relative to one. */
  readonly base: DirHandle | undefined;
  /** The path from `base`, or else the whole one. Of several names after a base, none is a link. */
  readonly pathToOpen: string;
  /** Whether it must go through the backend's `open`, as a root must. */
  readonly needsOpen: boolean;
  /** If it must still be the directory that some stats describe: those. It then `needsOpen`. */
  readonly expected: RawStats | undefined;
  /** Whether it is known to need a handle of its own to be read. A bulk scanner may set this. */
  needsHandle: boolean;

  /** As in `Child`. */
  handle: DirHandle | null;
  /** Its first entries. With neither these nor a failure, the scan was not begun. */
  batch: Batch | undefined;
  /** Why it could not be opened, or with a batch, why it could not be read further. */
  failure: DirError | undefined;
}

/** What a walk asks of all its scans. Most fields are as in `ChildRequest`. */
export interface ScanSettings {
  readonly sync: boolean;
  readonly signal: AbortSignal | undefined;
  readonly stats: "all" | "some" | undefined;
  readonly followsLinks: boolean;
  keepsAll: boolean;
}

/** The directories that wait to be scanned. */
export interface Backlog {
  /** How many there are. */
  readonly waiting: { readonly length: number };
  /** Gives up to `most` of them, or none if the next cannot be scanned yet. */
  draw(most: number): Scan[];
}

/** Makes many scans as one job, on helper threads too. Our own backends for disks have one. */
export interface BulkScanner {
  /** The length in bytes up to which a `pathToOpen` after a base may have several names. */
  readonly longestPath: number;
  /** How many descriptors the scans that it has not given back may hold. */
  readonly descriptors: number;
  /** Whether it can make a scan. It is given no others. */
  accepts(scan: Scan): boolean;
  /**
   * Begins as many scans as are worth it now, and as `room` more descriptors allow. Gives the room
   * that its caller should fill with scans of its own.
   */
  take(backlog: Backlog, room: number): number;
  /** Gives back some scans that have ended, if there are any. */
  collect(): readonly Scan[];
  /** Notes that so many scans were made without it. Enough work calls for a helper. */
  noteWork(scans: number): void;
  /** Waits until there may be some: in an async walk by a promise, if need be. */
  wait(): Promise<void> | undefined;
  /** Gives up what it has not given back, and frees what that holds. */
  cancel(): Promise<void> | undefined;
  /** Whether an async walk may call `closeSync` on a handle, because that cannot block. */
  closesAtOnce(handle: DirHandle): boolean;
}

export const NO_SCANS: readonly Scan[] = [];
