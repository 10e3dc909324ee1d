// Warns of what a caller has most likely got wrong. No result changes, because programs that have
// such a mistake must go on working. Any other unknown key is the caller's own.

import { warn } from "../backends/host/environment.ts";

const SHARED = ["backend", "signal", "stats"];

/** What to write in place of the options of other libraries. */
const OF_PEERS: Record<string, string> = {
  absolute: 'toPaths("absolute")',
  deep: "maxDepth, on a walk or a glob",
  depth: "maxDepth, on a walk or a glob",
  exclude: "glob's ignore, or a walk's prune and filter",
  skip: "glob's ignore, or a walk's prune and filter",
  exts: 'glob("**/*.{a,b}"), or a walk\'s filter',
  match: "a glob, or a walk's filter",
  onlyFiles: 'types: ["file"], on a walk or a glob',
  nodir: 'types: ["file"], on a walk or a glob',
  onlyDirectories: 'types: ["directory"], on a walk or a glob',
  includeDirs: "types, on a walk or a glob",
  includeFiles: "types, on a walk or a glob",
  includeSymlinks: "types, on a walk or a glob",
  followSymbolicLinks: "followSymlinks, on a walk or a glob",
  caseSensitiveMatch: "glob's caseSensitive",
  nocase: "glob's caseSensitive: false",
  ignored: "glob's ignore, or a walk's prune and filter",
  ignoreInitial: "the batches of watch after its first",
  usePolling: "watch's poll",
  recursive: "walk, and its maxDepth",
};

/** Our options that narrow a result, and the call that takes them. */
const NARROWING: Record<string, string> = {
  minDepth: "walk or glob",
  maxDepth: "walk or glob",
  types: "walk or glob",
  filter: "walk or glob",
  prune: "walk or glob",
  ignore: "glob",
  gitignore: "glob",
  ignoreFiles: "glob",
  ignoreRules: "glob",
};

const told: Record<string, boolean> = {};

export function warnOnce(kind: string, message: string): void {
  if (told[kind]) return;
  told[kind] = true;
  warn(message);
}

function adviceOn(key: string, keys: readonly string[]): string | undefined {
  const isMeant = (it: string): boolean => it.toLowerCase() === key.toLowerCase();
  const own = keys.find(isMeant) ?? SHARED.find(isMeant);
  if (own) return `write ${own}`;
  if (key === "recursive" && keys.includes("cwd")) return "use the pattern * or **";
  const other = Object.keys(NARROWING).find(isMeant);
  if (other) return `use ${NARROWING[other]}, which takes ${other}`;
  return Object.hasOwn(OF_PEERS, key) ? `use ${OF_PEERS[key]}` : undefined;
}

export function warnOfStrayOptions(call: string, options: object, keys: readonly string[]): void {
  for (const key of Object.keys(options)) {
    if (keys.includes(key) || SHARED.includes(key)) continue;
    const advice = adviceOn(key, keys);
    if (advice === undefined || (options as Record<string, unknown>)[key] === undefined) continue;
    warnOnce(`option ${key}`, `${call} has no option ${key}, and ignores it; ${advice}`);
  }
}
