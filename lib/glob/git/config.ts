// Finds the settings that bear on ignore rules, as git does: in the system's, the user's, the
// repository's and the worktree's configuration, with their includes, and last in the environment.

import { mayRead } from "../../backends/host/environment.ts";
import { isWindows, normalize, parentOf, rootOf } from "../../core/path_syntax.ts";
import type { Steps } from "../../core/steps.ts";
import { Allowance } from "../allowance.ts";
import { Node, NONE } from "../automaton.ts";
import { bytesOf, gitDialect } from "../dialect.ts";
import { parseConfig, type Setting } from "./config_syntax.ts";
import { isTrue, settingsInEnvironment, variableOf } from "./environment.ts";
import { fileError, type GitFiles } from "./files.ts";
import type { GitDirectories } from "./repository.ts";
import { segmentsOf } from "./rules.ts";
import { State } from "../state.ts";

/** git's own limit. */
const MOST_INCLUDES = 10;
/**
 * A few files that include each other several times are read millions of times. So what is read
 * again may add up to so many characters, where no file counts as shorter than the second number.
 */
const MOST_REPEATED = 10 << 20, LEAST_LENGTH = 10 << 10;
const EXCLUDES = "core.excludesfile", OPTIONAL = ":(optional)";

export interface GitSettings {
  readonly ignoresCase: boolean;
  /** The path of the global ignore file. */
  readonly excludesFile?: string | undefined;
}

function matches(pattern: string, path: string, folds: boolean): boolean {
  const dialect = gitDialect(folds, false);
  const top = new Node();
  const segments = segmentsOf(bytesOf(pattern).replace(/\/$/, "/**"), dialect) ?? [];
  top.add(segments, false, 0, dialect, new Allowance("A condition of git's configuration"));
  const names = path.split("/");
  const last = names.pop()!;
  const state = names.reduce((state, name) => state.step(name), new State([top], dialect));
  return state.rank(last, true) !== NONE;
}

class Config {
  readonly settings = new Map<string, string>();
  readonly #files: GitFiles;
  readonly #top: string;
  readonly #repository: GitDirectories | undefined;
  /** If not, it asks for no variable, and for no file that the runtime would prompt for. */
  readonly #isGlobal: boolean;
  /** The texts of the files so far, and how much of them has been read again. */
  readonly #texts = new Set<string>();
  #repeated = 0;
  /** Set once the includes have passed a limit. No more of them are followed. */
  #isRunaway = false;

  constructor(
    files: GitFiles,
    top: string,
    repository: GitDirectories | undefined,
    isGlobal: boolean,
  ) {
    this.#files = files;
    this.#top = top;
    this.#repository = repository;
    this.#isGlobal = isGlobal;
  }

  get ignoresCase(): boolean {
    return isTrue(this.settings.get("core.ignorecase"));
  }

  variable(name: string): string | undefined {
    return this.#isGlobal ? variableOf(this.#files, name) : undefined;
  }

