// Reads a large file on Bun, whose own stream is so quick that a copy out of the shared memory
// would take three times as long. Bun's threads read straight into the caller's chunks.

import { ignore } from "../../core/steps.ts";
import { builtin, host } from "../host/runtime.ts";
import { hostFault } from "../host/errors.ts";

export const BULK_BYTES = 1 << 20;
const IN_FLIGHT = 2;

export class BulkReader {
  readonly #fd: number;
  /** Of the first of `#reads`. The others follow it with no gap. */
  #position: number;
  readonly #reads: Promise<Uint8Array>[] = [];

  constructor(fd: number, position: number) {
    this.#fd = fd;
    this.#position = position;
  }

  /** The next bytes, or none at the end. */
  async read(): Promise<Uint8Array> {
    const reads = this.#reads;
    while (reads.length < IN_FLIGHT) {
      reads.push(readAt(this.#fd, this.#position + reads.length * BULK_BYTES));
      reads.at(-1)!.catch(ignore);
    }
    const chunk = await reads[0]!;
    this.#position += chunk.length;
    // After a short read, the later ones began at the wrong place.
    if (chunk.length < BULK_BYTES) await this.drop();
    else reads.shift();
    return chunk;
  }

  /** Waits for the reads that are under way, and forgets them. */
  drop(): Promise<unknown> {
    return Promise.allSettled(this.#reads.splice(0));
  }
}

function readAt(fd: number, position: number): Promise<Uint8Array> {
  const { read } = builtin<typeof import("node:fs")>("node:fs");
  const bytes = host.Bun!.allocUnsafe(BULK_BYTES);
  return new Promise((resolve, reject) =>
    read(fd, bytes, 0, BULK_BYTES, position, (error, length) => {
      if (error) reject(hostFault(error));
      // A view would let the caller see memory that was not cleared.
      else resolve(length === BULK_BYTES ? bytes : bytes.slice(0, length));
    })
  );
}
