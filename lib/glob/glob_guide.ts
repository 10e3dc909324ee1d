// How a glob goes through one directory.

import type { Io } from "../core/backend_calls.ts";
import { concat, filterPage, type Page } from "../core/page.ts";
import type { Steps } from "../core/steps.ts";
import { isMissing } from "../core/vanished.ts";
import type { Findings } from "../walk/findings.ts";
import type { Guide, Reading } from "../walk/guide.ts";
import type { Allowance } from "./allowance.ts";
import type { Listeners } from "./git/files.ts";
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
  readonly lists: boolean;
  readonly readsFiles: boolean;
  /** After `..`, it lacks the rules until they are found. */
  readonly scope: Scope;
  readonly #context: Context;
  readonly #plan: Plan;

  constructor(context: Context, scope: Scope, isNamed: boolean, plan: Plan = planOf(scope.state)) {
    this.isNamed = isNamed;
    this.lists = plan.listing !== undefined;
    this.readsFiles = context.reader !== undefined;
    this.scope = scope;
    this.#context = context;
    this.#plan = plan;
  }

  needsToSee({ names, types }: Page): boolean {
    const { lookUps, spelled, tooMany } = this.#plan;
    if (lookUps.size > 0 || tooMany || (spelled.length > 0 && types.includes("symlink"))) {
      return true;
    }
    const { reader } = this.#context;
    return reader !== undefined &&
      (!this.scope.rules || reader.findRuleFile(names) >= 0);
  }

  *amend(reading: Reading, findings: Findings): Steps<Guide> {
    const { io, reader } = this.#context;
    const found = reading.isFirst ? yield* this.#lookUp(reading) : undefined;
    let { scope } = this;
    let plan = this.#plan;
    if (reader && reading.isFirst && (found || reading.page.names.length > 0)) {
      const listeners: Listeners = {
        // Without its rules, what the whole directory should yield is unknown.
        report: (error) => findings.report(error, reading.path),
        notify: findings.notify,
        onRuleFile: reading.onRuleFile,
      };
      scope = yield* this.#withRules(reading, reader.reportingTo(listeners));
      yield* confirmListing(io, reading, reader, findings);
    }
    const { path, page } = reading;
    const respelled = plan.tooMany && (yield* otherSpellings(io, path, page.names, plan.tooMany));
    const typed = new Map([...respelled ?? [], ...found?.typed ?? []]);
    if (typed.size > 0) scope = new RespelledScope(scope, typed);
    if (found && found.typed.size > 0) {
      plan = { ...plan, lookUps: new Set([...plan.lookUps, ...found.typed.keys()]) };
    }
    const { lookUps } = plan;
    if (lookUps.size > 0) reading.page = filterPage(page, (name) => !lookUps.has(name));
    if (found) {
      for (const failure of found.failures) findings.report(failure, path);
      if (found.missesAny || found.failures.length > 0) yield* findings.checkRoot();
      reading.page = concat([found.batch, reading.page]);
    }
    return scope === this.scope ? this : new GlobGuide(this.#context, scope, this.isNamed, plan);
  }

  /** Finds literal names by stat: those that the plan says, or all if the listing has failed. */
  *#lookUp(reading: Reading): Steps<Found | undefined> {
    const { io, storedNames } = this.#context;
    const { path, refusal, isWanted } = reading;
    const { spelled, lookUps, listing } = this.#plan;
    const all = refusal ? spelled : [...lookUps];
    const names = isWanted ? all.filter(isWanted) : all;
    if (names.length === 0 || (refusal && isMissing(refusal))) return undefined;
    const isOnlyPassed = (name: string): boolean => !this.scope.matches(name, true, true);
    const found = yield* lookUp(io, storedNames, path, names, isOnlyPassed);
    // A name that is missing as it was typed may be there in another spelling.
    const hasAll = refusal?.code === "EACCES" && !found.missesAny && found.failures.length === 0;
    if (refusal && (listing === "for speed" || (listing === "for spellings" && hasAll))) {
      reading.refusal = undefined;
    }
    return found;
  }

  *#withRules(reading: Reading, reader: RuleReader): Steps<Scope> {
    const { path, page, isWhole } = reading;
    const { state, ignore, rules } = this.scope;
    const names = this.lists && isWhole ? page.names : undefined;
    const allowance = this.#context.allowance.part();
    reading.onDone = () => allowance.release();
    const inherited = rules ?? (yield* reader.above(path, allowance));
    return inherited instanceof RuleSet
      ? this.scope.with(state, ignore, yield* reader.inside(inherited, path, names, allowance))
      : new Scope(new State([], state.dialect), undefined, undefined);
  }

  below(prefix: string, name: string, isNamed: boolean): Guide | undefined {
    const scope = this.scope.below(name, isNamed ? "literals" : "any");
    if (!scope) return undefined;
    if (name === "..") return guideAbove(this.#context, `${prefix}../`, scope.state);
    if (scope === this.scope && !(isNamed || this.isNamed || this.#plan.lookUps.size > 0)) {
      return this;
    }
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
