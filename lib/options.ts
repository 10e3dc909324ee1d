import type { DirBackend } from "./backend.ts";
import { defaultBackend } from "./backends/default.ts";

/** What every call that opens takes. */
export interface BackendOptions {
  /**
   * Where the directories are.
   * @default {defaultBackend()}
   */
  backend?: DirBackend | undefined;
}

/** What `listDir` and `Dir.open` take. */
export interface OpenOptions extends BackendOptions {
  /** Ends the work: descriptors are closed, and calls fail with the signal's reason. */
  signal?: AbortSignal | undefined;
  /**
   * Whether `.` and `..` are listed. They come first.
   * @default {false}
   */
  dots?: boolean | undefined;
}

export function expectType(name: string, value: unknown, ...types: string[]): void {
  const type: string = typeof value;
  if (value === undefined || types.includes(type)) return;
  throw new TypeError(`${name} must be a ${types.join(" or a ")}, not ${type}`);
}

/** Takes a whole number from `least` up, or Infinity. */
export function expectCount(name: string, value: number | undefined, least: number): void {
  expectType(name, value, "number");
  if (value === undefined || value === Infinity) return;
  if (!Number.isInteger(value) || value < least) {
    throw new RangeError(`${name} must be a whole number from ${least} up, not ${value}`);
  }
}

/** Refuses a description with a misspelt key, which would otherwise go unheeded. */
export function expectKeys(description: object, known: readonly string[]): void {
  const stray = Object.keys(description).find((key) => !known.includes(key));
  if (stray !== undefined) throw new TypeError(`${stray} is not one of ${known.join(", ")}`);
}

/** Checks the options that all calls share, and gives the backend that they choose. */
export function backendOf(options: OpenOptions): DirBackend {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("The options must be an object");
  }
  const { backend = defaultBackend(), signal, dots } = options;
  if (typeof backend?.open !== "function") {
    throw new TypeError("backend must be a DirBackend, such as the result of nodeBackend()");
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new TypeError("signal must be an AbortSignal");
  }
  expectType("dots", dots, "boolean");
  return backend;
}
