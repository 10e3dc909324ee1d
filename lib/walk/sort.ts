import { compareNames } from "../core/names.ts";
import { type Page, select } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import { PAUSE } from "../stream/source.ts";

/** The most entries that are sorted or merged before the event loop may turn. */
export const STRIDE = 4096;

/** A merge sort, because a huge directory must not hold up timers. */
export function* sorted<T>(items: T[], compare: (a: T, b: T) => number): Steps<T[]> {
  let parts: T[][] = [];
  for (let at = 0; at < items.length; at += STRIDE) {
    if (at > 0) yield PAUSE;
    parts.push(items.slice(at, at + STRIDE).sort(compare));
  }
  while (parts.length > 1) {
    const merged: T[][] = [];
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

/**
 * Sorts a huge directory by its names alone, and cuts it into pages. Its entries and their stats,
 * which take ten times the memory, need then be objects for only a page at a time.
 */
export function* sortedPages(whole: Page): Steps<Page[]> {
  const { names } = whole;
  const order = yield* sorted([...names.keys()], (a, b) => compareNames(names[a]!, names[b]!));
  const pages: Page[] = [];
  for (let at = 0; at < order.length; at += STRIDE) {
    pages.push(select(whole, order.slice(at, at + STRIDE)));
    yield PAUSE;
  }
  return pages;
}
