// Finds and reads the ignore rules that hold in a directory. From the weakest up, git's are those of
// the global file, of the repository's info/exclude, and of each .gitignore from its top down.

import { DirError } from "../core/dir_error.ts";
import { NOT_ASCII } from "../core/names.ts";
import { prefixOf } from "../core/path_syntax.ts";
import type { Steps } from "../core/twins.ts";
import { loosest } from "./dialect.ts";
import { type GitSettings, globalSettings, localSettings } from "./git/config.ts";
import { boundsOf, NO_BOUNDS } from "./git/environment.ts";
import type { GitFiles } from "./git/files.ts";
import { ancestorsInRepository, type GitDirectories, repositoryAt } from "./git/repository.ts";
import { type Exclusion, Layer, RuleSet, type Source } from "./rule_set.ts";
import { absoluteNames, namesBelow } from "./starts.ts";

/** The options that give rules. */
export interface RuleOptions {
  readonly git: "local" | "global" | undefined;
  readonly ignoreFiles: readonly string[];
  readonly ignoreRules: Uint8Array | undefined;
  /** For those two. git's rules go by its configuration. */
  readonly folds: boolean;
}

function seemsUtf16(bytes: Uint8Array): boolean {
  const mark = bytes[0]! << 8 | bytes[1]!;
  return mark === 0xfffe || mark === 0xfeff || bytes.includes(0);
}

function markerOf(names: readonly string[]): RegExp {
  if (names.some((name) => NOT_ASCII.test(name))) return /(?:)/;
  return new RegExp(names.map((name) => name.replace(/\W/g, "\\$&")).join("|") || "(?!)", "i");
}

export class RuleReader {
  /** Finds each name that may add rules to a directory, in any case, as some disks would. */
  readonly marker: RegExp;
  readonly #files: GitFiles;
  readonly #options: RuleOptions;
  readonly #cwd: string;
  readonly #composes: boolean;

  constructor(files: GitFiles, options: RuleOptions, cwd: string) {
    this.marker = markerOf([...options.git ? [".git"] : [], ...options.ignoreFiles]);
    this.#files = files;
    this.#options = options;
    this.#cwd = cwd;
    this.#composes = files.io.backend.ignoresNormalization === true;
  }

  #ownLayers(): Layer[] {
    const { ignoreFiles, ignoreRules, folds } = this.#options;
    const empty = Layer.empty(folds, this.#composes);
    const layers = ignoreFiles.map(() => empty);
    if (ignoreRules) layers.push(empty.with({ kind: "option", name: "ignoreRules" }, ignoreRules));
    return layers;
  }

  /** The rules that reach a directory from above, or the one that leaves it out. */
  *above(path: string): Steps<RuleSet | Exclusion> {
    const { anchor, backend } = this.#files.io;
    const own = this.#ownLayers();
    const names = absoluteNames(anchor.resolve(path), backend);
    const cwd = absoluteNames(anchor.resolve(this.#cwd), backend);
    // The options may bring back what git leaves out on the way down from cwd.
    const down = own.length > 0 ? namesBelow(cwd, names) : undefined;
    let at = down ? this.#cwd : path;
    const git = this.#options.git && (yield* this.#gitAbove(at));
    if (git && !(git instanceof Layer)) return git;
    const way = down ? [] : own.length > 0 ? namesBelow(names, cwd) : undefined;
    let rules = new RuleSet(git, own, way);
    for (const name of down ?? []) {
      rules = yield* this.inside(rules, at, undefined);
      const exclusion = rules.exclusionOf(name, true);
      if (exclusion) return exclusion;
      rules = rules.step(name);
      at = prefixOf(at, backend) + name;
    }
    return rules;
  }

  *#gitAbove(path: string): Steps<Layer | Exclusion> {
    const files = this.#files;
    const isGlobal = this.#options.git === "global";
    const bounds = isGlobal ? yield* boundsOf(files) : NO_BOUNDS;
    const ancestors = yield* ancestorsInRepository(files, path, bounds);
    const isOutside = ancestors === undefined && isGlobal;
    let git = isOutside ? yield* this.#atTop(path, undefined) : Layer.empty(false, this.#composes);
    for (const { path, child } of ancestors ?? []) {
      git = yield* this.#gitInside(git, path, () => true);
      const exclusion = new RuleSet(git, [], undefined).exclusionOf(child, true);
      if (exclusion) return exclusion;
      git = git.step(child);
    }
    return git;
  }

  /** Adds a directory's own rules. `names` are its entries, if they are known. */
  *inside(rules: RuleSet, path: string, names: readonly string[] | undefined): Steps<RuleSet> {
    const marked = names?.filter((name) => this.marker.test(name)).map(loosest);
    const mayHold = (name: string): boolean => marked?.includes(loosest(name)) ?? true;
    const git = rules.git && (yield* this.#gitInside(rules.git, path, mayHold));
    const own = [...rules.own];
    for (const [i, name] of this.#options.ignoreFiles.entries()) {
      if (!rules.isInCwd || !mayHold(name)) continue;
      const file = this.#files.join(path, name);
      own[i] = this.#add(own[i]!, { kind: "file", name: file }, yield* this.#files.bytes(file));
    }
    return rules.with(git, own);
  }

  *#gitInside(git: Layer, path: string, mayHold: (name: string) => boolean): Steps<Layer> {
    const files = this.#files;
    const repository = mayHold(".git") ? yield* repositoryAt(files, path, false) : undefined;
    // The rules from above do not reach into another repository.
    if (repository) git = yield* this.#atTop(path, repository);
    const file = files.join(path, ".gitignore");
    const stats = mayHold(".gitignore") ? yield* files.stat(file, false) : undefined;
    if (!stats) return git;
    if (stats.type === "symlink") {
      const detail = "git follows no link to a .gitignore, so its rules do not hold";
      files.remark(new DirError("ELOOP", { syscall: "read", path: file, detail }));
    }
    return this.#add(git, { kind: "file", name: file }, yield* files.bytes(file, stats));
  }

  *#atTop(top: string, repository: GitDirectories | undefined): Steps<Layer> {
    const files = this.#files;
    const read = this.#options.git === "global" ? globalSettings : localSettings;
    const { ignoresCase, excludesFile }: GitSettings = yield* read(files, top, repository);
    let git = Layer.empty(ignoresCase, this.#composes);
    if (excludesFile) {
      git = this.#add(
        git,
        { kind: "global", name: excludesFile },
        yield* files.bytes(excludesFile),
      );
    }
    if (!repository) return git;
    const name = files.join(repository.common, "info/exclude");
    return this.#add(git, { kind: "file", name }, yield* files.bytes(name));
  }

  #add(layer: Layer, source: Source, bytes: Uint8Array | undefined): Layer {
    if (!bytes) return layer;
    if (seemsUtf16(bytes)) {
      const detail =
        "it seems to be UTF-16, which git does not read, so its rules do not hold; save it as UTF-8";
      this.#files.remark(new DirError("EILSEQ", { syscall: "read", path: source.name, detail }));
    }
    return layer.with(source, bytes);
  }
}
