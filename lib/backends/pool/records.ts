// Decodes the kernel's reply to getdents64. The reply is one string, with a character for each byte,
// so that a name which is ASCII is a mere slice of it.

import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { decodeLatin1 } from "../../core/names.ts";
import { FILE_TYPES } from "../host/file_types.ts";
import { DT_DOT, LENGTH_AT, NAME_AT, TYPE_AT } from "./layout.ts";

// deno-lint-ignore no-control-regex
const ASCII = /[\x01-\x7f]*/y;
/** FUSE's mark for an inode that it does not know. Only stat can tell it. */
const UNKNOWN_INODE = "\xff\xff\xff\xff\0\0\0\0";

function uint32(reply: string, at: number): number {
  return (reply.charCodeAt(at) | reply.charCodeAt(at + 1) << 8 | reply.charCodeAt(at + 2) << 16 |
    reply.charCodeAt(at + 3) << 24) >>> 0;
}

function uint64(reply: string, at: number): bigint {
  const high = uint32(reply, at + 4);
  const low = BigInt(uint32(reply, at));
  return high === 0 ? low : BigInt(high) << 32n | low;
}

/** The offset of each record that is no dot. */
function entriesIn(reply: string): number[] {
  const offsets: number[] = [];
  for (let at = 0; at < reply.length; at += uint32(reply, at + LENGTH_AT) & 0xffff) {
    if (reply.charCodeAt(at + TYPE_AT) !== DT_DOT) offsets.push(at);
  }
  return offsets;
}

/** The position after a reply, which its last record holds. That may be a dot. */
export function positionAfter(reply: string): bigint {
  let last = 0;
  for (let at = 0; at < reply.length; at += uint32(reply, at + LENGTH_AT) & 0xffff) last = at;
  return BigInt.asIntN(64, uint64(reply, last + 8));
}

/**
 * Decodes records whose lengths have been checked, of which `count` are not dots. `stats` are those
 * of the first entries.
 */
export function decodeRecords(
  reply: string,
  count: number,
  last: boolean,
  stats: RawStats[] | undefined,
  hasInodes: boolean,
): Batch {
  const names = new Array<string>(count);
  const types = new Array<EntryType>(count);
  for (let index = 0, at = 0; index < count;) {
    const type = reply.charCodeAt(at + TYPE_AT);
    const start = at + NAME_AT;
    if (reply.charCodeAt(at) === 0xff && reply.startsWith(UNKNOWN_INODE, at)) {
      hasInodes &&= type === DT_DOT;
    }
    at += reply.charCodeAt(at + LENGTH_AT) | reply.charCodeAt(at + LENGTH_AT + 1) << 8;
    if (type === DT_DOT) continue;
    // The kernel leaves padding unzeroed, so the first NUL ends the name.
    ASCII.lastIndex = start;
    ASCII.test(reply);
    const end = ASCII.lastIndex;
    types[index] = FILE_TYPES[type]!;
    names[index++] = reply.charCodeAt(end) === 0
      ? reply.slice(start, end)
      : decodeLatin1(reply.slice(start, reply.indexOf("\0", end)));
  }
  // Few callers ask for an inode, so the records are found again when one does.
  let offsets: number[] | undefined;
  const ino = (index: number): bigint => uint64(reply, (offsets ??= entriesIn(reply))[index]!);
  return { names, types, ino: hasInodes ? ino : undefined, last, stats } as Batch;
}
