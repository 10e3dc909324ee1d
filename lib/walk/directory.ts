import type { DirHandle, RawStats } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { NO_ENTRIES, type Page } from "../core/page.ts";
import type { AncestorSet } from "./ancestors.ts";
import type { Findings } from "./findings.ts";
import type { Guide } from "./guide.ts";
import type { Remainder } from "./remainder.ts";

/** An entry, or for `toPaths` its path. */
export type Result = Entry | string;

/** Where a directory stands in a walk. frontier.ts shows how it goes from one state to the next. */
export type DirectoryState =
  /** It has not been opened. */
  | "waiting"
  /** It is being opened, and its first entries read. */
  | "scanning"
  /** More entries must be read before any is yielded. */
  | "reading"
  /** Its page lacks types, the targets of links, stats or a glob's rules. */
  | "completing"
  /** Its page is complete. It stays so while the traversal goes through it. */
  | "ready"
  /** Its page is put aside until the deeper directories that wait have become fewer. */
  | "parked"
  /** A page has been yielded, and there are more. */
  | "paused"
  /** All its entries have been yielded, or it is not entered. */
  | "listed";

/** What one name has led to, while an order holds it back. */
export interface Item {
  readonly name: string;
  readonly result: Result | undefined;
  readonly directory: Directory | undefined;
  /** In a sorted walk: whether the directory has been passed on to be opened. */
  isRequested?: boolean;
  /** Its items while it is being listed; and then, sorted, those that are left, the last first. */
  unsorted?: Item[] | undefined;
  contents?: Item[] | undefined;
  /** The failure that is due before its contents. */
  failure?: DirError | undefined;
}

/** What is known of a directory that is compared with others. */
export interface Lineage {
  /** Undefined if they have not been asked for, or stat failed. */
  readonly stats: RawStats | undefined;
  /** Whether the walk has come to it by a link. */
  readonly isLink: boolean;
  /** It and the directories above it, once a link below it has called for them. */
  readonly ancestors?: AncestorSet | undefined;
  /** Why its own stats are missing, or those of one of `ancestors`. */
  readonly failure?: DirError | undefined;
}

/** The names that one call can follow from an ancestor down to a directory, with slashes. */
export interface Hop {
  readonly from: Directory;
  readonly path: string;
  readonly bytes: number;
}

/**
 * A directory that the walk has found, and is not yet done with. It is a class because V8 learns to
 * make a long-lived literal in the old generation, where it would keep its listing alive.
 */
export class Directory {
  declare readonly name: string;
  declare readonly path: string;
  declare readonly depth: number;
  /** Whether it may be a link. */
  declare readonly follows: boolean;
  declare readonly parent: Directory | undefined;
  /** What goes before a name in `path`, and in `relativePath`. */
  declare readonly prefix: string;
  declare readonly relativePrefix: string;
  /** Whether it is opened through a directory above, rather than by its path. */
  declare readonly isRelative: boolean;

  // The traversal sets these when it finds the directory and decides to enter it.
  /** Whether its subdirectories may be its own ancestors. */
  declare mayLoop: boolean;
  declare guide: Guide | undefined;
  declare lineage: Lineage | undefined;
  /** For `prune` and a comparator, until it is admitted. */
  declare entry: Entry | undefined;
  /** Its place in the walk's order, if that has one. */
  declare item: Item | undefined;

  // Only the frontier writes these.
  declare state: DirectoryState;
  /** The entries that are to be yielded next, and whether they are its first. */
  declare page: Page;
  declare isFirstPage: boolean;
  /** What follows them, unless they are known to be all. */
  declare remainder: Remainder | undefined;
  /** Why it could not be opened. */
  declare refusal: DirError | undefined;
  /** Set once its page has been completed. */
  declare findings: Findings | undefined;
  /** As in `Scan`. */
  declare needsHandle: boolean;
  /** Its subdirectories that are not done, and 1 for its own listing. */
  declare unfinished: number;
  /** Frees what its guide holds, once it and all below it are done. */
  declare onDone: (() => void) | undefined;

  // Only descriptors.ts writes these, but for the last, which is reopen.ts's.
  declare handle: DirHandle | null;
  /** Whether its subdirectories can be opened through it. */
  declare opensChildren: boolean;
  /** How many scans need its handle now, and 1 while it has a page that is not parked. */
  declare pins: number;
  /** Its subdirectories that have been found and not yet opened. */
  declare unopened: number;
  declare hop: Hop | undefined;

  /** Without a parent, it is the root. With one, it counts as one of that one's subdirectories. */
  constructor(
    parent: Directory | undefined,
    name: string,
    path: string,
    prefix: string,
    relativePrefix: string,
    guide: Guide | undefined,
    follows: boolean,
  ) {
    const isNamed = guide?.isNamed === true;
    this.name = name;
    this.path = path;
    this.depth = parent ? parent.depth + 1 : 0;
    this.follows = follows || isNamed;
    this.parent = parent;
    this.prefix = prefix;
    this.relativePrefix = relativePrefix;
    this.isRelative = parent?.opensChildren === true && !isNamed;
    this.mayLoop = false;
    this.guide = guide;
    this.lineage = undefined;
    this.entry = undefined;
    this.item = undefined;
    this.state = "waiting";
    this.page = NO_ENTRIES;
    this.isFirstPage = true;
    this.remainder = undefined;
    this.refusal = undefined;
    this.findings = undefined;
    this.needsHandle = false;
    this.unfinished = 1;
    this.onDone = undefined;
    this.handle = null;
    this.opensChildren = false;
    this.pins = 0;
    this.unopened = 0;
    this.hop = undefined;
    if (!parent) return;
    parent.unopened++;
    parent.unfinished++;
  }
}
