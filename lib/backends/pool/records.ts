// The kernel's reply to getdents64 as a page. It is one string, with a character for each byte, and
// is taken apart only as its entries are asked for.

import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { decodeLatin1 } from "../../core/names.ts";
import type { Page } from "../../core/page.ts";
import { FILE_TYPES } from "../host/file_types.ts";
import {
  DT_DIR,
  DT_DOT,
  DT_LNK,
  DT_UNKNOWN,
  ENDED,
  LENGTH_AT,
  NAME_AT,
  TYPE_AT,
} from "./layout.ts";

// deno-lint-ignore no-control-regex
const ASCII = /[\x01-\x7f]*/y;

function uint32(reply: string, at: number): number {
  return (reply.charCodeAt(at) | reply.charCodeAt(at + 1) << 8 | reply.charCodeAt(at + 2) << 16 |
    reply.charCodeAt(at + 3) << 24) >>> 0;
}

function uint64(reply: string, at: number): bigint {
  const high = uint32(reply, at + 4);
  const low = BigInt(uint32(reply, at));
  return high === 0 ? low : BigInt(high) << 32n | low;
}

/** False where FUSE has put its mark for an inode that it does not know. Only stat can tell it. */
function hasInode(reply: string, record: number): boolean {
  return !reply.startsWith("\xff\xff\xff\xff\0\0\0\0", record);
}

/** The name of a record, if it is not all ASCII. */
function decodeName(reply: string, record: number): string {
  const start = record + NAME_AT;
  return decodeLatin1(reply.slice(start, reply.indexOf("\0", start)));
}

// It stands apart, so that an entry that is kept does not hold on to the others' stats.
function inodeByIndex(reply: string, offsets: number[]): (index: number) => bigint {
  return (index) => uint64(reply, offsets[index]!);
}

export class RecordPage implements Page {
  declare type: EntryType;
  declare stats: RawStats | undefined;
  /** The offset of the current record. */
  declare key: number;
  declare readonly isLast: boolean;
  declare readonly hasStats: boolean;
  declare readonly hasUnknownTypes: boolean;
  declare readonly hasLinks: boolean;
  declare readonly hasDirectories: boolean;
  declare readonly targets: undefined;
  declare readonly reply: string;
  /** The offset of the next record. */
  declare private at: number;
  /** The stats of the next so many entries, the last first. */
  declare private readonly statsLeft: RawStats[] | undefined;
  declare private readonly hasInodes: boolean;

  /** The lengths of the records have been checked. `stats` are those of the first entries. */
  constructor(
    reply: string,
    count: number,
    found: number,
    stats: RawStats[] | undefined,
    hasInodes: boolean,
  ) {
    this.type = "unknown";
    this.stats = undefined;
    this.key = 0;
    this.isLast = (found & ENDED) !== 0;
    this.hasStats = count === (stats?.length ?? 0);
    this.hasUnknownTypes = (found & 1 << DT_UNKNOWN) !== 0;
    this.hasLinks = (found & 1 << DT_LNK) !== 0;
    this.hasDirectories = (found & 1 << DT_DIR) !== 0;
    this.targets = undefined;
    this.reply = reply;
    this.at = 0;
    this.statsLeft = stats?.reverse();
    this.hasInodes = hasInodes;
  }

  next(): string | undefined {
    const { reply } = this;
    while (this.at < reply.length) {
      const { at } = this;
      const type = reply.charCodeAt(at + TYPE_AT);
      this.at += reply.charCodeAt(at + LENGTH_AT) | reply.charCodeAt(at + LENGTH_AT + 1) << 8;
      if (type === DT_DOT) continue;
      this.type = FILE_TYPES[type]!;
      this.key = at;
      this.stats = this.statsLeft?.pop();
      // The kernel leaves padding unzeroed, so the first NUL ends the name.
      ASCII.lastIndex = at + NAME_AT;
      ASCII.test(reply);
      const end = ASCII.lastIndex;
      return reply.charCodeAt(end) === 0 ? reply.slice(at + NAME_AT, end) : decodeName(reply, at);
    }
    return undefined;
  }

  ino(key: number): bigint | undefined {
    return this.hasInodes && hasInode(this.reply, key) ? uint64(this.reply, key) : undefined;
  }

  mayHold(pattern: RegExp): boolean {
    return pattern.test(this.reply);
  }

  toBatch(): Batch {
    const { reply } = this;
    const stats = this.statsLeft?.slice().reverse();
    const names: string[] = [];
    const types: EntryType[] = [];
    const offsets: number[] = [];
    for (let name; (name = this.next()) !== undefined;) {
      names.push(name);
      types.push(this.type);
      offsets.push(this.key);
    }
    const hasInodes = this.hasInodes && offsets.every((at) => hasInode(reply, at));
    const ino = hasInodes ? inodeByIndex(reply, offsets) : undefined;
    const next = this.isLast || reply === "" ? undefined : positionAfter(reply, this.key);
    return { names, types, ino, next, last: this.isLast, stats } as Batch;
  }
}

/** The position after a reply. The last record may be a dot, and so lie past the last entry's. */
function positionAfter(reply: string, lastEntry: number): bigint {
  let last = lastEntry;
  for (let at = last; at < reply.length; at += uint32(reply, at + LENGTH_AT) & 0xffff) last = at;
  return BigInt.asIntN(64, uint64(reply, last + 8));
}
