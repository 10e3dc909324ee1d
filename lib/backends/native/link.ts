// This thread's link to the kernel: libc, and the pool that runs its jobs.

import type { Buffer } from "node:buffer";
import { decodePath } from "../../core/names.ts";
import { builtin, host, type Runtime, runtime } from "../host.ts";
import { linuxFault } from "../host_error.ts";
import { DATA, type Kernel, OWN, PATH, PATH_MAX, SLOT_BYTES, SLOTS } from "../threads/layout.ts";
import { Pool } from "../threads/pool.ts";
import { expectSpare } from "../threads/thread.ts";
import { AT_FDCWD, ESRCH, O_CLOEXEC, O_PATH } from "./abi.ts";
import { bindKernel } from "./kernel.ts";
import { DenoLanes } from "./lanes.ts";
import type { Libc } from "./libc.ts";
import { SLASH } from "./records.ts";

/** The directories that a thread reads in about the time that a helper takes to start. */
const START_COST: Record<Runtime, number> = { deno: 320, bun: 300, node: 1200 };
const SCRATCH = OWN * SLOT_BYTES;
const RLIMIT_NOFILE = 7;

function asciiIn(bytes: Uint8Array): (start: number, end: number) => string {
  // Deno takes 30 ms to load `Buffer`.
  if (host.Deno) {
    const { UnsafePointer, UnsafePointerView } = host.Deno;
    const pointer = UnsafePointer.of(bytes);
    return (start) => UnsafePointerView.getCString(pointer, start);
  }
  const buffer = builtin<{ Buffer: typeof Buffer }>("node:buffer").Buffer.from(bytes.buffer);
  return (start, end) => buffer.toString("latin1", start, end);
}

export class Link {
  readonly libc: Libc;
  readonly pool: Pool;
  readonly #bytes: Uint8Array;

  constructor(arch: string, moreHotCode: NonNullable<Kernel["hotCode"]>) {
    const memory = new SharedArrayBuffer(SLOTS * SLOT_BYTES);
    const setup = { kind: "native", memory, runtime: runtime(), arch } as const;
    const { id, run, pack, libc, hotCode } = bindKernel(setup);
    const { abi } = libc;
    this.libc = libc;
    this.#bytes = new Uint8Array(memory);
    this.pool = new Pool(setup, {
      id,
      run,
      pack,
      hotCode: [...hotCode!, ...moreHotCode],
      ascii: asciiIn(this.#bytes),
      close: (fd) => fd < 0 ? 0 : libc.plain(abi.close, fd),
      isAlive: (id) => libc.plain(abi.tkill, id) !== -ESRCH,
      expectSpare: (count) =>
        expectSpare(count, () => this.#openAnything(), (fd) => libc.plain(abi.close, fd)),
    }, START_COST[setup.runtime]);
    if (host.Deno) this.pool.lanes = new DenoLanes(this.pool, libc, memory);
  }

  #openAnything(): number {
    this.#bytes.set([SLASH, 0], SCRATCH + PATH);
    const fd = this.libc.call(
      this.libc.abi.openat,
      AT_FDCWD,
      SCRATCH + PATH,
      O_PATH | O_CLOEXEC,
      0,
      0,
    );
    if (fd < 0) throw linuxFault(-fd);
    return fd;
  }

  /** How many descriptors the process may have, as far as 31 bits hold it. */
  descriptorLimit(): number | undefined {
    const { abi, call } = this.libc;
    if (call(abi.getrlimit, RLIMIT_NOFILE, SCRATCH + DATA, 0, 0, 0) < 0) return undefined;
    return new Int32Array(this.#bytes.buffer, SCRATCH + DATA, 1)[0]! & 0x7fffffff;
  }

  /** Undefined if it was removed, is too deep, or lies outside the root. */
  cwd(): string | undefined {
    const length = this.libc.getcwd(SCRATCH + DATA, PATH_MAX);
    if (length <= 0 || this.#bytes[SCRATCH + DATA] !== SLASH) return undefined;
    return decodePath(this.#bytes.subarray(SCRATCH + DATA, SCRATCH + DATA + length - 1));
  }
}
