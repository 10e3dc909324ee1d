// Checks every field of stats. The model knows some. Each of the others must be well formed, and
// must stay the same, by whichever call it comes, until a change can have altered it.

import assert from "node:assert/strict";
import type { RawStats } from "../../lib/core/backend.ts";
import type { Inode } from "./tree.ts";
import type { Trial } from "./trial.ts";

type Fields = readonly (keyof RawStats)[];

/** What a system may alter at any change to an object. Some give the ctime as the birth time. */
export const STATUS: Fields = ["ctimeMs", "ctimeNs", "birthtimeMs"];
export const CONTENTS: Fields = [...STATUS, "mtimeMs", "mtimeNs", "size", "nlink", "atimeMs"];
const IDENTITY: Fields = ["dev", "ino", "identity"];
export const EVERY_FIELD: Fields = [...CONTENTS, ...IDENTITY, "mode", "uid", "gid", "rdev"];

const COUNTS = ["mode", "nlink", "uid", "gid", "size", "blocks"] as const;
const TIMES = ["atimeMs", "mtimeMs", "ctimeMs", "birthtimeMs"] as const;
const DAY_MS = 86_400_000;
/** More than any file system sets aside for a small file. */
const MOST_SPARE_BYTES = 16 << 20;

/** What a field should be, if it is not. */
function flawOf(stats: RawStats): [keyof RawStats, string] | undefined {
  for (const field of ["dev", "ino"] as const) {
    if (typeof stats[field] !== "bigint") return [field, "a bigint"];
  }
  for (const field of COUNTS) {
    const isCount = Number.isInteger(stats[field]) && stats[field] >= 0;
    if (!isCount && !Number.isNaN(stats[field])) return [field, "a whole number, or NaN"];
  }
  if (stats.blocks * 512 > 4 * stats.size + MOST_SPARE_BYTES) {
    return ["blocks", "units of 512 bytes"];
  }
  for (const field of TIMES) {
    const time = stats[field];
    if (time === undefined && field === "birthtimeMs") continue;
    if (typeof time !== "number") return [field, "a number"];
    // A store may have a clock of its own, so only the present in another unit is surely wrong.
    const isNow = (factor: number): boolean => Math.abs(time * factor - Date.now()) < DAY_MS;
    if ([1e3, 1e-3, 1e-6].some(isNow)) return [field, "a time in milliseconds"];
  }
  for (const time of ["atime", "mtime", "ctime"] as const) {
    const ns = stats[`${time}Ns`];
    const agrees = typeof ns === "bigint" && Math.abs(Number(ns) / 1e6 - stats[`${time}Ms`]) <= 1;
    if (ns !== undefined && !agrees) return [`${time}Ns`, `${time}Ms as a bigint of nanoseconds`];
  }
  return undefined;
}

function checkKnown(inode: Inode, field: keyof RawStats, value: unknown, what: string): void {
  const known = inode.known[field];
  // Any call may say that it does not know a field.
  if (value === undefined || Number.isNaN(value)) return;
  if (known !== undefined && value !== known) {
    assert.equal(value, known, `${field} from ${what}, against what was set or given before`);
  }
  Reflect.set(inode.known, field, value);
}

/** Checks that no other object has the same inode, or the same `identity`. */
function checkUnique({ owners }: Trial, inode: Inode, what: string): void {
  const keyOf = ({ known: { dev, ino, identity } }: Inode): string | undefined =>
    ino && dev !== undefined ? `dev and ino ${dev}:${ino}` : identity && `identity ${identity}`;
  const key = keyOf(inode);
  if (!key) return;
  const other = owners.get(key) ?? inode;
  if (other !== inode && other.links > 0 && keyOf(other) === key) {
    assert.equal(`that of another ${other.type}`, "its own", `${key} from ${what}`);
  }
  owners.set(key, inode);
}

/** Checks an inode number from a batch. 0 says that it is not known. */
export function checkIno(inode: Inode, ino: bigint, what: string): void {
  if (ino !== 0n && inode.known.ino) checkKnown(inode, "ino", ino, what);
}

export function checkStats(trial: Trial, inode: Inode, stats: RawStats, what: string): void {
  assert.equal(stats?.type, inode.type, `type from ${what}`);
  const [flawed, wanted] = flawOf(stats) ?? [];
  if (flawed) assert.equal(stats[flawed], wanted, `${flawed} from ${what}`);
  if (inode.type === "file") {
    assert.equal(stats.size, inode.contents.length, `size from ${what}`);
    // memfs does not count down when a name is removed.
    const isWrong = stats.nlink < inode.links || stats.nlink > inode.linksMade;
    if (isWrong && trial.context.fixture.link) {
      assert.equal(stats.nlink, inode.links, `nlink from ${what}`);
    }
  }
  for (const field of EVERY_FIELD) {
    // Any read may move the access time, so it counts only just after the fixture has set it.
    if (field === "atimeMs" && inode.known.atimeMs === undefined) continue;
    const isMode = field === "mode" && !Number.isNaN(stats.mode);
    checkKnown(inode, field, isMode ? stats.mode & 0o7777 : stats[field], what);
  }
  checkUnique(trial, inode, what);
  if (inode.type !== "file") return;
  if (stats.mtimeMs < inode.latestMtimeMs) {
    assert.equal(stats.mtimeMs, `${inode.latestMtimeMs} or later`, `mtimeMs from ${what}`);
  }
  inode.latestMtimeMs = stats.mtimeMs;
}
