// What the stats of a disk tell of its file system.

import type { RawStats } from "../../core/backend.ts";
import { machine } from "./runtime.ts";

/** On Linux: whether the major number is 0, as for FUSE, NFS, SMB, tmpfs, overlayfs and Btrfs. */
export function hasNoDevice(dev: bigint): boolean {
  return (dev & 0xfff00n) === 0n;
}

/**
 * Whether some stats may be a server's. The kernel numbers the inodes of such a file system anew
 * once it has forgotten them, unless the server gives its own. Of the file systems that have no
 * device, the local ones keep a time of birth.
 */
export function hasUnstableInodes({ dev, birthtimeMs }: RawStats): boolean {
  return machine().os === "linux" && hasNoDevice(dev) && birthtimeMs === undefined;
}
