// Writes jobs into the shared memory, and reads their outcomes back.

import type { Buffer } from "node:buffer";
import type { Batch, RawStats } from "../../core/backend.ts";
import { encodePath } from "../../core/names.ts";
import { builtin, runtime } from "../host.ts";
import { linuxFault } from "../host_error.ts";
import { LAYOUT as L, PATH_MAX } from "./abi.ts";
import { decodeRecords, decodeStatx, type RecordMemory } from "./records.ts";

const ENAMETOOLONG = 36;

/** A call to the kernel, from the request to the outcome. */
export class Job {
  readonly op: number;
  readonly fd: number;
  readonly path: string;
  readonly flags: number;
  position = 0n;

  /** The slot that it occupies, or 0. */
  slot = 0;
  settled = false;
  /** Set while an async caller waits. */
  wake: ((job: Job) => void) | undefined = undefined;

  /** The descriptor that it opened, or -1. A listing can have one, a batch and an error. */
  opened = -1;
  error: unknown = undefined;
  result: Batch | RawStats | Uint8Array | null = null;

  constructor(op: number, fd: number, path = "", flags = 0) {
    this.op = op;
    this.fd = fd;
    this.path = path;
    this.flags = flags;
  }

  fail(error: unknown): void {
    this.error = error;
    this.settled = true;
  }
}

export class Slots implements RecordMemory {
  readonly memory = new SharedArrayBuffer(L.SLOTS * L.SLOT_BYTES);
  readonly bytes: Uint8Array = new Uint8Array(this.memory);
  readonly words: Int32Array = new Int32Array(this.memory);
  readonly #view = new DataView(this.memory);
  #buffer: Buffer | undefined;
  /** Deno takes 30 ms to load `Buffer`, which pays only after so many bytes. */
  #beforeBuffer = runtime() === "deno" ? 2 << 20 : 0;

  latin1(start: number, end: number): string {
    if (!this.#buffer && (this.#beforeBuffer -= end - start) > 0) {
      return Reflect.apply(String.fromCharCode, undefined, this.bytes.subarray(start, end));
    }
    this.#buffer ??= builtin<{ Buffer: typeof Buffer }>("node:buffer").Buffer.from(this.memory);
    return this.#buffer.toString("latin1", start, end);
  }

  /** False if the job has failed, because its path does not fit. */
  write(slot: number, job: Job): boolean {
    const { words } = this;
    const at = slot * L.SLOT_BYTES;
    if (!this.#writePath(at + L.PATH, job.path)) {
      job.fail(linuxFault(ENAMETOOLONG));
      return false;
    }
    words[(at >> 2) + L.OP] = job.op;
    words[(at >> 2) + L.FD] = job.fd;
    words[(at >> 2) + L.FLAGS] = job.flags;
    words[(at >> 2) + L.OPENED] = -1;
    if (job.op === L.SEEK_AND_LIST) this.#view.setBigInt64(at + 4 * L.POSITION, job.position, true);
    return true;
  }

  #writePath(at: number, path: string): boolean {
    const { bytes } = this;
    let { length } = path;
    if (length >= PATH_MAX) return false;
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= bytes[at + i] = path.charCodeAt(i);
    if (seen > 0x7f) {
      const encoded = encodePath(path);
      if ((length = encoded.length) >= PATH_MAX) return false;
      bytes.set(encoded, at);
    }
    bytes[at + length] = 0;
    return true;
  }

  /** The descriptor that the job in a slot has opened so far, or -1. */
  opened(slot: number): number {
    return this.words[(slot * L.SLOT_BYTES >> 2) + L.OPENED]!;
  }

  /** Copies the outcome out, so that the slot can be used again. */
  read(slot: number, job: Job): void {
    const { words } = this;
    const head = slot * L.SLOT_BYTES >> 2;
    const data = slot * L.SLOT_BYTES + L.DATA;
    const length = words[head + L.LENGTH]!;
    const errno = words[head + L.ERRNO]!;
    job.settled = true;
    job.opened = words[head + L.OPENED]!;
    if (errno !== 0) job.error = linuxFault(errno);
    try {
      if (job.op === L.STAT) job.result = errno === 0 ? decodeStatx(this.#view, data) : null;
      else if (job.op === L.READ) job.result = this.bytes.slice(data, data + length);
      else if (length > 0) {
        job.result = decodeRecords(this, data, length, words[head + L.ENDED] === 1);
      }
    } catch (error) {
      job.error = error;
    }
  }
}
