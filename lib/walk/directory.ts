import type { DirHandle, RawStats } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import type { Page } from "../core/page.ts";
import type { Scan } from "../core/scan.ts";
import type { Guide } from "./guide.ts";
import type { AncestorSet } from "./ancestors.ts";

/** An entry, or for `toPaths` its path. */
export type Result = Entry | string;

/** What one name has led to, while an order holds it back. */
export interface Item {
  readonly name: string;
  readonly result: Result | undefined;
  readonly directory: Directory | undefined;
  /** In a sorted walk: whether the directory has been passed on to be opened. */
  isRequested?: boolean;
  /** Its items while it is being listed; and then, sorted, those that are left, the last first. */
  unsorted?: Item[] | undefined;
  contents?: Item[];
}

/** What is known of a directory that is compared with others. */
export interface Identity {
  readonly stats: RawStats | undefined;
  /** Whether the walk has come to it by a link. */
  readonly isLink: boolean;
  readonly ancestors: AncestorSet | undefined;
  /** Why the ancestors lacks an ancestor. */
  readonly failure?: DirError | undefined;
}

/** The names that one call can follow from an ancestor down to a directory, with slashes. */
export interface Hop {
  readonly from: Directory;
  readonly way: string;
  readonly bytes: number;
}

/**
 * A directory that the walk has found, and is not yet done with. It is a class because V8 learns to
 * make a long-lived literal in the old generation, where it would keep its listing alive.
 */
export class Directory implements Scan {
  declare readonly name: string;
  declare readonly path: string;
  declare readonly depth: number;
  declare readonly follows: boolean;
  declare readonly parent: Directory | undefined;
  /** What goes before a name in `path`, and in `relativePath`. */
  declare readonly prefix: string;
  declare readonly relativePrefix: string;
  /** Whether it is opened through a directory above, rather than by its path. */
  declare readonly isRelative: boolean;
  /** Whether its subdirectories may be its own ancestors. */
  declare mayLoop: boolean;
  declare guide: Guide | undefined;
  declare onDone: (() => void) | undefined;
  declare identity: Identity | undefined;
  /** For `prune` and a comparator, until it is admitted. */
  declare entry: Entry | undefined;
  /** Its place in the walk's order, if that has one. */
  declare item: Item | undefined;

  /** Set once the way to it, or to one below it, is needed after its parent was closed. */
  declare hop: Hop | undefined;
  declare from: Directory | undefined;
  declare way: string;
  declare handle: DirHandle | null;
  /** The entries that are to be yielded next. Undefined until it is open. */
  declare page: Page | undefined;
  declare failure: DirError | undefined;

  /** Whether its subdirectories can be opened through it. */
  declare opensChildren: boolean;
  /** How many opens need its handle now, and 1 while its page is at the traversal's disposal. */
  declare pins: number;
  /** Its subdirectories that have been found and not yet opened. */
  declare unopened: number;
  /** Its subdirectories that are not done, and 1 for its own listing. */
  declare unfinished: number;

  /** Without a parent, it is the root. */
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
    this.onDone = undefined;
    this.identity = undefined;
    this.entry = undefined;
    this.item = undefined;
    this.hop = undefined;
    this.from = undefined;
    this.way = name;
    this.handle = null;
    this.page = undefined;
    this.failure = undefined;
    this.opensChildren = false;
    this.pins = 0;
    this.unopened = 0;
    this.unfinished = 1;
  }
}
