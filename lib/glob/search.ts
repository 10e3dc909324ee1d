// Turns the patterns of a glob into walks.

import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { namesOf, normalize, rootOf } from "../core/path_syntax.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import { filtered } from "../stream/source.ts";
import { handled } from "../walk/error_handler.ts";
import { type Settings, settingsOf } from "../walk/options.ts";
import { findRoot, rootFrom } from "../walk/root.ts";
import { Traversal } from "../walk/traversal.ts";
import { type Context, GlobGuide } from "./glob_guide.ts";
import type { GlobOptions } from "./options.ts";
import type { Pattern } from "./patterns.ts";
import { Query } from "./query.ts";
import { isOutOfSight, planOf, UNSEEN_DIRECTORY } from "./look_ups.ts";
import { Repeats } from "./repeats.ts";
import { allowanceForRules } from "./rule_reader.ts";
import { RuleSet } from "./rule_set.ts";
import { Scope } from "./scope.ts";
import { StoredNames } from "./stored_names.ts";
import { byStart, inAnyCase, pathOf, spellingOf, type Start } from "./starts.ts";
import { State } from "./state.ts";

export class Search {
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #query: Query;
  readonly #storedNames: StoredNames;
  /** How a start was first typed, by its stored spelling. Its matches keep the typed one. */
  readonly #typed = new Map<string, Start>();

  constructor(io: Io, patterns: string | readonly string[], options: GlobOptions) {
    this.#io = io;
    this.#settings = settingsOf(options, io.backend, true);
    this.#query = new Query(patterns, options, io.backend, this.#settings.errors?.call);
    this.#storedNames = new StoredNames(io);
  }

  run(): Steps<void> {
    return handled(this.#walkAll(), this.#settings.errors, this.#io);
  }

  *#walkAll(): Steps<void> {
    const io = this.#io;
    const query = this.#query;
    io.anchor.pin(query.cwd);
    const reader = query.readerFor(io);
    const groups = byStart(
      yield* this.#place(reader !== undefined || query.hasIgnore),
      this.#settings,
    );
    const isOutside = groups.some(([{ root }]) => root !== "");
    const shared = {
      io,
      reader,
      storedNames: this.#storedNames,
      ignore: query.ignoreFor(
        io,
        isOutside && query.hasIgnore ? yield* this.#storedCwd() : undefined,
      ),
    };
    const starts = groups.map(([start]) => start);
    const repeats = starts.length > 1
      ? yield* Repeats.of(io, query.cwd, starts, query.patterns)
      : undefined;
    for (const [stored, patterns] of groups) {
      const start = this.#typed.get(spellingOf(stored)) ?? stored;
      const context = { ...shared, start, allowance: allowanceForRules() };
      const walk = this.#walk(context, stored, patterns);
      const isNew = repeats?.testFor(stored);
      yield* isNew ? filtered(walk, isNew) : walk;
    }
  }

  /** Gives each pattern its starts, as they are stored wherever that can matter. */
  *#place(hasRules: boolean): Steps<[Start, Pattern][]> {
    const { patterns, dialect, cwd, report } = this.#query;
    const placed: [Start, Pattern][] = [];
    const known = new Map<string, Start[]>();
    for (const pattern of patterns) {
      const start = this.#query.startOf(pattern);
      const key = spellingOf(start);
      if (!known.has(key)) {
        const starts = dialect.folds
          ? yield* inAnyCase(this.#io, start, cwd, dialect, report)
          : [hasRules || patterns.length > 1 ? yield* this.#stored(start) : start];
        known.set(key, starts);
      }
      for (const each of known.get(key)!) placed.push([each, pattern]);
    }
    return placed;
  }

  *#stored(start: Start): Steps<Start> {
    const stored = yield* caught(this.#storedNames.storedStart(start, this.#query.cwd));
    if (stored instanceof DirError) {
      this.#query.report(stored);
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
      (yield* reader.above(pathOf(stored, this.#query.cwd, this.#io.backend), allowance));
    return rules && !(rules instanceof RuleSet) ? undefined : new Scope(state, ignored, rules);
  }

  *#walk(context: Context, stored: Start, patterns: Pattern[]): Steps<void> {
    const io = this.#io;
    const query = this.#query;
    const { start } = context;
    const prefix = spellingOf(start);
    const path = pathOf(start, query.cwd, io.backend);
    const relativePath = start.names.length > 0 ? prefix.slice(0, -1) : prefix || ".";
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
      // A pattern that leads nowhere matches nothing, while a missing cwd is a mistake.
      if (prefix === "") throw root;
      return isMissing(root) ? undefined : query.report(root);
    }
    const scope = yield* this.#scopeAt(context, stored, state);
    if (!scope) return;
    const place = {
      ...root,
      prefix,
      isMatch,
      mayBePruned: !isCwdOrAbove(start),
    };
    yield* new Traversal(io, place, this.#settings, new GlobGuide(context, scope, true)).run();
  }
}

/** Such a start has no name of its own, and would pass for a hidden directory. */
function isCwdOrAbove({ root, names }: Start): boolean {
  return root === "" && names.every((name) => name === "..");
}
