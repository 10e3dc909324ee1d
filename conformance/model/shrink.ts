// Makes a sequence that fails as short and as plain as it can be, by replays on fresh fixtures.

import type { Context } from "../row.ts";
import { isDrawnName } from "./alphabet.ts";
import { type Failure, play } from "./play.ts";
import { renamed } from "./recipes.ts";
import { type Step, Trial } from "./trial.ts";

/** A report that comes soon is worth more than a shorter one. */
const MOST_REPLAYS = 400, LONGEST_MS = 60_000;

class Shrinker {
  /** The simplest failure so far. */
  failure: Failure;
  readonly #context: Context;
  readonly #deadline = Date.now() + LONGEST_MS;
  #replays = 0;

  constructor(context: Context, failure: Failure) {
    this.#context = context;
    this.failure = failure;
  }

  /** Keeps the steps if they fail at `culprit`. */
  async #try(steps: readonly Step[], culprit: Step): Promise<boolean> {
    if (++this.#replays > MOST_REPLAYS || Date.now() > this.#deadline) return false;
    const again = await play(new Trial(await this.#context.renew()), steps);
    if (again?.culprit !== culprit) return false;
    this.failure = again;
    return true;
  }

  async #tryWithout(isDropped: (step: Step, index: number) => boolean): Promise<boolean> {
    const { steps, culprit } = this.failure;
    const fewer = steps.filter((step, index) => step === culprit || !isDropped(step, index));
    return fewer.length < steps.length && await this.#try(fewer, culprit);
  }

  /** Leaves out ever shorter stretches of steps. */
  async dropSteps(): Promise<void> {
    // Most faults need no earlier question.
    await this.#tryWithout(({ round }) => round !== undefined);
    for (let size = this.failure.steps.length >> 1; size >= 1; size >>= 1) {
      let hasShrunk = false;
      for (let end = this.failure.steps.length; end > 0; end -= size) {
        if (await this.#tryWithout((_, i) => i >= end - size && i < end)) hasShrunk = true;
      }
      // Without one step, another may have become needless.
      if (size === 1 && hasShrunk) size = 2;
    }
  }

  /** Puts a letter in place of each name that does not matter. */
  async simplifyNames(): Promise<void> {
    const names = new Set<string>();
    for (const step of this.failure.steps) {
      renamed(step, (name) => {
        if (isDrawnName(name)) names.add(name);
        return name;
      });
    }
    const letters = [..."abcdefghijklmnopqrstuvwxyz"];
    for (const name of [...names].slice(0, letters.length)) {
      const { steps, culprit } = this.failure;
      const plainer = steps.map((step) => renamed(step, (it) => it === name ? letters[0]! : it));
      if (await this.#try(plainer, plainer[steps.indexOf(culprit)]!)) letters.shift();
    }
  }
}

export async function shrink(context: Context, failure: Failure): Promise<Failure> {
  const shrinker = new Shrinker(context, failure);
  await shrinker.dropSteps();
  await shrinker.simplifyNames();
  return shrinker.failure;
}
