// The memory that a thread shares with its helpers: a row of slots. Slot 0 is the control block.
// Each other one holds a job: a table with a row for each call, their paths, and then room for what
// the kernel gives. Most of it is never touched. It stays under 8 MB all the same, because Bun counts
// it as heap, and past that size collects at once and then lets the heap grow.

/** Slot 1 serves the owner's own calls; helpers look from `FIRST_SHARED` on. */
export const OWN = 1, FIRST_SHARED = 2, SLOTS = 54, SLOT_BYTES = 128 << 10;

/** Helpers that take any job, and all helpers. The others stand in for those that hang. */
export const MOST_REGULAR = 16, MOST_HELPERS = 48;

// Words of the control block. Those that change often have a cache line each.
/** Changes whenever a job is offered. Helpers sleep on it. */
export const BELL = 0;
/** Set while the owner wants a message about the next job that ends. */
export const WANTED = 16;
/** Changes whenever a helper ends a job. A sync owner sleeps on it. */
export const FINISHED = 32;
/** Rises with each call that waited for a disk, and halves with each that did not. */
export const SLOWNESS = 48;
/** Set if the first helper should stay for long when it is idle. */
export const KEEP_FIRST = 56;
/** For each helper: one of the next three, or while it serves the kernel's ID of its thread. */
export const FLAGS = 64, STARTING = 0, LEAVING = -1, GONE = -2;
/** For each slot: one of the next four, or the ID of the thread that runs its job. */
export const STATES = 128;
/** An `URGENT` job is a waiting one that a caller is held up by. */
export const FREE = 0, WAITING = -1, URGENT = -2, DONE = -3;

/** For each helper: set when more jobs run at once than there are helpers before it. */
export const NEEDED = 192;

/** The `SLOWNESS` from which more threads than cores pay. */
export const SLOW = 8;
/** A system call that takes longer than this has waited for a disk or a server. */
export const SLOW_CALL_MS = 0.25;

// Words of a job: how many rows it has, the next that a thread may take, and the rows.
export const ROWS = 0, NEXT = 1, FIRST_ROW = 16, ROW_WORDS = 16, MOST_ROWS = 64;
// Byte offsets in a job.
export const PATHS = 4 * (FIRST_ROW + MOST_ROWS * ROW_WORDS), OUTPUT = 16 << 10;

// Words of a row. Going in: `PATH` is a byte offset, and `POSITION` has 64 bits.
export const OP = 0, FD = 1, PATH = 2, MODE = 3, OPTIONS = 4, CAPACITY = 5, POSITION = 6;
export const PATH_LENGTH = 15;
// Coming out. `OPENED` is -1 if nothing was opened, or it was closed again. The data lies from
// `START` to `END`. Of a listing, that is `COUNT` entries, and `STATTED` stats follow it.
export const OPENED = 8, ERRNO = 9, START = 10, END = 11, COUNT = 12, STATTED = 13, FOUND = 14;

// Operations. `SCAN` is `OPEN`, `LIST`, and a close if the walker has no use for the descriptor.
export const OPEN = 1, LIST = 2, SCAN = 3, STAT = 4, READ = 5, READ_LINK = 6;
// Bits of `OPTIONS`. `FOLLOW` is for the path, and `FOLLOW_ENTRIES` says that links will be stat-ed.
export const SEEK = 1, WITH_STATS = 2, KEEP_OPEN = 4, FOLLOW = 8, FOLLOW_ENTRIES = 16;
/** The path has several names, of which none may be a link. */
export const NO_LINKS = 32;
/** As `keepsAll` in `ChildRequest`. */
export const KEEPS_ALL = 64;
/** `FOUND` has a bit for each `d_type` in a listing, and this one if it has ended. */
export const ENDED = 1 << 16;

// A record of getdents64: the inode (8 bytes), the position after it (8), its own length (2), the
// type (1), the name and a NUL, and padding up to a multiple of 8.
export const LENGTH_AT = 16, TYPE_AT = 18, NAME_AT = 19;
/** The last is ours, and marks `.` and `..`. */
export const DT_UNKNOWN = 0, DT_DIR = 4, DT_LNK = 10, DT_DOT = 15;

/** With its NUL. */
export const PATH_MAX = 4096;
/** The most data of a call that has its job to itself, and of a scan. */
export const DATA_BYTES = SLOT_BYTES - OUTPUT, SCAN_BYTES = 48 << 10;
/** A `struct statx` has 256 bytes, and each of ours lies over the unused end of the one before. */
export const STAT_BYTES = 144, MOST_STATS = 192;
/** The most that a scan writes. */
export const ROW_ROOM = SCAN_BYTES + MOST_STATS * STAT_BYTES + 256;

/** What does the calls on one thread. */
export interface Kernel {
  /** The system's ID of this thread. */
  readonly id: number;
  /** Does the call in the row at an index of words. Its outcome has been set to that of none. */
  run(row: number): void;
  /** What runs once per call, for `spareOptimizer`. */
  readonly hotCode?: readonly object[];
}

/** What a helper is started with. A kernel may ask for more. */
export interface Setup {
  memory: ArrayBufferLike;
}
