// Writes calls into the shared memory, and reads their outcomes back.

import type { Buffer } from "node:buffer";
import { encodePath, isEncodable, latin1 } from "../../core/names.ts";
import type { Stats } from "../../core/stats.ts";
import { linuxFault } from "../host/errors.ts";
import { builtin, host } from "../host/runtime.ts";
import type { Call } from "./call.ts";
import {
  CAPACITY,
  COUNT,
  END,
  ERRNO,
  FD,
  FIRST_ROW,
  FOUND,
  LIST,
  MODE,
  MOST_ROWS,
  NEXT,
  OP,
  OPEN,
  OPENED,
  OPTIONS,
  OUTPUT,
  PATH,
  PATH_MAX,
  PATHS,
  POSITION,
  ROW_WORDS,
  ROWS,
  SCAN,
  SLOT_BYTES,
  START,
  STAT,
  STAT_BYTES,
  STATTED,
} from "./layout.ts";
import { RecordPage } from "./records.ts";
import { decodeStatx } from "./statx.ts";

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
  readonly #bytes: Uint8Array;
  readonly #longs: BigUint64Array;
  readonly #text: (start: number, end: number) => string;
  readonly #hasInodes: boolean;

  constructor(memory: ArrayBufferLike, hasInodes: boolean) {
    this.words = new Int32Array(memory);
    this.#bytes = new Uint8Array(memory);
    this.#longs = new BigUint64Array(memory);
    this.#text = textIn(this.#bytes);
    this.#hasInodes = hasInodes;
  }

  /** Writes as many calls as fit, one at least, and gives their number. */
  write(slot: number, calls: readonly Call[]): number {
    const { words } = this;
    const at = slot * SLOT_BYTES;
    const most = Math.min(calls.length, MOST_ROWS);
    let count = 0;
    for (let path = at + PATHS; count < most && path + PATH_MAX < at + OUTPUT; count++) {
      const call = calls[count]!;
      const row = (at >> 2) + FIRST_ROW + count * ROW_WORDS;
      words[row + OP] = call.op;
      words[row + FD] = call.fd;
      words[row + PATH] = path;
      words[row + MODE] = call.mode;
      words[row + OPTIONS] = call.options;
      words[row + CAPACITY] = call.capacity;
      words[row + OPENED] = -1;
      if (call.position !== undefined) this.#longs[row + POSITION >> 1] = call.position;
      path = this.writePath(path, call.path);
    }
    words[(at >> 2) + ROWS] = count;
    words[(at >> 2) + NEXT] = 0;
    return count;
  }

  /** Gives the offset after its NUL. A path that is cut is still too long for the kernel. */
  private writePath(at: number, path: string): number {
    const bytes = this.#bytes;
    let length = Math.min(path.length, PATH_MAX);
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= bytes[at + i] = path.charCodeAt(i);
    if (seen > 0x7f) {
      // What stands for no bytes names nothing.
      const encoded = encodePath(isEncodable(path) ? path : "").subarray(0, PATH_MAX);
      bytes.set(encoded, at);
      length = encoded.length;
    }
    bytes[at + length] = 0;
    return at + length + 1;
  }

  /** The descriptor that a row has opened so far, or -1. */
  opened(slot: number, index: number): number {
    return this.words[(slot * SLOT_BYTES >> 2) + FIRST_ROW + index * ROW_WORDS + OPENED]!;
  }

  /** Copies the outcome of a row out. */
  read(slot: number, index: number, call: Call): void {
    const { words } = this;
    const { op } = call;
    const row = (slot * SLOT_BYTES >> 2) + FIRST_ROW + index * ROW_WORDS;
    const start = words[row + START]!;
    const end = words[row + END]!;
    const errno = words[row + ERRNO]!;
    call.isMade = true;
    call.opened = words[row + OPENED]!;
    if (errno !== 0) call.error = linuxFault(errno);
    if (op === SCAN || op === LIST) {
      const stats = words[row + STATTED] === 0
        ? undefined
        : this.#stats(end, words[row + STATTED]!);
      const reply = this.#text(start, end);
      const count = words[row + COUNT]!;
      call.result = new RecordPage(reply, count, words[row + FOUND]!, stats, this.#hasInodes);
    } else if (errno === 0 && op !== OPEN) {
      call.result = op === STAT ? this.#stats(end, 1)[0] : this.#bytes.slice(start, end);
    }
  }

  #stats(at: number, count: number): Stats[] {
    const stats: Stats[] = [];
    for (let i = 0; i < count; i++) {
      stats.push(decodeStatx(this.words, this.#longs, at + i * STAT_BYTES));
    }
    return stats;
  }
}
