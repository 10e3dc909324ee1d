// How a glob goes through one directory.

import { type Io, select } from "../core/backend_calls.ts";
import type { Page } from "../core/page.ts";
import { type Steps, wait } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import type { Failures } from "../walk/failures.ts";
import type { Guide, Reading } from "../walk/guide.ts";
import { State } from "./automaton.ts";
import type { Ignore } from "./ignore.ts";
import { type Found, lookUp, type Plan, planOf } from "./look_ups.ts";
import type { RuleReader } from "./rule_reader.ts";
import { RuleSet } from "./rule_set.ts";
import { RespelledScope, Scope } from "./scope.ts";
import type { Spellings } from "./spellings.ts";
import { spellingOf, type Start } from "./starts.ts";

/** What all the guides of one walk share. */
export interface Context {
  readonly io: Io;
  readonly start: Start;
  readonly ignore: Ignore | undefined;
  readonly reader: RuleReader | undefined;
  readonly spellings: Spellings;
  /** The matches so far that have `..`, if another walk could come to them as well. */
  readonly seen: Set<string> | undefined;
}

export class GlobGuide implements Guide {
  readonly isNamed: boolean;
  readonly #context: Context;
  readonly #plan: Plan;
  readonly #prefix: string;
  /** After `..`, it lacks the rules until they are found. */
  #scope: Scope;
  #lookedUp: (() => Found | Promise<Found>) | undefined;
  /** The names that are not taken from the listing. */
  #lookUps: ReadonlySet<string>;

  constructor(
    context: Context,
    prefix: string,
    scope: Scope,
    isNamed: boolean,
    plan: Plan = planOf(scope.state),
  ) {
    this.isNamed = isNamed;
    this.#context = context;
    this.#plan = plan;
    this.#prefix = prefix;
    this.#scope = scope;
    this.#lookUps = plan.lookUps;
  }

  prepare(path: string): boolean {
    const { io, spellings } = this.#context;
    const { lists, lookUps } = this.#plan;
    if (lookUps.size > 0) this.#lookedUp ??= io.start(lookUp(io, spellings, path, [...lookUps]));
    return lists;
  }

  isPlain(page: Page): boolean {
    if (this.#lookedUp || (this.#plan.spelled.length > 0 && page.has("symlink"))) return false;
    const { reader } = this.#context;
    return !reader || (this.#scope.rules !== undefined && !page.mayHold(reader.marker));
  }

  *amend(reading: Reading, failures: Failures): Steps<void> {
    const { path, batches } = reading;
    const found = reading.isFirst ? yield* this.#lookUp(reading) : undefined;
    const isEmpty = !found && batches.every(({ names }) => names.length === 0);
    if (reading.isFirst && !isEmpty) {
      const isKnown = this.#plan.lists && reading.isWhole;
      yield* this.#readRules(path, isKnown ? batches.flatMap(({ names }) => names) : undefined);
    }
    if (found && found.typed.size > 0) {
      this.#scope = new RespelledScope(this.#scope, found.typed);
      this.#lookUps = new Set([...this.#lookUps, ...found.typed.keys()]);
    }
    const lookUps = this.#lookUps;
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
    const { io, spellings } = this.#context;
    const { spelled, mayFail } = this.#plan;
    const lookedUp = this.#lookedUp;
    this.#lookedUp = undefined;
    if (!refusal) return lookedUp && (yield* wait(lookedUp()));
    if (isMissing(refusal) || spelled.length === 0) return undefined;
    const found = yield* lookUp(io, spellings, path, spelled);
    if (mayFail && refusal.code === "EACCES" && found.failures.length === 0) {
      reading.refusal = undefined;
    }
    return found;
  }

  *#readRules(path: string, names: readonly string[] | undefined): Steps<void> {
    const { reader } = this.#context;
    if (!reader) return;
    const { state, ignore, rules } = this.#scope;
    const inherited = rules ?? (yield* reader.above(path));
    this.#scope = inherited instanceof RuleSet
      ? new Scope(state, ignore, yield* reader.inside(inherited, path, names))
      : new Scope(new State([], state.dialect), undefined, undefined);
  }

  passes(name: string): boolean {
    return this.#scope.passes(name);
  }

  matches(name: string, isDirectory: boolean, isNamed: boolean): boolean {
    if (!this.#scope.matches(name, isDirectory, isNamed)) return false;
    return this.#context.seen === undefined || isNew(this.#prefix + name, this.#context);
  }

  below(name: string, isNamed: boolean): Guide | undefined {
    const scope = this.#scope.below(name, isNamed);
    if (scope === undefined) return undefined;
    const prefix = `${this.#prefix}${name}/`;
    if (name === "..") return guideAbove(this.#context, prefix, scope.state);
    const lookUps = this.#lookUps;
    const plan = scope.state === this.#scope.state ? this.#plan : undefined;
    const isSpelled = isNamed || (lookUps.size > 0 && lookUps.has(name));
    return new GlobGuide(this.#context, prefix, scope, isSpelled, plan);
  }
}

/** What is left out above a directory cannot be told from what is left out in it. */
function guideAbove(context: Context, prefix: string, state: State): Guide | undefined {
  const { root, names } = context.start;
  const below = prefix.slice(spellingOf(context.start).length, -1).split("/");
  const ignore = context.ignore?.at({ root, names: [...names, ...below] });
  if (ignore && !(ignore instanceof State)) return undefined;
  return new GlobGuide(context, prefix, new Scope(state, ignore, undefined), true);
}

/** Notes a match. False if another walk has given it. */
export function isNew(path: string, { seen }: Context): boolean {
  if (!seen || !path.includes("..")) return true;
  return seen.size < seen.add(path).size;
}
