import { compareNames } from "../core/names.ts";
import { type Page, select } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import { PAUSE } from "../stream/source.ts";

/** The most entries that are sorted or merged before the event loop may turn. */
export const STRIDE = 4096;
/** The stats of a larger page live long enough to reach the old generation, where garbage piles up. */
const PAGE = 256;

/**
 * A merge sort, because a huge directory must not hold up timers. It goes to and fro between `items`,
 * which it overwrites, and one more array: a new one for each merge would double the peak of memory.
 */
export function* sorted<T>(items: T[], compare: (a: T, b: T) => number): Steps<T[]> {
  for (let at = 0; at < items.length; at += STRIDE) {
    if (at > 0) yield PAUSE;
    const part = items.slice(at, at + STRIDE).sort(compare);
    for (let i = 0; i < part.length; i++) items[at + i] = part[i]!;
  }
  let from = items;
  let to = items.slice();
  for (let width = STRIDE; width < items.length; width *= 2) {
    for (let at = 0; at < items.length; at += 2 * width) yield* merge(from, to, at, width, compare);
    [from, to] = [to, from];
  }
  return from;
}

/** Merges the two sorted parts of `from` that begin at `start` into the same places of `to`. */
function* merge<T>(
  from: readonly T[],
  to: T[],
  start: number,
  width: number,
  compare: (a: T, b: T) => number,
): Steps<void> {
  const middle = Math.min(start + width, from.length);
  const end = Math.min(middle + width, from.length);
  let left = start;
  let right = middle;
  for (let at = start; at < end; at++) {
    const takesRight = left === middle || (right < end && compare(from[left]!, from[right]!) > 0);
    to[at] = from[takesRight ? right++ : left++]!;
    if (at % STRIDE === 0) yield PAUSE;
  }
}

/**
 * Sorts a huge directory by its names alone, and cuts it into pages. Its entries and their stats,
 * which take ten times the memory, need then be objects for only a page at a time.
 */
export function* sortedPages(whole: Page): Steps<Page[]> {
  const { names } = whole;
  const order = yield* sorted([...names.keys()], (a, b) => compareNames(names[a]!, names[b]!));
  const pages: Page[] = [];
  for (let at = 0; at < order.length; at += PAGE) {
    pages.push(select(whole, order.slice(at, at + PAGE)));
    yield PAUSE;
  }
  return pages;
}
