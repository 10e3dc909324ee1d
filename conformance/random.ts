/** Gives the same choices on every run. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** A whole number from 0 up to, but without, `limit`. */
  below(limit: number): number {
    this.#state = this.#state * 48271 % 0x7fffffff;
    return this.#state % limit;
  }

  /** True once in so many times. */
  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  pick<T>(choices: readonly T[]): T | undefined {
    return choices.length === 0 ? undefined : choices[this.below(choices.length)];
  }

  /** Gives a function that goes through all the choices, in a new order each time round. */
  deck<T>(choices: readonly T[]): () => T {
    let left: T[] = [];
    return () => {
      if (left.length === 0) left = [...choices];
      return left.splice(this.below(left.length), 1)[0]!;
    };
  }
}
