// Binds libc through the FFI of whichever runtime this thread is in.
//
// Every address given to the kernel lies in the shared memory, which neither moves nor is freed
// while a thread that uses it lives. A length never passes the end of its slot, and whoever
// writes a path ends it with a NUL inside the slot.

import { MOST_ATTEMPTS } from "../host/errors.ts";
import type { Runtime } from "../host/runtime.ts";
import type { Setup } from "../pool/layout.ts";
import { type Abi, EINTR } from "./abi.ts";

/** musl answers to glibc's file name. */
export const LIBC = "libc.so.6";

/** Each call gives its result, or the negated errno. */
export interface Libc {
  readonly abi: Abi;
  /** `number(a, first, c, d, second)`, with two offsets into the memory. Repeats after EINTR. */
  call(number: number, a: number, first: number, c: number, d: number, second: number): number;
  /** A system call on one number. Never repeated: Linux frees a descriptor even on EINTR. */
  plain(number: number, argument: number): number;
  seek(fd: number, offset: bigint, whence: number): bigint;
  /** `number(fd, first, second, d)`, likewise. */
  callOnTwo(number: number, fd: number, first: number, second: number, d: number): number;
  /** The length, with the NUL, of what it writes at `to`. */
  getcwd(to: number, capacity: number): number;
  /** Symbols die with their library, on some runtimes when that is collected. */
  readonly libraries: unknown[];
}

type Word = number | bigint;
type Direct = (fd: number, address?: Word, c?: number) => number;

export interface NativeSetup extends Setup {
  runtime: Runtime;
  abi: Abi;
}

export function bindLibc({ runtime, abi, memory }: NativeSetup): Libc {
  const bytes = new Uint8Array(memory);
  // deno-lint-ignore no-explicit-any
  const globals = globalThis as any;
  const wide = runtime !== "bun";
  const word = wide ? "u64" : "ptr";
  const takes = runtime === "deno" ? "parameters" : wide ? "arguments" : "args";
  const gives = runtime === "deno" ? "result" : wide ? "return" : "returns";
  const ffi = runtime === "deno"
    ? globals.Deno
    : globals.process.getBuiltinModule(`${runtime}:ffi`);
  const libraries: unknown[] = [];
  // deno-lint-ignore no-explicit-any
  const load = (signatures: object): any => {
    const library = ffi.dlopen(LIBC, signatures);
    libraries.push(library);
    return runtime === "node" ? library.functions : library.symbols;
  };
  // Each symbol costs a new process some time, so on Bun and Node these wait for their use. Deno's
  // tests object to a library that is loaded after they have begun.
  const rareSignatures = {
    lseek: { [takes]: ["i32", "i64", "i32"], [gives]: "i64" },
    onTwo: { [takes]: ["i32", "i32", word, word, "i32"], [gives]: "i32", name: "syscall" },
    onFirst: { [takes]: ["i32", word, "i32"], [gives]: "i32", name: "syscall" },
  };
  // `syscall` is in every glibc and musl, while `getdents64` and `statx` are not. Both Linux ABIs
  // pass variadic integers as fixed ones.
  const symbols = load({
    syscall: { [takes]: ["i32", "i32", word, "i32", "i32", word], [gives]: "i32" },
    __errno_location: { [takes]: [], [gives]: wide ? "pointer" : "ptr" },
    ...runtime === "deno" && rareSignatures,
  });
  const bound: Record<string, (...args: Word[]) => number> = runtime === "deno" ? symbols : {};
  const rare = (key: "lseek" | "onTwo" | "onFirst"): (...args: Word[]) => number => {
    const { name = key, ...signature } = rareSignatures[key] as { name?: string };
    return bound[key] ??= load({ [name]: signature })[name];
  };
  const syscall: (n: number, a: number, b: Word, c: number, d: number, e: Word) => number =
    symbols.syscall;
  // Node's FFI takes a microsecond for a call of more than three arguments, and a third of that
  // otherwise. So there the walker's three calls go to libc's own functions, if it has them all.
  /** By the number of the system call. */
  let direct: Record<number, Direct> | undefined;
  try {
    const three = { arguments: ["i32", "u64", "i32"], return: "i32" };
    const one = { arguments: ["i32"], return: "i32" };
    if (runtime === "node") {
      const { openat, getdents64, close } = load({ openat: three, getdents64: three, close: one });
      direct = { [abi.openat]: openat, [abi.getdents64]: getdents64, [abi.close]: close };
    }
  } catch { /* musl, or glibc before 2.30 */ }
  const where = symbols.__errno_location();
  // errno belongs to this thread. It is read straight after a call, before any branch: one that is
  // taken for the first time leaves optimised code, and the runtime may change errno on that way.
  const errno = new Int32Array(
    runtime === "deno"
      ? ffi.UnsafePointerView.getArrayBuffer(where, 4)
      : wide
      ? ffi.toArrayBuffer(where, 4, false)
      : ffi.toArrayBuffer(where, 0, 4),
  );
  const base = Number(
    runtime === "deno"
      ? ffi.UnsafePointer.value(ffi.UnsafePointer.of(bytes))
      : wide
      ? ffi.getRawPointer(bytes)
      : ffi.ptr(bytes),
  );
  const none: Word = wide ? 0n : 0;
  const address = (offset: number): Word => wide ? BigInt(base + offset) : base + offset;

  const call = (
    number: number,
    a: number,
    first: number,
    c: number,
    d: number,
    second: number,
  ): number => {
    const one = wide ? BigInt(base + first) : base + first;
    const own = direct?.[number];
    for (let attempt = 1;; attempt++) {
      const result = own
        ? own(a, one, c)
        : syscall(number, a, one, c, d, second ? address(second) : none);
      const error = errno[0]!;
      if (result >= 0) return result;
      if (error !== EINTR || attempt === MOST_ATTEMPTS) return -error;
    }
  };

  return {
    abi,
    libraries,
    call,
    plain(number, argument): number {
      const own = direct?.[number];
      const result = own ? own(argument) : syscall(number, argument, none, 0, 0, none);
      const error = errno[0]!;
      return result >= 0 ? result : -error;
    },
    seek(fd, offset, whence): bigint {
      const result = rare("lseek")(fd, offset, whence);
      const error = errno[0]!;
      return BigInt(result) === -1n ? BigInt(-error) : BigInt(result);
    },
    callOnTwo(number, fd, first, second, d): number {
      for (let attempt = 1;; attempt++) {
        const result = rare("onTwo")(number, fd, address(first), address(second), d);
        const error = errno[0]!;
        if (result >= 0) return result;
        if (error !== EINTR || attempt === MOST_ATTEMPTS) return -error;
      }
    },
    getcwd(to, capacity): number {
      const result = rare("onFirst")(abi.getcwd, address(to), capacity);
      return result >= 0 ? result : -errno[0]!;
    },
  };
}
