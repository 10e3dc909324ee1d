// Warns of what a caller has most likely got wrong. No result changes, because programs that have
// such a mistake must go on working. Any other unknown key is the caller's own.

import { warn } from "../backends/host/environment.ts";

const SHARED = ["backend", "signal", "stats"];

const IGNORE = "glob's ignore, or a walk's prune and filter";

/** What to write in place of the options of other libraries. */
const OF_PEERS: Record<string, string> = {
  absolute: 'toPaths("absolute")',
  exclude: IGNORE,
  skip: IGNORE,
  ignored: IGNORE,
  exts: 'glob("**/*.{a,b}"), or a walk\'s filter',
  match: "a glob, or a walk's filter",
  caseSensitiveMatch: "glob's caseSensitive",
  nocase: "glob's caseSensitive: false",
  ignoreInitial: "the batches of watch after its first",
  usePolling: "watch's poll",
  recursive: "walk, and its maxDepth",
};

/** The same, where ours is an option that a walk and a glob both take. */
const OF_WALKERS: Record<string, string> = {
  deep: "maxDepth",
  depth: "maxDepth",
  onlyFiles: 'types: ["file"]',
  nodir: 'types: ["file"]',
  onlyDirectories: 'types: ["directory"]',
  includeDirs: "types",
  includeFiles: "types",
  includeSymlinks: "types",
  followSymbolicLinks: "followSymlinks",
};

/** Our options that narrow the result of a walk or a glob, and those that only a glob takes. */
const NARROWING = ["minDepth", "maxDepth", "types", "filter", "prune"];
const NARROWING_GLOBS = ["ignore", "gitignore", "ignoreFiles", "ignoreRules"];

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
  const ofBoth = NARROWING.find(isMeant);
  const other = ofBoth ?? NARROWING_GLOBS.find(isMeant);
  if (other) return `use ${ofBoth ? "walk or glob" : "glob"}, which takes ${other}`;
  if (Object.hasOwn(OF_WALKERS, key)) return `use ${OF_WALKERS[key]}, on a walk or a glob`;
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
