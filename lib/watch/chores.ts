// What a watcher does by the clock, to find the changes that no hint tells of.

import type { HintSource } from "../backends/hints/source.ts";
import type { RawStats } from "../core/backend.ts";
import { caught } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { inParallel, type Steps } from "../core/steps.ts";
import type { Request } from "./request.ts";
import { Stamper } from "./stamps.ts";
import {
  addDoubt,
  ALL_AFRESH,
  ALL_BELOW,
  type Dependency,
  type Doubt,
  type Doubts,
  ITSELF,
  type WatchedDirectory,
} from "./watched_directory.ts";

/** The shortest pause after a chore, and how many times as long as the chore itself it is. */
interface Pace {
  readonly leastMs: number;
  readonly factor: number;
}

// A reading keeps helper threads busy too, and so takes more of a core's time than of the clock's.
const RESCAN: Pace = { leastMs: 2000, factor: 200 };
const POLL: Pace = { leastMs: 100, factor: 15 };
const RETRY: Pace = { leastMs: 1000, factor: 400 };
const CHECK: Pace = { leastMs: 250, factor: 200 };

const STATS_AT_ONCE = 16;
/** About twice what it takes to list and stat an entry. */
const MOST_MS_FOR_A_NAME = 0.05;

export abstract class Chore {
  /** By `performance.now()`. */
  dueAt = 0;
  readonly #pace: Pace;
  #lastMs = 0;

  constructor(pace: Pace) {
    this.#pace = pace;
  }

  /** Whether it has anything to do. */
  abstract readonly isNeeded: boolean;

  /** What must be read again. */
  abstract doubts(): Steps<Doubts>;

  /** Hears of each directory that has been read. */
  note(_directory: WatchedDirectory): void {}

  /**
   * Sets `dueAt` after a run that has looked at so many names. The clock also counts the program's
   * other work, so its time is trusted only as far as those names explain it.
   */
  plan(tookMs: number, names: number): void {
    const { leastMs, factor } = this.#pace;
    const ownMs = Math.min(tookMs, 1 + names * MOST_MS_FOR_A_NAME);
    // A slow file server gets as much rest as work.
    const restMs = factor > 0 ? Math.min(tookMs, this.#lastMs) : 0;
    this.dueAt = performance.now() + Math.max(leastMs, factor * ownMs, restMs);
    this.#lastMs = tookMs;
  }
}

/** Reads some directories again: those that pass a test when they are read, and still do. */
class Rereading extends Chore {
  protected readonly directories: Set<WatchedDirectory> = new Set();
  readonly #isConcerned: (directory: WatchedDirectory) => boolean;
  readonly #doubt: Doubt;

  constructor(pace: Pace, doubt: Doubt, isConcerned: (directory: WatchedDirectory) => boolean) {
    super(pace);
    this.#doubt = doubt;
    this.#isConcerned = isConcerned;
  }

  get isNeeded(): boolean {
    return this.directories.size > 0;
  }

  override note(directory: WatchedDirectory): void {
    if (!directory.isDropped && this.#isConcerned(directory)) this.directories.add(directory);
    else this.directories.delete(directory);
  }

  // deno-lint-ignore require-yield
  *doubts(): Steps<Doubts> {
    for (const directory of this.directories) this.note(directory);
    return new Map([...this.directories].map((directory) => [directory, this.#doubt]));
  }
}

function unhinted({ ruleFiles, targets }: WatchedDirectory): Dependency[] {
  return [...ruleFiles?.values() ?? [], ...targets?.values() ?? []].filter((it) => !it.isHinted);
}

/** Stats the paths that no watch covers: each start, the rule files above it, and links' targets. */
class DependencyCheck extends Rereading {
  readonly #request: Request;

  constructor(request: Request) {
    const hasAny = (it: WatchedDirectory): boolean =>
      !it.isOnServer && Boolean(it.ruleFiles ?? it.targets) && unhinted(it).length > 0;
    super(CHECK, ITSELF, hasAny);
    this.#request = request;
  }

  override *doubts(): Steps<Doubts> {
    const { io, comparesCtime } = this.#request;
    const began = performance.now();
    const stamper = new Stamper(io.backend, comparesCtime);
    const candidates = [...(yield* super.doubts()).keys()];
    const all = candidates.flatMap((owner) => unhinted(owner).map((it) => ({ ...it, owner })));
    const stat = ({ path, follow }: Dependency): Steps<RawStats | DirError> =>
      caught(io.stat(path, follow));
    const results = yield* inParallel(all, STATS_AT_ONCE, stat);
    const doubts: Doubts = new Map();
    for (const [index, { identity, owner }] of all.entries()) {
      const stats = results[index];
      const now = stamper.identityOf(stats instanceof DirError ? undefined : stats);
      if (now !== identity) addDoubt(doubts, owner, ITSELF);
    }
    this.plan(performance.now() - began, all.length);
    return doubts;
  }
}

export interface Chores {
  readonly rescan: Chore;
  /** Its doubts are hints like any other, and it plans its next run itself. */
  readonly check: Chore | undefined;
  readonly all: readonly Chore[];
}

export function choresFor(
  request: Request,
  top: WatchedDirectory,
  source: HintSource | undefined,
  interval: number | undefined,
): Chores {
  const given = interval === undefined ? undefined : { leastMs: interval, factor: 0 };
  // A watch that has died unnoticed is replaced. To replace a recursive one would lose events.
  const doubt = source?.isRecursive ? ALL_BELOW : ALL_AFRESH;
  const rescan = new Rereading(given ?? (source ? RESCAN : POLL), doubt, (it) => it === top);
  rescan.note(top);
  if (source === undefined) return { rescan, check: undefined, all: [rescan] };
  const isPolled = ({ isEntered, watch, isOnServer, isUnreadable }: WatchedDirectory): boolean =>
    isEntered && !watch?.isAlive && !(isOnServer && given) && !isUnreadable;
  const poll = new Rereading(POLL, ITSELF, isPolled);
  const retry = new Rereading(RETRY, ALL_BELOW, ({ hasGap }) => hasGap);
  const check = new DependencyCheck(request);
  return { rescan, check, all: [rescan, poll, retry, check] };
}
