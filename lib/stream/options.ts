import { defaultBackend } from "../backends/default.ts";
import { Anchor } from "../core/anchor.ts";
import { expectType } from "../core/arguments.ts";
import type { DirBackend } from "../core/backend.ts";
import { Io } from "../core/backend_calls.ts";
import { warnOfStrayOptions } from "./warnings.ts";

/** The options of every call that opens a directory. */
export interface BackendOptions {
  /**
   * The backend that makes the system calls, such as `nodeBackend()` or `memoryBackend()`.
   * @default {defaultBackend()}
   */
  backend?: DirBackend | undefined;
}

/** The options of `listDir` and `Dir.open`. */
export interface OpenOptions extends BackendOptions {
  /** Aborts the work: descriptors are closed, and calls throw the signal's reason. */
  signal?: AbortSignal | undefined;
  /**
   * Whether `.` and `..` are listed. They come first.
   * @default {false}
   */
  dots?: boolean | undefined;
  /**
   * Gives each entry `stats`. One that vanished before its stat is left out, and any other
   * failure is thrown after the other entries of its batch.
   * @default {false}
   */
  stats?: boolean | undefined;
}

/** Checks the options that all calls share, and gives the backend that they choose. */
export function backendOf(options: OpenOptions): DirBackend {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("The options must be an object");
  }
  const { backend = defaultBackend(), signal, dots, stats } = options;
  if (typeof backend?.open !== "function") {
    throw new TypeError("backend must be a DirBackend, such as the result of nodeBackend()");
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new TypeError("signal must be an AbortSignal");
  }
  expectType("dots", dots, "boolean");
  expectType("stats", stats, "boolean");
  return backend;
}

/** The way to the backend for a call, which takes `keys` besides the options that all share. */
export function ioFor(
  options: OpenOptions,
  sync: boolean,
  call = "a listing",
  keys: readonly string[] = ["dots"],
): Io {
  const backend = backendOf(options);
  warnOfStrayOptions(call, options, keys);
  return new Io(new Anchor(backend), sync, options.signal);
}
