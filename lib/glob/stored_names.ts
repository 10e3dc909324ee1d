// Finds how a name that was typed is stored, on a disk that ignores case or normalisation.
//
// One look-up in another spelling shows that a device heeds the difference, and nothing more is
// asked of it. On any other, only a listing tells.

import { mayRead } from "../backends/host/environment.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { NOT_ASCII } from "../core/names.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import { isMissing, namesIn } from "../core/vanished.ts";
import { retryOnShortage } from "../walk/budget.ts";
import { loosest } from "./dialect.ts";
import { pathOf, type Start } from "./starts.ts";

function inOtherCase(name: string): string {
  const upper = name.replace(/[a-z]/g, (letter) => letter.toUpperCase());
  return [upper, name.toLowerCase(), name.toUpperCase()].find((it) => it !== name) ?? name;
}

function inOtherForm(name: string): string {
  if (!NOT_ASCII.test(name)) return name;
  return name.normalize() === name ? name.normalize("NFD") : name.normalize();
}

/** A look-up of a name in another spelling. */
interface Probe {
  readonly directory: string;
  readonly name: string;
  readonly isThere: boolean;
  /** Where to note what it shows. */
  readonly ignores: Map<bigint, boolean>;
}

export class StoredNames {
  readonly #io: Io;
  /** For each kind of other spelling, whether a device takes it for the same name. */
  readonly #kinds = [inOtherCase, inOtherForm]
    .map((respell) => ({ respell, ignores: new Map<bigint, boolean>() }));
  /** To learn from it takes two more stats, which a call with one name need not make. */
  #lastProbe: Probe | undefined;

  constructor(io: Io) {
    this.#io = io;
  }

  *#learnFrom({ directory, name, isThere, ignores }: Probe): Steps<void> {
    const io = this.#io;
    this.#lastProbe = undefined;
    // The name of a mount point lies on another device than what it leads to.
    const holder = yield* orNothing(io.stat(directory, true));
    if (!holder) return;
    const path = prefixOf(directory, io.backend) + name;
    if (isThere || (yield* orNothing(io.stat(path, false)))) ignores.set(holder.dev, isThere);
  }

  *#mayDiffer(directory: string, name: string, device: bigint): Steps<boolean> {
    const io = this.#io;
    if (this.#lastProbe) yield* this.#learnFrom(this.#lastProbe);
    for (const { respell, ignores } of this.#kinds) {
      const other = ignores.get(device) === false ? name : respell(name);
      if (other === name) continue;
      if (ignores.get(device)) return true;
      const found = yield* caught(io.stat(prefixOf(directory, io.backend) + other, false));
      const isThere = !(found instanceof DirError);
      if (isThere || isMissing(found)) this.#lastProbe = { directory, name, isThere, ignores };
      if (isThere) return true;
    }
    return false;
  }

  /** For a name on a device. It stays as typed if its directory may not be listed. */
  *stored(directory: string, name: string, device: bigint): Steps<string> {
    const io = this.#io;
    if (!(yield* this.#mayDiffer(directory, name, device))) return name;
    const key = loosest(name);
    const list = (): Steps<string[]> => namesIn(io, directory, (it) => loosest(it) === key);
    const names = yield* caught(retryOnShortage(io, list));
    if (!(names instanceof DirError)) return names.includes(name) ? name : names[0] ?? name;
    if (isMissing(names) || names.code === "EACCES" || names.code === "EPERM") return name;
    throw names;
  }

  /** The same for each name of a start, as far as the runtime lets its parents be read. */
  *storedStart({ root, names }: Start, cwd: string): Steps<Start> {
    const io = this.#io;
    const stored: string[] = [];
    for (const name of names) {
      const parent = pathOf({ root, names: stored }, cwd, io.backend);
      io.anchor.pin(parent);
      const stats = name !== ".." && mayRead(io.anchor.resolve(parent))
        ? yield* orNothing(io.stat(parent, true))
        : undefined;
      stored.push(stats ? yield* this.stored(parent, name, stats.dev) : name);
    }
    return { root, names: stored };
  }
}
