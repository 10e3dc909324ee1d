// Generates what two versions are run on: trees, faults, shapes of backend, and calls.

import fc from "fast-check";
import type { FaultRule, Tree } from "../../lib/backends/mod.ts";
import { symlink } from "../../lib/backends/mod.ts";
import { many } from "../../lib/testing/disk.ts";
import { EMPTY_REPOSITORY } from "../../lib/testing/git.ts";
import { BIND_MOUNT, type Shape } from "../../lib/testing/shaped.ts";
import { isBefore, type Release } from "./list.ts";

/** One call, as plain data. In its paths and patterns, `R` stands for the top of the fixture. */
export interface Call {
  kind: "walk" | "glob" | "listDir" | "Dir" | "opendir" | "matcher" | "compat";
  isSync: boolean;
  /** The root of a walk, or `cwd`. */
  path: string;
  patterns: string[];
  form: "loop" | "toArray" | "toPaths" | "break" | "abort";
  /** Whether it has an `onError`. */
  goesOn: boolean;
  /** Set for a release whose entries have no `parentPath`. */
  lacksParentPath?: boolean;
  /** A string for `prune` or `filter` is the name that it picks out. */
  options: Record<string, unknown>;
}

export interface Scenario {
  tree: Tree;
  shape: Shape;
  faults: readonly FaultRule[];
  /** The rounds run one after another, and the calls of a round at once. */
  rounds: Call[][];
}

/** The tree lies at R/top/root. R/link leads there too, so `R/link/..` is not R. */
export function fixtureAround(tree: Tree): Tree {
  return { README: "outer", link: symlink("top/root"), top: { README: "inner", root: tree } };
}

/** The calls, forms, options and values of options that the first release did not have. */
const ADDED_IN: Record<string, Release> = {
  breadthFirst: "d79c874",
  followRoot: "d79c874",
  ignoreFiles: "d79c874",
  ignoreRules: "d79c874",
  toPaths: "d79c874",
  toArray: "d79c874",
  matcher: "d79c874",
  identity: "2789993",
  stats: "2789993",
  statMany: "2789993",
  openAhead: "2789993",
  parentPath: "2789993",
  openFile: "d79c874",
  compat: "e5d4449",
  "./.ignore": "e5d4449",
  "a/.ignore": "e5d4449",
};

/** A scenario without what a release does not have. */
export function within(release: Release, scenario: Scenario): Scenario {
  const has = (name: string): boolean => !ADDED_IN[name] || !isBefore(release, ADDED_IN[name]);
  // That release may never return from a glob with several starts that is left early.
  const hangs = ({ form, patterns }: Call): boolean =>
    release === "d79c874" && /abort|break/.test(form) && /R\/|\.\./.test(patterns.join());
  const narrow = (call: Call): Call => ({
    ...call,
    lacksParentPath: !has("parentPath"),
    kind: has(call.kind) ? call.kind : "glob",
    form: has(call.form) && !hangs(call) ? call.form : "loop",
    options: Object.fromEntries(
      Object.entries(call.options).filter(([key, value]) => has(key) && has(String(value))),
    ),
  });
  const shape = { ...scenario.shape };
  if (!has("openFile")) shape.readsFilesBy = "readFile";
  if (!has("statMany")) shape.hasStatMany = false;
  if (!has(shape.opensChildren ?? "")) delete shape.opensChildren;
  if (!has("identity")) shape.hidesInodes = false;
  return { ...scenario, shape, rounds: scenario.rounds.map((round) => round.map(narrow)) };
}

/** Each member is absent at first, and present once in so many times. */
function sparse<T>(members: Record<string, fc.Arbitrary<unknown>>, oneIn: number): fc.Arbitrary<T> {
  const absent = { arbitrary: fc.constant(undefined), weight: oneIn - 1 };
  const optional = Object.entries(members).map(([key, it]) => [key, fc.oneof(absent, it)]);
  return fc.record(Object.fromEntries(optional)).map((all) =>
    Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)) as T
  );
}

const yes = fc.constant(true);
const name = fc.constantFrom("a", "b", "c", "d.js", "E.js", ".h", "é");
const link = fc.constantFrom("a", "b", "../a", "../b/c", "missing", ".", "..").map(symlink);
const rules = fc.constantFrom("*.js\n!d.js\n", "/a\n", "b/\n", "c\r\n", "a/**/c\n", "*\n!*/\n");

