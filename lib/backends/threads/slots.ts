// Writes jobs into the shared memory, and reads their outcomes back.

import { encodePath } from "../../core/names.ts";
import { linuxFault } from "../host_error.ts";
import type { Job } from "./job.ts";
import {
  CAPACITY,
  COUNT,
  DATA,
  ENDED,
  ERRNO,
  FD,
  FLAGS,
  FOUND,
  type Kernel,
  LENGTH,
  LIST,
  OP,
  OPENED,
  OPTIONS,
  PATH,
  PATH_MAX,
  POSITION,
  RAW,
  READ,
  READ_LINK,
  RECORDS,
  SLOT_BYTES,
  STAT,
  STAT_MANY,
  STATS,
  TABLE,
} from "./layout.ts";
import { decodeBatch, decodeStats, decodeStatx, type Views } from "./outcomes.ts";

const ENAMETOOLONG = 36;

export class Slots implements Views {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly longs: BigUint64Array;
  readonly ascii: Views["ascii"];
  readonly #pack: Kernel["pack"];

  constructor(memory: SharedArrayBuffer, { ascii, pack }: Pick<Views & Kernel, "ascii" | "pack">) {
    this.bytes = new Uint8Array(memory);
    this.words = new Int32Array(memory);
    this.longs = new BigUint64Array(memory);
    this.ascii = ascii;
    this.#pack = pack;
  }

  /** False if the job has failed, because its path does not fit. */
  write(slot: number, job: Job): boolean {
    const { words } = this;
    const at = slot * SLOT_BYTES;
    const head = at >> 2;
    if (
      this.writeText(at + PATH, job.path) < 0 || (job.names && !this.#writeNames(at, job.names))
    ) {
      job.fail(linuxFault(ENAMETOOLONG));
      return false;
    }
    words[head + OP] = job.op;
    words[head + FD] = job.fd;
    words[head + FLAGS] = job.flags;
    words[head + OPTIONS] = job.options;
    words[head + CAPACITY] = job.capacity;
    words[head + OPENED] = -1;
    if (job.op === LIST) this.longs[head + POSITION >> 1] = job.position;
    return true;
  }

  /** Writes as many as fit. False if none does. */
  #writeNames(at: number, names: readonly string[]): boolean {
    let count = 0;
    for (let end = at + DATA; count < names.length && end + PATH_MAX <= at + TABLE; count++) {
      if ((end = this.writeText(end, names[count]!)) < 0) break;
    }
    return (this.words[(at >> 2) + COUNT] = count) > 0;
  }

  /** Writes a path and a NUL. Gives the offset after them, or -1 if they pass `PATH_MAX`. */
  private writeText(at: number, path: string): number {
    const { bytes } = this;
    let { length } = path;
    if (length >= PATH_MAX) return -1;
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= bytes[at + i] = path.charCodeAt(i);
    if (seen > 0x7f) {
      const encoded = encodePath(path);
      if ((length = encoded.length) >= PATH_MAX) return -1;
      bytes.set(encoded, at);
    }
    bytes[at + length] = 0;
    return at + length + 1;
  }

  /** The descriptor that the job in a slot has opened so far, or -1. */
  opened(slot: number): number {
    return this.words[(slot * SLOT_BYTES >> 2) + OPENED]!;
  }

  /** Whether the listing in a slot has neither ended nor failed. */
  goesOn(slot: number): boolean {
    const head = slot * SLOT_BYTES >> 2;
    return this.words[head + ERRNO] === 0 && (this.words[head + FOUND]! & ENDED) === 0;
  }

  /** Copies the outcome out, so that the slot can be used again. */
  read(slot: number, job: Job): void {
    const { words } = this;
    const { op } = job;
    const at = slot * SLOT_BYTES;
    const head = at >> 2;
    if ((words[head + FOUND]! & RAW) !== 0) this.#pack!(at);
    const errno = words[head + ERRNO]!;
    job.settled = true;
    job.opened = words[head + OPENED]!;
    if (errno !== 0) job.error = linuxFault(errno);
    try {
      if ((words[head + FOUND]! & RECORDS) !== 0) job.result = decodeBatch(this, at);
      else if (errno !== 0) return;
      else if (op === STAT) job.result = decodeStatx(this, at + STATS);
      else if (op === STAT_MANY) job.result = decodeStats(this, at);
      else if (op === READ || op === READ_LINK) {
        job.result = this.bytes.slice(at + DATA, at + DATA + words[head + LENGTH]!);
      }
    } catch (error) {
      job.error = error;
    }
  }
}
