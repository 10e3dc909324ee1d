// Turns the patterns of a glob into walks.

import { caught, Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import type { Entry } from "../core/entry.ts";
import { comparePaths } from "../core/path_order.ts";
import { namesOf, normalize, rootOf } from "../core/path_syntax.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { filtered } from "../stream/source.ts";
import type { Guide, RuleFileListener } from "../walk/guide.ts";
import type { Settings } from "../walk/options.ts";
import { type Base, locate } from "../walk/relative_path.ts";
import { findRoot, rootFrom } from "../walk/root.ts";
import { isPast, resumed } from "../walk/start_after.ts";
import { Traversal } from "../walk/traversal.ts";
import { NONE } from "./automaton.ts";
import type { Listeners } from "./git/files.ts";
import { type Context, GlobGuide } from "./glob_guide.ts";
import type { Pattern } from "./patterns.ts";
import type { Query } from "./query.ts";
import { isOutOfSight, planOf, UNSEEN_DIRECTORY } from "./look_ups.ts";
import { Repeats } from "./repeats.ts";
import { allowanceForRules } from "./rule_reader.ts";
import { RuleSet } from "./rule_set.ts";
import { Scope } from "./scope.ts";
import { StoredNames } from "./stored_names.ts";
import { byStart, inAnyCase, pathOf, spellingOf, type Start } from "./starts.ts";
import { State } from "./state.ts";

/** What a watcher adds to one walk of a glob. */
export interface Observer {
  /** Hears of the files that the rules above the start depend on. */
  readonly onRuleFile: RuleFileListener;
  /** Gives the guide to use at the start. */
  around(guide: Guide): Guide;
}

/** One of the walks that make up a glob. It can be run once. */
export interface Walk extends Base {
  /** What goes before a name in its relative paths. */
  readonly prefix: string;
  /** Whether another walk can come to the same files. Each then yields those that are new. */
  readonly overlaps: boolean;
  /** Whether its patterns match a relative path, whatever is on the disk. */
  matches(relativePath: string): boolean;
  /** Yields runs of entries, which with `startAfter` are those that follow it by `comparePaths`. */
  run(startAfter?: string, observer?: Observer): Steps<void>;
}

/** What the walks of a glob may have in common. */
type Shared = Pick<Context, "io" | "reader" | "storedNames">;

export class Search {
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #query: Query;
  readonly #storedNames: StoredNames;
  /** How a start was first typed, by its stored spelling. Its matches keep the typed one. */
  readonly #typed = new Map<string, Start>();

  constructor(io: Io, query: Query, settings: Settings) {
    this.#io = io;
    this.#settings = settings;
    this.#query = query;
    this.#storedNames = new StoredNames(io);
  }

  *run(): Steps<void> {
    const io = this.#io;
    const { startAfter } = this.#settings;
    const shared: Shared = {
      io,
      reader: this.#query.readerFor(io),
      storedNames: this.#storedNames,
    };
    const walks = yield* this.walks(shared);
    if (startAfter !== undefined) return yield* resumeWalks(walks, startAfter);
    for (const walk of walks) yield* walk.run();
  }

  /** Without `shared`, the walks can run side by side, and each reads all the rules for itself. */
  *walks(shared?: Shared): Steps<Walk[]> {
    const io = this.#io;
    const query = this.#query;
    io.anchor.pin(query.cwd);
    const groups = byStart(yield* this.#place(), this.#settings);
    const isOutside = groups.some(([{ root }]) => root !== "");
    const storedCwd = isOutside && query.hasIgnore ? yield* this.#storedCwd() : undefined;
    const ignore = query.ignoreFor(io, storedCwd);
    const starts = groups.map(([start]) => start);
    const repeats = starts.length > 1
      ? yield* Repeats.of(io, query.cwd, starts, query.patterns)
      : undefined;
    return groups.map(([stored, patterns]): Walk => {
      const start = this.#typed.get(spellingOf(stored)) ?? stored;
      const prefix = spellingOf(start);
      const path = query.pathOf(start, io.backend);
      const relativePath = start.names.length > 0 ? prefix.slice(0, -1) : prefix || ".";
      const place: Base & { prefix: string } = { path, relativePath, prefix };
      const isNew = repeats?.testFor(stored);
      const run: Walk["run"] = (startAfter, observer) => {
        const own = shared ?? this.#unshared(place, observer);
        const context: Context = { ...own, ignore, start, allowance: allowanceForRules() };
        const walk = this.#walk(context, place, stored, patterns, startAfter, observer);
        return isNew ? filtered(walk, isNew) : walk;
      };
      const matches = (path: string): boolean => this.#matches(patterns, prefix, path);
      return { ...place, overlaps: isNew !== undefined, matches, run };
    });
  }

  #unshared(start: Base, observer: Observer | undefined): Shared {
    const { anchor, sync, signal } = this.#io;
    const io = new Io(anchor, sync, signal);
    const report = (error: DirError): void => this.#report(error, start.relativePath);
    const listeners: Listeners = {
      report,
      notify: this.#query.notify,
      onRuleFile: observer?.onRuleFile,
    };
    const reader = this.#query.readerFor(io, undefined, listeners);
    return { io, reader, storedNames: new StoredNames(io) };
  }

  /** For a failure before a walk has begun. `gap` is as in `Settings.onGap`. */
  #report(error: DirError, gap: string): void {
    this.#settings.onGap?.(gap, error);
    this.#query.report(error);
  }

  #matches(patterns: Pattern[], prefix: string, relativePath: string): boolean {
    let { state, isMatch } = this.#query.begin(patterns, prefix === "");
    if (`${relativePath}/` === prefix || relativePath === (prefix || ".")) return isMatch;
    const names = relativePath.slice(prefix.length).split("/");
    if (!relativePath.startsWith(prefix) || names[0] === "") return false;
    for (const name of names.slice(0, -1)) {
      state = state.step(name, name === ".." ? "literals" : "any");
    }
    return state.rank(names.at(-1)!, true) !== NONE;
  }

  /** Gives each pattern its starts, as they are stored wherever that can matter. */
  *#place(): Steps<[Start, Pattern][]> {
    const { patterns } = this.#query;
    const placed: [Start, Pattern][] = [];
    const known = new Map<string, Start[]>();
    for (const pattern of patterns) {
      const start = this.#query.startOf(pattern);
      const key = spellingOf(start);
      if (!known.has(key)) known.set(key, yield* this.#spellingsOf(start));
      for (const each of known.get(key)!) placed.push([each, pattern]);
    }
    return placed;
  }

  *#spellingsOf(start: Start): Steps<Start[]> {
    const { patterns, dialect, cwd, hasRules, hasIgnore, takesStartsAsTyped } = this.#query;
    if (dialect.folds && !takesStartsAsTyped) {
      return yield* inAnyCase(this.#io, start, cwd, dialect, (error) => this.#report(error, "."));
    }
    const matters = hasRules || (!takesStartsAsTyped && (hasIgnore || patterns.length > 1));
    return [matters ? yield* this.#stored(start) : start];
  }

  *#stored(start: Start): Steps<Start> {
    const stored = yield* caught(this.#storedNames.storedStart(start, this.#query.cwd));
    if (stored instanceof DirError) {
      this.#report(stored, ".");
      return start;
    }
    if (!this.#typed.has(spellingOf(stored))) this.#typed.set(spellingOf(stored), start);
    return stored;
  }

  *#storedCwd(): Steps<string> {
    const { anchor, backend } = this.#io;
    const cwd = normalize(anchor.resolve(this.#query.cwd), backend);
    const root = rootOf(cwd, backend).replaceAll("\\", "/");
    if (root === "") return cwd;
    const typed = { root, names: namesOf(cwd, backend) };
    const stored = yield* caught(this.#storedNames.storedStart(typed, cwd));
    return stored instanceof DirError ? cwd : pathOf(stored, cwd, backend);
  }

  /** Undefined if the start is left out, in either spelling. */
  *#scopeAt(
    { start, ignore, reader, allowance }: Context,
    stored: Start,
    state: State,
  ): Steps<Scope | undefined> {
    let ignored: State | undefined;
    for (const spelling of spellingOf(stored) === spellingOf(start) ? [start] : [stored, start]) {
      const found = ignore?.at(spelling);
      if (found && !(found instanceof State)) return undefined;
      ignored = ignored?.with(found!.nodes) ?? found;
    }
    const rules = reader &&
      (yield* reader.above(this.#query.pathOf(stored, this.#io.backend), allowance));
    return rules && !(rules instanceof RuleSet) ? undefined : new Scope(state, ignored, rules);
  }

  *#walk(
    context: Context,
    place: Pick<Walk, "path" | "relativePath" | "prefix">,
    stored: Start,
    patterns: Pattern[],
    startAfter: string | undefined,
    observer: Observer | undefined,
  ): Steps<void> {
    const query = this.#query;
    const { io, start } = context;
    const { path, relativePath, prefix } = place;
    if (startAfter !== undefined && isPast(startAfter, relativePath, prefix)) return;
    let root = yield* caught(findRoot(io, path, this.#settings, relativePath));
    const { state, isMatch } = query.begin(patterns, prefix === "");
    const isOnlyPassed = !isMatch && planOf(state).listing !== "needed" &&
      !this.#settings.sameFileSystem;
    if (root instanceof DirError && isOnlyPassed && isOutOfSight(io, root)) {
      root = rootFrom(io, path, UNSEEN_DIRECTORY, this.#settings, relativePath);
    }
    if (!(root instanceof DirError || root.entry.isDirectory || root.entry.isSymlink)) {
      root = new DirError("ENOTDIR", { syscall: "opendir", path });
    }
    if (root instanceof DirError) {
      locate(root, place, io.backend);
      // A pattern that leads nowhere matches nothing, while a missing cwd is a mistake.
      if (prefix === "" && query.needsCwd) throw root;
      return isMissing(root) ? undefined : this.#report(root, relativePath);
    }
    const scope = yield* this.#scopeAt(context, stored, state);
    if (!scope) return;
    const own = new GlobGuide(context, scope, true);
    const above = query.pathsPassed(io.backend);
    const [top, guide] = resumed(
      startAfter,
      { ...root, prefix, isMatch, above, mayBePruned: !isCwdOrAbove(start) },
      observer?.around(own) ?? own,
    );
    yield* new Traversal(io, top, this.#settings, guide).run();
  }
}

/** Runs what would have followed a path: the rest of the walk that yields it, and the later walks. */
function* resumeWalks(walks: readonly Walk[], startAfter: string): Steps<void> {
  const own = walks.findIndex((walk) => walk.matches(startAfter));
  const follows = ({ relativePath }: Entry): boolean => comparePaths(relativePath, startAfter) > 0;
  for (const [index, walk] of walks.entries()) {
    if (own >= 0 && index > own) yield* walk.run();
    // The later walks leave out what these have come to, so these must come to all of it.
    else if (walk.overlaps) yield* filtered<Entry>(walk.run(), (it) => index >= own && follows(it));
    else if (index >= own) yield* walk.run(startAfter);
  }
}

/** Such a start has no name of its own, and would pass for a hidden directory. */
function isCwdOrAbove({ root, names }: Start): boolean {
  return root === "" && names.every((name) => name === "..");
}
