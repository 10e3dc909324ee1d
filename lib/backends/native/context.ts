// This thread's link to the kernel: libc, and the pool that runs its calls.

import { codeOf } from "../../core/dir_error.ts";
import { decodePath, latin1 } from "../../core/names.ts";
import { NATIVE_KERNEL } from "../helper/texts.ts";
import { host, type Runtime, runtime } from "../host/runtime.ts";
import type { UndecodedBatch } from "../pool/slots.ts";
import { checked, Syscall } from "../pool/syscall.ts";
import {
  LIST,
  NO_LINKS,
  OPEN,
  OUTPUT,
  OWN,
  PATH_MAX,
  READ,
  SLOT_BYTES,
  SLOTS,
} from "../pool/layout.ts";
import { Pool } from "../pool/pool.ts";
import { expectSpare } from "../pool/thread.ts";
import { type Abi, AT_FDCWD, ESRCH, O_CLOEXEC, O_PATH } from "./abi.ts";
import { bindKernel } from "./kernel.ts";
import type { Libc } from "./libc.ts";

const START_COST: Record<Runtime, number> = { deno: 320, bun: 300, node: 1200 };
const SCRATCH = OWN * SLOT_BYTES + OUTPUT;
const RLIMIT_NOFILE = 7, SLASH = 47;

/** Some versions of Node have FFI only with a flag, which a thread does not inherit from us. */
function nodeFlags(): string[] {
  const given = runtime() === "node"
    ? [...host.process!.execArgv, host.process!.env.NODE_OPTIONS]
    : [];
  return given.some((it) => it?.includes("--experimental-ffi")) ? ["--experimental-ffi"] : [];
}

export class NativeContext {
  readonly libc: Libc;
  readonly pool: Pool;
  readonly #memory: ArrayBufferLike;
  #refusesLinks: boolean | undefined;

  constructor(abi: Abi) {
    const Memory = typeof SharedArrayBuffer === "function" ? SharedArrayBuffer : ArrayBuffer;
    const setup = { memory: new Memory(SLOTS * SLOT_BYTES), runtime: runtime(), abi };
    const kernel = bindKernel(setup);
    const { plain } = kernel.libc;
    const close = (fd: number): number => plain(abi.close, fd);
    this.libc = kernel.libc;
    this.#memory = setup.memory;
    this.pool = new Pool({
      setup,
      kernel,
      close,
      kernelText: NATIVE_KERNEL,
      nodeFlags: nodeFlags(),
      hasInodes: true,
      // A helper could outlive any other thread by the whole of its stay.
      keepsOne: kernel.id === (host.Deno ?? host.process)?.pid,
      startCost: START_COST[setup.runtime],
      isRunning: (id) => plain(abi.tkill, id) !== -ESRCH,
      expectSpare: (count) =>
        expectSpare(count, () => checked(this.#open("/", O_PATH)).opened, close),
      readText: (path) => this.#readText(path),
      list: (path) => this.#list(path),
    });
  }

  #open(path: string, flags: number): Syscall {
    return this.pool.runSync(new Syscall(OPEN, AT_FDCWD, path, flags | O_CLOEXEC));
  }

  #readText(path: string): string {
    const { opened } = checked(this.#open(path, 0));
    const call = this.pool.runSync(new Syscall(READ, opened));
    this.pool.close(opened);
    return latin1(checked(call).output as Uint8Array);
  }

  #list(path: string): string[] {
    const { opened } = checked(this.#open(path, 0));
    const names: string[] = [];
    try {
      while (true) {
        const { output } = checked(this.pool.runSync(new Syscall(LIST, opened)));
        const batch = (output as UndecodedBatch | undefined)?.decode();
        names.push(...batch?.names ?? []);
        if (!batch || batch.last) return names;
      }
    } finally {
      this.pool.close(opened);
    }
  }

  /** Whether the kernel can open a path while it refuses links on the way, as Linux 5.6 can. */
  get refusesLinks(): boolean {
    // Where it can, it gets as far as the empty path.
    return this.#refusesLinks ??=
      codeOf(this.pool.runSync(new Syscall(OPEN, AT_FDCWD, "", 0, NO_LINKS)).error) === "ENOENT";
  }

  /** How many descriptors the process may have, as far as 31 bits hold it. */
  descriptorLimit(): number | undefined {
    const { abi, call } = this.libc;
    if (call(abi.getrlimit, RLIMIT_NOFILE, SCRATCH, 0, 0, 0) < 0) return undefined;
    return new Int32Array(this.#memory, SCRATCH, 1)[0]! & 0x7fffffff;
  }

  /** Undefined if it was removed, is too deep, or lies outside the root. */
  cwd(): string | undefined {
    const length = this.libc.getcwd(SCRATCH, PATH_MAX);
    const bytes = new Uint8Array(this.#memory, SCRATCH, Math.max(0, length - 1));
    return bytes[0] === SLASH ? decodePath(bytes) : undefined;
  }
}
