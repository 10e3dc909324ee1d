// The one form in which a listing travels from a backend to the caller: a backend's `Batch`, with
// what the core has found out about its entries since.

import type { Batch, RawStats } from "./backend.ts";
import type { DirError } from "./dir_error.ts";

/** What stat says of a link's target, or of a subdirectory that the walker has to check. */
export interface Target {
  readonly stats: RawStats | DirError;
  readonly isLink: boolean;
  readonly isDirectory: boolean;
  /** Whether it is a link that only a literal segment of a glob passes through. */
  readonly isNamed: boolean;
}

/** Some entries of a directory. Unlike a backend's, its `stats` may have holes. */
export interface Page extends Batch {
  /** By index: why the type of an entry is still unknown after an lstat. */
  readonly failures?: ReadonlyMap<number, DirError> | undefined;
  /** By index. Only the walker adds these. */
  readonly targets?: ReadonlyMap<number, Target> | undefined;
}

export const NO_ENTRIES: Page = { names: [], types: [], last: true };

function selectFrom<T>(
  map: ReadonlyMap<number, T> | undefined,
  indices: readonly number[],
): Map<number, T> | undefined {
  if (!map) return undefined;
  const selected = new Map<number, T>();
  for (const [i, index] of indices.entries()) if (map.has(index)) selected.set(i, map.get(index)!);
  return selected;
}

// An entry keeps its page's `ino`. A closure made in `select` would keep all the stats too.
function through<T>(read: (index: number) => T, indices: readonly number[]): (i: number) => T {
  return (i) => read(indices[i]!);
}

/** The entries of a page at some indices, in that order. */
export function select(page: Page, indices: readonly number[]): Page {
  const { names, types, stats, ino, generation, next, last } = page;
  return {
    names: indices.map((index) => names[index]!),
    types: indices.map((index) => types[index]!),
    stats: stats && indices.map((index) => stats[index]!),
    failures: selectFrom(page.failures, indices),
    targets: selectFrom(page.targets, indices),
    ...ino && { ino: through(ino, indices) },
    ...generation && { generation: through(generation, indices) },
    ...next !== undefined && { next },
    ...last !== undefined && { last },
  };
}

/** The entries of a page whose names pass a test. */
export function filterPage(page: Page, passes: (name: string, index: number) => boolean): Page {
  const { names } = page;
  const kept = [...names.keys()].filter((index) => passes(names[index]!, index));
  return kept.length === names.length ? page : select(page, kept);
}

/** `starts` has the index at which the entries of each of `readers` begin. */
function inodesOf(
  readers: readonly Batch["ino"][],
  starts: readonly number[],
): (i: number) => bigint {
  return (index) => {
    const part = starts.findLastIndex((start) => start <= index);
    return readers[part]!(index - starts[part]!);
  };
}

/** Joins batches, as a backend gave them, into one page. */
export function concat(all: readonly Batch[]): Page {
  const batches = all.filter(({ names }) => names.length > 0);
  if (batches.length < 2) return batches[0] ?? NO_ENTRIES;
  const names: string[] = [];
  const types: Batch["types"][number][] = [];
  const stats: (RawStats | Error)[] = [];
  const starts: number[] = [];
  for (const batch of batches) {
    const start = names.length;
    starts.push(start);
    for (const name of batch.names) names.push(name);
    for (const type of batch.types) types.push(type);
    batch.stats?.forEach((each, index) => stats[start + index] = each);
  }
  const readers = batches.map(({ ino }) => ino);
  const hasInodes = readers.every((reader) => reader !== undefined);
  return {
    names,
    types,
    stats: stats.length > 0 ? stats : undefined,
    ...hasInodes && { ino: inodesOf(readers, starts) },
  };
}

/** Whether every entry has its stats, and none a failure in their place. */
export function hasAllStats({ names, stats }: Page): boolean {
  for (let index = 0; index < names.length; index++) {
    const found = stats?.[index];
    if (found === undefined || !("ino" in found)) return false;
  }
  return true;
}
