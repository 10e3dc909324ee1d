// Reads what people write in the description of a model. A typo there would grant access in
// silence, so a key or a word counts in any letter case, and anything else is refused by name.

import { isBytes } from "../../core/arguments.ts";

/** Gives a value in its proper spelling. `what` names it in an error. */
export type Reading = (value: unknown, what: string) => unknown;

function refuse(what: string, wanted: string, value: unknown): never {
  throw new TypeError(
    `${what} must be ${wanted}, not ${
      typeof value === "object" ? JSON.stringify(value) : String(value)
    }`,
  );
}

/** The one of some words that a text stands for. */
export function wordAmong(words: readonly string[], text: unknown): string | undefined {
  if (typeof text !== "string" || words.includes(text)) return words.find((word) => word === text);
  const found = words.filter((word) => word.toUpperCase() === text.toUpperCase());
  return found.length === 1 ? found[0] : undefined;
}

export function oneOf(words: readonly string[]): Reading {
  return (value, what) =>
    wordAmong(words, value) ?? refuse(what, `one of ${words.join(", ")}`, value);
}

function such(wanted: string, test: (value: unknown) => boolean): Reading {
  return (value, what) => test(value) ? value : refuse(what, wanted, value);
}

export const ANY: Reading = (value) => value;
export const TEXT: Reading = such("a string", (value) => typeof value === "string");
export const FLAG: Reading = such("true or false", (value) => typeof value === "boolean");
export const NUMBER: Reading = such(
  "a number",
  (value) => typeof value === "number" && !Number.isNaN(value),
);
const OBJECT = such(
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);

export function listOf(reading: Reading): Reading {
  return (value, what) =>
    Array.isArray(value)
      ? value.map((each) => reading(each, what))
      : refuse(what, "an array", value);
}

/** An object whose keys go through `keyOf`, which also says how each value is read. */
export function objectOf(keyOf: (key: string, what: string) => [string, Reading]): Reading {
  return (value, what) => {
    const read: Record<PropertyKey, unknown> = { ...OBJECT(value, what) as object };
    const entries = Object.entries(read);
    for (const [given] of entries) delete read[given];
    for (const [given, each] of entries) {
      const [key, reading] = keyOf(given, what);
      if (Object.hasOwn(read, key)) throw new TypeError(`${key} is given twice in ${what}`);
      read[key] = each === undefined ? undefined : reading(each, `${key} in ${what}`);
    }
    return read;
  };
}

export function fields(readings: Record<string, Reading>): Reading {
  const known = Object.keys(readings);
  return objectOf((given, what) => {
    const key = wordAmong(known, given);
    if (key === undefined) {
      throw new TypeError(`${given} is not one of ${known.join(", ")}, in ${what}`);
    }
    return [key, readings[key]!];
  });
}

/** The attributes that every machine has. */
export const ATTRIBUTES: Record<string, Reading> = {
  type: oneOf(["file", "directory", "symlink", "fifo", "socket", "block-device", "char-device"]),
  target: TEXT,
  contents: such("a string or bytes", (value) => typeof value === "string" || isBytes(value)),
  mode: such(
    "a whole number, such as 0o700",
    (value) => Number.isInteger(value) && value as number >= 0,
  ),
  uid: NUMBER,
  gid: NUMBER,
  atimeMs: NUMBER,
  mount: FLAG,
};
