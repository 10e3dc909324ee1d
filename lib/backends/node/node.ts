import type { DirBackend } from "../../core/backend.ts";
import { builtin, runtime } from "../host/runtime.ts";
import { bunBackend } from "../bun/bun.ts";
import { denoBackend } from "../deno/deno.ts";
import { FsCalls, type FsModule } from "./fs_calls.ts";
import { FS_HELPERS } from "./helpers.ts";
import { beginNodePass, isKnownSmall } from "./pass.ts";
import { portableBackend } from "../portable/portable.ts";
import { fsScan } from "./scan.ts";
import { wholeBackend } from "./whole.ts";

/**
 * A look-alike of `node:fs`. It needs `readdir`, `stat`, `lstat` and `open` with their `Sync`
 * forms, and `closeSync`. `opendir` is used if it is there. An entry's contents take `fstat`, `read`,
 * `close` and `readlink`, and the rules of `gitignore` take `readFile`.
 */
export interface FsLike {
  /** As in `node:fs`. */
  readdirSync(...args: never[]): unknown;
  /** As in `node:fs`. */
  lstatSync(...args: never[]): unknown;
}

/** The options of {@linkcode nodeBackend}. */
export interface NodeBackendOptions {
  /**
   * The module to call, such as the `fs` of memfs.
   * @default {node:fs}
   */
  fs?: FsLike | undefined;
}

/**
 * `node:fs`, or a look-alike. On Deno and Bun, `node:fs` is a layer over the runtime's own calls
 * that opens late and hides more errors, so there this backend makes those calls itself.
 */
export function nodeBackend(options: NodeBackendOptions = {}): DirBackend {
  // Deno 2.0 cannot load node:fs, and has no need to.
  if (!options.fs && runtime() === "deno") return Object.assign(denoBackend(), { name: "node" });
  const real = builtin<FsModule>("node:fs");
  const fs = (options.fs ?? real) as FsModule;
  if (typeof fs.readdirSync !== "function" || typeof fs.lstatSync !== "function") {
    throw new TypeError("fs must be node:fs or a look-alike, with readdirSync and lstatSync");
  }
  const isReal = fs.lstatSync === real.lstatSync;
  if (runtime() !== "node" && isReal && fs.readdirSync === real.readdirSync) {
    return Object.assign(runtime() === "deno" ? denoBackend() : bunBackend(), { name: "node" });
  }
  const calls = new FsCalls(fs, isReal);
  if (runtime() !== "node" || !fs.opendirSync || !fs.opendir) return wholeBackend("node", calls);
  const driver = calls.driver((...args) => beginNodePass(calls, ...args));
  const threads = fs === real ? FS_HELPERS : undefined;
  const scan = fsScan(calls, isKnownSmall);
  return portableBackend("node", { ...driver, threads, scan }, {
    losslessNames: isReal,
    constantMemory: true,
    lazyRead: true,
  });
}
