// The identities of a directory and its ancestors, by which a loop is found.
//
// It is an immutable search tree that branches on the bits of the inode. A subdirectory shares all
// but a few nodes with its parent, and a search takes logarithmic time however deep the walk is.

import type { RawStats } from "../core/backend.ts";
import { isSame } from "../core/stats.ts";

export interface Lineage {
  readonly stats: RawStats | undefined;
  readonly even: Lineage | undefined;
  readonly odd: Lineage | undefined;
}

export const NO_ANCESTORS: Lineage = { stats: undefined, even: undefined, odd: undefined };

function bitsOf({ ino }: RawStats): number {
  return Number(BigInt.asUintN(31, ino ^ ino >> 31n));
}

export function withDirectory(
  lineage: Lineage | undefined,
  stats: RawStats,
  bits: number = bitsOf(stats),
): Lineage {
  if (lineage === undefined) return { stats, even: undefined, odd: undefined };
  const { even, odd } = lineage;
  return (bits & 1) === 0
    ? { stats: lineage.stats, even: withDirectory(even, stats, bits >> 1), odd }
    : { stats: lineage.stats, even, odd: withDirectory(odd, stats, bits >> 1) };
}

export function holdsDirectory(lineage: Lineage | undefined, stats: RawStats): boolean {
  for (let bits = bitsOf(stats); lineage !== undefined; bits >>= 1) {
    if (isSame(lineage.stats, stats)) return true;
    lineage = (bits & 1) === 0 ? lineage.even : lineage.odd;
  }
  return false;
}
