// The numbers that Linux uses, and the layout of the memory that the threads share.

import { MOST_ATTEMPTS } from "../host_error.ts";

/** What differs between CPUs: system call numbers, and two flags that trade places. */
export interface Abi {
  openat: number;
  close: number;
  read: number;
  getdents64: number;
  statx: number;
  gettid: number;
  tkill: number;
  getrlimit: number;
  O_DIRECTORY: number;
  O_NOFOLLOW: number;
}

// deno-fmt-ignore
export const ABIS: Record<string, Abi> = {
  x64: {
    openat: 257, close: 3, read: 0, getdents64: 217, statx: 332, gettid: 186, tkill: 200,
    getrlimit: 97, O_DIRECTORY: 0x10000, O_NOFOLLOW: 0x20000,
  },
  arm64: {
    openat: 56, close: 57, read: 63, getdents64: 61, statx: 291, gettid: 178, tkill: 130,
    getrlimit: 163, O_DIRECTORY: 0x4000, O_NOFOLLOW: 0x8000,
  },
};

export const AT_FDCWD = -100;
export const AT_SYMLINK_NOFOLLOW = 0x100;
export const AT_NO_AUTOMOUNT = 0x800;
export const AT_EMPTY_PATH = 0x1000;
export const O_NONBLOCK = 0x800;
export const O_CLOEXEC = 0x80000;
export const O_PATH = 0x200000;
/** With its NUL. */
export const PATH_MAX = 4096;

/**
 * The shared memory is a row of slots. Slot 0 is the control block. Each other one holds a job:
 * a header of 32-bit words, a path, and the data that the kernel writes.
 */
export const LAYOUT = {
  /** Slot 1 serves the owner's own calls; helpers look from `FIRST_SHARED` on. */
  OWN: 1,
  FIRST_SHARED: 2,
  SLOTS: 66,
  SLOT_BYTES: 128 + PATH_MAX + 32768 + 256,

  // Words of the control block. Those that change often have a cache line each.
  /** How many jobs wait for a thread. Helpers sleep on it. */
  QUEUED: 0,
  /** How many helpers are not asleep. */
  AWAKE: 16,
  /** After how many more jobs the owner wants a message, unless the queue empties first. */
  WANTED: 32,
  /** The kernel's thread ID of each helper, once it runs. */
  THREAD_IDS: 48,
  /** The state of each slot: one of the next three, or the ID of the thread that runs it. */
  STATES: 64,
  FREE: 0,
  WAITING: -1,
  DONE: -2,

  // Words of a job's header. Going in: OP, FD, FLAGS, and for SEEK_AND_LIST the 64-bit POSITION.
  OP: 0,
  FD: 1,
  FLAGS: 2,
  // Coming out. OPENED is -1 if nothing was opened, or it was closed again.
  OPENED: 3,
  ERRNO: 4,
  LENGTH: 5,
  ENDED: 6,
  POSITION: 8,

  // Byte offsets in a slot, and sizes.
  PATH: 128,
  DATA: 128 + PATH_MAX,
  DATA_BYTES: 32768,
  /** Where a listing can put a `struct statx` without harm to its data. */
  SPARE: 128 + PATH_MAX + 32768,
  /** The largest record that getdents64 can give. */
  RECORD_MAX: 4120,

  // Operations.
  OPEN: 1,
  LIST: 2,
  SEEK_AND_LIST: 3,
  /** OPEN, LIST, and a close if the walker will have no use for the descriptor. */
  SCAN: 4,
  STAT: 5,
  READ: 6,

  MOST_ATTEMPTS,
} as const;

export type Layout = typeof LAYOUT;
