import { refusePromise } from "../core/arguments.ts";
import { compareNames } from "../core/names.ts";
import type { Steps } from "../core/twins.ts";
import { PAUSE } from "../stream/source.ts";
import type { Item } from "./directory.ts";
import type { Settings } from "./options.ts";

/** The most entries that are sorted or merged before the event loop may turn. */
const STRIDE = 4096;

/** A merge sort, because a huge directory must not hold up timers. */
export function* sorted(items: Item[], sort: Settings["sort"]): Steps<Item[]> {
  const compare = typeof sort === "function"
    ? (a: Item, b: Item): number => refusePromise("sort", sort(a.entry, b.entry))
    : (a: Item, b: Item): number => compareNames(a.entry.name, b.entry.name);
  let parts: Item[][] = [];
  for (let at = 0; at < items.length; at += STRIDE) {
    if (at > 0) yield PAUSE;
    parts.push(items.slice(at, at + STRIDE).sort(compare));
  }
  while (parts.length > 1) {
    const merged: Item[][] = [];
    for (let i = 0; i < parts.length; i += 2) {
      merged.push(yield* merge(parts[i]!, parts[i + 1] ?? [], compare));
    }
    parts = merged;
  }
  return parts[0] ?? [];
}

function* merge<T>(left: T[], right: T[], compare: (a: T, b: T) => number): Steps<T[]> {
  const merged: T[] = [];
  let l = 0, r = 0;
  while (l < left.length && r < right.length) {
    if (merged.push(compare(left[l]!, right[r]!) > 0 ? right[r++]! : left[l++]!) % STRIDE === 0) {
      yield PAUSE;
    }
  }
  return merged.concat(left.slice(l), right.slice(r));
}
