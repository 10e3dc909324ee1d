// A pass over a directory on `Deno.readDirSync`, which reads it whole, or on `Deno.readDir`, which
// streams, opens at its first step, and closes itself at its last.

import type { Batch, EntryType, RawStats } from "../../core/backend.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { orNothing, runSync, type Steps } from "../../core/steps.ts";
import { separator } from "../host/environment.ts";
import { type DenoDirEntry, type DenoFile, host, machine } from "../host/runtime.ts";
import { hostFault, MOST_ATTEMPTS } from "../host/errors.ts";
import { attempt } from "../portable/attempts.ts";
import { mayBeCut, recount } from "./recount.ts";
import { BATCH_SIZE, type Driver, type Pass } from "../portable/driver.ts";

/** What is wrong with a name, and what would work on this system. */
export function inexpressible(os: string = machine().os): string {
  const advice = os === "linux"
    ? "run with --allow-ffi and --allow-read for the native backend"
    : os === "win32"
    ? "rename it with the system's own tools"
    : "Node and Bun can";
  return `not valid ${
    os === "win32" ? "UTF-16" : "UTF-8"
  }, which Deno's own calls cannot express; ${advice}`;
}

export function typeOfEntry(entry: Omit<DenoDirEntry, "name">): EntryType {
  if (entry.isFile) return "file";
  return entry.isDirectory ? "directory" : entry.isSymlink ? "symlink" : "unknown";
}

export function* beginDenoPass(
  driver: Driver,
  path: string,
  once: boolean,
  sync: boolean,
  known?: RawStats,
): Steps<Pass> {
  const pass = new DenoPass(driver, path, known);
  yield* pass.begin(once, sync);
  return pass;
}

/** A batch that is being put together. */
interface PartialBatch {
  names: string[];
  types: EntryType[];
}

function add(batches: PartialBatch[], entry: DenoDirEntry): void {
  let batch = batches[batches.length - 1];
  if (!batch || batch.names.length === BATCH_SIZE) batches.push(batch = { names: [], types: [] });
  batch.names.push(entry.name);
  batch.types.push(typeOfEntry(entry));
}

function changed(): Error {
  return fault(
    "EAGAIN",
    "the directory had to be read again, and has changed; rewind or reopen it",
  );
}

class DenoPass implements Pass {
  readonly #driver: Driver;
  readonly #path: string;
  readonly #known: RawStats | undefined;
  /** What was read and not yet given out, the last first. */
  #batches: PartialBatch[] = [];
  /** Set while `Deno.readDir` has more. */
  #source: AsyncIterator<DenoDirEntry> | undefined;
  #held: DenoFile | undefined;
  /** What ends the pass, after the entries that it has. */
  #failure: unknown;
  /** The names with U+FFFD that were found to be real. */
  readonly #given = new Set<string>();
  #mangled = 0;
  /** How many entries `Deno.readDir` gave, and the last. */
  #streamed = 0;
  #lastName = "";

  constructor(driver: Driver, path: string, known: RawStats | undefined) {
    this.#known = known;
    this.#driver = driver;
    this.#path = path;
  }

