/** The time on a machine in memory. It moves only when you advance it. */
export interface Clock {
  /** Milliseconds since 1970. */
  now: number;
  /** Moves `now` on by some milliseconds. */
  advance(ms: number): void;
}

export function clockAt(start: number | Date = Date.now()): Clock {
  const now = Number(start);
  if (!Number.isFinite(now)) throw new TypeError("now must be a date or a number of milliseconds");
  return {
    now,
    advance(ms: number): void {
      if (!(ms >= 0)) throw new RangeError(`A clock cannot advance by ${ms}`);
      this.now += ms;
    },
  };
}
