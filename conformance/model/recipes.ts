// The makers of steps, wrapped so that each step remembers its arguments. It can then be made again
// with a plain name in place of an odd one, to show which names a failure needs.

import * as changes from "./changes.ts";
import * as failures from "./failures.ts";
import * as questions from "./questions.ts";
import * as streams from "./streams.ts";
import type { Step } from "./trial.ts";

function isStep(value: unknown): value is Step {
  return typeof (value as Partial<Step> | undefined)?.text === "string";
}

function remembering<T extends object>(module: T): T {
  const wrap = (make: (...args: unknown[]) => unknown) => (...args: unknown[]): unknown => {
    const made = make(...args);
    const remake = (change: (argument: unknown) => unknown): unknown =>
      wrap(make)(...args.map(change));
    return isStep(made) ? { ...made, remake } : made;
  };
  return Object.fromEntries(Object.entries(module).map(([key, make]) => [key, wrap(make)])) as T;
}

export const ask: typeof questions = /* @__PURE__ */ remembering(questions);
export const change: typeof changes = /* @__PURE__ */ remembering(changes);
export const failure: typeof failures = /* @__PURE__ */ remembering(failures);
export const stream: typeof streams = /* @__PURE__ */ remembering(streams);

/** The same step, with each name in its paths passed through `rename`. */
export function renamed(step: Step, rename: (name: string) => string): Step {
  function inArgument(argument: unknown): unknown {
    if (typeof argument === "string") return argument.split("/").map(rename).join("/");
    if (Array.isArray(argument)) return argument.map(inArgument);
    return isStep(argument) ? renamed(argument, rename) : argument;
  }
  return { ...step, ...step.remake?.(inArgument) };
}
