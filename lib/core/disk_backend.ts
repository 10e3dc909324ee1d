// What our own backends for disks offer the core besides `DirBackend`. It is no part of the contract.

import type { DirBackend, RawStats } from "./backend.ts";
import type { BulkScanner, ScanSettings } from "./scan.ts";

/** Stands for this copy of the package. The scans of another copy may have other fields. */
export const THIS_COPY: object = {};

/** It is an object, so that a wrapper which wraps or binds each method passes it on unchanged. */
export interface Scanning {
  readonly copy: object;
  /** False for a wrapper, which inherits this member and must go on seeing every directory. */
  isFor(backend: DirBackend): boolean;
  /** Undefined where there can be no helper threads. */
  createBulkScanner(settings: ScanSettings): BulkScanner | undefined;
}

export interface DiskBackend extends DirBackend {
  readonly scanning?: Scanning;
  /** Whether the file system that gave these stats may give a directory another `ino` later. */
  hasUnstableInodes?(stats: RawStats): boolean;
}

/** Undefined unless this copy of the package has made the backend, and nothing wraps it. */
export function scanningOf(backend: DirBackend): Scanning | undefined {
  const { scanning } = backend as DiskBackend;
  return scanning?.copy === THIS_COPY && scanning.isFor(backend) ? scanning : undefined;
}
