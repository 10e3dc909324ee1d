// Holds the stats of a page field by field, in a tenth of the memory that they take as objects.

import type { RawStats } from "../core/backend.ts";
import { BLANK_STATS, isStats } from "../core/stats.ts";

// deno-fmt-ignore
const FIELDS = [
  "type", "mode", "nlink", "uid", "gid", "size", "blocks", "dev", "ino", "rdev",
  "atimeMs", "mtimeMs", "ctimeMs", "birthtimeMs", "atimeNs", "mtimeNs", "ctimeNs",
] as const;
/** `Stats` adds three tests of the type, and four dates. */
const DERIVED_FIELDS = 7;
const LARGEST = 0xffff_ffff_ffff_ffffn;

type Field = typeof FIELDS[number];
/** The values of one field, by index. If all are equal, it holds only one. */
type Columns = { [Key in Field]: ArrayLike<RawStats[Key]> };

function columnOf(values: unknown[]): ArrayLike<unknown> {
  if (values.every((it) => Object.is(it, values[0]))) return values.slice(0, 1);
  if (values.every((it) => typeof it === "number")) return new Float64Array(values);
  const fits = (it: unknown): it is bigint => typeof it === "bigint" && it >= 0n && it <= LARGEST;
  return values.every(fits) ? new BigUint64Array(values) : values;
}

function at<T>(column: ArrayLike<T>, index: number): T {
  return column[column.length === 1 ? 0 : index]!;
}

function hasOtherFields(stats: RawStats): boolean {
  const keys = Object.keys(stats);
  // Our own `Stats` have every field, so their number shows that they have no other.
  if (isStats(stats)) return keys.length !== FIELDS.length + DERIVED_FIELDS;
  return keys.some((key) => !FIELDS.includes(key as Field));
}

export class PackedStats {
  readonly #length: number;
  readonly #columns: Columns;
  /** By index: those that have a field of their backend's own. They stay as they are. */
  readonly #others = new Map<number, RawStats>();

  /** An entry that is not yielded may have no stats. It comes back with those of another. */
  constructor(given: readonly (RawStats | undefined)[]) {
    const any = given.find((stats) => stats !== undefined);
    const all = any ? Array.from(given, (stats) => stats ?? any) : [];
    const columns = FIELDS.map((field) => [field, columnOf(all.map((stats) => stats[field]))]);
    this.#length = all.length;
    this.#columns = Object.fromEntries(columns);
    for (const [index, stats] of all.entries()) {
      if (hasOtherFields(stats)) this.#others.set(index, stats);
    }
  }

  unpack(): RawStats[] {
    const statsAt = (_: unknown, index: number): RawStats =>
      this.#others.get(index) ?? this.#statsAt(index);
    return Array.from({ length: this.#length }, statsAt);
  }

  #statsAt(index: number): RawStats {
    const columns = this.#columns;
    // A literal is several times as fast as a loop over the fields.
    return {
      ...BLANK_STATS,
      type: at(columns.type, index),
      mode: at(columns.mode, index),
      nlink: at(columns.nlink, index),
      uid: at(columns.uid, index),
      gid: at(columns.gid, index),
      size: at(columns.size, index),
      blocks: at(columns.blocks, index),
      dev: at(columns.dev, index),
      ino: at(columns.ino, index),
      rdev: at(columns.rdev, index),
      atimeMs: at(columns.atimeMs, index),
      mtimeMs: at(columns.mtimeMs, index),
      ctimeMs: at(columns.ctimeMs, index),
      birthtimeMs: at(columns.birthtimeMs, index),
      atimeNs: at(columns.atimeNs, index),
      mtimeNs: at(columns.mtimeNs, index),
      ctimeNs: at(columns.ctimeNs, index),
    };
  }
}
