// Sorts the results of each directory, and gives them depth-first or level by level.

import { refusePromise } from "../core/arguments.ts";
import type { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { compareNames } from "../core/names.ts";
import type { Steps } from "../core/steps.ts";
import type { Directory, Item, Result } from "./directory.ts";
import type { Settings } from "./options.ts";
import type { Order } from "./order.ts";
import { sorted, STRIDE } from "./sort.ts";

/** With `looksAhead`, a directory is opened with so many of its siblings, or fewer if they are large. */
const MOST_SIBLINGS = 31, ENTRIES_AHEAD = 4096;

function byName(a: Item, b: Item): number {
  return compareNames(a.name, b.name);
}

function entryOf({ result, directory }: Item): Entry {
  return (result ?? directory!.entry) as Entry;
}

export class SortedOrder implements Order {
  readsAhead = false;
  readonly #settings: Settings;
  readonly #found: Directory[];
  readonly #resume: (dir: Directory) => void;
  /** The directory whose results are due. */
  #current: Directory | undefined;
  /** The subdirectory whose entry was the last result. */
  #reached: Directory | undefined;
  /** In breadth-first order, the rest of this level, the last first; and the next level. */
  #level: Directory[] = [];
  #deeper: Directory[] = [];
  /** The size of the largest directory of late, by which those to come are judged. */
  #recentSize = ENTRIES_AHEAD / 4;

  /** `found` gets the subdirectories that may be entered. `resume` asks for a directory's next page. */
  constructor(
    root: Directory,
    settings: Settings,
    found: Directory[],
    resume: (dir: Directory) => void,
  ) {
    this.#resume = resume;
    this.#current = root;
    this.#settings = settings;
    this.#found = found;
  }

  add(dir: Directory, name: string, result?: Result, directory?: Directory): undefined {
    if (result === undefined && directory === undefined) return;
    const item: Item = { name, result, directory };
    (dir.item!.unsorted ??= []).push(item);
    if (directory === undefined) return;
    directory.item = item;
    item.isRequested = this.readsAhead;
    if (this.readsAhead) this.#found.push(directory);
  }

  end(dir: Directory, failure: DirError | undefined): Steps<void> | undefined {
    // A comparator needs all the entries. Pages in byte order come sorted, and are due one by one.
    if (dir.state === "paused" && !dir.remainder!.isSorted) return undefined;
    const item = dir.item!;
    if (failure) item.failure = failure;
    const items = item.unsorted ?? [];
    item.unsorted = undefined;
    const size = dir.state === "paused" ? Infinity : items.length;
    this.#recentSize = Math.max(1, Math.min(size, 2 * ENTRIES_AHEAD), 0.9 * this.#recentSize);
    if (items.length > STRIDE || this.#settings.sort !== true) return this.#sort(item, items);
    item.contents = items.sort(byName).reverse();
    return undefined;
  }

  /** For a sort that may take long, or that runs the caller's code. */
  *#sort(item: Item, items: Item[]): Steps<void> {
    const { sort } = this.#settings;
    const compare = typeof sort === "function"
      ? (a: Item, b: Item): number => refusePromise("sort", sort(entryOf(a), entryOf(b)))
      : byName;
    item.contents = (yield* sorted(items, compare)).reverse();
  }

  next(): Result | DirError | undefined {
    const { postOrder, breadthFirst, looksAhead } = this.#settings;
    while (this.#reached === undefined) {
      const dir = this.#current;
      if (dir?.item?.contents === undefined) return undefined;
      const { failure } = dir.item;
      dir.item.failure = undefined;
      if (failure !== undefined) return failure;
      const item = dir.item.contents.pop();
      if (item === undefined && dir.state === "paused") {
        dir.item.contents = undefined;
        this.#resume(dir);
        return undefined;
      }
      if (item === undefined) {
        const due = this.#leave(dir);
        if (due !== undefined) return due;
        continue;
      }
      const { directory, result, isRequested } = item;
      if (directory === undefined) return result;
      if (breadthFirst) this.#deeper.push(directory);
      else this.#current = directory;
      if (!isRequested && looksAhead) this.#requestWithSiblings(directory, dir.item.contents);
      else if (!isRequested) this.#reached = directory;
      if (result !== undefined && !postOrder) return result;
    }
    this.#found.push(this.#reached);
    this.#reached = undefined;
    return undefined;
  }

  /** `following` has the items after the directory's, the last first. */
  #requestWithSiblings(directory: Directory, following: readonly Item[]): void {
    let left = Math.min(MOST_SIBLINGS, Math.floor(ENTRIES_AHEAD / this.#recentSize));
    this.#found.push(directory);
    for (let at = following.length - 1; at >= 0 && left > 0; at--) {
      const item = following[at]!;
      if (!item.directory) continue;
      item.isRequested = true;
      this.#found.push(item.directory);
      left--;
    }
  }

  /** Goes on from a directory's contents. In post-order, gives the directory itself. */
  #leave(dir: Directory): Result | undefined {
    if (this.#level.length === 0 && this.#deeper.length > 0) {
      this.#level = this.#deeper.reverse();
      this.#deeper = [];
    }
    this.#current = this.#settings.breadthFirst ? this.#level.pop() : dir.parent;
    return this.#settings.postOrder ? dir.item!.result : undefined;
  }
}
