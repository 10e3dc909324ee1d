// Bounds the memory that patterns and rules take once they are compiled. The number of patterns and
// their length do not tell that, since it depends on how many segments they share.

/** What the things that are made take in a JavaScript heap, roughly, in bytes. */
export const NODE_BYTES = 200,
  TABLE_BYTES = 350,
  WILDCARD_BYTES = 400,
  CHARACTER_BYTES = 50,
  LINE_BYTES = 40;

const MOST_MB = 128;

export class TooLargeError extends RangeError {}

export class Allowance {
  spent: number;
  readonly #what: string;

  /** `what` names the patterns or rules in the error. */
  constructor(what: string, spent = 0) {
    this.#what = what;
    this.spent = spent;
  }

  /** Throws unless so much more would fit. */
  expect(bytes: number): void {
    if (this.spent + bytes <= MOST_MB << 20) return;
    throw new TooLargeError(
      `${this.#what} would take more than ${MOST_MB} MB once compiled; use fewer, or fewer segments`,
    );
  }

  spend(bytes: number): void {
    this.expect(bytes);
    this.spent += bytes;
  }
}
