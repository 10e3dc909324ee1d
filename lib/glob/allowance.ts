// Bounds the memory that patterns and rules take once they are compiled. The number of patterns and
// their length do not tell that, since it depends on how many segments they share.

/** What the things that are made take in a JavaScript heap, roughly, in bytes. */
export const NODE_BYTES = 160,
  TABLE_BYTES = 350,
  WILDCARD_BYTES = 260,
  TAIL_BYTES = 64,
  PATTERN_BYTES = 160,
  SEGMENT_BYTES = 24,
  LINE_BYTES = 40;

/** What a special character adds to the pieces of a segment. */
const PIECE_BYTES: Record<string, number> = { "*": 70, "?": 70, "|": 300, "(": 500, "[": 1000 };

const MOST_MB = 128;

/** What the pieces of a segment take, judged by its text. */
export function bytesOfPieces(text: string): number {
  let bytes = 2 * text.length;
  for (const [character] of text.matchAll(/[*?|([]/g)) bytes += PIECE_BYTES[character]!;
  return bytes;
}

export class TooLargeError extends RangeError {}

export class Allowance {
  spent: number;
  readonly #what: string;
  /** The allowance of which this is a part. What is spent here is spent there too. */
  #whole: Allowance | undefined;

  /** `what` names the patterns or rules in the error. */
  constructor(what: string, spent = 0) {
    this.#what = what;
    this.spent = spent;
  }

  /** Makes a part, whose spending can be undone. */
  part(): Allowance {
    const part = new Allowance(this.#what);
    part.#whole = this;
    return part;
  }

  /** Throws unless so much more would fit. */
  expect(bytes: number): void {
    if (this.#whole) return this.#whole.expect(bytes);
    if (this.spent + bytes <= MOST_MB << 20) return;
    throw new TooLargeError(
      `${this.#what} would take more than ${MOST_MB} MB once compiled; use fewer, or fewer segments`,
    );
  }

  spend(bytes: number): void {
    if (this.#whole) this.#whole.spend(bytes);
    else this.expect(bytes);
    this.spent += bytes;
  }

  /** Gives back all that was spent, once what it was spent on is no longer held. */
  release(): void {
    this.spend(-this.spent);
  }
}
