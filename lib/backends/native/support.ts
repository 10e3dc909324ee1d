// Whether this machine can run the native backend, and whether it is known to run it well.

import { fault } from "../../core/dir_error.ts";
import { builtin, host, machine, runtime } from "../host/runtime.ts";
import { ABIS, AT_FDCWD } from "./abi.ts";
import { statCall } from "./handle.ts";
import { LIBC } from "./libc.ts";
import { NativeContext } from "./context.ts";
import { missingFfiFlag, missingReadFlag, requireFlag } from "./permissions.ts";

/** Where the stream rows have passed, as runtime, CPU and libc. `deno task test:machines`. */
const PROVEN = [
  "deno x64 glibc",
  "deno arm64 glibc",
  "bun x64 glibc",
  "bun arm64 glibc",
  "bun x64 musl",
];

let context: NativeContext | Error | undefined;
let proven: boolean | undefined;

function load(): NativeContext | Error {
  const { os, arch } = machine();
  if (os !== "linux" || !ABIS[arch]) {
    return fault("ENOTSUP", `the native backend needs Linux on x64 or arm64, not ${os} ${arch}`);
  }
  try {
    const loaded = new NativeContext(ABIS[arch]);
    // Kernels before 4.11, and some sandboxes, have no statx.
    const { error } = loaded.pool.runSync(statCall(AT_FDCWD, "/", true));
    const { code } = Object(error);
    if (code === "ENOSYS" || code === "EPERM") throw new Error(`statx gives ${code}`);
    return loaded;
  } catch (cause) {
    const hint = runtime() === "node"
      ? " (node:ffi came with Node 26, at first behind --experimental-ffi)"
      : "";
    return fault("ENOTSUP", `the native backend cannot load${hint}: ${cause}`, cause);
  }
}

/** This thread's link to the kernel, made on first use. */
export function theContext(): NativeContext {
  if (!context) requireFlag(missingFfiFlag());
  context ??= load();
  if (context instanceof Error) throw context;
  return context;
}

function libc(): string {
  const has = (symbol: string): boolean => {
    try {
      const signature = { [symbol]: { parameters: [], result: "pointer", returns: "ptr" } };
      const ffi = host.Deno ?? builtin("bun:ffi");
      (ffi as unknown as { dlopen(path: string, symbols: object): { close(): void } })
        .dlopen(LIBC, signature).close();
      return true;
    } catch {
      return false;
    }
  };
  // musl marks itself with nothing. Of the others that answer to this file name, uClibc does.
  return has("gnu_get_libc_version") ? "glibc" : has("__uClibc_main") ? "uclibc" : "musl";
}

/** Whether the native backend should be the default now. Never prompts, and prints nothing. */
export function isNativeFit(): boolean {
  // Loading node:ffi prints a warning.
  if (runtime() === "node" || proven === false) return false;
  if (missingReadFlag() || missingFfiFlag()) return false;
  const { os, arch } = machine();
  return proven ??= os === "linux" && PROVEN.includes(`${runtime()} ${arch} ${libc()}`) &&
    (context ??= load()) instanceof NativeContext;
}
