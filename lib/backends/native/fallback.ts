// Leaves a call by path to the runtime where the kernel cannot serve it: no helper can be had for an
// async one, or the path lies in a file system of the runtime's own, such as the files that are
// embedded in an executable.

import type { DirBackend } from "../../core/backend.ts";
import { leadsNowhere } from "../../core/dir_error.ts";
import { type Steps, wait } from "../../core/steps.ts";
import { runtimeBackend } from "../runtime_backend.ts";
import { isUnserved } from "../pool/pool.ts";

/** Whether the runtime has found a path that the kernel lacks. Until then, only roots are tried. */
let hasOwnFiles = false;

/** `mayBeRoot` is for the calls that a listing or a walk begins with. */
export function* orRuntime<T>(
  steps: Steps<T>,
  mayBeRoot: boolean,
  instead: (backend: DirBackend) => T | Promise<T>,
): Steps<T> {
  let failure: unknown;
  try {
    return yield* steps;
  } catch (error) {
    failure = error;
  }
  if (isUnserved(failure)) return yield* wait(instead(runtimeBackend()));
  if (!leadsNowhere(failure) || !(mayBeRoot || hasOwnFiles)) throw failure;
  try {
    const result = yield* wait(instead(runtimeBackend()));
    hasOwnFiles = true;
    return result;
  } catch (error) {
    throw hasOwnFiles && leadsNowhere(error) ? error : failure;
  }
}
