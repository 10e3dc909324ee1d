// Shares a large walk on the node backend with helper threads. Most of what node:fs costs is
// JavaScript on the calling thread, so its async calls alone cannot use a second core for that.
// Nothing depends on a helper: if one dies, its scans go back to the walk as not begun.

import type { DirHandle, RawStats } from "../../core/backend.ts";
import { toDirError } from "../../core/dir_error.ts";
import { isUnicode } from "../../core/names.ts";
import type { BulkScanner, Scan, ScanSettings } from "../../core/scan.ts";
import type { Steps } from "../../core/steps.ts";
import { FS_KERNEL } from "../helper/texts.ts";
import { linuxFault } from "../host/errors.ts";
import { builtin, host, machine } from "../host/runtime.ts";
import { Syscall, SYSCALL_ROWS } from "../pool/syscall.ts";
import {
  ENDED,
  ERRNO,
  FOLLOW,
  FOUND,
  KEEPS_ALL,
  OP,
  OPTIONS,
  SCAN,
  SLOT_BYTES,
  SLOTS,
  STAT,
} from "../pool/layout.ts";
import { Pool } from "../pool/pool.ts";
import { PoolScanner } from "../pool/scanner.ts";
import type { Slots } from "../pool/slots.ts";
import { statMany } from "../pool/stat_many.ts";
import { expectSpare } from "../pool/thread.ts";
import type { FsModule } from "./fs_calls.ts";
import { rawStatsOf } from "./stats.ts";
import type { Threads } from "../portable/driver.ts";

const START_COST = 500;

/** Null where there can be no helpers. */
let pool: Pool | null | undefined;

function createPool(): Pool | null {
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  // A helper has none of the flags of this process, and so none of its restrictions.
  if (machine().os !== "linux" || !isLittleEndian || host.process?.permission) return null;
  try {
    const fs = builtin<FsModule>("node:fs");
    // That is where a helper learns its ID.
    fs.readlinkSync("/proc/thread-self");
    return new Pool({
      setup: { memory: new SharedArrayBuffer(SLOTS * SLOT_BYTES) },
      kernelText: FS_KERNEL,
      hasInodes: false,
      keepsOne: false,
      startCost: START_COST,
      close: () => 0,
      isRunning: (id) => fs.existsSync(`/proc/self/task/${id}`),
      expectSpare: (count) => expectSpare(count, () => fs.openSync("/dev/null", "r"), fs.closeSync),
      readText: (path) => fs.readFileSync(path, "latin1"),
      list: (path) => fs.readdirSync(path),
    });
  } catch {
    return null;
  }
}

function thePool(): Pool | null {
  if (isPatched()) return null;
  if (pool === undefined) pool = createPool();
  return pool;
}

/** The calls whose work a helper takes over. */
const REPLACED = [
  "readdir",
  "readdirSync",
  "opendir",
  "opendirSync",
  "stat",
  "statSync",
  "lstat",
  "lstatSync",
];
/** Those functions that have been found to be Node's own. */
const genuine = /* @__PURE__ */ new WeakSet<object>();

/** A helper has the module as Node made it, and would miss what a patch adds or hides. */
function isPatched(): boolean {
  const fs = builtin<Record<string, object>>("node:fs");
  for (const name of REPLACED) {
    const call = fs[name]!;
    if (genuine.has(call)) continue;
    if (!/[bB]inding\.(?:readdir|opendir|l?stat)/.test(String(call))) return true;
    genuine.add(call);
  }
  return false;
}

class FsScanner extends PoolScanner {
  readonly longestPath = 0;
  protected readonly givesDescriptors = false;
  readonly #handleAt: (path: string) => DirHandle;

  constructor(
    pool: Pool,
    settings: ScanSettings,
    handleAt: (path: string) => DirHandle,
  ) {
    super(pool, settings);
    this.#handleAt = handleAt;
  }

  protected get isServing(): boolean {
    return this.pool.helpers.isAnyReady;
  }

  /** In an async walk, more gain no speed, and make V8 double its young generation. */
  protected get mostJobs(): number {
    return Math.max(this.settings.sync ? 6 : 3, this.pool.helpers.regular + 1);
  }

  /** Where no directory is stat-ed, little but the system calls is left for a helper to take. */
  protected get weight(): number {
    const { stats, keepsAll } = this.settings;
    return stats === "all" ? 3 : keepsAll && !stats ? 1 / 6 : 1;
  }

  accepts(scan: Scan): boolean {
    return !scan.needsHandle;
  }

  writeRow({ words }: Slots, row: number, { pathToOpen, follows }: Scan): string {
    const { keepsAll, stats } = this.settings;
    words[row + OP] = SCAN;
    words[row + OPTIONS] = this.options | (follows ? FOLLOW : 0) |
      (keepsAll && !stats ? KEEPS_ALL : 0);
    return pathToOpen;
  }

  readRow(slots: Slots, row: number, scan: Scan): void {
    const errno = slots.words[row + ERRNO]!;
    if (errno !== 0) scan.failure = toDirError(linuxFault(errno), "opendir", scan.path);
    else if ((slots.words[row + FOUND]! & ENDED) === 0) scan.needsHandle = true;
    else {
      const { names, stats } = scan.batch = slots.batchIn(row);
      const lacksStats = this.settings.stats && names.length > (stats?.length ?? 0);
      if (lacksStats) scan.handle = this.#handleAt(scan.pathToOpen);
    }
  }

  /** The walk then makes the scan itself, as it makes any that a helper cannot. */
  takeBack(scan: Scan): void {
    scan.needsHandle = true;
  }

  openedBy(): number {
    return -1;
  }

  closesAtOnce(): boolean {
    return false;
  }
}

const BIGINT = { bigint: true } as const;

/** Leaves a failure, and a path that is no text, to the backend's own stat. */
function statHere(call: Syscall, stat: FsModule["lstatSync"]): void {
  call.isMade = true;
  if (!isUnicode(call.path)) return;
  try {
    call.output = rawStatsOf(stat(call.path, BIGINT));
  } catch { /* see above */ }
}

export const FS_HELPERS: Threads = {
  createBulkScanner(settings, handleAt): BulkScanner | undefined {
    const pool = thePool();
    return pool ? new FsScanner(pool, settings, handleAt) : undefined;
  },
  statMany(prefix, names, follow, sync): Steps<(RawStats | Error)[]> | undefined {
    const pool = thePool();
    if (!pool?.helpers.isAnyReady) {
      pool?.note(names.length / 4, sync);
      return undefined;
    }
    const calls = names.map((name) => new Syscall(STAT, -1, prefix + name, 0, follow ? FOLLOW : 0));
    const stat = builtin<FsModule>("node:fs")[follow ? "statSync" : "lstatSync"];
    const takeBack = (call: Syscall): void => statHere(call, stat);
    return statMany(pool, calls, sync, undefined, { ...SYSCALL_ROWS, takeBack });
  },
};
