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
}

export class GlobGuide implements Guide {
  readonly isNamed: boolean;
  readonly looksUp: boolean;
  /** After `..`, it lacks the rules until they are found. */
  readonly scope: Scope;
  readonly #context: Context;
  readonly #plan: Plan;
  /** The look-ups that are under way. A guide that makes any serves one directory alone. */
  #lookedUp: (() => Found | Promise<Found>) | undefined;

  constructor(context: Context, scope: Scope, isNamed: boolean, plan: Plan = planOf(scope.state)) {
    this.isNamed = isNamed;
    this.looksUp = plan.lookUps.size > 0 || !plan.lists;
    this.scope = scope;
    this.#context = context;
    this.#plan = plan;
  }

  prepare(path: string): boolean {
    const { io } = this.#context;
    const { lists, lookUps } = this.#plan;
    if (lookUps.size > 0) this.#lookedUp ??= io.start(this.#check(path, [...lookUps]));
    return lists;
  }

  #check(path: string, names: readonly string[]): Steps<Found> {
    const { io, spellings } = this.#context;
    return lookUp(io, spellings, path, names, (name) => !this.scope.matches(name, true, true));
  }

  needsToSee(page: Page): boolean {
    if (this.looksUp || (page.hasLinks && this.#plan.spelled.length > 0)) return true;
    const { reader } = this.#context;
    return reader !== undefined && (this.scope.rules === undefined || page.mayHold(reader.marker));
  }

  *amend(reading: Reading, failures: Failures): Steps<Guide> {
    const { path, batches } = reading;
    const found = reading.isFirst ? yield* this.#lookUp(reading) : undefined;
    const isEmpty = !found && batches.every(({ names }) => names.length === 0);
    let { scope } = this;
    let plan = this.#plan;
    if (reading.isFirst && !isEmpty && this.#context.reader) {
      const isKnown = plan.lists && reading.isWhole;
      scope = yield* this.#withRules(path, isKnown ? batches.flatMap((it) => it.names) : undefined);
    }
    if (found && found.typed.size > 0) {
      scope = new RespelledScope(scope, found.typed);
      plan = { ...plan, lookUps: new Set([...plan.lookUps, ...found.typed.keys()]) };
    }
    const { lookUps } = plan;
    if (lookUps.size > 0) {
      reading.batches = batches.map((batch) =>
        select(batch, [...batch.names.keys()].filter((i) => !lookUps.has(batch.names[i]!)))
      );
    }
    if (found) {
      for (const failure of found.failures) if (!isMissing(failure)) failures.report(failure);
      if (found.failures.length > 0) yield* failures.checkRoot();
      reading.batches.unshift(found.batch);
    }
    return scope === this.scope ? this : new GlobGuide(this.#context, scope, this.isNamed, plan);
  }

  *#lookUp(reading: Reading): Steps<Found | undefined> {
    const { path, refusal } = reading;
    const { spelled, mayFail } = this.#plan;
    const lookedUp = this.#lookedUp;
    this.#lookedUp = undefined;
    if (!refusal) return lookedUp && (yield* wait(lookedUp()));
    if (isMissing(refusal) || spelled.length === 0) return undefined;
    const found = yield* this.#check(path, spelled);
    if (mayFail && refusal.code === "EACCES" && found.failures.length === 0) {
      reading.refusal = undefined;
    }
    return found;
  }

  *#withRules(path: string, names: readonly string[] | undefined): Steps<Scope> {
    const reader = this.#context.reader!;
    const { state, ignore, rules } = this.scope;
    const inherited = rules ?? (yield* reader.above(path));
    return inherited instanceof RuleSet
      ? this.scope.with(state, ignore, yield* reader.inside(inherited, path, names))
      : new Scope(new State([], state.dialect), undefined, undefined);
  }

  below(prefix: string, name: string, isNamed: boolean): Guide | undefined {
    const scope = this.scope.below(name, isNamed);
    if (scope === undefined) return undefined;
    if (name === "..") return guideAbove(this.#context, `${prefix}../`, scope.state);
    if (scope === this.scope && !(isNamed || this.isNamed || this.looksUp)) return this;
    return new GlobGuide(this.#context, scope, isNamed || this.#plan.lookUps.has(name));
  }
}

/** What is left out above a directory cannot be told from what is left out in it. */
function guideAbove(context: Context, prefix: string, state: State): Guide | undefined {
  const { root, names } = context.start;
  const below = prefix.slice(spellingOf(context.start).length, -1).split("/");
  const ignore = context.ignore?.at({ root, names: [...names, ...below] });
  if (ignore && !(ignore instanceof State)) return undefined;
  return new GlobGuide(context, new Scope(state, ignore, undefined), true);
}
