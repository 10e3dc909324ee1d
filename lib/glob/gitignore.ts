// Applies .gitignore files as git does: the deepest file with a matching rule decides.

import ignore, { type Ignore } from "ignore";
import type { Io } from "../core/backend_calls.ts";
import type { DirError } from "../core/dir_error.ts";
import { decodePath } from "../core/names.ts";
import { prefixOf } from "../core/path.ts";
import type { Steps } from "../core/twins.ts";
import { isVanished } from "../walk/reader.ts";
import { ancestorsInRepository } from "./repository.ts";

/** `ignore` remembers every answer, so a rule set is copied afresh after so many. */
const MOST_ANSWERS = 2000;

function compile(...sources: (Ignore | string)[]): Ignore {
  const rules = ignore({ ignorecase: false, allowRelativePaths: true });
  for (const source of sources) rules.add(source);
  return rules;
}

/** The rules of one file. Paths here start at the top of the repository. */
class Level {
  /** The length of the path of the file's directory, with its slash. */
  readonly #start: number;
  #rules: Ignore;
  #answers = 0;

  constructor(start: number, rules: Ignore) {
    this.#start = start;
    this.#rules = rules;
  }

  /** Whether the path is ignored, or undefined if no rule speaks of it. */
  verdict(path: string): boolean | undefined {
    if (++this.#answers % MOST_ANSWERS === 0) this.#rules = compile(this.#rules);
    const { ignored, unignored } = this.#rules.test(path.slice(this.#start));
    return ignored || (unignored ? false : undefined);
  }

  /** These rules for use inside a directory that they ignore and a deeper file brings back. */
  pardoning(directory: string): Level {
    const depth = directory.slice(this.#start).split("/").length - 1;
    return new Level(this.#start, compile(this.#rules, `!${"/*".repeat(depth)}/`));
  }
}

export class Gitignore {
  readonly #io: Io;
  readonly #report: (error: DirError) => void;
  /** The levels in force, the deepest first, for each directory where they change. */
  readonly #scopes = new Map<string, Level[]>();
  /** The path from the top of the repository to the root of the walk. */
  #lead = "";

  constructor(io: Io, report: (error: DirError) => void) {
    this.#io = io;
    this.#report = report;
  }

  /** Reads the rules that reach the root of a walk from above. False if they ignore it. */
  *begin(root: string): Steps<boolean> {
    for (const { path, child } of yield* ancestorsInRepository(this.#io, root)) {
      yield* this.enter(path, "", undefined);
      if (this.ignores(child, child, true)) return false;
      this.#lead += `${child}/`;
    }
    return true;
  }

  /** Reads a directory's rules. `relative` is empty or ends in a slash. */
  *enter(path: string, relative: string, names: readonly string[] | undefined): Steps<void> {
    const key = this.#lead + relative;
    const inherited = this.#levelsIn(key);
    const prefix = prefixOf(path, this.#io.backend);
    let levels = inherited.map((level) => level.verdict(key) ? level.pardoning(key) : level);
    const add = (text: string | undefined): void => {
      if (text) levels.unshift(new Level(key.length, compile(text)));
    };
    if ((names?.includes(".git") ?? true) && (yield* this.#typeOf(`${prefix}.git`))) {
      // Another repository starts here, and the rules from above do not reach into it.
      levels = [];
      add(yield* this.#read(`${prefix}.git/info/exclude`));
    }
    if (names?.includes(".gitignore") ?? true) add(yield* this.#read(`${prefix}.gitignore`));
    if (levels.length !== inherited.length || levels.some((level, i) => level !== inherited[i])) {
      this.#scopes.set(key, levels);
    }
  }

  ignores(relative: string, name: string, isDirectory: boolean): boolean {
    if (name === ".git") return true;
    const path = this.#lead + relative;
    for (const level of this.#levelsIn(path.slice(0, -name.length))) {
      const verdict = level.verdict(isDirectory ? `${path}/` : path);
      if (verdict !== undefined) return verdict;
    }
    return false;
  }

  #levelsIn(directory: string): Level[] {
    for (let key = directory;; key = key.slice(0, key.lastIndexOf("/", key.length - 2) + 1)) {
      const levels = this.#scopes.get(key);
      if (levels || key === "") return levels ?? [];
    }
  }

  *#typeOf(path: string): Steps<string | undefined> {
    return (yield* this.#tolerate(this.#io.stat(path, false)))?.type;
  }

  /** As in git, a link is not followed, and a byte-order mark is skipped. */
  *#read(path: string): Steps<string | undefined> {
    if ((yield* this.#typeOf(path)) !== "file") return undefined;
    const bytes = yield* this.#tolerate(this.#io.readFile(path));
    return bytes && `${decodePath(bytes).replace(/^\ufeff/, "")}\n`;
  }

  *#tolerate<T>(steps: Steps<T>): Steps<T | undefined> {
    try {
      return yield* steps;
    } catch (error) {
      if (!isVanished(error as DirError)) this.#report(error as DirError);
      return undefined;
    }
  }
}
