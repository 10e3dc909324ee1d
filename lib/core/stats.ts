import type { EntryType, RawStats } from "./backend.ts";
import type { DiskBackend } from "./disk_backend.ts";

export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/**
 * The stats of an entry. `mode` holds only the permission bits. An optional field is undefined
 * where the file system or the runtime does not give it.
 */
export interface Stats extends Readonly<RawStats> {
  /** Whether it is a regular file. */
  readonly isFile: boolean;
  /** Whether it is a directory. */
  readonly isDirectory: boolean;
  /** Whether it is a symbolic link. */
  readonly isSymlink: boolean;
  /** `atimeMs` as a date. */
  readonly atime: Date;
  /** `mtimeMs` as a date. */
  readonly mtime: Date;
  /** `ctimeMs` as a date. */
  readonly ctime: Date;
  /** `birthtimeMs` as a date. */
  readonly birthtime?: Date | undefined;
}

/** The stats of something of which only the type is known. */
export function unknownStats(type: EntryType): RawStats {
  const numbers = { mode: NaN, nlink: NaN, uid: NaN, gid: NaN, size: NaN, blocks: NaN };
  return { type, dev: 0n, ino: 0n, ...numbers, atimeMs: NaN, mtimeMs: NaN, ctimeMs: NaN };
}

/** Whether two descriptions are of one object. Undefined if they do not tell. */
export function isSame(a: RawStats | undefined, b: RawStats): boolean | undefined {
  if (!a) return undefined;
  if (a.dev !== b.dev || a.ino !== b.ino || a.type !== b.type) return false;
  if (a.ino !== 0n) return true;
  return a.identity === undefined ? undefined : a.identity === b.identity;
}

/** What a directory that takes the place of another hardly ever has in common with it. */
const TRAITS = ["dev", "type", "ctimeMs", "mtimeMs", "size", "nlink", "mode", "uid"] as const;

/** `isSame` for two descriptions of a directory, between which its inode may have been renumbered. */
export function isStillSame(
  before: RawStats | undefined,
  now: RawStats,
  backend: Partial<DiskBackend>,
): boolean | undefined {
  const verdict = isSame(before, now);
  if (verdict !== false || !backend.hasUnstableInodes?.(now)) return verdict;
  return TRAITS.every((key) => Object.is(before![key], now[key]));
}

function toJSON(this: Stats): object {
  const fields = Object.entries(this).map((
    [key, value],
  ) => [key, typeof value === "bigint" ? String(value) : value]);
  return Object.fromEntries(fields);
}

const HIDDEN: PropertyDescriptor = { value: toJSON };

/** Lets stats turn into JSON, with bigints as decimal text. They stay plain data. */
export function sealStats(stats: Stats): Stats {
  return Object.defineProperty(stats, "toJSON", HIDDEN);
}

/** What callers get for what a backend gave. */
export function toStats(raw: RawStats): Stats {
  if (isStats(raw)) return raw as Stats;
  const { atimeNs, mtimeNs, ctimeNs, birthtimeMs, rdev } = raw;
  return sealStats({
    ...raw,
    atimeNs,
    mtimeNs,
    ctimeNs,
    birthtimeMs,
    rdev,
    mode: raw.mode & 0o7777,
    isFile: raw.type === "file",
    isDirectory: raw.type === "directory",
    isSymlink: raw.type === "symlink",
    atime: new Date(raw.atimeMs),
    mtime: new Date(raw.mtimeMs),
    ctime: new Date(raw.ctimeMs),
    birthtime: birthtimeMs === undefined ? undefined : new Date(birthtimeMs),
  });
}

/** Whether `toStats` or `sealStats` has made them. */
export function isStats(raw: RawStats): boolean {
  return (raw as { toJSON?: unknown }).toJSON === toJSON;
}

/**
 * Stats begin as a copy of this. V8 may learn to make a plain literal in the old generation, where
 * those of a huge directory pile up. It never does so with a copy. The order is that of `toStats`.
 */
// deno-fmt-ignore
export const BLANK_STATS: Readonly<Record<keyof Omit<Stats, "identity">, null>> = {
  type: null, dev: null, ino: null, rdev: null,
  mode: null, nlink: null, uid: null, gid: null, size: null, blocks: null,
  atimeMs: null, mtimeMs: null, ctimeMs: null, birthtimeMs: null,
  atimeNs: null, mtimeNs: null, ctimeNs: null, isFile: null, isDirectory: null, isSymlink: null,
  atime: null, mtime: null, ctime: null, birthtime: null,
};
