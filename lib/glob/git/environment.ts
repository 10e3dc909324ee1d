// What git takes from environment variables, besides its configuration.

import { variable } from "../../backends/host/environment.ts";
import type { RawStats } from "../../core/backend.ts";
import { toDirError } from "../../core/dir_error.ts";
import { isAbsolute, isWindows, normalize } from "../../core/path_syntax.ts";
import { orNothing, type Steps } from "../../core/twins.ts";
import type { GitFiles } from "./files.ts";

export function isTrue(value: string | undefined): boolean {
  return !/^(?:|0+|false|no|off)$/i.test(value ?? "");
}

/** A variable. The runtime's refusal is reported. */
export function variableOf(files: GitFiles, name: string): string | undefined {
  try {
    return variable(name);
  } catch (error) {
    files.report(toDirError(error, "getenv", name));
    return undefined;
  }
}

/** How far up the search for a repository goes. */
export interface Bounds {
  /** Directories that it does not climb into. */
  readonly ceilings: readonly RawStats[];
  readonly crossesDevices: boolean;
}

export const NO_BOUNDS: Bounds = { ceilings: [], crossesDevices: false };

/** A variable that may not be read counts as unset, so that a narrow `--allow-env` is enough. */
export function* boundsOf(files: GitFiles): Steps<Bounds> {
  const { io } = files;
  const quiet = files.quiet();
  const list = variableOf(quiet, "GIT_CEILING_DIRECTORIES") ?? "";
  const ceilings: RawStats[] = [];
  let followsLinks = true;
  for (const path of list.split(isWindows(io.backend) ? ";" : ":")) {
    // After an empty entry git takes each as it is, so one with a link in it is never met.
    if (path === "") followsLinks = false;
    if (!isAbsolute(path, io.backend)) continue;
    if (!followsLinks && (yield* files.realPath(path)) !== normalize(path, io.backend)) continue;
    const stats = yield* orNothing(io.stat(path, true));
    if (stats) ceilings.push(stats);
  }
  return { ceilings, crossesDevices: isTrue(variableOf(quiet, "GIT_DISCOVERY_ACROSS_FILESYSTEM")) };
}
