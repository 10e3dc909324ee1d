// Writes jobs into the shared memory, and reads their outcomes back.

import type { Buffer } from "node:buffer";
import type { Batch } from "../../core/backend.ts";
import { encodePath, isEncodable, latin1 } from "../../core/names.ts";
import type { Stats } from "../../core/stats.ts";
import { builtin, host } from "../host/runtime.ts";
import {
  COUNT,
  END,
  ENDED,
  FIRST_ROW,
  FOUND,
  MOST_ROWS,
  NEXT,
  OPENED,
  OUTPUT,
  PATH,
  PATH_LENGTH,
  PATH_MAX,
  PATHS,
  ROW_WORDS,
  ROWS,
  SLOT_BYTES,
  START,
  STAT_BYTES,
  STATTED,
} from "./layout.ts";
import { decodeRecords, positionAfter } from "./records.ts";
import { decodeStatx } from "./statx.ts";

/** How one kind of task goes into the rows of a job, and gets its outcome. */
export interface RowFormat<T> {
  /** Fills the words of a row that go in, apart from the path, which it gives. */
  writeRow(slots: Slots, row: number, task: T): string;
  readRow(slots: Slots, row: number, task: T): void;
  /** Where the owner has no kernel: deals with a task that a sync caller has taken back. */
  takeBack?(task: T): void;
  /** For a task that the pool cannot carry out. */
  fail(task: T, error: Error): void;
  /** Whether it starts at a descriptor, so that no call of the runtime could take its place. */
  hasDescriptor(task: T): boolean;
  /** The descriptor that it has opened, or -1. */
  openedBy(task: T): number;
}

/** A listing that has left the shared memory. The next read can begin before it is decoded. */
export interface UndecodedBatch {
  readonly last: boolean;
  /** The batch, with the position after it. */
  decode(): Batch;
}

/** The index of the first word of a row. */
export function rowAt(slot: number, index: number): number {
  return (slot * SLOT_BYTES >> 2) + FIRST_ROW + index * ROW_WORDS;
}

function textIn(bytes: Uint8Array): (start: number, end: number) => string {
  if (!host.Deno) {
    const own = host.Buffer ?? builtin<{ Buffer: typeof Buffer }>("node:buffer").Buffer;
    const buffer = own.from(bytes.buffer);
    return (start, end) => buffer.toString("latin1", start, end);
  }
  // Deno takes 30 ms to load `Buffer`. Its private call is seven times as fast as the public way.
  // deno-lint-ignore no-explicit-any
  const Deno = host.Deno as any;
  const decode: typeof latin1 = Deno[Deno.internal]?.core?.encodeBinaryString ?? latin1;
  return (start, end) => decode(bytes.subarray(start, end));
}

export class Slots {
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
  readonly longs: BigUint64Array;
  readonly #text: (start: number, end: number) => string;
  readonly #hasInodes: boolean;

  constructor(memory: ArrayBufferLike, hasInodes: boolean) {
    this.words = new Int32Array(memory);
    this.bytes = new Uint8Array(memory);
    this.longs = new BigUint64Array(memory);
    this.#text = textIn(this.bytes);
    this.#hasInodes = hasInodes;
  }

  /** Writes as many tasks as fit, one at least, and gives their number. */
  write<T>(slot: number, tasks: readonly T[], format: RowFormat<T>): number {
    const { words, bytes } = this;
    const head = slot * SLOT_BYTES;
    const most = Math.min(tasks.length, MOST_ROWS);
    let count = 0;
    for (let at = head + PATHS; count < most && at + PATH_MAX < head + OUTPUT; count++) {
      const row = (head >> 2) + FIRST_ROW + count * ROW_WORDS;
      const path = format.writeRow(this, row, tasks[count]!);
      // A path that is cut is still too long for the kernel.
      let length = Math.min(path.length, PATH_MAX);
      let seen = 0;
      for (let i = 0; i < length; i++) seen |= bytes[at + i] = path.charCodeAt(i);
      if (seen > 0x7f) length = this.#encode(at, path);
      bytes[at + length] = 0;
      words[row + PATH] = at;
      words[row + PATH_LENGTH] = length;
      words[row + OPENED] = -1;
      at += length + 1;
    }
    words[(head >> 2) + ROWS] = count;
    words[(head >> 2) + NEXT] = 0;
    return count;
  }

  /** Writes a path that is not ASCII, and gives its length. */
  #encode(at: number, path: string): number {
    // What stands for no bytes names nothing.
    const encoded = encodePath(isEncodable(path) ? path : "").subarray(0, PATH_MAX);
    this.bytes.set(encoded, at);
    return encoded.length;
  }

  /** The listing that a row has got. */
  batchIn(row: number): Batch {
    const { words } = this;
    const stats = words[row + STATTED] === 0 ? undefined : this.statsIn(row);
    const reply = this.#text(words[row + START]!, words[row + END]!);
    const last = (words[row + FOUND]! & ENDED) !== 0;
    return decodeRecords(reply, words[row + COUNT]!, last, stats, this.#hasInodes);
  }

  /** The same, to be decoded later. Undefined if the kernel gave nothing, not even a dot. */
  undecodedBatchIn(row: number): UndecodedBatch | undefined {
    const { words } = this;
    const start = words[row + START]!;
    const end = words[row + END]!;
    if (end === start) return undefined;
    const stats = words[row + STATTED] === 0 ? undefined : this.statsIn(row);
    const text = this.#text(start, end);
    const count = words[row + COUNT]!;
    const last = (words[row + FOUND]! & ENDED) !== 0;
    const decode = (): Batch => {
      const batch = decodeRecords(text, count, last, stats, this.#hasInodes);
      return last ? batch : { ...batch, next: positionAfter(text) };
    };
    return { last, decode };
  }

  statsIn(row: number): Stats[] {
    const { words, longs } = this;
    const stats: Stats[] = [];
    for (let i = 0; i < words[row + STATTED]!; i++) {
      stats.push(decodeStatx(words, longs, words[row + END]! + i * STAT_BYTES));
    }
    return stats;
  }
}
