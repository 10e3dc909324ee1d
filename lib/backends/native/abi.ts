// The numbers that Linux uses. A minifier inlines only the constants that come first.

export const AT_FDCWD = -100;
export const AT_SYMLINK_NOFOLLOW = 0x100;
export const AT_NO_AUTOMOUNT = 0x800;
export const AT_EMPTY_PATH = 0x1000;
export const RESOLVE_NO_SYMLINKS = 4;
export const O_NONBLOCK = 0x800;
export const O_CLOEXEC = 0x80000;
export const SEEK_CUR = 1;
export const O_PATH = 0x200000;
export const O_NOCTTY = 0x100;
/** The basic fields, and the time of birth. */
export const STATX_WANTED = 0xfff;
/** The largest record that getdents64 can give. */
export const RECORD_MAX = 4120;
export const ENOENT = 2, ESRCH = 3, EINTR = 4, EIO = 5, ENOTDIR = 20, ELOOP = 40;

/** What differs between CPUs: system call numbers, and two flags that trade places. */
export interface Abi {
  openat: number;
  close: number;
  read: number;
  getdents64: number;
  statx: number;
  getcwd: number;
  readlinkat: number;
  openat2: number;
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
    getrlimit: 97, getcwd: 79, readlinkat: 267, openat2: 437,
    O_DIRECTORY: 0x10000, O_NOFOLLOW: 0x20000,
  },
  arm64: {
    openat: 56, close: 57, read: 63, getdents64: 61, statx: 291, gettid: 178, tkill: 130,
    getrlimit: 163, getcwd: 17, readlinkat: 78, openat2: 437,
    O_DIRECTORY: 0x4000, O_NOFOLLOW: 0x8000,
  },
};
