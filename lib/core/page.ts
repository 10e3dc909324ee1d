import type { Batch, EntryType, RawStats } from "./backend.ts";
import type { DirError } from "./dir_error.ts";

/** What stat says of a link's target, or of a subdirectory that the walker has to check. */
export interface Target {
  readonly stats: RawStats | DirError;
  readonly isLink: boolean;
  readonly isDirectory: boolean;
  /** Whether it is a link that only a literal segment of a glob passes through. */
  readonly isNamed: boolean;
}

/**
 * A cursor over some entries of a directory. Unlike a `Batch`, it need not make arrays of the names
 * and types. Entries keep their page for `ino`, so at its end it lets go of all else.
 */
export interface Page {
  /** Moves on to the next entry, and gives its name. */
  next(): string | undefined;
  /** The type of the current entry, and its stats if they are known. */
  readonly type: EntryType;
  readonly stats: RawStats | undefined;
  /** What `ino` and `targets` know the current entry by. */
  readonly key: number;
  /** The inode of an entry, if the listing has it. */
  ino(key: number): bigint | undefined;
  /** Whether the directory has no entries after these. */
  readonly isLast: boolean;
  /** Whether every entry has its stats. */
  readonly hasStats: boolean;
  readonly hasUnknownTypes: boolean;
  readonly hasLinks: boolean;
  readonly hasDirectories: boolean;
  /** Set once the walker has completed the page. */
  readonly targets: ReadonlyMap<number, Target> | undefined;
  /** A quick test: false if no name can match the ASCII `pattern`. It may give false positives. */
  mayHold(pattern: RegExp): boolean;
  /** All the entries. It uses the page up. */
  toBatch(): Batch;
}

export const NO_ENTRIES: Batch = { names: [], types: [], last: true };

function isStats(result: RawStats | Error): boolean {
  return "ino" in result;
}

export class BatchPage implements Page {
  declare type: EntryType;
  declare stats: RawStats | undefined;
  declare key: number;
  declare readonly isLast: boolean;
  declare readonly hasStats: boolean;
  declare readonly hasUnknownTypes: boolean;
  declare readonly hasLinks: boolean;
  declare readonly hasDirectories: boolean;
  declare readonly targets: Page["targets"];
  declare private batch: Batch;
  declare private readonly inodeAt: Batch["ino"];

  constructor(batch: Batch, isLast: boolean, targets?: Page["targets"]) {
    const { names, types, stats } = batch;
    this.type = "unknown";
    this.stats = undefined;
    this.key = -1;
    this.isLast = isLast;
    this.hasStats = (stats?.length ?? 0) >= names.length && (stats?.every(isStats) ?? true);
    this.hasUnknownTypes = types.includes("unknown");
    this.hasLinks = types.includes("symlink");
    this.hasDirectories = types.includes("directory");
    this.targets = targets;
    this.batch = batch;
    this.inodeAt = batch.ino;
  }

  next(): string | undefined {
    const { names, types, stats } = this.batch;
    const index = ++this.key;
    if (index >= names.length) {
      this.batch = NO_ENTRIES;
      return undefined;
    }
    this.type = types[index]!;
    this.stats = stats?.[index] as RawStats | undefined;
    return names[index];
  }

  ino(key: number): bigint | undefined {
    return this.inodeAt?.(key);
  }

  mayHold(pattern: RegExp): boolean {
    return pattern.test(this.batch.names.join("/"));
  }

  toBatch(): Batch {
    return this.batch;
  }
}

/** Stands for a directory that has no more entries. */
export const END_PAGE: Page = /* @__PURE__ */ new BatchPage(NO_ENTRIES, true);
/** Stands for the entries that a directory's handle has still to read. */
export const UNREAD_PAGE: Page = /* @__PURE__ */ new BatchPage(NO_ENTRIES, false);
