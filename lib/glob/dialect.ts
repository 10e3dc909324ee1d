// What counts as the same name, for patterns and for ignore rules.

import { encodeName, isEncodable, latin1, NOT_ASCII } from "../core/names.ts";

type Reduction = ((text: string) => string) | undefined;

export interface Dialect {
  /** Whether a wildcard matches a dot at the start of a name. */
  readonly dot: boolean;
  /** Whether letter case is ignored. */
  readonly folds: boolean;
  /** What a name, and the text of a pattern, turn into before they are compared. */
  readonly ofName: Reduction;
  readonly ofText: Reduction;
}

/** One case for each letter, and one character for each character. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text.replace(/./gsu, (character) => {
    const folded = [character.toUpperCase().toLowerCase(), character.toLowerCase()];
    return folded.find(({ length }) => length === character.length) ?? character;
  });
}

export function compose(text: string): string {
  return NOT_ASCII.test(text) ? text.normalize() : text;
}

/** Equal for two names that some disk takes for one. */
export function loosest(text: string): string {
  return fold(compose(text));
}

export function globDialect(dot: boolean, folds: boolean, composes: boolean): Dialect {
  const reduce = composes ? folds ? loosest : compose : folds ? fold : undefined;
  return { dot, folds, ofName: reduce, ofText: reduce };
}

/** A text with a character for each of its bytes. */
export function bytesOf(text: string): string {
  return NOT_ASCII.test(text) ? latin1(encodeName(text, !isEncodable(text))) : text;
}

function foldAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** git matches bytes, and knows the case of ASCII alone. Its patterns arrive as bytes. */
export function gitDialect(folds: boolean, composes: boolean): Dialect {
  const bytes = composes ? (name: string): string => bytesOf(compose(name)) : bytesOf;
  if (!folds) return { dot: true, folds, ofName: bytes, ofText: undefined };
  return { dot: true, folds, ofName: (name) => foldAscii(bytes(name)), ofText: foldAscii };
}
