import type { RawStats } from "../../core/backend.ts";
import { run, runSync, type Steps } from "../../core/steps.ts";
import type { Driver } from "./driver.ts";

/** How many async stats of one directory run at once. */
const AT_ONCE = 64;

/** Stats names by path, with a result or a failure for each. */
export function* statEach(
  driver: Driver,
  prefix: string,
  names: readonly string[],
  follow: boolean,
  sync: boolean,
): Steps<(RawStats | Error)[]> {
  const shared = driver.sharing?.statMany(prefix, names, follow, sync);
  const found = shared ? yield* shared : new Array<RawStats | Error>(names.length);
  const left = [...names.keys()].filter((index) => !found[index] || !("ino" in found[index]))
    .values();
  function* work(): Steps<void> {
    for (let next; !(next = left.next()).done;) {
      try {
        found[next.value] = yield* driver.stat(prefix + names[next.value], follow, sync);
      } catch (error) {
        found[next.value] = error as Error;
      }
    }
  }
  const workers = Array.from({ length: Math.min(sync ? 1 : AT_ONCE, names.length) }, work);
  if (sync) workers.forEach(runSync);
  else yield Promise.all(workers.map(run));
  return found;
}
