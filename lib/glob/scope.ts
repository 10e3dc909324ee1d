// Judges the names of one directory, for a glob and for a matcher alike.

import { NONE } from "./automaton.ts";
import type { RuleSet } from "./rule_set.ts";
import type { State, Takers } from "./state.ts";

/** Where the path of a directory has led the patterns, `ignore` and the rules. */
export class Scope {
  readonly state: State;
  readonly ignore: State | undefined;
  readonly rules: RuleSet | undefined;

  constructor(state: State, ignore: State | undefined, rules: RuleSet | undefined) {
    this.state = state;
    this.ignore = ignore?.isAlive ? ignore : undefined;
    this.rules = rules;
  }

  /** Most directories are judged as their parent is, and then cost no object. */
  with(state: State, ignore: State | undefined, rules: RuleSet | undefined): Scope {
    const isSame = state === this.state && ignore === this.ignore && rules === this.rules;
    return isSame ? this : new Scope(state, ignore, rules);
  }

  /** `isNamed` is for a link that stands for a directory, which rules of either kind leave out. */
  leavesOut(name: string, isDirectory: boolean, isNamed: boolean): boolean {
    const { ignore, rules } = this;
    if (ignore !== undefined && ignore.rank(name, isDirectory) !== NONE) return true;
    if (rules !== undefined && rules.excludes(name, isDirectory)) return true;
    return isNamed && this.leavesOut(name, false, false);
  }

  matches(name: string, isDirectory: boolean, isNamed: boolean): boolean {
    return this.state.rank(name, isDirectory, isNamed) !== NONE &&
      !this.leavesOut(name, isDirectory, isNamed);
  }

  /** Whether a pattern spells a name out as a directory, so that it may be a link to one. */
  passes(name: string): boolean {
    const { state } = this;
    return state.step(name, "literals").isAlive ||
      state.rank(name, true, true) > state.rank(name, false);
  }

  /** That of a subdirectory, before its own rules, if anything in it can match. */
  below(name: string, takenBy: Takers): Scope | undefined {
    const state = this.state.step(name, name === ".." ? "literals" : takenBy);
    if (!state.isAlive || this.leavesOut(name, true, takenBy === "literals")) return undefined;
    return this.with(state, this.ignore?.step(name), this.rules?.step(name));
  }
}

/** For a directory where the disk has found names in another spelling than the patterns'. */
export class RespelledScope extends Scope {
  /** By the stored name. */
  readonly #typed: ReadonlyMap<string, readonly string[]>;

  constructor({ state, ignore, rules }: Scope, typed: ReadonlyMap<string, readonly string[]>) {
    super(state, ignore, rules);
    this.#typed = typed;
  }

  #othersOf(name: string): readonly string[] {
    return this.#typed.get(name) ?? [];
  }

  override with(state: State, ignore: State | undefined, rules: RuleSet | undefined): Scope {
    return new Scope(state, ignore, rules);
  }

  override leavesOut(name: string, isDirectory: boolean, isNamed: boolean): boolean {
    return [name, ...this.#othersOf(name)].some((it) => super.leavesOut(it, isDirectory, isNamed));
  }

  override matches(name: string, isDirectory: boolean, isNamed: boolean): boolean {
    const isTyped = this.#othersOf(name).some((it) => super.matches(it, isDirectory, true));
    if (!isTyped) return super.matches(name, isDirectory, isNamed);
    return !this.leavesOut(name, isDirectory, isNamed);
  }

  override passes(name: string): boolean {
    return [name, ...this.#othersOf(name)].some((it) => super.passes(it));
  }

  override below(name: string, takenBy: Takers): Scope | undefined {
    let state = this.state.step(name, name === ".." ? "literals" : takenBy);
    let ignore = this.ignore?.step(name);
    for (const other of this.#othersOf(name)) {
      state = state.with(this.state.step(other, "literals").nodes);
      ignore = ignore?.with(this.ignore!.step(other).nodes);
    }
    if (!state.isAlive || this.leavesOut(name, true, takenBy === "literals")) return undefined;
    return new Scope(state, ignore, this.rules?.step(name));
  }
}
