import type { DirHandle, PendingChild, RawStats } from "../core/backend.ts";
import type { TypedBatch } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import type { WalkEntry } from "../core/entry.ts";
import type { Route } from "./route.ts";

/** What stat said of an entry that the walk may enter. */
export interface Finding {
  readonly stats: RawStats | DirError;
  /** Whether it is a link that only a spelled-out name may pass through. */
  readonly onlySpelled: boolean;
}

/** A directory that the walk has found and is not yet done with. */
export class Visit {
  readonly entry: WalkEntry;
  readonly parent: Visit | undefined;
  readonly path: string;
  readonly route: Route | undefined;
  /** Whether it is opened through its parent's handle, rather than by its path. */
  readonly isRelative: boolean;
  /** Known for the root, if links are followed or devices compared, and before a reopening. */
  stats: RawStats | undefined;
  handle: DirHandle | null = null;
  /** Set while it is being opened. */
  pending: PendingChild | undefined = undefined;
  /** Gives the entries that its route looks up. */
  lookedUp: (() => TypedBatch | Promise<TypedBatch>) | undefined = undefined;
  /** The limit on descriptors when the open began. */
  limit = 0;
  started = false;
  /** Whether it could not be opened, so that only a path leads to what it holds. */
  isShut = false;
  /** Whether the handle has more to read. */
  reading = false;
  /** Entries that were read and not yet yielded, in runs, the last run first. */
  runs: WalkEntry[][] | undefined = undefined;
  /** For those of its entries that were stat-ed before they could be entered. */
  findings: Map<WalkEntry, Finding> | undefined = undefined;
  /** Subdirectories that still have to be opened through this one. */
  unopened = 0;
  /** Subdirectories that are not done, and 1 for its own listing. */
  unfinished = 1;

  constructor(
    entry: WalkEntry,
    parent: Visit | undefined,
    stats: RawStats | undefined,
    route: Route | undefined,
    isRelative: boolean,
  ) {
    this.entry = entry;
    this.parent = parent;
    this.path = entry.path;
    this.route = route;
    this.isRelative = isRelative;
    this.stats = stats;
  }

  get hasMore(): boolean {
    return this.reading || (this.runs !== undefined && this.runs.length > 0);
  }
}
