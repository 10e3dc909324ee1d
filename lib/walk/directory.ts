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
  isRequested: boolean;
  /** Its items while it is being listed; and then, sorted, those that are left, the last first. */
  unsorted: Item[] | undefined;
  contents: Item[] | undefined;
}

export function itemOf(name: string, result: Item["result"], directory: Item["directory"]): Item {
  return { name, result, directory, isRequested: false, unsorted: undefined, contents: undefined };
}

/** A directory that the walk has found, and is not yet done with. */
export class Directory implements Scan {
  declare readonly parent: Directory | undefined;
  declare readonly name: string;
  declare readonly path: string;
  declare readonly depth: number;
  declare guide: Guide | undefined;
  /** Whether it is opened through a directory above, rather than by its path. */
  declare readonly isRelative: boolean;
  declare readonly relativePrefix: string;
  declare entry: Entry | undefined;
  declare item: Item | undefined;
  /** Known for the root, if links are followed or devices compared, and before a reopening. */
  declare stats: RawStats | undefined;
  declare lineage: Lineage | undefined;
  /** Whether its subdirectories are compared with their ancestors. */
  declare mayLoop: boolean;

  declare follows: boolean;
  declare start: DirHandle | null;
  declare way: string;
  /** The directory that `start` belongs to, and the descriptors that the open has reserved. */
  declare from: Directory | undefined;
  declare reserved: number;
  /** The limit on descriptors when the open began. */
  declare limit: number;
  /** Who may open it: anyone; the backend's own methods; or only `open`, by the core's spelling. */
  declare opener: "any" | "backend" | "core";

  declare handle: DirHandle | null;
  /** Whether its subdirectories can be opened through it. */
  declare opensChildren: boolean;
  /** Its first entries, from when it has been opened, or has failed to be. */
  declare page: Page | undefined;
  /** Why reading ended early. It is reported after the entries. */
  declare failure: DirError | undefined;
  /** How many opens and readers need its handle now. */
  declare pins: number;
  /** Subdirectories that still have to be opened through it. */
  declare unopened: number;
  /** Subdirectories that are not done, and 1 for its own listing. */
  declare unfinished: number;

  constructor(
    parent: Directory | undefined,
    name: string,
    path: string,
    relativePrefix: string,
    guide: Guide | undefined,
  ) {
    const isNamed = guide !== undefined && guide.isNamed;
    this.parent = parent;
    this.name = name;
    this.path = path;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.guide = guide;
    this.isRelative = parent !== undefined && parent.opensChildren && !isNamed;
    this.relativePrefix = relativePrefix;
    this.way = "";
    this.entry =
      this.stats =
      this.from =
      this.page =
        undefined;
    this.failure = this.item = undefined;
    this.lineage = undefined;
    this.mayLoop = false;
    this.follows = isNamed;
    this.start = this.handle = null;
    this.opener = "any";
    this.opensChildren = false;
    this.reserved =
      this.limit =
      this.pins =
      this.unopened =
        0;
    this.unfinished = 1;
    if (parent === undefined) return;
    parent.unopened++;
    parent.unfinished++;
  }
}
