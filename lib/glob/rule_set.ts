// The ignore rules that hold in one directory. Each kind of rule is a layer: git's, each name of
// `ignoreFiles`, and `ignoreRules`. The last layer that says anything of a name decides.

import { decodeLatin1 } from "../core/names.ts";
import { NONE, State } from "./automaton.ts";
import { gitDialect } from "./dialect.ts";
import { linesOf, parseRules } from "./git/rules.ts";
import type { IgnoreRule } from "./options.ts";

/** Where rules come from: an option, a file in the tree, or git's global file. */
export interface Source {
  readonly kind: "option" | "file" | "global";
  readonly name: string;
}

/** The rule that leaves something out. */
export interface Exclusion extends Omit<IgnoreRule, "source"> {
  readonly source: Source;
}

const GIT_ITSELF: Exclusion = {
  source: { kind: "option", name: "gitignore" },
  line: 0,
  rule: ".git",
};

/** The rules from one source. Their ranks start at `base`, above all those that they override. */
interface Sheet {
  readonly source: Source;
  readonly lines: readonly string[];
  readonly base: number;
  readonly weaker: Sheet | undefined;
}

export class Layer {
  readonly state: State;
  readonly #composes: boolean;
  readonly #sheet: Sheet | undefined;

  private constructor(state: State, composes: boolean, sheet: Sheet | undefined) {
    this.state = state;
    this.#composes = composes;
    this.#sheet = sheet;
  }

  static empty(folds: boolean, composes: boolean): Layer {
    return new Layer(new State([], gitDialect(folds, composes)), composes, undefined);
  }

  /** With more rules, which start in this directory and override the others. */
  with(source: Source, bytes: Uint8Array): Layer {
    const weaker = this.#sheet;
    const base = weaker ? weaker.base + 2 * weaker.lines.length : 0;
    const lines = linesOf(bytes);
    const node = parseRules(lines, base, this.state.dialect, this.#composes);
    return new Layer(this.state.with([node]), this.#composes, { source, lines, base, weaker });
  }

  step(name: string): Layer {
    const state = this.state.step(name);
    return state === this.state ? this : new Layer(state, this.#composes, this.#sheet);
  }

  ruleOf(rank: number): Exclusion {
    let sheet = this.#sheet!;
    while (sheet.base > rank) sheet = sheet.weaker!;
    const index = rank - sheet.base >> 1;
    return { source: sheet.source, line: index + 1, rule: decodeLatin1(sheet.lines[index]!) };
  }
}

export class RuleSet {
  readonly git: Layer | undefined;
  /** The layers of the options, which hold in `cwd` and below it. */
  readonly own: readonly Layer[];
  /** The names that lead from here down to `cwd`. None in it and below; undefined off the way. */
  readonly #way: readonly string[] | undefined;
  /** Those that hold here, the strongest first. */
  readonly #layers: Layer[];

  constructor(git: Layer | undefined, own: readonly Layer[], way: readonly string[] | undefined) {
    this.git = git;
    this.own = own;
    this.#way = way;
    this.#layers = way?.length === 0 ? [...own].reverse() : [];
    if (git) this.#layers.push(git);
  }

  get isInCwd(): boolean {
    return this.#way?.length === 0;
  }

  with(git: Layer | undefined, own: readonly Layer[]): RuleSet {
    const isSame = git === this.git && own.every((layer, i) => layer === this.own[i]);
    return isSame ? this : new RuleSet(git, own, this.#way);
  }

  /** The rules that reach a subdirectory. */
  step(name: string): RuleSet {
    const git = this.git?.step(name);
    const way = this.#way;
    if (way === undefined) return this.with(git, this.own);
    if (way.length === 0) return this.with(git, this.own.map((layer) => layer.step(name)));
    return new RuleSet(git, this.own, way[0] === name ? way.slice(1) : undefined);
  }

  #isGitItself(name: string): boolean {
    if (name.length !== 4 || this.git === undefined) return false;
    return (this.git.state.dialect.folds ? name.toLowerCase() : name) === ".git";
  }

  excludes(name: string, isDirectory: boolean): boolean {
    if (this.#isGitItself(name)) return true;
    const layers = this.#layers;
    for (let i = 0; i < layers.length; i++) {
      const rank = layers[i]!.state.rank(name, isDirectory);
      if (rank !== NONE) return (rank & 1) === 0;
    }
    return false;
  }

  exclusionOf(name: string, isDirectory: boolean): Exclusion | undefined {
    if (!this.excludes(name, isDirectory)) return undefined;
    if (this.#isGitItself(name)) return GIT_ITSELF;
    const layer = this.#layers.find(({ state }) => state.rank(name, isDirectory) !== NONE)!;
    return layer.ruleOf(layer.state.rank(name, isDirectory));
  }
}
