// Leaves a call by path to the runtime where the kernel cannot serve it: no helper can be had for an
// async one, or the path lies in a file system of the runtime's own, such as the files that are
// embedded in an executable.

import type { DirBackend } from "../../core/backend.ts";
import { leadsNowhere } from "../../core/dir_error.ts";
import { withoutFinalSeparator } from "../../core/path_syntax.ts";
import { type Steps, wait } from "../../core/steps.ts";
import { runtimeBackend } from "../runtime_backend.ts";
import { NoHelperError } from "../pool/pool.ts";

/** The paths that the runtime has found where the kernel has nothing. None lies below another. */
const runtimeRoots = /* @__PURE__ */ new Set<string>();

function liesInRuntime(path: string): boolean {
  if (runtimeRoots.size === 0) return false;
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    if (runtimeRoots.has(path.slice(0, end))) return true;
  }
  return false;
}

/**
 * `mayBeRoot` is for the calls that a listing or a walk begins with. The runtime is asked about no
 * other path that the kernel lacks, unless it lies below such a root.
 */
export function* orRuntime<T>(
  path: string,
  mayBeRoot: boolean,
  steps: Steps<T>,
  instead: (backend: DirBackend) => T | Promise<T>,
): Steps<T> {
  let failure: unknown;
  try {
    return yield* steps;
  } catch (error) {
    failure = error;
  }
  const isRuntimes = leadsNowhere(failure) && liesInRuntime(path);
  if (isRuntimes || failure instanceof NoHelperError) return yield* wait(instead(runtimeBackend()));
  if (!leadsNowhere(failure) || !mayBeRoot) throw failure;
  try {
    const result = yield* wait(instead(runtimeBackend()));
    runtimeRoots.add(withoutFinalSeparator(path, {}));
    return result;
  } catch {
    throw failure;
  }
}
