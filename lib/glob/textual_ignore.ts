// `ignore` as tinyglobby has it, for `compat`: its patterns are relative, heed `dot`, and are held
// against a path as that is spelled from `cwd`.

import { Allowance } from "./allowance.ts";
import type { Departures } from "./departures.ts";
import type { Dialect } from "./dialect.ts";
import { type Ignore, type Ignored, stateOf } from "./ignore.ts";
import type { Start } from "./starts.ts";
import { State } from "./state.ts";

/** A directory above `cwd`. What lies on the way back down can also be spelled with one `..` fewer. */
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
    return this.#state.rank(name, isDirectory);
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
  const climbed = (height: number): State =>
    height === 0 ? top : climbed(height - 1).step("..", "literals");
  /** What a pattern finds by coming back is left out in either spelling. */
  const above = (height: number, state: State): State => {
    if (height === 0) return state;
    const wayBack = cwdNames.at(-height)!;
    const nearer = climbed(height - 1).with(state.step(wayBack).nodes);
    return new AboveCwd(top, state, wayBack, above(height - 1, nearer));
  };
  const at = ({ names: { length } }: Start): State =>
    // The base is entered whatever the patterns say of it.
    base.length > 0
      ? base.reduce((state, name) => state.step(name), top)
      : above(length, climbed(length));
  return { ignored, at };
}
