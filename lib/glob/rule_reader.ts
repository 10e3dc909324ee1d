// Finds and reads the ignore rules that hold in a directory. From the weakest up, git's are those of
// the global file, of the repository's info/exclude, and of each .gitignore from its top down.

import { NOT_ASCII } from "../core/names.ts";
import { prefixOf } from "../core/path_syntax.ts";
import type { Steps } from "../core/steps.ts";
import { Allowance, TooLargeError } from "./allowance.ts";
import { loosest } from "./dialect.ts";
import { type GitSettings, globalSettings, localSettings } from "./git/config.ts";
import { boundsOf, NO_BOUNDS } from "./git/environment.ts";
import { fileError, type GitFiles, type Listeners } from "./git/files.ts";
import { type GitDirectories, repositoryAt, workingTreeAround } from "./git/repository.ts";
import { type Exclusion, Layer, RuleSet, type RuleSource } from "./rule_set.ts";
import { absoluteNames, namesBelow } from "./starts.ts";

const LF = 10, CR = 13, DOT = 46;

/** An item of `ignoreFiles`: a name to read in each directory, or the path of one file. */
export interface IgnoreFile {
  readonly text: string;
  readonly isPath: boolean;
}

/** The options that give rules. */
export interface RuleOptions {
  readonly git: "local" | "global" | undefined;
  readonly ignoreFiles: readonly IgnoreFile[];
  readonly ignoreRules: Uint8Array | undefined;
  /** For those two. git's rules go by its configuration. */
  readonly folds: boolean;
  /** Whether git's rules for a directory below `cwd` are those that a walk from `cwd` would find. */
  readonly startsAtCwd: boolean;
}

/** Why git would find no rules in a file that was meant to have some. */
function flawIn(bytes: Uint8Array): string | undefined {
  const mark = bytes[0]! << 8 | bytes[1]!;
  if (mark === 0xfffe || mark === 0xfeff || bytes.includes(0)) {
    return "it seems to be UTF-16, which git does not read, so its rules do not hold; save it as UTF-8";
  }
  const hasBareCr = bytes.includes(CR) && !bytes.subarray(0, -1).includes(LF) &&
    bytes.indexOf(CR) < bytes.length - 2;
  return hasBareCr
    ? "its lines end in a bare CR, so to git they are one line; save it with LF or CRLF"
    : undefined;
}

/** The names that add rules to a directory, in any case and normal form, as some disks would. */
class RuleFileNames {
  readonly #names: readonly string[];
  /** A bit for each length that one of them may have. Most names are ruled out by that alone. */
  readonly #lengths: number;
  readonly #areHidden: boolean;

