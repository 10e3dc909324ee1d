// The code that calls the kernel. Every thread runs it, and a helper gets it as text, through
// `toString`. So `bindKernel` may use nothing from outside itself, and holds methods rather than
// named functions, which some bundlers wrap in a call to a helper of their own.
//
// Every address given to the kernel lies in `memory`, which neither moves nor is freed. A length
// never passes the end of its slot, and whoever writes a path ends it with a NUL inside the slot.

import type { Runtime } from "../host.ts";
import type { Abi, Layout } from "./abi.ts";

export interface KernelSetup {
  runtime: Runtime;
  abi: Abi;
  layout: Layout;
  memory: SharedArrayBuffer;
}

export interface Kernel {
  /** A system call that takes no address. Gives its result, or the negated errno. */
  plain(number: number, argument: number): number;
  /** Gives the new offset, or the negated errno. */
  seek(fd: number, offset: bigint, whence: number): bigint;
  /** How many descriptors the process may have, up to 2³¹. Uses the owner's slot. */
  descriptorLimit(): number;
  /** Does the job in a slot. */
  run(slot: number): void;
  /** Takes a waiting job for thread `id`, looking from `slot` on. Gives its slot, or 0. */
  claim(slot: number, id: number): number;
  /** The life of helper number `index`. It never returns. */
  serve(index: number, wake: () => void): void;
}

type Address = number | bigint;
type Direct = (fd: number, address: Address, c: number) => number;
type Syscall = (n: number, a: number, b: Address, c: number, d: number, e: Address) => number;

