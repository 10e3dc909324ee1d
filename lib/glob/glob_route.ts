// How a glob goes through one directory.

import type { EntryType } from "../core/backend.ts";
import { Entry, type Origin, type WalkEntry } from "../core/entry.ts";
import type { Steps } from "../core/twins.ts";
import type { Route, Target } from "../walk/route.ts";
import { NONE, type State } from "./automaton.ts";
import type { Gitignore } from "./git/gitignore.ts";
import { bytesOf, isIgnored } from "./git/rules.ts";
import type { Ignore } from "./ignore.ts";
import { spellingOf, type Start } from "./starts.ts";

/** What all the routes of one walk share. */
export interface Context {
  readonly start: Start;
  readonly ignore: Ignore | undefined;
  readonly git: Gitignore | undefined;
  /** The matches so far that have `..`, if another walk could come to them as well. */
  readonly seen: Set<string> | undefined;
}

export type Match = WalkEntry & { relativePath?: string };

type Plan = Pick<Route, "lists" | "mayFail" | "spelled" | "lookUps"> & { lookedUp: Set<string> };

const plans = new WeakMap<State, Plan>();

function planOf(state: State): Plan {
  if (plans.has(state)) return plans.get(state)!;
  const { nodes, dialect: { folds } } = state;
  const searches = nodes.some(({ loops, wild }) => loops || wild);
  const spelled = [...new Set(nodes.flatMap((node) => [...node.spelled ?? []]))];
  // After `**` the listing is at hand, and a look-up in every directory would double the cost.
  const isListed = (name: string): boolean =>
    name !== ".." && (folds || nodes.every((node) => node.loops || !node.spelled?.has(name)));
  const lookUps = spelled.filter((name) => !isListed(name));
  const lists = searches || lookUps.length < spelled.length;
  return plans.set(state, {
    lists,
    mayFail: !searches,
    spelled,
    lookUps,
    lookedUp: new Set(lookUps),
  }).get(state)!;
}

export class GlobRoute implements Route {
  readonly lists: boolean;
  readonly mayFail: boolean;
  readonly spelled: readonly string[];
  readonly lookUps: readonly string[];
  readonly isSpelled: boolean;
  readonly #context: Context;
  readonly #plan: Plan;
  readonly #prefix: string;
  readonly #state: State;
  readonly #ignore: State | undefined;
  /** git's rules. Null if they leave this directory out, and undefined until they are found. */
  #rules: State | null | undefined;

  constructor(
    context: Context,
    prefix: string,
    state: State,
    ignore: State | undefined,
    rules: State | undefined,
    isSpelled: boolean,
    plan: Plan = planOf(state),
  ) {
    this.lists = plan.lists;
    this.mayFail = plan.mayFail;
    this.spelled = plan.spelled;
    this.lookUps = plan.lookUps;
    this.isSpelled = isSpelled;
    this.#context = context;
    this.#plan = plan;
    this.#prefix = prefix;
    this.#state = state;
    this.#ignore = ignore?.isAlive ? ignore : undefined;
    this.#rules = rules;
  }

  enter(path: string, names: readonly string[] | undefined): Steps<void> | undefined {
    if (!this.#context.git) return undefined;
    const isPlain = this.#rules && names && !names.includes(".gitignore") &&
      !names.includes(".git");
    return isPlain ? undefined : this.#readRules(this.#context.git, path, names);
  }

  *#readRules(git: Gitignore, path: string, names: readonly string[] | undefined): Steps<void> {
    const inherited = this.#rules ?? (yield* git.above(path));
    this.#rules = inherited && (yield* git.inside(inherited, path, names));
  }

  passes(name: string): boolean {
    const state = this.#state;
    return state.step(name, true).isAlive || state.rank(name, true, true) > state.rank(name, false);
  }

  #isLeftOut(name: string, isDirectory: boolean): boolean {
    if (this.#ignore && this.#ignore.rank(name, isDirectory) !== NONE) return true;
    const rules = this.#rules;
    return rules !== undefined && (rules === null || isIgnored(rules, name, isDirectory));
  }

  entry(
    origin: Origin,
    index: number,
    name: string,
    type: EntryType,
    depth: number,
    target?: Target,
  ): WalkEntry | undefined {
    const state = this.#state;
    const isDirectory = type === "directory";
    let isMatch = state.rank(name, isDirectory) !== NONE;
    if (target?.type === "directory" && !this.#isLeftOut(name, true)) {
      // As `link/`, it stands for its target.
      if (!isMatch && (isMatch = state.rank(name, true, true) !== NONE)) {
        ({ origin, type } = target);
      }
    } else if (!isMatch && !isDirectory) return undefined;
    if (this.#isLeftOut(name, isDirectory)) return undefined;
    const entry: Match = new Entry(origin, index, name, type, depth);
    if (isMatch) markMatch(entry, this.#prefix + name, this.#context);
    return entry;
  }

  matches(entry: Match): boolean {
    return entry.relativePath !== undefined;
  }

  below({ name }: WalkEntry, onlySpelled: boolean): Route | undefined {
    const context = this.#context;
    const state = this.#state.step(name, onlySpelled || name === "..");
    if (!state.isAlive || (onlySpelled && this.#isLeftOut(name, true))) return undefined;
    const prefix = `${this.#prefix}${name}/`;
    if (name === "..") return routeAbove(context, prefix, state);
    const isSpelled = onlySpelled || (this.lookUps.length > 0 && this.#plan.lookedUp.has(name));
    const rules = this.#rules?.step(bytesOf(name));
    const plan = state === this.#state ? this.#plan : undefined;
    return new GlobRoute(context, prefix, state, this.#ignore?.step(name), rules, isSpelled, plan);
  }
}

/** What is left out above a directory cannot be told from what is left out in it. */
function routeAbove(context: Context, prefix: string, state: State): Route | undefined {
  const { root, names } = context.start;
  const below = prefix.slice(spellingOf(context.start).length, -1).split("/");
  const ignore = context.ignore?.at({ root, names: [...names, ...below] });
  return context.ignore && !ignore
    ? undefined
    : new GlobRoute(context, prefix, state, ignore, undefined, true);
}

export function markMatch(entry: Match, path: string, { seen }: Context): void {
  if (seen && path.includes("..") && seen.size === seen.add(path).size) return;
  entry.relativePath = path;
}
