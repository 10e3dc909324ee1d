// Logic that serves both a sync call and its async form is written once, as a generator. In an async
// call it yields each promise that it needs; in a sync call it has none, and never yields.

export type Steps<T> = Generator<unknown, T, unknown>;

export function runSync<T>(steps: Steps<T>): T {
  const step = steps.next();
  if (!step.done) throw new Error("A synchronous call was asked to wait");
  return step.value;
}

export async function run<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) step = await resume(steps, step.value);
  return step.value;
}

/** Hands the outcome of `promise` to the steps that yielded it. */
export function resume<T>(steps: Steps<T>, promise: unknown): Promise<IteratorResult<unknown, T>> {
  return Promise.resolve(promise).then((value) => steps.next(value), (error) => steps.throw(error));
}

/** The value of something that is a promise in async calls only. */
export function* wait<T>(value: T | Promise<T>): Steps<T> {
  return (isPromise(value) ? yield value : value) as T;
}

/** Also true of a promise from another realm. */
export function isPromise<T>(value: T | Promise<T>): value is Promise<T> {
  return typeof (value as Partial<Promise<T>> | null | undefined)?.then === "function";
}

/** The result of steps, or undefined if they fail. */
export function* orNothing<T>(steps: Steps<T>): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch {
    return undefined;
  }
}

/** Does some work on each item, up to `most` at once, and gives the results in the items' order. */
export function* inParallel<T, R>(
  items: readonly T[],
  most: number,
  work: (item: T) => Steps<R>,
): Steps<R[]> {
  const results = new Array<R>(items.length);
  const left = items.entries();
  const worker = (): Steps<void> => workThrough(left, work, results);
  const count = Math.min(most, items.length);
  if (count < 2) yield* worker();
  else {
    // Every worker must have ended before a failure lets the caller free what they use.
    const workers = Array.from({ length: count }, () => run(worker()));
    yield Promise.allSettled(workers).then(() => Promise.all(workers));
  }
  return results;
}

// It is no closure, because V8 keeps all that a generator's closure sees until a full collection.
function* workThrough<T, R>(
  left: IterableIterator<[number, T]>,
  work: (item: T) => Steps<R>,
  results: R[],
): Steps<void> {
  for (const [index, item] of left) results[index] = yield* work(item);
}

export function ignore(): void {}

/** The async form of a call that never waits. */
export function later<T>(call: () => T): Promise<T> {
  return new Promise((resolve) => resolve(call()));
}
