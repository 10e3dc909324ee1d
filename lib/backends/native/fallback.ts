// Leaves a call by path to the runtime where the kernel cannot serve it: no helper can be had for an
// async one, or the path lies in a file system of the runtime's own, such as the files that are
// embedded in an executable.

import { leadsNowhere } from "../../core/dir_error.ts";
import { withoutFinalSeparator } from "../../core/path_syntax.ts";
import { type Steps, wait } from "../../core/steps.ts";
import type { PathCalls } from "../host/path_calls.ts";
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

/** `steps` are the kernel's way to make the call that the other arguments describe. */
export function* orRuntime<T>(
  steps: Steps<T>,
  method: keyof PathCalls,
  sync: boolean,
  path: string,
  flag?: boolean,
): Steps<T> {
  let failure: unknown;
  try {
    return yield* steps;
  } catch (error) {
    failure = error;
  }
  const instead = (): Steps<T> =>
    wait(runtimeBackend()[sync ? `${method}Sync` as const : method]!(path, flag!) as T);
  const isRuntimes = leadsNowhere(failure) && liesInRuntime(path);
  if (isRuntimes || failure instanceof NoHelperError) return yield* instead();
  // A listing or a walk begins with one of these. The runtime is asked about no other path that the
  // kernel lacks, unless it lies below such a root.
  const mayBeRoot = method === "open" || (method === "stat" && flag);
  if (!leadsNowhere(failure) || !mayBeRoot) throw failure;
  try {
    const result = yield* instead();
    runtimeRoots.add(withoutFinalSeparator(path, {}));
    return result;
  } catch {
    throw failure;
  }
}
