// Checks of what callers pass.

import { ignore, isPromise } from "./steps.ts";

export function expectType(name: string, value: unknown, ...types: string[]): void {
  const type: string = typeof value;
  if (value === undefined || types.includes(type)) return;
  throw new TypeError(`${name} must be a ${types.join(" or a ")}, not ${type}`);
}

/** Takes a whole number from `least` up, or Infinity. */
export function expectCount(name: string, value: number | undefined, least: number): void {
  expectType(name, value, "number");
  if (value === undefined || value === Infinity) return;
  if (!Number.isInteger(value) || value < least) {
    throw new RangeError(`${name} must be a whole number from ${least} up, not ${value}`);
  }
}

/** Refuses a description with a misspelt key, which would otherwise go unheeded. */
export function expectKeys(description: object, known: readonly string[]): void {
  const stray = Object.keys(description).find((key) => !known.includes(key));
  if (stray !== undefined) throw new TypeError(`${stray} is not one of ${known.join(", ")}`);
}

// A value from another realm, such as jsdom's or a vm context's, fails `instanceof`.
function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[Symbol.toStringTag];
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === "Uint8Array";
}

export function isUrl(value: unknown): value is URL {
  return tagOf(value) === "URL" && typeof (value as URL).pathname === "string";
}

/** What a callback gave where nothing can wait. A promise would pass for true. */
export function refusePromise<T>(option: string, answer: T): T {
  if (!isPromise(answer)) return answer;
  // Its failure would end the process, and hide this one.
  answer.then(ignore, ignore);
  const advice = option === "sort" ? "must give a number" : "can wait only in an async call";
  throw new TypeError(`${option} gave a promise, and ${advice}`);
}
