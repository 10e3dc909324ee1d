// What is compared with what.

import {
  BY_PATTERN,
  BY_RULES,
  C_LIST,
  COMPAT,
  type Contestant,
  DISK_USAGE,
  DU,
  fromSource,
  GIT,
  globPeers,
  list,
  manual,
  matches,
  type Mode,
  moved,
  onNative,
  OWN_STREAMS,
  pathPeers,
  paths,
  pathsWith,
  PAUSED,
  sizePeers,
  sizes,
  sortedSizes,
  STREAM,
  strings,
  tinyglobby,
  TOOLS,
  unignored,
  warm,
  withoutFfi,
} from "./contestants.ts";
import type { FixtureName } from "./fixtures.ts";
import type { Job } from "./job.ts";
import { REMOTE_JOBS } from "./remote.ts";
import { TOOL_JOBS } from "./tools.ts";

const BOTH: Mode[] = ["sync", "async"];

function lead(
  key: string,
  title: string,
  on: FixtureName,
  modes: Mode[],
  ours: (mode: Mode) => Contestant,
  peers: (mode: Mode) => Contestant[],
  more: Partial<Job> = {},
): Job {
  return {
    key,
    title,
    on,
    ours: modes.map((mode) => ours(mode)),
    peers: modes.flatMap(peers),
    hasNative: true,
    ...more,
  };
}

function cost(
  key: string,
  title: string,
  on: FixtureName,
  ours: Contestant,
  peers: Contestant[],
  hasNative = false,
): Job {
  return { key, title, on, ours: [ours], peers, isCost: true, hasNative };
}

const SLOW = { isSlow: true };

export const JOBS: readonly Job[] = [
  lead("paths", "130,000 entries, sync against sync", "tree", ["sync"], paths, pathPeers, {
    beside: TOOLS,
  }),
  lead("paths", "The same, `for await` against async", "tree", ["async"], paths, pathPeers),
  lead(
    "paths",
    "The same by `toPaths()`, sync or async, whichever is faster",
    "tree",
    BOTH,
    strings,
    pathPeers,
  ),
  lead("sizes", "Every size, sync", "tree", ["sync"], sizes, sizePeers),
  lead("sizes", "Every size, async", "tree", ["async"], sizes, sizePeers),
  lead("small", "2,000 files, sync", "files-2k", ["sync"], paths, pathPeers),
  lead(
    "small",
    "The same, importing the source as from JSR",
    "files-2k",
    ["sync"],
    (mode) => fromSource(paths(mode)),
    pathPeers,
    { hasNative: false },
  ),
  lead("small", "2,000 files, async", "files-2k", ["async"], paths, pathPeers),
  lead(
    "slow",
    "2,000 directories on a slow mount, async",
    "directories-2k",
    ["async"],
    paths,
    (mode) => pathPeers(mode).slice(0, 2),
    SLOW,
  ),
  lead(
    "slow",
    "The same, `walkSync` against the async peers",
    "directories-2k",
    ["sync"],
    paths,
    () => pathPeers("async").slice(0, 2),
    SLOW,
  ),
  lead(
    "slow",
    "The same with every size, async",
    "directories-2k",
    ["async"],
    sizes,
    (mode) => sizePeers(mode).slice(1, 2),
    SLOW,
  ),
  lead("glob", "`**/*.{js,h}` in 130,000 entries", "tree", BOTH, matches, globPeers),
  lead("glob", "The same in 2,000 files", "files-2k", BOTH, matches, globPeers),
  lead(
    "moved",
    "The async glob of moving.md, against tinyglobby",
    "tree",
    ["async"],
    () => moved(),
    () => [tinyglobby()],
  ),
  lead(
    "moved",
    "The same without FFI",
    "tree",
    ["async"],
    () => withoutFfi(moved()),
    () => [withoutFfi(tinyglobby())],
    { hasNative: false },
  ),
  lead(
    "moved",
    "The glob of moving.md in 2,000 files",
    "files-2k",
    ["async"],
    () => moved(),
    () => [tinyglobby()],
  ),
  lead(
    "repeated",
    "That, 20 times in one process",
    "files-2k",
    ["async"],
    () => moved(20),
    () => [tinyglobby(20)],
  ),
  lead(
    "ignore",
    "`**` with 80 ignore rules in 130,000 entries, against git",
    "repository",
    BOTH,
    unignored,
    () => [GIT],
  ),
  cost("moved", "`compat`, over the async glob of moving.md", "tree", COMPAT, [moved()]),
  cost("moved", "The same in 2,000 files", "files-2k", COMPAT, [moved()]),
  ...["followSymlinks", "postOrder", "breadthFirst"].flatMap((option) =>
    BOTH.map((mode) =>
      cost(
        "options",
        `\`${option}\`, over the plain walk, ${mode}`,
        "tree",
        pathsWith(mode, `${option}: true`),
        [paths(mode)],
      )
    )
  ),
  cost(
    "options",
    "`sort: true`, over the plain walk, in a sync loop",
    "tree",
    pathsWith("sync", "sort: true"),
    [paths("sync")],
  ),
  cost("options", "The same by an async `toPaths()`", "tree", strings("async", "sort: true"), [
    strings("async"),
  ]),
  cost(
    "options",
    "An async `prune`, over the plain walk",
    "tree",
    pathsWith("async", "prune: async () => false"),
    [paths("async")],
  ),
  cost(
    "pattern",
    "`matchesSync` of 115,000 paths by `**/*.{js,h}`, over picomatch",
    "paths",
    BY_PATTERN[0],
    [BY_PATTERN[1]],
  ),
  cost("rules", "The same by 80 rules, over `ignore`", "paths", BY_RULES[0], [BY_RULES[1]]),
  ...TOOL_JOBS,
  ...REMOTE_JOBS,
  cost("list", "`listDirSync` of 1,000,000 files, over C", "flat-1m", list("sync"), [C_LIST], true),
  cost("list", "The same in a warm process", "flat-1m", warm(list("sync")), [C_LIST], true),
  cost("list", "`listDir` of them, over C", "flat-1m", list("async"), [C_LIST], true),
  cost(
    "pause",
    "`listDir` of 11 files after 2 s of rest, over `fs.promises.readdir`",
    "flat-11",
    PAUSED[0],
    [PAUSED[1]],
    true,
  ),
  cost("ccsid", "1,000,000 names in CCSID 37, over `readdir`", "flat-1m", manual(37), [manual()]),
  cost(
    "ccsid",
    "1,000,000 Japanese names in CCSID 1399, over `readdir`",
    "japanese-1m",
    manual(1399),
    [manual()],
  ),
  cost(
    "stream",
    "`stream()` of 1 GiB, over the runtime's own stream",
    "large",
    STREAM,
    OWN_STREAMS,
  ),
  cost("du", "`examples/disk_usage.ts`, over `du`", "tree", DISK_USAGE, [DU]),
];

/** Peak memory is compared between a fixture and one with ten times the entries. */
export const GROWTH: readonly [Contestant, FixtureName, FixtureName][] = BOTH.flatMap((mode) => [
  [list(mode), "flat-100k", "flat-1m"],
  [paths(mode), "tree", "tree-10x"],
]);

/** Those whose whole peak is shown. */
export const PEAKS: readonly [Contestant, FixtureName][] = BOTH.map((mode) => [
  sortedSizes(mode),
  "flat-1m",
]);

export function contestantsOf({ ours, peers, beside = [], hasNative }: Job): Contestant[] {
  return [...ours, ...hasNative ? ours.map(onNative) : [], ...peers, ...beside];
}
