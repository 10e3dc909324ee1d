import type { Contestant } from "./contestants.ts";
import type { FixtureName } from "./fixtures.ts";

/** The best of `ours` against the best of `peers`. */
export interface Job {
  /** What `--job` selects it by. */
  readonly key: string;
  /** Keeps it out of the race of other jobs, whose contestants give another count. */
  readonly race?: string;
  readonly title: string;
  readonly on: FixtureName;
  readonly ours: readonly Contestant[];
  readonly peers: readonly Contestant[];
  /** Timed as well, for scale. */
  readonly beside?: readonly Contestant[];
  readonly isSlow?: boolean;
  /** Whether the figure is our time over theirs, rather than our lead. */
  readonly isCost?: boolean;
  /** Whether Node's native backend gets a column. */
  readonly hasNative?: boolean;
}
