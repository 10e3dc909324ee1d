// What the size of a directory tells of its listing. The numbers are statfs's, on Linux.

const OVERLAY = 0x794c7630, FUSE = 0x65735546, ZFS = 0x2fc12fc1;
/** ext2 to ext4, XFS, Btrfs, tmpfs, F2FS, ZFS and overlayfs. */
const LOCAL = [0xef53, 0x58465342, 0x9123683e, 0x01021994, 0xf2f52010, ZFS, OVERLAY];

/** Whether a file system is one that never interrupts getdents64. */
export function isLocal(fileSystem: number): boolean {
  return LOCAL.includes(fileSystem);
}

export interface Sizes {
  size: number;
  nlink: number;
}

/** Whether the size of a directory tells anything. */
export function isSized(fileSystem: number, { size, nlink }: Sizes): boolean {
  // FUSE gives any size that it likes. A merged overlay directory, which has one link, gives that
  // of its top layer.
  return size !== 0 && fileSystem !== FUSE && !(fileSystem === OVERLAY && nlink === 1);
}

/** Whether a directory is known to hold no more than `bytes` of entries. */
export function holdsAtMost(bytes: number, fileSystem: number, stats: Sizes): boolean {
  // ZFS counts entries.
  return isSized(fileSystem, stats) && stats.size * (fileSystem === ZFS ? 40 : 1) <= bytes;
}

/**
 * Whether the link count of a directory vouches for a listing of it. APFS is said to count every
 * entry, and 2. Where that is not so, the count hardly ever agrees, and costs a slower read.
 */
export function vouchesFor(stats: { nlink: number } | undefined, entries: number): boolean {
  return entries > 0 && stats?.nlink === entries + 2;
}
