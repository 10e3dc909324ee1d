// How a glob goes through one directory.

import { type Io, select } from "../core/backend_calls.ts";
import type { Page } from "../core/page.ts";
import { type Steps, wait } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import type { Failures } from "../walk/failures.ts";
import type { Guide, Reading } from "../walk/guide.ts";
import type { Allowance } from "./allowance.ts";
import type { Ignore } from "./ignore.ts";
import { type Found, lookUp, otherSpellings, type Plan, planOf } from "./look_ups.ts";
import type { RuleReader } from "./rule_reader.ts";
import { RuleSet } from "./rule_set.ts";
import { confirmListing } from "./moved.ts";
import { RespelledScope, Scope } from "./scope.ts";
import type { StoredNames } from "./stored_names.ts";
import { spellingOf, type Start } from "./starts.ts";
import { State } from "./state.ts";

/** What all the guides of one walk share. */
export interface Context {
  readonly io: Io;
  readonly start: Start;
  readonly ignore: Ignore | undefined;
  readonly reader: RuleReader | undefined;
  readonly storedNames: StoredNames;
  /** For the rules of the directories that the walk is not done with. */
  readonly allowance: Allowance;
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
    this.looksUp = plan.lookUps.size > 0 || plan.listing === undefined;
    this.scope = scope;
    this.#context = context;
    this.#plan = plan;
  }

  prepare(path: string): boolean {
    const { io } = this.#context;
    const { listing, lookUps } = this.#plan;
    if (lookUps.size > 0) this.#lookedUp ??= io.start(this.#check(path, [...lookUps]));
    return listing !== undefined;
  }

  #check(path: string, names: readonly string[]): Steps<Found> {
    const { io, storedNames } = this.#context;
    return lookUp(io, storedNames, path, names, (name) => !this.scope.matches(name, true, true));
  }

  needsToSee(page: Page): boolean {
    const { spelled, tooMany } = this.#plan;
    if (this.looksUp || tooMany || (page.hasLinks && spelled.length > 0)) return true;
    const { reader } = this.#context;
    return reader !== undefined && (this.scope.rules === undefined || page.mayHold(reader.marker));
  }

  *amend(reading: Reading, failures: Failures): Steps<Guide> {
    const { io, reader } = this.#context;
    const found = reading.isFirst ? yield* this.#lookUp(reading) : undefined;
    const isEmpty = !found && reading.batches.every(({ names }) => names.length === 0);
    let { scope } = this;
    let plan = this.#plan;
    if (reading.isFirst && !isEmpty && reader) {
      scope = yield* this.#withRules(reading);
      yield* confirmListing(io, reading, reader, failures);
    }
    const { path, batches } = reading;
    const listed = (): string[] => batches.flatMap((it) => it.names);
    const respelled = plan.tooMany && (yield* otherSpellings(io, path, listed(), plan.tooMany));
    const typed = new Map([...respelled ?? [], ...found?.typed ?? []]);
    if (typed.size > 0) scope = new RespelledScope(scope, typed);
    if (found && found.typed.size > 0) {
      plan = { ...plan, lookUps: new Set([...plan.lookUps, ...found.typed.keys()]) };
    }
    const { lookUps } = plan;
    if (lookUps.size > 0) {
      reading.batches = batches.map((batch) =>
        select(batch, [...batch.names.keys()].filter((i) => !lookUps.has(batch.names[i]!)))
      );
    }
    if (found) {
      for (const failure of found.failures) failures.report(failure);
      if (found.missesAny || found.failures.length > 0) yield* failures.checkRoot();
      reading.batches.unshift(found.batch);
    }
    return scope === this.scope ? this : new GlobGuide(this.#context, scope, this.isNamed, plan);
  }

  *#lookUp(reading: Reading): Steps<Found | undefined> {
    const { path, refusal } = reading;
    const { spelled, listing } = this.#plan;
    const lookedUp = this.#lookedUp;
    this.#lookedUp = undefined;
    if (!refusal) return lookedUp && (yield* wait(lookedUp()));
    if (isMissing(refusal) || spelled.length === 0) return undefined;
    const found = yield* this.#check(path, spelled);
    // A name that is missing as it was typed may be there in another spelling.
    const hasAll = refusal.code === "EACCES" && !found.missesAny && found.failures.length === 0;
    if (listing === "for speed" || (listing === "for spellings" && hasAll)) {
      reading.refusal = undefined;
    }
    return found;
  }

  *#withRules(reading: Reading): Steps<Scope> {
    const { path, batches, isWhole } = reading;
    const reader = this.#context.reader!;
    const { state, ignore, rules } = this.scope;
    const names = this.#plan.listing && isWhole ? batches.flatMap((it) => it.names) : undefined;
    const allowance = this.#context.allowance.part();
    reading.onDone = () => allowance.release();
    const inherited = rules ?? (yield* reader.above(path, allowance));
    return inherited instanceof RuleSet
      ? this.scope.with(state, ignore, yield* reader.inside(inherited, path, names, allowance))
      : new Scope(new State([], state.dialect), undefined, undefined);
  }

  below(prefix: string, name: string, isNamed: boolean): Guide | undefined {
    const scope = this.scope.below(name, isNamed ? "literals" : "any");
    if (scope === undefined) return undefined;
    if (name === "..") return guideAbove(this.#context, `${prefix}../`, scope.state);
    if (scope === this.scope && !(isNamed || this.isNamed || this.looksUp)) return this;
    return new GlobGuide(this.#context, scope, isNamed || this.#plan.lookUps.has(name));
  }

  pastLoop(name: string, isNamed: boolean): Guide | undefined {
    const scope = this.scope.below(name, "all but globstars");
    return scope && new GlobGuide(this.#context, scope, isNamed);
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
