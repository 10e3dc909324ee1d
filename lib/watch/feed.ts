import { isPromise, resume, type Steps } from "../core/steps.ts";
import { PAUSE, type Run, unwind } from "../stream/source.ts";

/** Reads the entries of a walk from within other steps, which wait where the walk does. */
export class Feed<T> {
  readonly #steps: Steps<void>;
  #run: Run<T> = PAUSE;

  constructor(steps: Steps<void>) {
    this.#steps = steps;
  }

  /** The next entry, if that takes no wait and no callback. */
  take(): T | undefined {
    return this.#run.take(undefined) as T | undefined;
  }

  /** Lets the walk go on, after `take` has given nothing. False at its end. */
  *refill(): Steps<boolean> {
    let step = this.#steps.next();
    while (isPromise(step.value)) step = (yield resume(this.#steps, step.value)) as typeof step;
    this.#run = step.done ? PAUSE : step.value as Run<T>;
    return !step.done;
  }

  close(): Steps<void> {
    return unwind(this.#steps);
  }
}

/** Gives each entry of a walk to `use`, which may give steps that must run before the next. */
export function* forEachEntry<T>(
  walk: Steps<void>,
  use: (entry: T) => Steps<void> | undefined,
): Steps<void> {
  const feed = new Feed<T>(walk);
  try {
    while (yield* feed.refill()) {
      for (let entry; (entry = feed.take()) !== undefined;) {
        const work = use(entry);
        if (work) yield* work;
      }
      yield PAUSE;
    }
  } finally {
    yield* feed.close();
  }
}
