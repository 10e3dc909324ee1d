// Tells an entry that was deleted after it was listed from one that cannot be reached by its name.
// Both give ENOENT. The first is no failure; to pass over the second would lose entries in silence.

import type { EntryType } from "./backend.ts";
import { caught, type Io } from "./backend_calls.ts";
import { DirError, leadsNowhere } from "./dir_error.ts";
import { orNothing, type Steps } from "./steps.ts";

/** How many failures wait for one more reading of their directories. */
const MOST_MISSED = 10_000;
/** A name that is made and deleted over and over may be listed and missed a few times in a row. */
const ROUNDS = 3;

/** Whether a failure says that a name leads nowhere, or no longer to a directory. */
export function isMissing(error: DirError): boolean {
  return error.syscall !== "readdir" && leadsNowhere(error);
}

/** The failure for a directory that the walk began, and that is no longer at its path. */
export function movedError(path: string): DirError {
  const detail = "the directory that the walk began is no longer at this path";
  return new DirError("ESTALE", { syscall: "opendir", path, detail });
}

/** Entries that were listed and then missed. */
export class MissedEntries {
  /** By directory and name. */
  readonly #failures = new Map<string, Map<string, DirError>>();
  count = 0;
  /** How many of the earlier ones had been deleted. */
  deleted = 0;

  add(directory: string, name: string, failure: DirError): void {
    const failures = this.#failures.get(directory) ?? new Map<string, DirError>();
    this.#failures.set(directory, failures.set(name, failure));
    this.count++;
  }

  get isFull(): boolean {
    return this.count >= MOST_MISSED;
  }

  /** Gives the failures of those that were not deleted, and forgets all. */
  *confirm(io: Io): Steps<DirError[]> {
    const confirmed: DirError[] = [];
    for (const [path, failures] of this.#failures) {
      const before = yield* orNothing(io.stat(path, true));
      let names = before ? [...failures.keys()] : [];
      for (let round = 0; round < ROUNDS && names.length > 0; round++) {
        const wanted = new Set(names);
        const listed = yield* orNothing(namesIn(io, path, (name) => wanted.has(name)));
        names = [];
        for (const name of listed ?? []) {
          if (yield* failsAgain(io, failures.get(name)!)) names.push(name);
        }
      }
      const after = names.length > 0 ? yield* orNothing(io.stat(path, true)) : undefined;
      if (!after || !Object.is(after.mtimeMs, before!.mtimeMs)) continue;
      for (const name of names) {
        const { code, syscall, path, cause } = failures.get(name)!;
        const detail = "its directory still lists it";
        confirmed.push(new DirError(code, { syscall, path, detail, cause }));
      }
    }
    this.#failures.clear();
    this.deleted += this.count - confirmed.length;
    this.count = 0;
    return confirmed;
  }
}

/** Those names in a directory that pass a test. */
export function* namesIn(
  io: Io,
  path: string,
  isWanted: (name: string, type: EntryType) => boolean,
): Steps<string[]> {
  const dir = { path, handle: yield* io.open(path, true) };
  const found: string[] = [];
  try {
    for (let batch; (batch = yield* io.read(dir));) {
      const { names, types } = batch;
      for (const [i, name] of names.entries()) if (isWanted(name, types[i]!)) found.push(name);
      if (batch.last) break;
    }
  } finally {
    yield* io.discard(dir);
  }
  return found;
}

function* failsAgain(io: Io, { path, syscall }: DirError): Steps<boolean> {
  const stats = yield* caught(io.stat(path, false));
  if (stats instanceof DirError) return isMissing(stats);
  if (syscall !== "opendir" || stats.type !== "directory") return false;
  const handle = yield* caught(io.open(path, true));
  if (handle instanceof DirError) return isMissing(handle);
  yield* io.discard({ path, handle });
  return false;
}
