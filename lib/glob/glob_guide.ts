// How a glob goes through one directory.

import { type Io, select } from "../core/backend_calls.ts";
import type { Page } from "../core/page.ts";
import { type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import type { Failures } from "../walk/failures.ts";
import type { Guide, Reading } from "../walk/guide.ts";
import { NONE, type State } from "./automaton.ts";
import type { Gitignore } from "./git/gitignore.ts";
import { bytesOf, isIgnored } from "./git/rules.ts";
import type { Ignore } from "./ignore.ts";
import { type Found, lookUp, type Plan, planOf } from "./look_ups.ts";
import { spellingOf, type Start } from "./starts.ts";

/** What all the guides of one walk share. */
export interface Context {
  readonly io: Io;
  readonly start: Start;
  readonly ignore: Ignore | undefined;
  readonly git: Gitignore | undefined;
  /** The matches so far that have `..`, if another walk could come to them as well. */
  readonly seen: Set<string> | undefined;
}

export class GlobGuide implements Guide {
  readonly isNamed: boolean;
  readonly #context: Context;
  readonly #plan: Plan;
  readonly #prefix: string;
  readonly #state: State;
  readonly #ignore: State | undefined;
  /** git's rules. Null if they leave this directory out, and undefined until they are found. */
  #rules: State | null | undefined;
  #lookedUp: (() => Found | Promise<Found>) | undefined;

  constructor(
    context: Context,
    prefix: string,
    state: State,
    ignore: State | undefined,
    rules: State | undefined,
    isNamed: boolean,
    plan: Plan = planOf(state),
  ) {
    this.isNamed = isNamed;
    this.#context = context;
    this.#plan = plan;
    this.#prefix = prefix;
    this.#state = state;
    this.#ignore = ignore?.isAlive ? ignore : undefined;
    this.#rules = rules;
  }

  prepare(path: string): boolean {
    const { io } = this.#context;
    const { lists, lookUps } = this.#plan;
    if (lookUps.size > 0) this.#lookedUp ??= io.start(lookUp(io, path, [...lookUps]));
    return lists;
  }

  isPlain(page: Page): boolean {
    if (this.#lookedUp || (this.#plan.spelled.length > 0 && page.has("symlink"))) return false;
    if (!this.#context.git) return true;
    return this.#rules !== undefined && !page.mayHold(".gitignore") && !page.mayHold(".git");
  }

  *amend(reading: Reading, failures: Failures): Steps<void> {
    const { path, batches } = reading;
    const { lists, lookUps } = this.#plan;
    const found = reading.isFirst ? yield* this.#lookUp(reading) : undefined;
    const isEmpty = !found && batches.every(({ names }) => names.length === 0);
    if (reading.isFirst && !isEmpty) {
      const isKnown = lists && reading.isWhole;
      yield* this.#readRules(path, isKnown ? batches.flatMap(({ names }) => names) : undefined);
    }
    if (lookUps.size > 0) {
      reading.batches = batches.map((batch) =>
        select(batch, [...batch.names.keys()].filter((i) => !lookUps.has(batch.names[i]!)))
      );
    }
    if (!found) return;
    for (const failure of found.failures) if (!isMissing(failure)) failures.report(failure);
    if (found.failures.length > 0) yield* failures.checkRoot();
    reading.batches.unshift(found.batch);
  }

  *#lookUp(reading: Reading): Steps<Found | undefined> {
    const { path, refusal } = reading;
    const { spelled, mayFail } = this.#plan;
    const lookedUp = this.#lookedUp;
    this.#lookedUp = undefined;
    if (!refusal) return lookedUp && (yield* wait(lookedUp()));
    if (isMissing(refusal) || spelled.length === 0) return undefined;
    const found = yield* lookUp(this.#context.io, path, spelled);
    if (mayFail && refusal.code === "EACCES" && found.failures.length === 0) {
      reading.refusal = undefined;
    }
    return found;
  }

  *#readRules(path: string, names: readonly string[] | undefined): Steps<void> {
    const { git } = this.#context;
    if (!git) return;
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

  matches(name: string, isDirectory: boolean, isNamed: boolean): boolean {
    if (this.#state.rank(name, isDirectory, isNamed) === NONE) return false;
    if (this.#isLeftOut(name, isDirectory) || (isNamed && this.#isLeftOut(name, false))) {
      return false;
    }
    return this.#context.seen === undefined || isNew(this.#prefix + name, this.#context);
  }

  below(name: string, isNamed: boolean): Guide | undefined {
    const context = this.#context;
    const state = this.#state.step(name, isNamed || name === "..");
    if (!state.isAlive || this.#isLeftOut(name, true)) return undefined;
    if (isNamed && this.#isLeftOut(name, false)) return undefined;
    const prefix = `${this.#prefix}${name}/`;
    if (name === "..") return guideAbove(context, prefix, state);
    const { lookUps } = this.#plan;
    const rules = this.#rules?.step(bytesOf(name));
    const plan = state === this.#state ? this.#plan : undefined;
    const isSpelled = isNamed || (lookUps.size > 0 && lookUps.has(name));
    return new GlobGuide(context, prefix, state, this.#ignore?.step(name), rules, isSpelled, plan);
  }
}

/** What is left out above a directory cannot be told from what is left out in it. */
function guideAbove(context: Context, prefix: string, state: State): Guide | undefined {
  const { root, names } = context.start;
  const below = prefix.slice(spellingOf(context.start).length, -1).split("/");
  const ignore = context.ignore?.at({ root, names: [...names, ...below] });
  if (context.ignore && !ignore) return undefined;
  return new GlobGuide(context, prefix, state, ignore, undefined, true);
}

/** Notes a match. False if another walk has given it. */
export function isNew(path: string, { seen }: Context): boolean {
  if (!seen || !path.includes("..")) return true;
  return seen.size < seen.add(path).size;
}
