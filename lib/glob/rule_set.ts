// The ignore rules that hold in one directory. Each kind of rule is a layer: git's, each name of
// `ignoreFiles`, and `ignoreRules`. The last layer that says anything of a name decides.

import { decodeLatin1 } from "../core/names.ts";
import type { Allowance } from "./allowance.ts";
import { Node, NONE } from "./automaton.ts";
import { bytesOf, compose, gitDialect } from "./dialect.ts";
import { addRules, linesOf } from "./git/rules.ts";
import type { IgnoreRule } from "./options.ts";
import { State } from "./state.ts";

/** Where rules come from: an option, a file in the tree, or git's global file. */
export interface RuleSource {
  readonly kind: "option" | "file" | "global";
  readonly name: string;
}

/** The rule that leaves something out. */
export interface Exclusion extends Omit<IgnoreRule, "source"> {
  readonly source: RuleSource;
}

const GIT_ITSELF: Exclusion = {
  source: { kind: "option", name: "gitignore" },
  line: 0,
  rule: ".git",
};

/** The rules from one source. Their ranks start at `base`, above all those that they override. */
interface Sheet {
  readonly source: RuleSource;
  readonly lines: readonly string[];
  readonly base: number;
  readonly weaker: Sheet | undefined;
  /** Whether its rules come from one file, and hold wherever that lies. */
  readonly isAnchored: boolean;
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

  /** Whether it holds outside `cwd` too. */
  get isAnchored(): boolean {
    return this.#sheet?.isAnchored === true;
  }

  /**
   * With more rules, which override the others. They start in this directory, or in the one that
   * `anchor` leads to.
   */
  with(
    source: RuleSource,
    bytes: Uint8Array,
    allowance: Allowance,
    anchor?: readonly string[],
  ): Layer {
    const { dialect } = this.state;
    const weaker = this.#sheet;
    const base = weaker ? weaker.base + 2 * weaker.lines.length : 0;
    const lines = linesOf(bytes, allowance);
    const top = new Node();
    const way = (anchor ?? []).map((name) => bytesOf(this.#composes ? compose(name) : name));
    addRules(top.after(way, dialect, allowance), lines, base, dialect, this.#composes, allowance);
    const sheet: Sheet = { source, lines, base, weaker, isAnchored: anchor !== undefined };
    return new Layer(this.state.with([top]), this.#composes, sheet);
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
  /** The layers of the options, which hold in `cwd` and below it unless they are anchored. */
  readonly own: readonly Layer[];
  /** The names that lead from here down to `cwd`. None in it and below; undefined off the way. */
  readonly #way: readonly string[] | undefined;
  /** Those that hold here, the strongest first. */
  readonly #layers: Layer[];

  constructor(git: Layer | undefined, own: readonly Layer[], way: readonly string[] | undefined) {
    this.git = git;
    this.own = own;
    this.#way = way;
    this.#layers = own.filter((layer) => way?.length === 0 || layer.isAnchored).reverse();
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
    const own = this.own.map((layer) =>
      way?.length === 0 || layer.isAnchored ? layer.step(name) : layer
    );
    if (!way?.length) return this.with(git, own);
    return new RuleSet(git, own, way[0] === name ? way.slice(1) : undefined);
  }

  #isGitItself(name: string): boolean {
    if (name.length !== 4 || !this.git) return false;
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
