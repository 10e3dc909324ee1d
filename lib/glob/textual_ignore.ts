// `ignore` as tinyglobby has it, for `compat`: its patterns are relative, heed `dot`, and are held
// against a path as that is spelled from `cwd`.

import { Allowance } from "./allowance.ts";
import { NONE } from "./automaton.ts";
import type { Departures } from "./departures.ts";
import type { Dialect } from "./dialect.ts";
import { type Ignore, type Ignored, stateOf } from "./ignore.ts";
import type { Start } from "./starts.ts";
import { State } from "./state.ts";

/** A directory above `cwd`. The way back down is spelled with one `..` fewer. */
class AboveCwd extends State {
  readonly #state: State;
  readonly #wayBack: string;
  readonly #nearer: State;

  /** `top` only keeps it alive. */
  constructor(top: State, state: State, wayBack: string, nearer: State) {
    super(top.nodes, top.dialect);
    this.#state = state;
    this.#wayBack = wayBack;
    this.#nearer = nearer;
  }

  override rank(name: string, isDirectory: boolean): number {
    return name === this.#wayBack ? NONE : this.#state.rank(name, isDirectory);
  }

  override step(name: string): State {
    return name === this.#wayBack ? this.#nearer : this.#state.step(name);
  }
}

export function textualIgnore(
  ignored: readonly Ignored[],
  dialect: Dialect,
  { base, cwdNames }: Departures,
): Ignore {
  const top = stateOf(ignored, () => true, dialect, new Allowance("The patterns to ignore"));
  const at = ({ names: climbs }: Start): State => {
    // The base is entered whatever the patterns say of it.
    if (base.length > 0) return base.reduce((state, name) => state.step(name), top);
    let spelled = top;
    let state = top;
    for (let height = 1; height <= climbs.length; height++) {
      spelled = spelled.step("..", "literals");
      state = new AboveCwd(top, spelled, cwdNames.at(-height)!, state);
    }
    return state;
  };
  return { ignored, at };
}