export function bindKernel({ runtime, abi, layout: L, memory }: KernelSetup): Kernel {
  const bytes = new Uint8Array(memory);
  const words = new Int32Array(memory);
  const longs = new BigInt64Array(memory);

  // `syscall` is in every glibc and musl, while `getdents64` and `statx` are not. Both Linux ABIs
  // pass variadic integers as fixed ones. musl answers to glibc's file name.
  const libc = "libc.so.6";
  // deno-lint-ignore no-explicit-any
  const globals = globalThis as any;
  const word = runtime === "bun" ? "ptr" : "u64";
  const [takes, gives] = {
    deno: ["parameters", "result"],
    bun: ["args", "returns"],
    node: ["arguments", "return"],
  }[runtime] as [string, string];
  const signatures = {
    syscall: { [takes]: ["i32", "i32", word, "i32", "i32", word], [gives]: "i32" },
    lseek: { [takes]: ["i32", "i64", "i32"], [gives]: "i64" },
    __errno_location: { [takes]: [], [gives]: runtime === "bun" ? "ptr" : "pointer" },
  };
  const ffi = runtime === "deno"
    ? globals.Deno
    : globals.process.getBuiltinModule(`${runtime}:ffi`);
  const library = ffi.dlopen(libc, signatures);
  const symbols = runtime === "node" ? library.functions : library.symbols;
  const syscall: Syscall = symbols.syscall;
  // Node's FFI takes a microsecond for a call of more than three arguments, and a third of that
  // otherwise. So there the walker's three calls go to libc's own functions, if it has them all.
  let direct: Record<"openat" | "getdents64", Direct> & { close(fd: number): number } | undefined;
  let directLibrary: unknown;
  try {
    const three = { arguments: ["i32", "u64", "i32"], return: "i32" };
    const wanted = { openat: three, getdents64: three, close: { ...three, arguments: ["i32"] } };
    if (runtime === "node") direct = (directLibrary = ffi.dlopen(libc, wanted)).functions;
  } catch { /* musl, or glibc before 2.30 */ }
  const where = symbols.__errno_location();
  // errno belongs to this thread, and is read straight after the call that set it.
  const errno = new Int32Array(
    runtime === "deno"
      ? ffi.UnsafePointerView.getArrayBuffer(where, 4)
      : runtime === "bun"
      ? ffi.toArrayBuffer(where, 0, 4)
      : ffi.toArrayBuffer(where, 4, false),
  );
  const base = Number(
    runtime === "deno"
      ? ffi.UnsafePointer.value(ffi.UnsafePointer.of(bytes))
      : runtime === "bun"
      ? ffi.ptr(bytes)
      : ffi.getRawPointer(bytes),
  );
  const wide = runtime !== "bun";
  const none: Address = wide ? 0n : 0;
  const EINTR = 4, ENOENT = 2, DT_UNKNOWN = 0, DT_DIR = 4, DT_LNK = 10;
  const AT_EMPTY_PATH = 0x1000, STATX_BASIC_STATS = 0x7ff, DOT = 46;

  const kernel = {
    // Symbols die with their library, on some runtimes when that is collected.
    libraries: [library, directLibrary],

    /** A system call on offsets into the memory, made again if a signal interrupts it. */
    call(number: number, fd: number, first: number, c: number, d: number, second: number): number {
      const one = wide ? BigInt(base + first) : base + first;
      const two = second === 0 ? none : wide ? BigInt(base + second) : base + second;
      for (let attempt = 1;; attempt++) {
        const result = direct && number === abi.getdents64
          ? direct.getdents64(fd, one, c)
          : direct && number === abi.openat
          ? direct.openat(fd, one, c)
          : syscall(number, fd, one, c, d, two);
        if (result >= 0) return result;
        const error = errno[0]!;
        if (error !== EINTR || attempt === L.MOST_ATTEMPTS) return -error;
      }
    },

    // Never made again: Linux frees a descriptor even when close reports EINTR.
    plain(number: number, argument: number): number {
      const result = direct && number === abi.close
        ? direct.close(argument)
        : syscall(number, argument, none, 0, 0, none);
      return result >= 0 ? result : -errno[0]!;
    },

    seek(fd: number, offset: bigint, whence: number): bigint {
      const result = symbols.lseek(fd, offset, whence);
      const error = errno[0]!;
      return BigInt(result) === -1n ? BigInt(-error) : BigInt(result);
    },

    descriptorLimit(): number {
      const RLIMIT_NOFILE = 7, at = L.OWN * L.SLOT_BYTES + L.DATA;
      const result = kernel.call(abi.getrlimit, RLIMIT_NOFILE, at, 0, 0, 0);
      return result < 0 ? 0 : words[at >> 2]! & 0x7fffffff;
    },

    /** Reads records until the slot is full or the directory ends. Gives 0 or the negated errno. */
    list(at: number, fd: number): number {
      let length = 0;
      let result: number;
      do {
        result = kernel.call(abi.getdents64, fd, at + L.DATA + length, L.DATA_BYTES - length, 0, 0);
        if (result > 0) length += result;
      } while (result > 0 && L.DATA_BYTES - length >= L.RECORD_MAX);
      // ENOENT is the end of a removed directory, but CIFS also gives it midway through a live one.
      if (result === -ENOENT && kernel.isRemoved(at, fd)) result = 0;
      words[(at >> 2) + L.LENGTH] = length;
      words[(at >> 2) + L.ENDED] = result === 0 ? 1 : 0;
      return Math.min(result, 0);
    },

    isRemoved(at: number, fd: number): boolean {
      bytes[at + L.PATH] = 0;
      const spare = at + L.SPARE;
      const result = kernel.call(
        abi.statx,
        fd,
        at + L.PATH,
        AT_EMPTY_PATH,
        STATX_BASIC_STATS,
        spare,
      );
      return result === -ENOENT || (result === 0 && words[(spare >> 2) + 4] === 0);
    },

    /** Whether a listing holds nothing that the walker could open or would have to stat. */
    isLeaf(at: number, follow: boolean): boolean {
      const end = at + L.DATA + words[(at >> 2) + L.LENGTH]!;
      for (let p = at + L.DATA; p < end;) {
        const type = bytes[p + 18];
        const size = bytes[p + 16]! | bytes[p + 17]! << 8;
        const isDot = bytes[p + 19] === DOT &&
          (bytes[p + 20] === 0 || (bytes[p + 20] === DOT && bytes[p + 21] === 0));
        const matters = type === DT_DIR || type === DT_UNKNOWN || (follow && type === DT_LNK);
        if (size === 0 || (matters && !isDot)) return false;
        p += size;
      }
      return true;
    },

    run(slot: number): void {
      const at = slot * L.SLOT_BYTES;
      const head = at >> 2;
      const op = words[head + L.OP];
      const fd = words[head + L.FD]!;
      const flags = words[head + L.FLAGS]!;
      let result: number;
      words[head + L.OPENED] = -1;
      words[head + L.LENGTH] = words[head + L.ENDED] = 0;
      if (op === L.SCAN || op === L.OPEN) {
        const opened = result = kernel.call(abi.openat, fd, at + L.PATH, flags, 0, 0);
        if (opened >= 0) words[head + L.OPENED] = opened;
        if (opened >= 0 && op === L.SCAN) {
          result = kernel.list(at, opened);
          if (words[head + L.ENDED] && kernel.isLeaf(at, (flags & abi.O_NOFOLLOW) === 0)) {
            words[head + L.OPENED] = -1;
            kernel.plain(abi.close, opened);
          }
        }
      } else if (op === L.STAT) {
        result = kernel.call(abi.statx, fd, at + L.PATH, flags, STATX_BASIC_STATS, at + L.DATA);
      } else if (op === L.READ) {
        result = kernel.call(abi.read, fd, at + L.DATA, L.DATA_BYTES, 0, 0);
        words[head + L.LENGTH] = Math.max(result, 0);
      } else {
        const position = op === L.LIST ? 0n : kernel.seek(fd, longs[head + L.POSITION >> 1]!, 0);
        result = position < 0n ? Number(position) : kernel.list(at, fd);
      }
      words[head + L.ERRNO] = result < 0 ? -result : 0;
    },

    claim(slot: number, id: number): number {
      for (let left = L.SLOTS - L.FIRST_SHARED; left > 0; left--, slot++) {
        if (slot === L.SLOTS) slot = L.FIRST_SHARED;
        if (words[L.STATES + slot] !== L.WAITING) continue;
        if (Atomics.compareExchange(words, L.STATES + slot, L.WAITING, id) !== L.WAITING) continue;
        Atomics.sub(words, L.QUEUED, 1);
        return slot;
      }
      return 0;
    },

    serve(index: number, wake: () => void): void {
      // To sleep and be woken costs as much as several jobs, so a helper lingers first.
      const LINGER_MS = 0.03;
      const id = kernel.plain(abi.gettid, 0);
      Atomics.store(words, L.THREAD_IDS + index, id);
      Atomics.add(words, L.AWAKE, 1);
      for (let last: number = L.FIRST_SHARED, idleSince = 0;;) {
        const slot = Atomics.load(words, L.QUEUED) > 0 ? kernel.claim(last, id) : 0;
        if (slot !== 0) {
          kernel.run(last = slot);
          Atomics.store(words, L.STATES + slot, L.DONE);
          Atomics.notify(words, L.STATES + slot);
          const isDue = Atomics.load(words, L.WANTED) > 0 &&
            (Atomics.sub(words, L.WANTED, 1) <= 1 || Atomics.load(words, L.QUEUED) <= 0);
          if (isDue) {
            Atomics.store(words, L.WANTED, 0);
            wake();
          }
          idleSince = 0;
        } else if (performance.now() - (idleSince ||= performance.now()) > LINGER_MS) {
          Atomics.sub(words, L.AWAKE, 1);
          Atomics.wait(words, L.QUEUED, 0);
          Atomics.add(words, L.AWAKE, 1);
          idleSince = 0;
        }
      }
    },
  };
  return kernel;
}
