// The arguments of `watch` or `changesSince`: checked, parsed and copied.

import { abortable } from "../backends/host/event_loop.ts";
import { mayRead } from "../backends/host/environment.ts";
import { refusePromise } from "../core/arguments.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { isWindows, resolve } from "../core/path_syntax.ts";
import { isPromise, type Steps } from "../core/steps.ts";
import { GLOBSTAR, type Segment } from "../glob/automaton.ts";
import { type GlobOptions, PATTERN_KEYS } from "../glob/options.ts";
import { nameOf, type Pattern } from "../glob/patterns.ts";
import { Query } from "../glob/query.ts";
import { type Settings, settingsOf, WALK_KEYS } from "../walk/options.ts";
import { locate } from "../walk/relative_path.ts";
import type { ChangedEntry, ChangeOptions } from "./options.ts";

export const CHANGE_KEYS: readonly string[] = /* @__PURE__ */ WALK_KEYS.concat(
  PATTERN_KEYS,
  "compareBy",
);

/** Throws if one of some options of glob is set. */
export function refuseOptions(call: string, options: object, keys: readonly string[]): void {
  const given = keys.find((key) => (options as Record<string, unknown>)[key] !== undefined);
  if (given) throw new TypeError(`${call} has an order of its own, and takes no ${given}`);
}

/** Whether a pattern takes every name below its base, as `src/**` does. */
function takesAll({ segments, endsInSlash }: Pattern): boolean {
  const wild = segments.slice(segments.findIndex((it) => nameOf(it) === undefined));
  const takesAny = (it: Segment): boolean =>
    it === GLOBSTAR || (typeof it === "object" && it[0]!.key === "*");
  return !endsInSlash && wild.every(takesAny);
}

export class Request {
  readonly io: Io;
  readonly settings: Settings;
  readonly query: Query;
  readonly comparesCtime: boolean;
  readonly filter: ChangeOptions["filter"];

  /** `own` has the options of glob that the call sets itself. */
  constructor(
    io: Io,
    patterns: string | readonly string[],
    given: ChangeOptions,
    own: GlobOptions,
  ) {
    const { compareBy = "ctime", filter } = given;
    if (compareBy !== "ctime" && compareBy !== "mtime") {
      throw new TypeError(`compareBy must be "ctime" or "mtime", not ${JSON.stringify(compareBy)}`);
    }
    // Options may be inherited, which a spread would lose.
    const options: GlobOptions = Object.setPrototypeOf({ ...own, stats: true }, given);
    this.io = io;
    const settings = settingsOf(options, io.backend, true);
    this.query = new Query(patterns, options, io.backend, settings.errors?.call);
    const yieldsMost = settings.startAfter === undefined && this.query.patterns.every(takesAll);
    this.settings = { ...settings, yieldsMost };
    this.comparesCtime = compareBy === "ctime";
    this.filter = filter;
  }

  /** Throws unless `cwd` is there. Without it, every file would seem to have been removed. */
  *expectCwd(): Steps<void> {
    const { io, query: { cwd: path } } = this;
    const failure = yield* caught(this.#checkCwd(path));
    if (failure) throw locate(failure, { path, relativePath: "." }, io.backend);
  }

  *#checkCwd(path: string): Steps<undefined> {
    const { io, query } = this;
    io.begin(path, "stat");
    // A glob can go through a directory that the runtime does not let it see.
    if (!mayRead(io.anchor.resolve(query.cwd))) return;
    const { type } = yield* io.stat(path, true);
    if (type !== "directory") throw new DirError("ENOTDIR", { syscall: "opendir", path });
  }

  /** Whether `filter` lets an entry through. */
  *passes(entry: ChangedEntry): Steps<boolean> {
    const { filter, io: { sync, signal } } = this;
    const verdict = sync ? refusePromise("filter", filter!(entry)) : filter!(entry);
    return Boolean(
      isPromise(verdict) ? yield abortable(Promise.resolve(verdict), signal) : verdict,
    );
  }

  /** The `path` that an entry with some relative path has. */
  pathOf(relativePath: string): string {
    const { io: { backend }, query: { cwd } } = this;
    if (relativePath === ".") return cwd;
    const spelled = isWindows(backend) ? relativePath.replaceAll("/", "\\") : relativePath;
    return resolve(cwd, spelled, backend);
  }
}
