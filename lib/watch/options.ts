import type { WithStats } from "../core/entry.ts";
import type { GlobEntry, GlobOptions } from "../glob/options.ts";
import type { AsyncListing, Listing } from "../stream/listing.ts";

/** An entry of `watch` or `changesSince`. It always has stats. */
export type ChangedEntry = GlobEntry & WithStats;

/** The options that `watch` and `changesSince` have in common: glob's, but for those on order. */
export interface ChangeOptions
  extends Omit<GlobOptions<ChangedEntry>, "sort" | "postOrder" | "breadthFirst" | "startAfter"> {
  /**
   * With `"ctime"`, a file has changed if its size, mtime, ctime or inode has. `"mtime"` leaves out
   * the last two, for mounts that make them up.
   * @default {"ctime"}
   */
  compareBy?: "ctime" | "mtime" | undefined;
}

/** The options of `watch`. */
export interface WatchOptions extends ChangeOptions {
  /**
   * The milliseconds between rescans of everything. By default they take about 1% of a core, and
   * about 10% where the system gives no events.
   */
  interval?: number | undefined;
  /**
   * Uses only rescans, and asks the system for no events.
   * @default {false}
   */
  poll?: boolean | undefined;
}

/** The options of `changesSince`. */
export interface ChangesSinceOptions extends ChangeOptions {
  /** A relative path. Only what follows it is scanned, and earlier states are passed over. */
  startAfter?: string | undefined;
}

/** Where a change has happened. */
export interface ChangedPath {
  /** As an entry's `path`. */
  readonly path: string;
  /** As an entry's `relativePath`. */
  readonly relativePath: string;
}

/** A change that `watch` has found. A directory is only added or removed. */
export type Change =
  | ChangedPath & { readonly kind: "add" | "change"; readonly entry: ChangedEntry }
  | ChangedPath & { readonly kind: "remove"; readonly entry?: undefined };

/** What `changesSince` needs to know of a path next time. It survives JSON. */
export interface EntryState {
  /** The relative path. */
  readonly path: string;
  /** A text that differs if the entry has changed. It begins with the version of its format. */
  readonly stamp: string;
}

/** What has become of a path since the last scan. `"unknown"` lies where this scan has failed. */
export type ScanResult =
  | ChangedPath & {
    readonly kind: "add" | "change" | "same";
    readonly entry: ChangedEntry;
    readonly state: EntryState;
  }
  | ChangedPath & {
    readonly kind: "remove";
    readonly entry?: undefined;
    readonly state?: undefined;
  }
  | ChangedPath & {
    readonly kind: "unknown";
    readonly entry?: undefined;
    readonly state: EntryState;
  };

/** The batches of `watch`. To end it frees all that it holds. */
export interface Watcher extends AsyncIterableIterator<Change[]>, AsyncDisposable {
  /** Ends it, also while it waits for a change. */
  return(): Promise<IteratorResult<Change[]>>;
  /** The watcher itself. It can be iterated once. */
  [Symbol.asyncIterator](): Watcher;
}

/** The results of `changesSinceSync`: a listing, which closes what it has opened. */
export type Scan = Omit<Listing<ScanResult>, "toPaths">;

/** The results of `changesSince`. */
export type AsyncScan = Omit<AsyncListing<ScanResult>, "toPaths">;
