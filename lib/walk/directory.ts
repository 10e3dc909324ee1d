import type { DirHandle, RawStats } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import type { Page } from "../core/page.ts";
import type { Scan } from "../core/scanner.ts";
import type { Guide } from "./guide.ts";
import type { Lineage } from "./lineage.ts";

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
  lineage: Lineage | undefined;
}

/** A directory that the walk has found, and is not yet done with. */
export interface Directory extends Scan {
  readonly parent: Directory | undefined;
  /** What goes before a name in `path`, and in `relativePath`. */
  readonly prefix: string;
  readonly relativePrefix: string;
  /** Whether it is opened through a directory above, rather than by its path. */
  readonly isRelative: boolean;
  /** Whether its subdirectories may be its own ancestors. */
  mayLoop: boolean;
  guide: Guide | undefined;
  identity: Identity | undefined;
  /** For `prune` and a comparator, until it is admitted. */
  entry: Entry | undefined;
  /** Its place in the walk's order, if that has one. */
  item: Item | undefined;

  from: Directory | undefined;
  way: string;
  handle: DirHandle | null;
  /** The entries that are to be yielded next. Undefined until it is open. */
  page: Page | undefined;
  failure: DirError | undefined;

  /** Whether its subdirectories can be opened through it. */
  opensChildren: boolean;
  /** How many opens need its handle now, and 1 while its page is at the traversal's disposal. */
  pins: number;
  /** Its subdirectories that have been found and not yet opened. */
  unopened: number;
  /** Its subdirectories that are not done, and 1 for its own listing. */
  unfinished: number;
}

/** A subdirectory, or without a parent the root. */
export function directoryIn(
  parent: Directory | undefined,
  name: string,
  path: string,
  prefix: string,
  relativePrefix: string,
  guide: Guide | undefined,
  follows: boolean,
): Directory {
  const isNamed = guide?.isNamed === true;
  return {
    parent,
    name,
    path,
    prefix,
    relativePrefix,
    depth: parent ? parent.depth + 1 : 0,
    isRelative: parent?.opensChildren === true && !isNamed,
    follows: follows || isNamed,
    mayLoop: false,
    guide,
    identity: undefined,
    entry: undefined,
    item: undefined,
    from: undefined,
    way: name,
    handle: null,
    page: undefined,
    failure: undefined,
    opensChildren: false,
    pins: 0,
    unopened: 0,
    unfinished: 1,
  };
}
