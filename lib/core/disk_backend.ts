// What our own backends for disks offer the core besides `DirBackend`. It is no part of the contract.

import type { DirBackend, RawStats } from "./backend.ts";
import type { BulkScanner, ScanSettings } from "./scan.ts";

/** Stands for this copy of the package. The scans of another copy may have other fields. */
export const THIS_COPY: object = {};

/** It is an object, so that a wrapper which wraps or binds each method passes it on unchanged. */
export interface Disk {
  /** False for a wrapper, which inherits this member and must go on seeing every directory. */
  isFor(backend: DirBackend): boolean;
  /** Undefined where there can be no helper threads, or if `copy` is not the backend's own. */
  createBulkScanner(settings: ScanSettings, copy: object): BulkScanner | undefined;
}

export interface DiskBackend extends DirBackend {
  readonly disk?: Disk;
  /** Whether the file system that gave these stats may give a directory another `ino` later. */
  hasUnstableInodes?(stats: RawStats): boolean;
}

/** Undefined unless the backend is one of ours for disks, and nothing wraps it. */
export function diskOf(backend: DirBackend): Disk | undefined {
  const { disk } = backend as DiskBackend;
  return disk?.isFor?.(backend) ? disk : undefined;
}
