// `ignore` as tinyglobby has it, for `compat`: its patterns are relative, heed `dot`, and are held
// against a path as that is spelled from `cwd`.

import { Allowance } from "./allowance.ts";
import { NONE } from "./automaton.ts";
import type { Dialect } from "./dialect.ts";
import { type Ignore, type Ignored, stateOf } from "./ignore.ts";
import type { Start } from "./starts.ts";
import { State } from "./state.ts";

/** Leaves nothing out for some levels. */
class Lenient extends State {
  readonly #state: State;
  readonly #levels: number;

  constructor(state: State, levels: number) {
    super(state.nodes, state.dialect);
    this.#state = state;
    this.#levels = levels;
  }

  override rank(): number {
    return NONE;
  }

  override step(name: string): State {
    return lenient(this.#state.step(name), this.#levels - 1);
  }
}

function lenient(state: State, levels: number): State {
  return levels > 0 ? new Lenient(state, levels) : state;
}

/** The first `sparedLevels` directories below `cwd` are entered whatever the patterns say. */
export function textualIgnore(
  ignored: readonly Ignored[],
  dialect: Dialect,
  sparedLevels: number,
): Ignore {
  const top = stateOf(ignored, () => true, dialect, new Allowance("The patterns to ignore"));
  const at = ({ names }: Start): State =>
    lenient(
      names.reduce((state, name) => state.step(name, name === ".." ? "literals" : "any"), top),
      sparedLevels,
    );
  return { ignored, at };
}
