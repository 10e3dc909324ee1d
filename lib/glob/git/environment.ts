// What git takes from environment variables, besides its configuration.

import { variable } from "../../backends/host/environment.ts";
import type { RawStats } from "../../core/backend.ts";
import { toDirError } from "../../core/dir_error.ts";
import { isAbsolute, isWindows, normalize } from "../../core/path_syntax.ts";
import { orNothing, type Steps } from "../../core/steps.ts";
import type { Setting } from "./config_syntax.ts";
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

/** A word that git has quoted for a shell. A quote or `!` in it stands between two quoted parts. */
const QUOTED = "'(?:[^']|'\\\\['!]')*'";

function unquoted(word: string): string {
  return word.slice(1, -1).replace(/'\\(['!])'/g, "$1");
}

/** What `git -c` hands down, as to a hook: `'key'='value'`, or from an older git `'key=value'`. */
function parametersIn(text: string): Setting[] {
  return [...text.matchAll(new RegExp(`(${QUOTED})(=(${QUOTED})?)?`, "g"))].map(
    ([, first, equals, second]) => {
      const word = unquoted(first!);
      if (equals) return [word, second ? unquoted(second) : "true"];
      const [, key, value = "true"] = /^([^=]*)(?:=(.*))?$/s.exec(word)!;
      return [key!, value];
    },
  );
}

/** The settings that override every file, the weakest first. */
export function settingsInEnvironment(files: GitFiles): Setting[] {
  const settings: Setting[] = [];
  const count = Number(variableOf(files, "GIT_CONFIG_COUNT"));
  for (let i = 0; i < count; i++) {
    const key = variableOf(files, `GIT_CONFIG_KEY_${i}`);
    if (!key) break;
    settings.push([key, variableOf(files, `GIT_CONFIG_VALUE_${i}`) ?? ""]);
  }
  settings.push(...parametersIn(variableOf(files.quiet(), "GIT_CONFIG_PARAMETERS") ?? ""));
  return settings.map((
    [key, value],
  ) => [key.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase()), value]);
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
