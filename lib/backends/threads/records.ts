// The kernel's reply to getdents64 as a page. It is one string, with a character for each byte, and
// is taken apart only as its entries are asked for.

import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { decodeLatin1 } from "../../core/names.ts";
import type { Page } from "../../core/page.ts";
import { FILE_TYPES } from "../host/file_types.ts";
import { DT_DOT, DT_LNK, DT_UNKNOWN, ENDED, LENGTH_AT, NAME_AT, TYPE_AT } from "./layout.ts";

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

// These two stand apart, so that an entry that is kept does not hold on to the others' stats.
function inodeByOffset(reply: string): (key: number) => bigint {
  return (key) => uint64(reply, key);
}

function inodeByIndex(reply: string, offsets: number[]): (index: number) => bigint {
  return (index) => uint64(reply, offsets[index]!);
}

export class RecordPage implements Page {
  declare type: EntryType;
  /** The offset of the record. */
  declare key: number;
  declare readonly ino: Batch["ino"];
  declare readonly isLast: boolean;
  declare readonly hasStats: boolean;
  /** Whether the kernel gave nothing, not even the dots. */
  declare readonly isEmpty: boolean;
  readonly #reply: string;
  readonly #found: number;
  readonly #stats: readonly RawStats[] | undefined;
  #at = 0;
  #index = -1;

  /** The lengths of the records have been checked. `stats` are those of the first entries. */
  constructor(
    reply: string,
    count: number,
    found: number,
    stats: readonly RawStats[] | undefined,
    hasInodes: boolean,
  ) {
    this.#reply = reply;
    this.#found = found;
    this.#stats = stats;
    this.type = "unknown";
    this.key = 0;
    this.ino = hasInodes ? inodeByOffset(reply) : undefined;
    this.isLast = (found & ENDED) !== 0;
    this.hasStats = count === (stats === undefined ? 0 : stats.length);
    this.isEmpty = reply === "";
  }

  next(): string | undefined {
    const reply = this.#reply;
    while (this.#at < reply.length) {
      const at = this.#at;
      const type = reply.charCodeAt(at + TYPE_AT);
      this.#at += reply.charCodeAt(at + LENGTH_AT) | reply.charCodeAt(at + LENGTH_AT + 1) << 8;
      if (type === DT_DOT) continue;
      this.type = FILE_TYPES[type]!;
      this.key = at;
      this.#index++;
      // The kernel leaves padding unzeroed, so the first NUL ends the name.
      ASCII.lastIndex = at + NAME_AT;
      ASCII.test(reply);
      const end = ASCII.lastIndex;
      if (reply.charCodeAt(end) === 0) return reply.slice(at + NAME_AT, end);
      return decodeLatin1(reply.slice(at + NAME_AT, reply.indexOf("\0", end)));
    }
    return undefined;
  }

  get stats(): RawStats | undefined {
    return this.#stats?.[this.#index];
  }

  has(type: "unknown" | "symlink"): boolean {
    return (this.#found & 1 << (type === "unknown" ? DT_UNKNOWN : DT_LNK)) !== 0;
  }

  mayHold(text: RegExp): boolean {
    return text.test(this.#reply);
  }

  /** It uses the page up. */
  toBatch(): Batch {
    const reply = this.#reply;
    const names: string[] = [];
    const types: EntryType[] = [];
    const offsets: number[] = [];
    for (let name; (name = this.next()) !== undefined;) {
      names.push(name);
      types.push(this.type);
      offsets.push(this.key);
    }
    const ino = this.ino && inodeByIndex(reply, offsets);
    const next = this.isLast || this.isEmpty ? undefined : this.#positionAfter();
    return { names, types, ino, next, last: this.isLast, stats: this.#stats } as Batch;
  }

  /** The last record may be a dot, and so lie past the last entry's. */
  #positionAfter(): bigint {
    const reply = this.#reply;
    let last = this.key;
    for (let at = last; at < reply.length; at += uint32(reply, at + LENGTH_AT) & 0xffff) last = at;
    return BigInt.asIntN(64, uint64(reply, last + 8));
  }
}
