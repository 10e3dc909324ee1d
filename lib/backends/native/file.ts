import type { FileHandle } from "../../core/backend.ts";
import { briefly } from "../../core/event_loop.ts";
import { host } from "../host.ts";
import { checked, Job } from "../threads/job.ts";
import { DATA_BYTES, READ } from "../threads/layout.ts";
import { SEEK_CUR } from "./abi.ts";
import { BULK_BYTES, BulkReader } from "./bulk_reader.ts";
import { closeDescriptor } from "./handle.ts";
import type { Link } from "./link.ts";

/** The descriptor of a regular file. */
export class NativeFile implements FileHandle {
  readonly #link: Link;
  readonly #fd: number;
  /** After a full buffer, the next is read while the caller works. */
  #ahead: Job | undefined;
  #bulk: BulkReader | undefined;

  constructor(link: Link, fd: number) {
    this.#link = link;
    this.#fd = fd;
  }

  #job(sync: boolean): Job {
    const job = new Job(READ, sync, this.#fd);
    job.capacity = DATA_BYTES;
    return job;
  }

  readSync(): Uint8Array | null {
    return chunkOf(this.#link.pool.runSync(this.#job(true)));
  }

  async read(): Promise<Uint8Array | null> {
    if (this.#bulk) return orEnd(await this.#bulk.read());
    const { pool, libc } = this.#link;
    const ahead = this.#ahead;
    this.#ahead = undefined;
    const chunk = chunkOf(await (ahead ? pool.wait(ahead) : pool.run(this.#job(false))));
    if (chunk?.length !== DATA_BYTES) return chunk;
    // Negative for a file that cannot be read by position.
    const position = host.Bun ? Number(libc.seek(this.#fd, 0n, SEEK_CUR)) : -1;
    if (position >= BULK_BYTES) this.#bulk = new BulkReader(this.#fd, position);
    else pool.submit(this.#ahead = this.#job(false), 0);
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

function chunkOf(job: Job): Uint8Array | null {
  return orEnd(checked(job).result as Uint8Array);
}

function orEnd(chunk: Uint8Array): Uint8Array | null {
  return chunk.length === 0 ? null : chunk;
}
