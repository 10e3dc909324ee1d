import { comparePaths } from "../core/path_order.ts";
import type { Change, ChangedEntry } from "./options.ts";
import { differInType } from "./stamps.ts";

interface Difference {
  readonly relativePath: string;
  /** The stamp that the caller knows of, if any. */
  readonly before: string | undefined;
  now: { readonly stamp: string; readonly entry: ChangedEntry } | undefined;
}

/** Gathers what some readings have found, and gives what that adds up to. */
export class Batch {
  readonly #differences = new Map<string, Difference>();

  note(relativePath: string, before: string | undefined, now: Difference["now"]): void {
    const known = this.#differences.get(relativePath);
    if (known) known.now = now;
    else this.#differences.set(relativePath, { relativePath, before, now });
  }

  /** Removals come first, each before its directory's. Then a directory comes before its contents. */
  changes(pathOf: (relativePath: string) => string): Change[] {
    const removed: Change[] = [];
    const others: Change[] = [];
    for (const { relativePath, before, now } of this.#differences.values()) {
      const isGone = before !== undefined && (!now || differInType(before, now.stamp));
      if (isGone) removed.push({ kind: "remove", path: pathOf(relativePath), relativePath });
      const kind = before === undefined || isGone ? "add" : "change";
      if (!now || (kind === "change" && now.entry.isDirectory)) continue;
      others.push({ kind, path: now.entry.path, relativePath, entry: now.entry });
    }
    removed.sort((a, b) => comparePaths(b.relativePath, a.relativePath));
    return removed.concat(others);
  }
}
