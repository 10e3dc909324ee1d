// Finds the ignore rules that hold in a directory. From the weakest up, they are those of the
// global file, of the repository's info/exclude, and of each .gitignore from its top down.

import type { Io } from "../../core/backend_calls.ts";
import { DirError } from "../../core/dir_error.ts";
import type { Steps } from "../../core/twins.ts";
import { State } from "../automaton.ts";
import { excludesFile } from "./config.ts";
import { GitFiles } from "./files.ts";
import { ancestorsInRepository, type GitDirectories, repositoryAt } from "./repository.ts";
import { bytesOf, GIT, isIgnored, parseRules } from "./rules.ts";

type Listener = (error: DirError) => void;

export class Gitignore {
  readonly #files: GitFiles;
  readonly #isGlobal: boolean;
  /** Hears of rules that git would not apply either, which is no reason to throw. */
  readonly #remark: Listener | undefined;
  /** A file is read after all those that it overrides. */
  #rank = 0;

  constructor(io: Io, isGlobal: boolean, report: Listener, remark: Listener | undefined) {
    // One file is looked at from several places, and its failure is told once.
    const told = new Set<string>();
    const once = (listener: Listener): Listener => (error) =>
      told.size < told.add(error.path).size && listener(error);
    this.#files = new GitFiles(io, once(report));
    this.#isGlobal = isGlobal;
    this.#remark = remark && once(remark);
  }

  /** The rules that reach a directory from above. Null if they leave it out. */
  *above(path: string): Steps<State | null> {
    const ancestors = yield* ancestorsInRepository(this.#files, path);
    const isOutside = ancestors.length === 0 && this.#isGlobal &&
      !(yield* repositoryAt(this.#files, path));
    let rules = isOutside ? yield* this.#atTop(path, undefined) : new State([], GIT);
    for (const { path, child } of ancestors) {
      rules = yield* this.inside(rules, path, undefined);
      if (isIgnored(rules, child, true)) return null;
      rules = rules.step(bytesOf(child));
    }
    return rules;
  }

  /** Adds a directory's own rules. `names` are its entries, if they are known. */
  *inside(rules: State, path: string, names: readonly string[] | undefined): Steps<State> {
    const files = this.#files;
    const repository = names?.includes(".git") === false
      ? undefined
      : yield* repositoryAt(files, path);
    // The rules from above do not reach into another repository.
    if (repository) rules = yield* this.#atTop(path, repository);
    const file = files.join(path, ".gitignore");
    const stats = names?.includes(".gitignore") === false
      ? undefined
      : yield* files.stat(file, false);
    if (stats?.type === "symlink") {
      const detail = "git follows no link to a .gitignore, so its rules do not hold";
      this.#remark?.(new DirError("ELOOP", { syscall: "read", path: file, detail }));
    }
    return stats ? this.#add(rules, file, yield* files.bytes(file, stats)) : rules;
  }

  *#atTop(top: string, repository: GitDirectories | undefined): Steps<State> {
    const files = this.#files;
    let rules = new State([], GIT);
    const global = this.#isGlobal ? yield* excludesFile(files, top, repository) : undefined;
    for (const path of [global, repository && files.join(repository.common, "info/exclude")]) {
      if (path) rules = this.#add(rules, path, yield* files.bytes(path));
    }
    return rules;
  }

  #add(rules: State, path: string, bytes: Uint8Array | undefined): State {
    if (!bytes) return rules;
    if (bytes.includes(0) || (bytes[0]! | bytes[1]!) === 0xff && (bytes[0]! ^ bytes[1]!) === 1) {
      const detail =
        "it seems to be UTF-16, which git does not read, so its rules do not hold; save it as UTF-8";
      this.#remark?.(new DirError("EILSEQ", { syscall: "read", path, detail }));
    }
    const node = parseRules(bytes, this.#rank);
    this.#rank += 2 * bytes.length;
    return rules.with([node]);
  }
}
