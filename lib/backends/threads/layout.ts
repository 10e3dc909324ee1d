// The memory that a thread shares with its helpers: a row of slots. Slot 0 is the control block.
// Each other one holds a job: a header of 32-bit words, a path, data, a table and stats. Most of
// it is never touched, and so costs nothing.

/** Slot 1 serves the owner's own calls; helpers look from `FIRST_SHARED` on. */
export const OWN = 1, FIRST_SHARED = 2, SLOTS = 98;

/** Helpers that take any job, and all helpers. The others stand in for those that hang. */
export const MOST_REGULAR = 16, MOST_HELPERS = 48;

// Words of the control block. Those that change often have a cache line each.
/** How many jobs wait for a thread. Regular helpers sleep on it. */
export const QUEUED = 0;
/** How many regular helpers are asleep. */
export const SLEEPING = 16;
/** After how many more jobs the owner wants a message, unless the queue empties first. */
export const WANTED = 32;
/** Changes whenever a job ends. */
export const FINISHED = 48;
/** Rises with each call that waited for a disk, and halves with each that did not. */
export const SLOWNESS = 64;
/** Changes whenever a job becomes urgent. Stand-ins sleep on it. */
export const BELL = 65;
/** How many regular helpers serve. */
export const SERVING = 66;
/** For each helper: 0 while it starts, then the kernel's ID of its thread, then `RETIRED`. */
export const THREAD_IDS = 80, RETIRED = -1;
/** The state of each slot: one of the next four, or the ID of the thread that runs it. */
export const STATES = 128;
/** An `URGENT` job is a waiting one that a caller is held up by. */
export const FREE = 0, WAITING = -1, URGENT = -2, DONE = -3;

/** The `SLOWNESS` from which more threads than cores pay. */
export const SLOW = 8;
/** A call that takes longer than this has waited for a disk or a server. */
export const SLOW_CALL_MS = 0.25;

// Words of a job's header. Going in:
export const OP = 0, FD = 1, FLAGS = 2, OPTIONS = 3, CAPACITY = 4;
// Coming out. `OPENED` is -1 if nothing was opened, or it was closed again. `LENGTH` counts the
// bytes of data, `COUNT` the names, and `STATTED` the stats.
export const OPENED = 5, ERRNO = 6, LENGTH = 7, COUNT = 8, STATTED = 9, FOUND = 10;
/** Both ways: a 64-bit position in a directory. */
export const POSITION = 12;

// Operations.
export const OPEN = 1, LIST = 2, STAT = 3, READ = 4, READ_LINK = 5;
/** `OPEN`, `LIST`, and a close if the walker will have no use for the descriptor. */
export const SCAN = 6;
/** A stat of each of `COUNT` names in the data. It may stop early, after one at least. */
export const STAT_MANY = 7;

// Bits of `OPTIONS`.
export const SEEK = 1, WITH_STATS = 2, KEEP_OPEN = 4, FOLLOW = 8, KNOWS_POSITION = 16;
/** Leaves the records for the owner to pack, so that a helper can go straight on to the next. */
export const LEAVE_RAW = 32;
// Bits of `FOUND`: that there were records, if only the dots; the end; bytes past ASCII; an entry
// that is or may be a directory; a link; inodes; and records that are still raw.
export const RECORDS = 1, ENDED = 2, NOT_ASCII = 4, BRANCHES = 8, LINKS = 16, INODES = 32;
export const RAW = 64;

// Byte offsets in a slot, and sizes.
/** With its NUL. */
export const PATH = 128, PATH_MAX = 4096;
/** The kernel's records, which become the names with a slash between them and a NUL at the end. */
export const DATA = PATH + PATH_MAX, DATA_BYTES = 128 << 10;
/** Three words for each name: its `d_type`, and its inode. A record has 24 bytes at least. */
export const TABLE = DATA + DATA_BYTES, MOST_NAMES = DATA_BYTES / 24 | 0;
/** A `struct statx` for each of the first names, with the errno in its last word. */
export const STATS = TABLE + DATA_BYTES / 2, STAT_BYTES = 256, MOST_STATS = 128;
export const STAT_ERRNO = 63;
export const SLOT_BYTES = STATS + MOST_STATS * STAT_BYTES;

/** What does the jobs on one thread. */
export interface Kernel {
  /** The system's ID of this thread. */
  readonly id: number;
  /** Does the job at a byte offset. Gives the number of system calls that it stands for. */
  run(at: number): number;
  /** Packs the records that a job has left raw. */
  pack?(at: number): void;
  /** What runs once per job, for `spareOptimizer`. */
  // deno-lint-ignore ban-types
  readonly hotCode?: readonly Function[];
}

/** What a helper is started with. */
export interface Setup {
  kind: "native" | "node:fs";
  memory: SharedArrayBuffer;
  runtime: "deno" | "bun" | "node";
  arch: string;
}
