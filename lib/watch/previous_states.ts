// Reads the states of the last scan some at a time, and checks each before any of those is used.

import { abortable } from "../backends/host/event_loop.ts";
import type { Io } from "../core/backend_calls.ts";
import { printable } from "../core/names.ts";
import { comparePaths } from "../core/path_order.ts";
import { isWindows, rootOf } from "../core/path_syntax.ts";
import { ignore, type Steps } from "../core/steps.ts";
import { nameOf } from "../glob/patterns.ts";
import type { EntryState } from "./options.ts";
import type { Request } from "./request.ts";

export type States = Iterable<EntryState> | AsyncIterable<EntryState>;

const AT_ONCE = 256;

/** Outside Windows, a quick test for a relative path that needs no closer look. */
function isPlain(path: string): boolean {
  return /^[^./]/.test(path) && !path.endsWith("/") && !/\/[./]|\0/.test(path);
}

export class PreviousStates {
  /** The next state. If it is undefined, `refill` is due, unless `isOver` is set. */
  head: EntryState | undefined;
  isOver = false;
  readonly #io: Io;
  readonly #source: States;
  readonly #isAsync: boolean;
  readonly #startAfter: string | undefined;
  /** Whether some pattern leads out of `cwd`. */
  readonly #mayLeave: boolean;
  #iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined;
  /** Whether the iterator has ended or thrown. */
  #isDone = false;
  /** The states after `head`, the last first. */
  #ahead: EntryState[] = [];
  #count = 0;
  #lastPath: string | undefined;

  constructor(source: States, { io, settings, query }: Request) {
    const { [Symbol.iterator]: sync, [Symbol.asyncIterator]: async } = Object(source);
    this.#isAsync = !io.sync && typeof async === "function";
    if (typeof source === "string" || !(this.#isAsync || typeof sync === "function")) {
      const kinds = io.sync ? "a sync iterable" : "an iterable or an async iterable";
      throw new TypeError(`previous must be ${kinds} of states; for a first scan, pass []`);
    }
    this.#io = io;
    this.#source = source;
    this.#startAfter = settings.startAfter;
    this.#mayLeave = query.patterns.some(({ root, segments }) =>
      root !== "" || segments.some((it) => nameOf(it)?.split("/").includes(".."))
    );
  }

  advance(): void {
    this.head = this.#ahead.pop();
    this.isOver = this.head === undefined && this.#isDone;
  }

  *refill(): Steps<void> {
    const read = this.#isAsync
      ? (yield abortable(this.#readAsync(), this.#io.signal)) as EntryState[]
      : this.#readSync();
    const after = this.#startAfter;
    const isLeft = ({ path }: EntryState): boolean => comparePaths(path, after!) > 0;
    this.#ahead = (after === undefined ? read : read.filter(isLeft)).reverse();
    this.advance();
  }

  #readSync(): EntryState[] {
    this.#iterator ??= (this.#source as Iterable<unknown>)[Symbol.iterator]();
    const iterator = this.#iterator as Iterator<unknown>;
    const read: EntryState[] = [];
    while (read.length < AT_ONCE && this.#accept(iterator.next(), read));
    return read;
  }

  async #readAsync(): Promise<EntryState[]> {
    const iterator = this.#iterator ??= (this.#source as AsyncIterable<unknown>)
      [Symbol.asyncIterator]();
    const read: EntryState[] = [];
    while (read.length < AT_ONCE && !this.#isDone) this.#accept(await iterator.next(), read);
    return read;
  }

  /** False at the end. */
  #accept({ done, value }: IteratorResult<unknown>, read: EntryState[]): boolean {
    if (done) this.#isDone = true;
    else read.push(this.#checked(value));
    return !done;
  }

  /** Gives a copy, since an iterator may reuse its object. */
  #checked(given: unknown): EntryState {
    const { path, stamp } = Object(given) as Record<string, unknown>;
    const last = this.#lastPath;
    this.#count++;
    if (typeof path !== "string" || typeof stamp !== "string") {
      const advice = typeof given === "string" ? "; parse each line as JSON first" : "";
      throw new TypeError(`${this.#name(path)} must be { path, stamp }, two strings${advice}`);
    }
    if (!isPlain(path) || isWindows(this.#io.backend)) this.#checkPath(path);
    if (last !== undefined && comparePaths(last, path) >= 0) {
      throw new RangeError(
        `${this.#name(path)} is out of order, after '${printable(last)}'; ` +
          "keep the order that changesSince gave, or sort the states with comparePaths",
      );
    }
    this.#lastPath = path;
    return { path, stamp };
  }

  /** A path in another spelling would be called removed, though its file is there. */
  #checkPath(path: string): void {
    const { backend } = this.#io;
    const root = rootOf(path, backend);
    const names = path === root && root !== "" ? [] : path.slice(root.length).split("/");
    const isMalformed = names.includes("") || (names.includes(".") && path !== ".") ||
      path.includes("\0") || (isWindows(backend) && path.includes("\\"));
    if (isMalformed) throw new TypeError(`${this.#name(path)} has no path that a scan gives`);
    if (this.#mayLeave || (root === "" && !names.includes(".."))) return;
    throw new TypeError(`${this.#name(path)} lies outside cwd, where no pattern leads`);
  }

  #name(path: unknown): string {
    const shown = typeof path === "string" ? ` ('${printable(path)}')` : "";
    return `Previous state ${this.#count}${shown}`;
  }

  /** Tells an iterator that has not ended that no more is wanted, as a `break` would. */
  *close(): Steps<void> {
    if (this.#isDone) return;
    this.#isDone = true;
    const closing = this.#iterator?.return?.();
    if (this.#isAsync) yield Promise.resolve(closing).catch(ignore);
  }
}
