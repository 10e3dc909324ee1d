import type { RawStats } from "../../core/backend.ts";
import { codeOf } from "../../core/dir_error.ts";
import { inParallel, type Steps } from "../../core/steps.ts";
import type { Driver } from "./driver.ts";

/** How many async stats of one directory run at once. */
const AT_ONCE = 64;

function isFinal(outcome: RawStats | Error | undefined): boolean {
  if (outcome === undefined) return false;
  return "ino" in outcome || ("errno" in outcome && codeOf(outcome) !== "EINTR");
}

/** Stats names by path, with a result or a failure for each. */
export function* statEach(
  driver: Driver,
  prefix: string,
  names: readonly string[],
  follow: boolean,
  sync: boolean,
): Steps<(RawStats | Error)[]> {
  const shared = driver.threads?.statMany(prefix, names, follow, sync);
  const found = shared ? yield* shared : new Array<RawStats | Error>(names.length);
  const left = [...names.keys()].filter((index) => !isFinal(found[index]));
  yield* inParallel(left, sync ? 1 : AT_ONCE, function* (index): Steps<void> {
    try {
      found[index] = yield* driver.stat(prefix + names[index], follow, sync);
    } catch (error) {
      found[index] = error as Error;
    }
  });
  return found;
}
