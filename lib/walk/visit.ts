import type { DirHandle, PendingChild, RawStats } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";

/** A directory that the walk has found and is not yet done with. */
export class Visit {
  readonly entry: WalkEntry;
  readonly parent: Visit | undefined;
  readonly path: string;
  /** Known only if links are followed or devices compared. */
  readonly stats: RawStats | undefined;
  handle: DirHandle | null = null;
  /** Set while it is being opened. */
  pending: PendingChild | undefined = undefined;
  /** The limit on descriptors when the open began. */
  limit = 0;
  started = false;
  /** Whether the handle has more to read. */
  reading = false;
  /** Entries that were read and not yet yielded, in runs, the last run first. */
  runs: WalkEntry[][] = [];
  /** What stat said of the directories among those entries, where the options need it. */
  found: Map<WalkEntry, RawStats | DirError> | undefined = undefined;
  /** Subdirectories that still have to be opened through this one. */
  unopened = 0;
  /** Subdirectories that are not done, and 1 for its own listing. */
  unfinished = 1;

  constructor(entry: WalkEntry, parent: Visit | undefined, stats: RawStats | undefined) {
    this.entry = entry;
    this.parent = parent;
    this.path = entry.path;
    this.stats = stats;
  }

  get hasMore(): boolean {
    return this.reading || this.runs.length > 0;
  }
}
