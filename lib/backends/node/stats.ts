import type { BigIntStats } from "node:fs";
import type { RawStats } from "../../core/backend.ts";
import { typeOfMode } from "../host/file_types.ts";
import { machine } from "../host/runtime.ts";

/** Elsewhere, such as on AIX, libuv puts another time in its place. */
const KNOW_BIRTH = ["linux", "android", "darwin", "win32", "freebsd", "netbsd"];

function milliseconds(ns: bigint | undefined, ms: bigint): number {
  return ns === undefined
    ? Number(ms)
    : Number(ns / 1_000_000_000n) * 1000 + Number(ns % 1_000_000_000n) / 1e6;
}

/** node:fs passes 64-bit numbers through a signed array. */
function unsigned(number: bigint): bigint {
  return BigInt.asUintN(64, BigInt(number));
}

export function rawStatsOf(stats: BigIntStats): RawStats {
  const birthtimeMs = milliseconds(stats.birthtimeNs, stats.birthtimeMs);
  return {
    type: typeOfMode(Number(stats.mode)),
    dev: unsigned(stats.dev),
    ino: unsigned(stats.ino),
    rdev: stats.rdev === undefined ? undefined : unsigned(stats.rdev),
    mode: Number(stats.mode),
    nlink: Number(stats.nlink),
    uid: Number(stats.uid),
    gid: Number(stats.gid),
    size: Number(stats.size),
    blocks: Number(stats.blocks),
    atimeMs: milliseconds(stats.atimeNs, stats.atimeMs),
    mtimeMs: milliseconds(stats.mtimeNs, stats.mtimeMs),
    ctimeMs: milliseconds(stats.ctimeNs, stats.ctimeMs),
    // A file system that keeps none shows as 0.
    birthtimeMs: birthtimeMs && KNOW_BIRTH.includes(machine().os) ? birthtimeMs : undefined,
    atimeNs: stats.atimeNs,
    mtimeNs: stats.mtimeNs,
    ctimeNs: stats.ctimeNs,
  };
}
