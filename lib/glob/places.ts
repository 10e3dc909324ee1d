// Leads a matcher down to a directory as a glob's walk would come there, and remembers the way.

import type { Io } from "../core/backend_calls.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { orNothing, type Steps } from "../core/steps.ts";
import type { Allowance } from "./allowance.ts";
import { NONE } from "./automaton.ts";
import type { Ignore } from "./ignore.ts";
import type { Query } from "./query.ts";
import { allowanceForRules, type RuleReader } from "./rule_reader.ts";
import { type Exclusion, RuleSet } from "./rule_set.ts";
import { Scope } from "./scope.ts";
import { pathOf, spellingOf, type Start } from "./starts.ts";
import { State } from "./state.ts";

/** Past so many characters, a path may be one that no system could look up. */
const LONG_PATH = 255;
/** The most directories that are remembered. A long name counts for several. */
const MOST_PLACES = 50_000;
/** The most that is kept of compiled rules, besides those of the place that has the most. */
const MOST_SPARE_RULE_BYTES = 32 << 20;

/** A directory that a walk would enter, with its own rules read. */
export interface Place {
  readonly scope: Scope;
  readonly path: string;
  readonly depth: number;
  /** Whether it is known not to exist, so that nothing is read in it or below. */
  readonly isAbsent: boolean;
  /** What its rules take, with those above it. */
  readonly ruleBytes: number;
  below: Map<string, Outcome> | undefined;
}

/** A place; the rule that leaves it out; or null if the patterns do not lead there. */
export type Outcome = Place | Exclusion | null;

export function isPlace(outcome: Outcome): outcome is Place {
  return outcome !== null && "depth" in outcome;
}

function unread(scope: Scope, parent: Place): Place {
  return {
    scope,
    path: "",
    depth: parent.depth + 1,
    isAbsent: true,
    ruleBytes: 0,
    below: undefined,
  };
}

/** The way to the backend for either sync or async calls. */
export interface Access {
  readonly io: Io;
  readonly reader: RuleReader | undefined;
}

export class Places {
  /** How many it holds. */
  size = 0;
  /** What the rules of all its places take, and the most that hold in any one. */
  #ruleBytes = 0;
  #mostRuleBytes = 0;
  readonly #query: Query;
  readonly #ignore: Ignore | undefined;
  /** By the state that a walk begins in, and its start. */
  readonly #tops = new Map<State, Map<string, Outcome>>();

  constructor(query: Query, ignore: Ignore | undefined) {
    this.#query = query;
    this.#ignore = ignore;
  }

  /** Whether it holds so much that a matcher should forget it. */
  get isFull(): boolean {
    return this.size > MOST_PLACES || this.#ruleBytes - this.#mostRuleBytes > MOST_SPARE_RULE_BYTES;
  }

  /** Follows names from a start, where the patterns are in some state. */
  *reach(access: Access, start: Start, state: State, names: readonly string[]): Steps<Outcome> {
    const tops = this.#tops.get(state) ?? new Map<string, Outcome>();
    this.#tops.set(state, tops);
    let at = tops.get(spellingOf(start));
    if (at === undefined) {
      at = yield* this.#begin(access, start, state, 0);
      tops.set(spellingOf(start), at);
    }
    for (const [index, name] of names.entries()) {
      if (!isPlace(at)) break;
      const parent: Place = at;
      at = parent.below?.get(name);
      if (at !== undefined) continue;
      const scope = parent.scope.below(name, "any");
      if (!scope) at = this.exclusionOf(parent, name, true) ?? null;
      else if (name !== "..") at = yield* this.#enter(access, parent, name, scope);
      else {
        const above = { root: start.root, names: [...start.names, ...names.slice(0, index + 1)] };
        at = yield* this.#begin(access, above, scope.state, parent.depth + 1);
      }
      (parent.below ??= new Map()).set(name, at);
      this.size += 1 + (name.length >> 6);
    }
    return at;
  }

  /** Where a name leads from some places, if no rule lies in a file. */
  below(parents: readonly Place[], name: string): Place[] {
    const found: Place[] = [];
    for (let i = 0; i < parents.length; i++) {
      const scope = parents[i]!.scope.below(name, "any");
      if (scope) found.push(unread(scope, parents[i]!));
    }
    return found;
  }

  exclusionOf({ scope }: Place, name: string, isDirectory: boolean): Exclusion | undefined {
    const rank = scope.ignore?.rank(name, isDirectory) ?? NONE;
    return rank === NONE
      ? scope.rules?.exclusionOf(name, isDirectory)
      : this.#ignore!.ignored[rank];
  }

  *#begin(access: Access, start: Start, state: State, depth: number): Steps<Outcome> {
    const { io, reader } = access;
    const path = pathOf(start, this.#query.cwd, io.backend);
    // A start has a state and a tree of patterns of its own.
    this.size += 4 + (path.length >> 6);
    const ignore = this.#ignore?.at(start);
    if (ignore && !(ignore instanceof State)) return ignore;
    const allowance = allowanceForRules();
    const rules = reader && (yield* reader.above(path, allowance));
    this.#ruleBytes += allowance.spent;
    if (rules && !(rules instanceof RuleSet)) return rules;
    return yield* this.#read(
      access,
      new Scope(state, ignore, rules),
      path,
      depth,
      false,
      allowance,
    );
  }

  *#enter(access: Access, parent: Place, name: string, scope: Scope): Steps<Place> {
    const { io } = access;
    if (parent.isAbsent || !this.#query.readsFiles) return unread(scope, parent);
    const path = prefixOf(parent.path, io.backend) + name;
    const isAbsent = path.length > LONG_PATH && !(yield* orNothing(io.stat(path, true)));
    const allowance = allowanceForRules(parent.ruleBytes);
    return yield* this.#read(access, scope, path, parent.depth + 1, isAbsent, allowance);
  }

  *#read(
    { reader }: Access,
    scope: Scope,
    path: string,
    depth: number,
    isAbsent: boolean,
    allowance: Allowance,
  ): Steps<Place> {
    const { state, ignore, rules } = scope;
    const inherited = allowance.spent;
    const own = rules && !isAbsent
      ? yield* reader!.inside(rules, path, undefined, allowance)
      : rules;
    const ruleBytes = allowance.spent;
    this.#ruleBytes += ruleBytes - inherited;
    this.#mostRuleBytes = Math.max(this.#mostRuleBytes, ruleBytes);
    const ownScope = scope.with(state, ignore, own);
    return { scope: ownScope, path, depth, isAbsent, ruleBytes, below: undefined };
  }
}