  constructor({ git, ignoreFiles }: RuleOptions) {
    const own = ignoreFiles.filter(({ isPath }) => !isPath).map(({ text }) => text);
    const names = git ? [".git", ".gitignore", ...own] : own;
    this.#names = names.map(loosest);
    this.#areHidden = names.every((name) => name.startsWith("."));
    this.#lengths = names.reduce(
      (bits, it) => bits | (NOT_ASCII.test(it) ? -1 : 1 << it.length),
      0,
    );
  }

  /** The index of the first of them in a listing, from some index on, or -1. */
  findIn(listed: readonly string[], from: number): number {
    const lengths = this.#lengths;
    for (let index = from; index < listed.length; index++) {
      const name = listed[index]!;
      if ((lengths & 1 << name.length) === 0 || (this.#areHidden && name.charCodeAt(0) !== DOT)) {
        continue;
      }
      if (this.#names.includes(loosest(name))) return index;
    }
    return -1;
  }
}

/** What the readers of one call have in common. */
interface Shared {
  readonly names: RuleFileNames;
  /** The layers of the options, once they are read. They are held to the end of the call. */
  own: Layer[] | undefined;
  readonly ownAllowance: Allowance;
}

/** Makes the allowance for all the rules that a call holds at once. */
export function allowanceForRules(spent = 0): Allowance {
  return new Allowance("The ignore rules that are held at once", spent);
}

/** Each method that compiles rules charges them to the allowance that it is given. */
export class RuleReader {
  readonly #files: GitFiles;
  readonly #options: RuleOptions;
  readonly #cwd: string;
  readonly #composes: boolean;
  readonly #shared: Shared;

  constructor(files: GitFiles, options: RuleOptions, cwd: string, shared?: Shared) {
    this.#files = files;
    this.#options = options;
    this.#cwd = cwd;
    this.#composes = files.io.backend.ignoresNormalization === true;
    this.#shared = shared ??
      { names: new RuleFileNames(options), own: undefined, ownAllowance: allowanceForRules() };
  }

  /** The same reader, whose failures go elsewhere. */
  reportingTo(listeners: Listeners): RuleReader {
    return new RuleReader(
      this.#files.reportingTo(listeners),
      this.#options,
      this.#cwd,
      this.#shared,
    );
  }

  /** The index of a name in a listing that adds rules to its directory, or -1. */
  findRuleFile(names: readonly string[], from = 0): number {
    return this.#shared.names.findIn(names, from);
  }

  /** An anchored one is as it is at the top of the file system, and any other as in `cwd`. */
  *#ownLayers(): Steps<Layer[]> {
    const files = this.#files;
    const { anchor, backend } = files.io;
    const { ignoreFiles, ignoreRules, folds } = this.#options;
    const empty = Layer.empty(folds, this.#composes);
    const allowance = this.#shared.ownAllowance;
    const layers: Layer[] = [];
    for (const { text, isPath } of ignoreFiles) {
      const name = files.join(this.#cwd, text);
      const bytes = isPath ? yield* files.namedBytes(name) : undefined;
      const directory = absoluteNames(anchor.resolve(name), backend).slice(0, -1);
      layers.push(this.#add(empty, { kind: "file", name }, bytes, allowance, directory));
    }
    if (ignoreRules) {
      layers.push(empty.with({ kind: "option", name: "ignoreRules" }, ignoreRules, allowance));
    }
    return layers;
  }

  /** The rules that reach a directory from above, or the one that leaves it out. */
  *above(path: string, allowance: Allowance): Steps<RuleSet | Exclusion> {
    const { anchor, backend } = this.#files.io;
    const own = this.#shared.own ??= yield* this.#ownLayers();
    allowance.spend(this.#shared.ownAllowance.spent);
    const names = absoluteNames(anchor.resolve(path), backend);
    const cwd = absoluteNames(anchor.resolve(this.#cwd), backend);
    // The options may bring back what git leaves out on the way down from cwd.
    const down = own.length > 0 || this.#options.startsAtCwd ? namesBelow(cwd, names) : undefined;
    let at = down ? this.#cwd : path;
    const git = this.#options.git && (yield* this.#gitAbove(at, allowance));
    if (git && !(git instanceof Layer)) return git;
    const way = down ? [] : own.length > 0 ? namesBelow(names, cwd) : undefined;
    let anchored = new RuleSet(undefined, own, undefined);
    for (const name of down ? cwd : names) {
      const exclusion = anchored.exclusionOf(name, true);
      if (exclusion) return exclusion;
      anchored = anchored.step(name);
    }
    let rules = new RuleSet(git, anchored.own, way);
    for (const name of down ?? []) {
      rules = yield* this.inside(rules, at, undefined, allowance);
      const exclusion = rules.exclusionOf(name, true);
      if (exclusion) return exclusion;
      rules = rules.step(name);
      at = prefixOf(at, backend) + name;
    }
    return rules;
  }

  *#gitAbove(path: string, allowance: Allowance): Steps<Layer | Exclusion> {
    const files = this.#files;
    const isGlobal = this.#options.git === "global";
    const bounds = isGlobal ? yield* boundsOf(files) : NO_BOUNDS;
    const { ancestors = [], hasRepository } = (yield* workingTreeAround(files, path, bounds)) ?? {};
    let git = isGlobal && !hasRepository
      ? yield* this.#atTop(ancestors[0]?.path ?? path, undefined, allowance)
      : Layer.empty(false, this.#composes);
    for (const { path, child } of ancestors) {
      git = yield* this.#gitInside(git, path, () => true, allowance);
      const exclusion = new RuleSet(git, [], undefined).exclusionOf(child, true);
      if (exclusion) return exclusion;
      git = git.step(child);
    }
    return git;
  }

  /** Adds a directory's own rules. `names` are its entries, if they are known. */
  *inside(
    rules: RuleSet,
    path: string,
    names: readonly string[] | undefined,
    allowance: Allowance,
  ): Steps<RuleSet> {
    const listed: string[] = [];
    for (let at = -1; names && (at = this.findRuleFile(names, at + 1)) >= 0;) {
      listed.push(loosest(names[at]!));
    }
    const mayHold = (name: string): boolean => !names || listed.includes(loosest(name));
    const git = rules.git && (yield* this.#gitInside(rules.git, path, mayHold, allowance));
    const own = [...rules.own];
    for (const [i, { text: name, isPath }] of this.#options.ignoreFiles.entries()) {
      if (isPath || !rules.isInCwd || !mayHold(name)) continue;
      const file = this.#files.join(path, name);
      const bytes = yield* this.#files.bytes(file);
      own[i] = this.#add(own[i]!, { kind: "file", name: file }, bytes, allowance);
    }
    return rules.with(git, own);
  }

  *#gitInside(
    git: Layer,
    path: string,
    mayHold: (name: string) => boolean,
    allowance: Allowance,
  ): Steps<Layer> {
    const files = this.#files;
    const repository = mayHold(".git") ? yield* repositoryAt(files, path) : undefined;
    // The rules from above do not reach into another repository.
    if (repository) git = yield* this.#atTop(path, repository, allowance);
    const file = files.join(path, ".gitignore");
    const stats = mayHold(".gitignore") ? yield* files.stat(file, false) : undefined;
    if (!stats) return git;
    if (stats.type === "symlink") {
      const detail = "git follows no link to a .gitignore, so its rules do not hold";
      files.notify(fileError("ELOOP", file, detail));
    }
    return this.#add(git, { kind: "file", name: file }, yield* files.bytes(file, stats), allowance);
  }

  *#atTop(top: string, repository: GitDirectories | undefined, allowance: Allowance): Steps<Layer> {
    const files = this.#files;
    const read = this.#options.git === "global" ? globalSettings : localSettings;
    const { ignoresCase, excludesFile }: GitSettings = yield* read(files, top, repository);
    let git = Layer.empty(ignoresCase, this.#composes);
    if (excludesFile) {
      const bytes = yield* files.lenient().namedBytes(excludesFile);
      git = this.#add(git, { kind: "global", name: excludesFile }, bytes, allowance);
    }
    if (!repository) return git;
    const name = files.join(repository.common, "info/exclude");
    return this.#add(git, { kind: "file", name }, yield* files.bytes(name), allowance);
  }

  #add(
    layer: Layer,
    source: RuleSource,
    bytes: Uint8Array | undefined,
    allowance: Allowance,
    anchor?: string[],
  ): Layer {
    if (!bytes) return layer;
    const flaw = flawIn(bytes);
    if (flaw) this.#files.notify(fileError("EILSEQ", source.name, flaw));
    const part = allowance.part();
    try {
      return layer.with(source, bytes, part, anchor);
    } catch (error) {
      part.release();
      if (!(error instanceof TooLargeError)) throw error;
      this.#files.report(fileError("EFBIG", source.name, error.message));
      return layer;
    }
  }
}
