// Finds `core.excludesFile` as git does: in the system's, the user's, the repository's and the
// worktree's configuration, with their includes, and last in the environment.

import { variable } from "../../backends/host/environment.ts";
import { DirError, toDirError } from "../../core/dir_error.ts";
import { isWindows, namesOf, normalize, parentOf, rootOf } from "../../core/path_syntax.ts";
import { orNothing, type Steps } from "../../core/twins.ts";
import { Node, NONE, State } from "../automaton.ts";
import { parseConfig, type Setting } from "./config_syntax.ts";
import type { GitFiles } from "./files.ts";
import type { GitDirectories } from "./repository.ts";
import { bytesOf, segmentsOf } from "./rules.ts";

/** git's own limit on includes, and Linux's on links. */
const MOST_INCLUDES = 10, MOST_LINKS = 40;

function isTrue(value: string | undefined): boolean {
  return !/^(?:|0|false|no|off)$/i.test(value ?? "");
}

function matches(pattern: string, path: string, folds: boolean): boolean {
  const dialect = { dot: true, folds };
  const top = new Node();
  top.add(segmentsOf(bytesOf(pattern).replace(/\/$/, "/**")) ?? [], false, 0, dialect);
  const names = bytesOf(path).split("/");
  const last = names.pop()!;
  return names.reduce((state, name) => state.step(name), new State([top], dialect)).rank(
    last,
    true,
  ) !== NONE;
}

class Config {
  readonly settings = new Map<string, string>();
  readonly #files: GitFiles;
  readonly #repository: GitDirectories | undefined;

  constructor(files: GitFiles, repository: GitDirectories | undefined) {
    this.#files = files;
    this.#repository = repository;
  }

  variable(name: string): string | undefined {
    try {
      return variable(name);
    } catch (error) {
      return void this.#files.report(toDirError(error, "getenv", name));
    }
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
    return void this.#files.report(new DirError("ENOTSUP", { syscall: "read", path, detail }));
  }

  *read(path: string | undefined, depth = 0): Steps<void> {
    const text = path ? yield* this.#files.text(path) : undefined;
    if (text === undefined) return;
    const settings = parseConfig(text);
    if (typeof settings !== "number" && depth <= MOST_INCLUDES) {
      return yield* this.apply(settings, path!, depth);
    }
    const detail = depth > MOST_INCLUDES
      ? "its includes lie too deep"
      : `git's configuration is malformed at line ${settings}`;
    this.#files.report(new DirError("EINVAL", { syscall: "read", path: path!, detail }));
  }

  *apply(settings: Setting[], path: string, depth: number): Steps<void> {
    const folder = parentOf(path, this.#files.io.backend);
    for (const [key, value] of settings) {
      this.settings.set(key, value);
      const [, condition] = /^includeif\.(.*)\.path$/s.exec(key) ?? [];
      if (key !== "include.path" && !(condition && (yield* this.#holds(condition, folder)))) {
        continue;
      }
      const included = this.expand(value);
      yield* this.read(included && this.#files.join(folder, included), depth + 1);
    }
  }

  *#holds(condition: string, folder: string): Steps<boolean> {
    const files = this.#files;
    const [, kind, text] = /^(gitdir|gitdir\/i|onbranch):(.*)/s.exec(condition) ?? [];
    if (!this.#repository || text === undefined) return false;
    const { own } = this.#repository;
    if (kind === "onbranch") {
      const [, branch] =
        /^ref: refs\/heads\/(.*)/.exec((yield* files.text(files.join(own, "HEAD"))) ?? "") ?? [];
      return branch !== undefined && matches(text, branch, false);
    }
    const given = text.startsWith("./")
      ? (yield* this.#realPath(folder)) + text.slice(1)
      : this.expand(text);
    if (given === undefined) return false;
    const pattern = rootOf(given, files.io.backend) ? this.#slashed(given) : `**/${given}`;
    const spelled = this.#slashed(normalize(files.io.anchor.resolve(own), files.io.backend));
    return [yield* this.#realPath(own), spelled].some((path) =>
      matches(pattern, path, kind !== "gitdir")
    );
  }

  #slashed(path: string): string {
    return isWindows(this.#files.io.backend) ? path.replaceAll("\\", "/") : path;
  }

  *#realPath(path: string): Steps<string> {
    const { io } = this.#files;
    let real = "", links = 0;
    const ahead: string[] = [];
    const take = (text: string): void => {
      real = rootOf(text, io.backend) || real;
      ahead.push(...namesOf(text, io.backend).reverse());
    };
    take(io.anchor.resolve(path));
    for (let name; (name = ahead.pop()) !== undefined;) {
      const next = normalize(this.#files.join(real || ".", name), io.backend);
      const target = links < MOST_LINKS ? yield* orNothing(io.readLink(next)) : undefined;
      if (target === undefined) real = next;
      else links++, take(target);
    }
    return this.#slashed(real);
  }
}

/** The path of the global ignore file for the repository at `top`, or for none. */
export function* excludesFile(
  files: GitFiles,
  top: string,
  repository: GitDirectories | undefined,
): Steps<string | undefined> {
  const config = new Config(files, repository);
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
  for (const path of [...own, repository && files.join(repository.common, "config")]) {
    yield* config.read(path);
  }
  if (repository && isTrue(config.settings.get("extensions.worktreeconfig"))) {
    yield* config.read(files.join(repository.own, "config.worktree"));
  }
  for (
    let i = 0, key;
    i < Number(config.variable("GIT_CONFIG_COUNT")) &&
    (key = config.variable(`GIT_CONFIG_KEY_${i}`));
    i++
  ) {
    const folded = key.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());
    yield* config.apply([[folded, config.variable(`GIT_CONFIG_VALUE_${i}`) ?? ""]], top, 0);
  }
  const named = config.settings.get("core.excludesfile");
  if (named === undefined) return config.userFile("ignore");
  const path = config.expand(named);
  return path && files.join(top, path);
}
