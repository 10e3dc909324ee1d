import type { EntryType } from "../core/backend.ts";
import type { Origin, WalkEntry } from "../core/entry.ts";
import type { Steps } from "../core/twins.ts";

/** How a glob goes through one directory. A plain walk has none, and takes every entry. */
export interface Route {
  /** Whether the directory is listed. */
  readonly lists: boolean;
  /** Whether that is only to find other spellings of `spelled`, so that it may fail. */
  readonly mayFail: boolean;
  /** The names that are spelled out here. They are looked up if the listing fails. */
  readonly spelled: readonly string[];
  /** Those of them that are looked up in any case, and never taken from the listing. */
  readonly lookUps: readonly string[];
  /** Whether the directory's own name was spelled out, so that it may be a link, or `..`. */
  readonly isSpelled: boolean;
  /** Runs before any entry, if something has to be read first. `names` is given if all are known. */
  enter(path: string, names: readonly string[] | undefined): Steps<void> | undefined;
  /** Whether the target of a link by this name matters, though the walk follows no links. */
  passes(name: string): boolean;
  /** The entry for a name that matches or leads on. `target` is set for a link that `passes`. */
  entry(
    origin: Origin,
    index: number,
    name: string,
    type: EntryType,
    depth: number,
    target?: Target,
  ): WalkEntry | undefined;
  /** Whether an entry is yielded, rather than only passed through. */
  matches(entry: WalkEntry): boolean;
  /** The route into an entry. With `onlySpelled`, no wildcard may enter it. */
  below(entry: WalkEntry, onlySpelled: boolean): Route | undefined;
}

/** What a link leads to, and the origin of an entry that stands for that. */
export interface Target {
  readonly type: EntryType;
  readonly origin: Origin;
}