  *begin(once: boolean, sync: boolean): Steps<void> {
    const Deno = host.Deno!;
    if (sync) yield* attempt(true, () => this.#readAll());
    else yield this.#start();
    if (once || this.#source || machine().os === "win32") return;
    this.#held = yield* attempt(
      sync,
      () => sync ? Deno.openSync(this.#path) : Deno.open(this.#path),
    );
  }

  #readAll(): void {
    for (let made = 1, counted = -1; made <= MOST_ATTEMPTS; made++) {
      const batches: PartialBatch[] = [];
      for (const entry of host.Deno!.readDirSync(this.#path)) add(batches, entry);
      const names = batches.map((batch) => batch.names);
      const count = names.reduce((sum, { length }) => sum + length, 0);
      this.#batches = batches.reverse();
      if (counted >= 0 && count >= counted) return;
      const stats = this.#known ?? runSync(orNothing(this.#driver.stat(this.#path, true, true)));
      if (!mayBeCut(names, stats)) return;
      try {
        // Without a helper, a second reading still finds a failure that does not repeat.
        counted = recount(this.#path) ?? [...host.Deno!.readDirSync(this.#path)].length;
        if (counted <= count) return;
      } catch (error) {
        // A directory that was removed just now has ended. EINTR is worth another try.
        const failure = hostFault(error);
        if (codeOf(failure) === "ENOENT") return;
        if (codeOf(failure) !== "EINTR") {
          this.#failure = failure;
          return;
        }
      }
      if (made === 10 && counted > count) break;
    }
    this.#failure = fault("EIO", "Deno.readDirSync keeps stopping short, and does not say why");
  }

  /** Reads ahead, because `Deno.readDir` opens late. */
  async #start(): Promise<void> {
    this.#source = host.Deno!.readDir(this.#path)[Symbol.asyncIterator]();
    await this.#fill();
    if (this.#failure !== undefined && this.#batches.length === 0) throw this.#failure;
  }

  async #fill(): Promise<void> {
    const goal = this.#streamed + BATCH_SIZE;
    for (let made = 1, skip = 0;; made++, skip = this.#streamed) {
      try {
        const source = this.#source!;
        for (; skip > 0; skip--) {
          const { done, value } = await source.next();
          if (done || (skip === 1 && value.name !== this.#lastName)) throw changed();
        }
        while (this.#streamed < goal) {
          const { done, value } = await source.next();
          if (done) {
            this.#source = undefined;
            return;
          }
          add(this.#batches, value);
          this.#streamed++;
          this.#lastName = value.name;
        }
        return;
      } catch (thrown) {
        await this.#stop();
        const error = hostFault(thrown);
        if (codeOf(error) !== "EINTR" || made === MOST_ATTEMPTS) {
          this.#failure = error;
          return;
        }
        // Deno's stream is dead after any error, so a new one is led to the same place.
        this.#source = host.Deno!.readDir(this.#path)[Symbol.asyncIterator]();
      }
    }
  }

  /** Goes on in a sync call where `Deno.readDir` left off. */
  #takeOver(): void {
    this.#stop();
    this.#readAll();
    // Streaming stops between batches.
    const last = this.#batches.splice(-this.#streamed / BATCH_SIZE)[0];
    if (last?.names[BATCH_SIZE - 1] === this.#lastName) return;
    this.#batches = [];
    this.#failure = changed();
  }

  async #stop(): Promise<void> {
    const source = this.#source;
    this.#source = undefined;
    try {
      await source?.return?.();
    } catch { /* an open that failed fails again here */ }
  }

  *read(sync: boolean): Steps<Batch | null> {
    if (this.#batches.length === 0 && this.#source) {
      if (sync) yield* attempt(true, () => this.#takeOver());
      else yield this.#fill();
    }
    const batch = this.#batches.pop();
    if (batch) yield* this.#dropMangled(batch, sync);
    const isOver = this.#batches.length === 0 && !this.#source;
    if (isOver && this.#mangled > 0) {
      this.#failure ??= fault(
        "EILSEQ",
        `${this.#mangled} of its names are ${inexpressible()}`,
      );
    }
    if (batch) return { ...batch, last: isOver && this.#failure === undefined };
    if (this.#failure !== undefined) throw this.#failure;
    return null;
  }

  // Deno puts U+FFFD for bytes that are not UTF-8. A name may also really hold it, once.
  *#dropMangled({ names, types }: PartialBatch, sync: boolean): Steps<void> {
    for (let i = names.length - 1; i >= 0; i--) {
      const name = names[i]!;
      if (!name.includes("\ufffd")) continue;
      try {
        if (this.#given.has(name)) throw fault("ENOENT");
        types[i] = (yield* this.#driver.stat(
          `${this.#path}${separator()}${name}`,
          false,
          sync,
        )).type;
        this.#given.add(name);
      } catch {
        this.#mangled++;
        names.splice(i, 1);
        types.splice(i, 1);
      }
    }
  }

  *close(sync: boolean): Steps<void> {
    this.#held?.close();
    if (!this.#source) return;
    const stopping = this.#stop();
    if (!sync) yield stopping;
  }
}
