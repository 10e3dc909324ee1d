import type { DirHandle, RawStats } from "../core/backend.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { NO_PAGE, type Page } from "../core/page.ts";
import type { Scan } from "../core/scanner.ts";
import type { Guide } from "./guide.ts";
import type { Lineage } from "./lineage.ts";

/** An entry that took I/O to make. */
export interface Item {
  readonly entry: Entry;
  readonly isWanted: boolean;
  /** Set if the walk may enter it: what stat said of it, or null if that was not asked. */
  readonly found: RawStats | DirError | null | undefined;
  /** Whether it is a link that only its guide `passes`. */
  readonly isNamed: boolean;
}

/** A directory that the walk has found, and is not yet done with. */
export class Directory implements Scan {
  declare readonly parent: Directory | undefined;
  declare readonly name: string;
  declare readonly path: string;
  declare readonly depth: number;
  declare readonly guide: Guide | undefined;
  /** Whether it is opened through a directory above, rather than by its path. */
  declare readonly isRelative: boolean;
  /** What goes before a name in `path` and in `relativePath`, once it is listed. */
  declare prefix: string;
  declare relativePrefix: string;
  /** For `prune`, and in post-order until it is yielded. */
  declare entry: Entry | undefined;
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
  declare refusal: DirError | undefined;
  /** Why reading ended early. It is reported after the entries. */
  declare failure: DirError | undefined;
  /** Whether the handle has more to read. */
  declare isReading: boolean;
  /** What was read and is not yet yielded, the last first. */
  declare items: Item[] | undefined;

  /** How many opens and readers need its handle now. */
  declare pins: number;
  /** Subdirectories that still have to be opened through it. */
  declare unopened: number;
  /** Subdirectories that are not done, and 1 for its own listing. */
  declare unfinished: number;

  constructor(parent: Directory | undefined, name: string, path: string, guide: Guide | undefined) {
    const isNamed = guide !== undefined && guide.isNamed;
    this.parent = parent;
    this.name = name;
    this.path = path;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.guide = guide;
    this.isRelative = parent !== undefined && parent.opensChildren && !isNamed;
    this.prefix = this.relativePrefix = this.way = "";
    this.entry =
      this.stats =
      this.from =
      this.page =
        undefined;
    this.refusal = this.failure = this.items = undefined;
    this.lineage = undefined;
    this.mayLoop = parent !== undefined && (parent.mayLoop || this.depth >= 64);
    this.follows = isNamed;
    this.start = this.handle = null;
    this.opener = "any";
    this.opensChildren = this.isReading = false;
    this.reserved =
      this.limit =
      this.pins =
      this.unopened =
        0;
    this.unfinished = 1;
  }

  /** Gives the first entries, and forgets them. */
  takePage(): Page {
    const page = this.page!;
    this.page = NO_PAGE;
    return page;
  }

  get hasMore(): boolean {
    return this.isReading || (this.items !== undefined && this.items.length > 0);
  }
}
