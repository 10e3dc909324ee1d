import type { FileHandle } from "../../core/backend.ts";
import { briefly } from "../host/event_loop.ts";
import { host } from "../host/runtime.ts";
import { Call, CALL_ROWS, checked } from "../threads/call.ts";
import { DATA_BYTES, READ } from "../threads/layout.ts";
import { Caller } from "../threads/queue.ts";
import { SEEK_CUR } from "./abi.ts";
import { BULK_BYTES, BulkReader } from "./bulk_reader.ts";
import { closeDescriptor } from "./handle.ts";
import type { Link } from "./link.ts";

/** The descriptor of a regular file. */
export class NativeFile implements FileHandle {
  readonly #link: Link;
  readonly #fd: number;
  /** After a full buffer, the next is read while the caller works. */
  #ahead: Caller<Call> | undefined;
  #bulk: BulkReader | undefined;

  constructor(link: Link, fd: number) {
    this.#link = link;
    this.#fd = fd;
  }

  #call(): Call {
    const call = new Call(READ, this.#fd);
    call.capacity = DATA_BYTES;
    return call;
  }

  readSync(): Uint8Array | null {
    return chunkOf(this.#link.pool.runSync(this.#call()));
  }

  async read(): Promise<Uint8Array | null> {
    if (this.#bulk) return orEnd(await this.#bulk.read());
    const { pool, libc } = this.#link;
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead) await pool.wait(ahead);
    const chunk = chunkOf(ahead?.returned[0] ?? await pool.run(this.#call(), false));
    if (chunk?.length !== DATA_BYTES) return chunk;
    // Negative for a file that cannot be read by position.
    const position = host.Bun ? Number(libc.seek(this.#fd, 0n, SEEK_CUR)) : -1;
    if (position >= BULK_BYTES) this.#bulk = new BulkReader(this.#fd, position);
    else {
      this.#ahead = new Caller(CALL_ROWS, false);
      pool.queue.add(this.#ahead, [this.#call()]);
    }
    return chunk;
  }

  closeSync(): void {
    closeDescriptor(this.#link, this.#fd);
  }

  async close(): Promise<void> {
    // The number must not be given out again under a read, which may hang.
    if (this.#bulk) return briefly(this.#bulk.drop().then(() => this.closeSync()));
    if (this.#ahead) await this.#link.pool.abandon(this.#ahead);
    this.closeSync();
  }
}

function chunkOf(call: Call): Uint8Array | null {
  return orEnd(checked(call).result as Uint8Array);
}

function orEnd(chunk: Uint8Array): Uint8Array | null {
  return chunk.length === 0 ? null : chunk;
}
