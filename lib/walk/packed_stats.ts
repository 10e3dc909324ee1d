// Holds the stats of a page in a typed array, in an eighth of the memory that they take as objects.

import type { EntryType, RawStats } from "../core/backend.ts";
import { isStats } from "../core/stats.ts";

// deno-fmt-ignore
const NUMBERS = [
  "mode", "nlink", "uid", "gid", "size", "blocks", "atimeMs", "mtimeMs", "ctimeMs", "birthtimeMs",
] as const;
const BIGINTS = ["dev", "ino", "rdev", "atimeNs", "mtimeNs", "ctimeNs"] as const;
const FIELDS: readonly string[] = /* @__PURE__ */ ["type"].concat(NUMBERS, BIGINTS);
/** `Stats` adds three tests of the type, and four dates. */
const DERIVED_FIELDS = 7;
const WIDTH = 16;
const LARGEST = 0xffff_ffff_ffff_ffffn;

export class PackedStats {
  readonly #types: EntryType[];
  /** Two views of one buffer, in which each entry has its numbers and then its bigints. */
  readonly #numbers: Float64Array;
  readonly #bigints: BigUint64Array;
  /** For each entry, a bit for each field that is not undefined. */
  readonly #present: Uint16Array;
  /** By index: those that have a field of their backend's own, or a value that does not fit. */
  readonly #others = new Map<number, RawStats>();

  constructor(all: readonly RawStats[]) {
    this.#types = all.map(({ type }) => type);
    this.#numbers = new Float64Array(all.length * WIDTH);
    this.#bigints = new BigUint64Array(this.#numbers.buffer);
    this.#present = new Uint16Array(all.length);
    for (const [index, stats] of all.entries()) {
      if (!this.#pack(index, stats)) this.#others.set(index, stats);
    }
  }

  /** False if something would be lost. */
  #pack(index: number, stats: RawStats): boolean {
    const keys = Object.keys(stats);
    // Our own `Stats` have every field, so their number shows that they have no other.
    const isPlain = isStats(stats)
      ? keys.length === FIELDS.length + DERIVED_FIELDS
      : keys.every((key) => FIELDS.includes(key));
    if (!isPlain) return false;
    const start = index * WIDTH;
    let present = 0;
    for (let field = 0; field < WIDTH; field++) {
      const value: unknown = stats[FIELDS[field + 1] as keyof RawStats];
      if (value === undefined) continue;
      present |= 1 << field;
      if (field < NUMBERS.length) {
        if (typeof value !== "number") return false;
        this.#numbers[start + field] = value;
      } else {
        if (typeof value !== "bigint" || value < 0n || value > LARGEST) return false;
        this.#bigints[start + field] = value;
      }
    }
    this.#present[index] = present;
    return true;
  }

  unpack(): RawStats[] {
    return this.#types.map((type, index) => this.#others.get(index) ?? this.#statsAt(index, type));
  }

  #statsAt(index: number, type: EntryType): RawStats {
    const stats: Record<string, unknown> = { type };
    for (let field = 0; field < WIDTH; field++) {
      const values = field < NUMBERS.length ? this.#numbers : this.#bigints;
      const isPresent = (this.#present[index]! >> field & 1) === 1;
      stats[FIELDS[field + 1]!] = isPresent ? values[index * WIDTH + field] : undefined;
    }
    return stats as unknown as RawStats;
  }
}
