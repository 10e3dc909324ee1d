// The row that looks for no fault in particular. It plays a seeded sequence of changes and calls,
// and compares every answer with a model of the fixture. The parts are in ../model.

import { play } from "../model/play.ts";
import { drawSequence } from "../model/sequence.ts";
import { shrink } from "../model/shrink.ts";
import { Trial } from "../model/trial.ts";
import type { Row } from "../row.ts";

const SEEDS = { sync: 20261225, async: 20270101 };

export function modelRow(seeds: typeof SEEDS = SEEDS): Row {
  return {
    id: "B19",
    rule: "Amid any changes, every answer equals a model's",
    source: "Ours",
    async run(context): Promise<void> {
      const trial = new Trial(context);
      const failure = await play(trial, drawSequence(trial, seeds[context.mode]));
      if (failure) {
        const { error, steps } = await shrink(context, failure);
        throw Object.assign(error, { steps: steps.map(({ text }) => text) });
      }
      for (const note of trial.notes) context.note(note);
    },
  };
}
