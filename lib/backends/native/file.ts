import type { FileHandle } from "../../core/backend.ts";
import { checked, Job } from "../threads/job.ts";
import { DATA_BYTES, READ } from "../threads/layout.ts";
import { closeDescriptor } from "./handle.ts";
import type { Link } from "./link.ts";

/** The descriptor of a regular file. */
export class NativeFile implements FileHandle {
  readonly #link: Link;
  readonly #fd: number;
  /** After a full buffer, the next is read while the caller works. */
  #ahead: Job | undefined;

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
    const { pool } = this.#link;
    const ahead = this.#ahead;
    this.#ahead = undefined;
    const chunk = chunkOf(await (ahead ? pool.wait(ahead) : pool.run(this.#job(false))));
    if (chunk?.length === DATA_BYTES) pool.submit(this.#ahead = this.#job(false), 0);
    return chunk;
  }

  closeSync(): void {
    closeDescriptor(this.#link, this.#fd);
  }

  async close(): Promise<void> {
    if (this.#ahead) await this.#link.pool.abandon(this.#ahead);
    this.closeSync();
  }
}

function chunkOf(job: Job): Uint8Array | null {
  const chunk = checked(job).result as Uint8Array;
  return chunk.length === 0 ? null : chunk;
}
