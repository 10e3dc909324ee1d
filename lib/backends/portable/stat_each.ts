import type { RawStats } from "../../core/backend.ts";
import { codeOf } from "../../core/dir_error.ts";
import { inParallel, type Steps } from "../../core/steps.ts";
import type { Driver } from "./driver.ts";

/** How many async stats of one directory run at once. */
const AT_ONCE = 64;

function isFinal(outcome: RawStats | Error | undefined): boolean {
  if (!outcome) return false;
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
  const stat = (index: number): Steps<RawStats | Error> =>
    statOrFailure(driver, prefix + names[index], follow, sync);
  const made = yield* inParallel(left, sync ? 1 : AT_ONCE, stat);
  for (const [i, index] of left.entries()) found[index] = made[i]!;
  return found;
}

function* statOrFailure(
  driver: Driver,
  path: string,
  follow: boolean,
  sync: boolean,
): Steps<RawStats | Error> {
  try {
    return yield* driver.stat(path, follow, sync);
  } catch (error) {
    return error as Error;
  }
}