  get home(): string | undefined {
    return this.variable("HOME") ??
      (isWindows(this.#files.io.backend) ? this.variable("USERPROFILE") : undefined);
  }

  /** A file in git's folder among the user's settings. */
  userFile(name: string): string | undefined {
    const { home } = this;
    const folder = this.variable("XDG_CONFIG_HOME") || (home && `${home}/.config`);
    return folder && this.#files.join(folder, `git/${name}`);
  }

  /** A path from a setting, with `~` written out. */
  expand(path: string): string | undefined {
    const home = /^~(?:\/|$)/.test(path) ? this.home : undefined;
    if (home !== undefined) return home + path.slice(1);
    if (!/^~|^%\(prefix\)/.test(path)) return path;
    const detail = "git's configuration names it, and only git can tell where that is";
    this.#files.report(fileError("ENOTSUP", path, detail));
    return undefined;
  }

  *readRepository(): Steps<void> {
    if (!this.#repository) return;
    const { own, common } = this.#repository;
    yield* this.read(this.#files.join(common, "config"));
    if (isTrue(this.settings.get("extensions.worktreeconfig"))) {
      yield* this.read(this.#files.join(own, "config.worktree"));
    }
  }

  /** An optional file that is missing leaves the setting as it was. */
  *#set(key: string, value: string): Steps<void> {
    if (key === EXCLUDES && value.startsWith(OPTIONAL) && this.#isGlobal) {
      value = value.slice(OPTIONAL.length);
      const path = this.expand(value);
      if (!path || !(yield* this.#files.stat(this.#files.join(this.#top, path), true))) return;
    }
    this.settings.set(key, value);
  }

  *read(path: string | undefined, depth = 0, files: GitFiles = this.#files): Steps<void> {
    const text = path ? yield* files.text(path) : undefined;
    if (text === undefined && depth === 0) return;
    return yield* this.#take(text ?? "", path!, depth);
  }

  /** An included file that is missing counts as empty. */
  *#take(text: string, path: string, depth: number): Steps<void> {
    if (this.#texts.has(text)) this.#repeated += Math.max(text.length, LEAST_LENGTH);
    this.#texts.add(text);
    const excess = this.#excessAt(depth);
    const settings = excess ?? parseConfig(text);
    if (Array.isArray(settings)) return yield* this.apply(settings, path, depth);
    if (excess) this.#isRunaway = true;
    const detail = excess ?? `git's configuration is malformed at line ${settings}`;
    this.#files.report(fileError("EINVAL", path, detail));
  }

  /** The limit that an included file has passed, if any. */
  #excessAt(depth: number): string | undefined {
    if (depth > MOST_INCLUDES) return `its includes lie more than ${MOST_INCLUDES} deep`;
    if (depth === 0 || this.#repeated <= MOST_REPEATED) return undefined;
    return "git's configuration includes the same files more than 1,024 times, or 10 MiB of them";
  }

  *apply(settings: Setting[], path: string, depth: number): Steps<void> {
    const folder = parentOf(path, this.#files.io.backend);
    for (const [key, value] of settings) {
      yield* this.#set(key, value);
      if (this.#isRunaway) continue;
      const [, condition] = /^includeif\.(.*)\.path$/s.exec(key) ?? [];
      if (key !== "include.path" && !(condition && (yield* this.#holds(condition, path)))) {
        continue;
      }
      const included = this.expand(value);
      const file = included && this.#files.join(folder, included);
      if (file && (this.#isGlobal || mayRead(file))) yield* this.read(file, depth + 1);
    }
  }

  *#holds(condition: string, file: string): Steps<boolean> {
    const files = this.#files;
    const [, kind, text] = /^(gitdir|gitdir\/i|onbranch):(.*)/s.exec(condition) ?? [];
    if (!this.#repository || text === undefined) return false;
    const { own } = this.#repository;
    if (kind === "onbranch") {
      const [, branch] =
        /^ref: refs\/heads\/(.*)/.exec((yield* files.text(files.join(own, "HEAD"))) ?? "") ?? [];
      return branch !== undefined && matches(text, branch, false);
    }
    if (!this.#isGlobal && !mayRead("/")) return false;
    const given = yield* this.#gitDirPattern(text, file);
    if (given === undefined) return false;
    const pattern = rootOf(given, files.io.backend) ? this.#slashed(given) : `**/${given}`;
    const spelled = this.#slashed(normalize(files.io.anchor.resolve(own), files.io.backend));
    return [yield* this.#realPath(own), spelled].some((path) =>
      matches(pattern, path, kind !== "gitdir")
    );
  }

  /** git takes the real path of the file that holds the condition, and of the user's home. */
  *#gitDirPattern(text: string, file: string): Steps<string | undefined> {
    const { home } = this;
    if (text.startsWith("./")) {
      const folder = (yield* this.#realPath(file)).replace(/\/[^/]*$/, "");
      return folder.replace(/[\\*?[]/g, "\\$&") + text.slice(1);
    }
    if (!home || !/^~(?:\/|$)/.test(text)) return this.expand(text);
    return (yield* this.#realPath(home)).replace(/\/$/, "") + text.slice(1);
  }

  #slashed(path: string): string {
    return isWindows(this.#files.io.backend) ? path.replaceAll("\\", "/") : path;
  }

  *#realPath(path: string): Steps<string> {
    return this.#slashed(yield* this.#files.realPath(path));
  }
}

/** What the repository itself says. A configuration that cannot be read says nothing. */
export function* localSettings(
  files: GitFiles,
  top: string,
  repository: GitDirectories | undefined,
): Steps<GitSettings> {
  const config = new Config(files.quiet(), top, repository, false);
  yield* config.readRepository();
  return { ignoresCase: config.ignoresCase };
}

/** What holds for the repository at `top`, or for none. */
export function* globalSettings(
  files: GitFiles,
  top: string,
  repository: GitDirectories | undefined,
): Steps<GitSettings> {
  const config = new Config(files, top, repository, true);
  const { home } = config;
  if (!isTrue(config.variable("GIT_CONFIG_NOSYSTEM"))) {
    const programs = isWindows(files.io.backend) ? config.variable("ProgramFiles") : undefined;
    yield* config.read(
      config.variable("GIT_CONFIG_SYSTEM") ?? `${programs ? `${programs}/Git` : ""}/etc/gitconfig`,
    );
  }
  const chosen = config.variable("GIT_CONFIG_GLOBAL");
  const own = chosen === undefined
    ? [config.userFile("config"), home && files.join(home, ".gitconfig")]
    : [chosen];
  for (const path of own) yield* config.read(path, 0, files.lenient());
  yield* config.readRepository();
  yield* config.apply(settingsInEnvironment(files), top, 0);
  const named = config.settings.get(EXCLUDES);
  const path = named === undefined ? config.userFile("ignore") : config.expand(named);
  const excludesFile = named === undefined ? path : path && files.join(top, path);
  return { ignoresCase: config.ignoresCase, excludesFile };
}
