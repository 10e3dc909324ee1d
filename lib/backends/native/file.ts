import type { FileHandle } from "../../core/backend.ts";
import { withTimeout } from "../host/event_loop.ts";
import { host } from "../host/runtime.ts";
import { checked, Syscall, SYSCALL_ROWS } from "../pool/syscall.ts";
import { DATA_BYTES, READ } from "../pool/layout.ts";
import { Caller } from "../pool/queue.ts";
import { SEEK_CUR } from "./abi.ts";
import { BULK_BYTES, BulkReader } from "./bulk_reader.ts";
import { closeDescriptor } from "./handle.ts";
import type { NativeContext } from "./context.ts";

/** The descriptor of a regular file. */
export class NativeFile implements FileHandle {
  readonly #context: NativeContext;
  readonly #fd: number;
  /** After a full buffer, the next is read while the caller works. */
  #ahead: Caller<Syscall> | undefined;
  #bulk: BulkReader | undefined;

  constructor(context: NativeContext, fd: number) {
    this.#context = context;
    this.#fd = fd;
  }

  #call(): Syscall {
    const call = new Syscall(READ, this.#fd);
    call.capacity = DATA_BYTES;
    return call;
  }

  readSync(): Uint8Array | null {
    return chunkOf(this.#context.pool.runSync(this.#call()));
  }

  async read(): Promise<Uint8Array | null> {
    if (this.#bulk) return orEnd(await this.#bulk.read());
    const { pool, libc } = this.#context;
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead) await pool.wait(ahead);
    const chunk = chunkOf(ahead?.returned[0] ?? await pool.run(this.#call(), false));
    if (chunk?.length !== DATA_BYTES) return chunk;
    // Negative for a file that cannot be read by position.
    const position = host.Bun ? Number(libc.seek(this.#fd, 0n, SEEK_CUR)) : -1;
    if (position >= BULK_BYTES) this.#bulk = new BulkReader(this.#fd, position);
    else {
      this.#ahead = new Caller(SYSCALL_ROWS, false);
      pool.queue.add(this.#ahead, [this.#call()]);
    }
    return chunk;
  }

  closeSync(): void {
    closeDescriptor(this.#context, this.#fd);
  }

  async close(): Promise<void> {
    // The number must not be given out again under a read, which may hang.
    if (this.#bulk) return withTimeout(this.#bulk.drop().then(() => this.closeSync()));
    if (this.#ahead) await this.#context.pool.abandon(this.#ahead);
    this.closeSync();
  }
}

function chunkOf(call: Syscall): Uint8Array | null {
  return orEnd(checked(call).output as Uint8Array);
}

function orEnd(chunk: Uint8Array): Uint8Array | null {
  return chunk.length === 0 ? null : chunk;
}