/** `rare` has what a directory holds only now and then. */
function treeOf(depth: number, rare: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<Tree> {
  const file = fc.constantFrom("", "text");
  const node = depth === 0 ? file : fc.oneof(
    { arbitrary: file, weight: 2 },
    link,
    { arbitrary: treeOf(depth - 1, rare), weight: 5 },
  );
  const usual = fc.dictionary(name, node, { maxKeys: 5, size: "max", noNullPrototype: true });
  return fc.tuple(usual, sparse<Tree>(rare, 12)).map(([a, b]) => ({ ...a, ...b } as Tree));
}

const ON_ANY_DISK = {
  ".gitignore": rules,
  ".ignore": rules,
  ".git": fc.constant(EMPTY_REPOSITORY),
  shut: fc.constant({ ".": { mode: 0 } }),
};
export const diskTree: fc.Arbitrary<Tree> = treeOf(3, ON_ANY_DISK);
const memoryTree = treeOf(3, {
  ...ON_ANY_DISK,
  "caf\udce9": fc.constant(""),
  pipe: fc.constant({ ".": { type: "fifo" } }),
  mount: fc.constant({ ".": { mount: true }, a: {} }),
  [BIND_MOUNT]: fc.constant({ c: "" }),
});

const HUGE = [2 ** 31, 2 ** 32, Number.MAX_SAFE_INTEGER, Infinity];
const shape = sparse<Shape>({
  hasSync: yes,
  batchSize: fc.constantFrom(1, 2, 256),
  hasEmptyBatches: yes,
  marksLast: yes,
  hidesTypes: yes,
  listsInodes: yes,
  hidesInodes: yes,
  hasStatAt: yes,
  hasStatMany: yes,
  opensChildren: fc.constantFrom("openAhead", "openChild"),
  isLazy: yes,
  closesLeaves: yes,
  readsFilesBy: fc.constant("openFile"),
  hasReadLink: yes,
  hasRelativeBase: yes,
  spareDescriptors: fc.constantFrom(1, 3, 100, ...HUGE),
  processDescriptors: fc.constantFrom(256, ...HUGE),
  slowName: name,
}, 2).map((it): Shape => ({ readsFilesBy: "readFile", ...it }));

const fault = fc.record({
  call: fc.constantFrom("opendir", "readdir", "closedir", "stat"),
  code: fc.constantFrom("EIO", "EACCES", "ETIMEDOUT"),
  path: fc.array(fc.constantFrom("/a", "/b", "/c"), { maxLength: 2 })
    .map((names) => `/top/root${names.join("")}`),
});

// deno-fmt-ignore
const pattern = fc.constantFrom(
  "**", "*", "**/*.js", "*/*", "*/**/b", "a/*/*", "**/a/*", "*/", "**/", "a/b", "{a,b}/{a,c}/*",
  "a/**", "?", "[a-c]/*", "**/@(a|d.js)", "**/!(a)", "*/+([a-c])", "./a/*", ".*", "**/.h/*", "!**/b",
  "../README", "R/README", "R/top/README", "../root/*", "R/top/root/*/*", "a/../*", "e.JS",
);

const depth = fc.constantFrom(0, 1, 2, 3, ...HUGE);
const maxOpen = fc.constantFrom(1, 2, 3, 5, ...HUGE);
const options = sparse<Call["options"]>({
  minDepth: depth,
  maxDepth: depth,
  maxOpen,
  types: fc.subarray(["file", "directory", "symlink", "fifo"]),
  prune: name,
  filter: name,
  followRoot: fc.constant(false),
  sameFileSystem: yes,
  postOrder: yes,
  breadthFirst: yes,
  dots: yes,
  dot: yes,
  caseSensitive: fc.constant(false),
  ignore: fc.subarray(["**/b", "a", "*.js", "a/*/", "R/top/root/c"], { maxLength: 2 }),
  ignoreFiles: fc.constantFrom(".ignore", "./.ignore", "a/.ignore"),
  ignoreRules: rules,
}, 7);
const commonOptions = sparse<Call["options"]>({
  followSymlinks: yes,
  sort: fc.constantFrom(true, true, "backwards"),
  stats: yes,
  gitignore: yes,
}, 3);

export const call: fc.Arbitrary<Call> = fc.record({
  kind: fc.oneof(
    { arbitrary: fc.constantFrom("walk", "glob"), weight: 3 },
    fc.constantFrom("listDir", "Dir", "opendir", "matcher", "compat"),
  ),
  isSync: fc.boolean(),
  path: fc.oneof(
    { arbitrary: fc.constantFrom("R/top/root", "R/link"), weight: 3 },
    fc.constantFrom("R/top/root/", "R/link/../root", "R/top/root/a", "root", "R/missing"),
  ),
  patterns: fc.array(pattern, { minLength: 1, maxLength: 4 }),
  form: fc.constantFrom("loop", "loop", "toArray", "toPaths", "toPaths", "break", "abort"),
  goesOn: fc.constantFrom(true, true, false),
  options: fc.tuple(options, commonOptions).map(([a, b]) => ({ ...a, ...b })),
}, { noNullPrototype: true });

export const oneCall: fc.Arbitrary<Scenario> = fc.record({
  tree: memoryTree,
  shape,
  faults: fc.oneof(fc.constant([]), fc.array(fault, { maxLength: 2 })),
  rounds: call.map((it) => [[it]]),
});

/** A link is followed below each path that can have a fault, which chance alone seldom brings about. */
export const faultsAboveLinks: fc.Arbitrary<Scenario> = fc.tuple(oneCall, link, fault).map((
  [{ tree, shape, rounds }, link, fault],
) => ({
  tree: { ...tree, a: { b: { c: link }, c: link }, b: { a: { c: link } } },
  shape,
  faults: [fault],
  rounds: rounds.map(([it]) => [{ ...it!, options: { ...it!.options, followSymlinks: true } }]),
}));

const wideWalk = sparse<Call["options"]>({ maxOpen, stats: yes }, 2).map((options): Call => ({
  kind: "walk",
  isSync: false,
  path: "R/top/root",
  patterns: [],
  form: "toArray",
  goesOn: true,
  options,
}));

/** Walks that follow and overlap each other, on a tree that is wide enough to fill any limit. */
export const severalWalks: fc.Arbitrary<Scenario> = fc.record({
  tree: fc.constant(many(80, { f: "" })),
  shape,
  faults: fc.constant([]),
  rounds: fc.array(fc.array(wideWalk, { minLength: 1, maxLength: 3 }), {
    minLength: 2,
    maxLength: 3,
  }),
});
