// Runs a sequence.

import assert from "node:assert/strict";
import { codeOf } from "../../lib/core/dir_error.ts";
import { CannotOverlap } from "../bulk.ts";
import { reportProgress } from "../progress.ts";
import type { Step, Trial } from "./trial.ts";

export interface Failure {
  /** The steps that were run. */
  readonly steps: readonly Step[];
  /** The one that failed. */
  readonly culprit: Step;
  readonly error: assert.AssertionError;
}

async function errorOf(step: Step, trial: Trial): Promise<assert.AssertionError | undefined> {
  try {
    await step.run(trial);
    return undefined;
  } catch (error) {
    if (error instanceof CannotOverlap) throw error;
    if (error instanceof assert.AssertionError) return error;
    const actual = `fails with ${codeOf(error) ?? error}`;
    return new assert.AssertionError({ message: step.text, actual, expected: "no failure" });
  } finally {
    reportProgress();
  }
}

/** Runs steps until one fails. In an async run, the questions of a round overlap. */
export async function play(trial: Trial, sequence: Iterable<Step>): Promise<Failure | undefined> {
  const steps: Step[] = [];
  let waiting: Step[] = [];
  async function runWaiting(): Promise<Failure | undefined> {
    const errors = await Promise.all(waiting.map((step) => errorOf(step, trial)));
    const index = errors.findIndex(Boolean);
    const culprit = waiting[index];
    steps.push(...waiting);
    waiting = [];
    return culprit && { steps, culprit, error: errors[index]! };
  }
  try {
    for (const step of sequence) {
      let failure = step.round === waiting[0]?.round ? undefined : await runWaiting();
      if (failure) return failure;
      waiting.push(step);
      // What is drawn next may depend on a change, but not on a question.
      if (step.round === undefined || trial.context.mode === "sync") failure = await runWaiting();
      if (failure) return failure;
    }
    return await runWaiting();
  } finally {
    await trial.abandon();
  }
}
