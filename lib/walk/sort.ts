import type { WalkEntry } from "../core/entry.ts";
import type { Steps } from "../core/twins.ts";

/** The most entries that are sorted, merged or yielded before the event loop may turn. */
const STRIDE = 4096;

/**
 * Sorts a directory's entries, and cuts them into runs that each end at what may be entered, the
 * last run first. A merge sort, because a huge directory must not hold up timers.
 */
export function* sortedRuns(
  entries: WalkEntry[],
  compare: (a: WalkEntry, b: WalkEntry) => number,
): Steps<WalkEntry[][]> {
  let parts: WalkEntry[][] = [];
  for (let at = 0; at < entries.length; at += STRIDE) {
    if (at > 0) yield [];
    parts.push(entries.slice(at, at + STRIDE).sort(compare));
  }
  while (parts.length > 1) {
    const merged: WalkEntry[][] = [];
    for (let i = 0; i < parts.length; i += 2) {
      merged.push(yield* merge(parts[i]!, parts[i + 1] ?? [], compare));
    }
    parts = merged;
  }
  const runs: WalkEntry[][] = [];
  let run: WalkEntry[] = [];
  for (const entry of parts[0] ?? []) {
    if (run.push(entry) < STRIDE && !entry.isDirectory && !entry.isSymlink) continue;
    if (run.length === STRIDE) yield [];
    runs.push(run);
    run = [];
  }
  if (run.length > 0) runs.push(run);
  return runs.reverse();
}

function* merge<T>(left: T[], right: T[], compare: (a: T, b: T) => number): Steps<T[]> {
  const merged: T[] = [];
  let l = 0, r = 0;
  while (l < left.length && r < right.length) {
    if (merged.push(compare(left[l]!, right[r]!) > 0 ? right[r++]! : left[l++]!) % STRIDE === 0) {
      yield [];
    }
  }
  return merged.concat(left.slice(l), right.slice(r));
}
