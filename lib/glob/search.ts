// Turns the patterns of a glob into walks.

import { expectKeys, expectType } from "../core/arguments.ts";
import { caught, type Io } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { pathText } from "../core/path.ts";
import type { Steps } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { type Settings, settingsOf } from "../walk/options.ts";
import { findRoot } from "../walk/root.ts";
import { Traversal } from "../walk/traversal.ts";
import { Node, State } from "./automaton.ts";
import { Gitignore } from "./git/gitignore.ts";
import { type Context, GlobGuide, isNew } from "./glob_guide.ts";
import { Ignore } from "./ignore.ts";
import type { GlobOptions } from "./options.ts";
import { parsePatterns, type Pattern, patternList } from "./patterns.ts";
import { byStart, inAnyCase, pathOf, spellingOf, type Start, startOf } from "./starts.ts";

const NEGATED = /^!(?!\()/;

function checkGlobOptions(options: GlobOptions): void {
  const { dot, caseSensitive, gitignore } = options;
  expectType("dot", dot, "boolean");
  expectType("caseSensitive", caseSensitive, "boolean");
  if (typeof gitignore !== "object" || gitignore === null || Array.isArray(gitignore)) {
    return expectType("gitignore", gitignore, "boolean");
  }
  expectKeys(gitignore, ["global"]);
  expectType("gitignore.global", gitignore.global, "boolean");
}

export class Search {
  readonly #io: Io;
  readonly #options: GlobOptions;
  readonly #settings: Settings;
  readonly #cwd: string;
  readonly #patterns: Pattern[];
  readonly #ignored: Pattern[];

  constructor(io: Io, patterns: string | readonly string[], options: GlobOptions) {
    this.#settings = settingsOf(options, io.backend, true);
    checkGlobOptions(options);
    const all = patternList("A pattern", patterns);
    const negated = all.filter((pattern) => NEGATED.test(pattern)).map((pattern) =>
      pattern.slice(1)
    );
    this.#io = io;
    this.#options = { ...options };
    this.#cwd = pathText(options.cwd ?? ".", io.backend);
    this.#patterns = parsePatterns(all.filter((pattern) => !NEGATED.test(pattern)), io.backend);
    this.#ignored = parsePatterns(
      [...patternList("ignore", options.ignore ?? []), ...negated],
      io.backend,
    );
  }

  *run(): Steps<void> {
    const io = this.#io;
    const cwd = this.#cwd;
    const { caseSensitive = true, gitignore, onError } = this.#options;
    const report = onError ?? rethrow;
    io.anchor.pin(cwd);
    const placed: [Start, Pattern][] = [];
    const spellings = new Map<string, Start[]>();
    for (const pattern of this.#patterns) {
      const start = startOf(pattern);
      const key = spellingOf(start);
      if (!spellings.has(key)) {
        spellings.set(key, caseSensitive ? [start] : yield* inAnyCase(io, start, cwd, report));
      }
      for (const each of spellings.get(key)!) placed.push([each, pattern]);
    }
    const groups = byStart(placed);
    const shared = {
      ignore: this.#ignored.length > 0
        ? new Ignore(this.#ignored, !caseSensitive, io.anchor.resolve(cwd), io.backend)
        : undefined,
      git: gitignore
        ? new Gitignore(io, gitignore !== true && gitignore.global === true, report, onError)
        : undefined,
      seen: groups.length > 1 ? new Set<string>() : undefined,
    };
    for (const [start, patterns] of groups) yield* this.#walk({ io, start, ...shared }, patterns);
  }

  *#walk(context: Context, patterns: Pattern[]): Steps<void> {
    const io = this.#io;
    const { start } = context;
    const { dot = false, caseSensitive = true } = this.#options;
    const prefix = spellingOf(start);
    const path = pathOf(start, this.#cwd, io.backend);
    const relativePath = start.names.length > 0 ? prefix.slice(0, -1) : prefix || ".";
    let root = yield* caught(findRoot(io, path, this.#settings, relativePath));
    if (!(root instanceof DirError || root.entry.isDirectory || root.entry.isSymlink)) {
      root = new DirError("ENOTDIR", { syscall: "opendir", path });
    }
    if (root instanceof DirError) {
      // A pattern that leads nowhere matches nothing, while a missing cwd is a mistake.
      if (prefix === "") throw root;
      return isMissing(root) ? undefined : (this.#options.onError ?? rethrow)(root);
    }
    const ignore = context.ignore?.at(start);
    const rules = context.git && (yield* context.git.above(path));
    if ((context.ignore && !ignore) || rules === null) return;

    const dialect = { dot, folds: !caseSensitive };
    const top = new Node();
    for (const { segments, onlyDirectories } of patterns) {
      top.add(segments, onlyDirectories, 0, dialect);
    }
    // As in bash, `**` alone leaves out the directory that it starts in.
    const isMatch = prefix === ""
      ? patterns.some(({ segments }) => segments.length === 0)
      : top.directoryRank >= 0;
    const guide = new GlobGuide(context, prefix, new State([top], dialect), ignore, rules, true);
    const place = {
      ...root,
      prefix,
      isMatch: isMatch && isNew(relativePath, context),
      mayBePruned: !isCwdOrAbove(start),
    };
    yield* new Traversal(io, place, this.#settings).run(guide);
  }
}

/** Such a start has no name of its own, and would pass for a hidden directory. */
function isCwdOrAbove({ root, names }: Start): boolean {
  return root === "" && names.every((name) => name === "..");
}

function rethrow(error: DirError): never {
  throw error;
}
