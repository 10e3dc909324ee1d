// What our own backends for disks offer the core besides `DirBackend`. It is no part of the contract.

import type { DirBackend, RawStats } from "./backend.ts";

export interface DiskBackend extends DirBackend {
  /** Whether the file system that gave these stats may give a directory another `ino` later. */
  hasUnstableInodes?(stats: RawStats): boolean;
}
