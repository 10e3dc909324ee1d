// Each thing that a user can make large, and how its cost may grow with it.

import { symlink, type Tree } from "../../lib/backends/mod.ts";
import type { GlobOptions } from "../../lib/glob/mod.ts";
import { many } from "../../lib/testing/disk.ts";
import { EMPTY_REPOSITORY } from "../../lib/testing/git.ts";
import type { Shape } from "../../lib/testing/shaped.ts";
import type { EntryState } from "../../lib/watch/mod.ts";
import type { Cost } from "./meter.ts";

/** A glob with `cwd: "/"`, or without patterns a walk of `/`. With `asked`, it is a matcher. */
export interface Input {
  tree: Tree;
  patterns?: string | string[];
  options?: GlobOptions;
  asked?: string[];
  /** With this, it is `changesSince`. */
  previous?: () => Iterable<EntryState>;
  shape?: Shape;
  isAsync?: boolean;
  /** How many results it gives, or what the message of its refusal holds. */
  gives: number | string;
}

export interface Case {
  /** It is run at this size, and at ten times that. */
  size: number;
  /** The costs that must not grow at all. The others may grow as the size does. */
  constant?: (keyof Cost)[];
  /** How many times the heap may grow, where that is more than for the other costs. */
  heapGrowth?: number;
  input(size: number): Input;
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function named(count: number, make: (index: number) => [string, Tree[string]]): Tree {
  return Object.fromEntries(times(count, make)) as Tree;
}

/** Directories named 0 to 9 in each other, so many at the bottom. */
function decimal(leaves: number, bottom: Tree): Tree {
  if (leaves === 1) return bottom;
  const below = decimal(leaves / 10, bottom);
  return named(10, (i) => [`${i}`, below]);
}

function chain(depth: number, bottom: Tree = {}): Tree {
  return { [times(depth, () => "d").join("/")]: bottom };
}

const lines = (count: number, line: (index: number) => string): string =>
  times(count, line).join("\n");
const repository = (files: Tree): Tree => ({ ".git": { ...EMPTY_REPOSITORY, ...files } });
const GIT = { gitignore: true };
const SOURCES = many(20, many(20), "d");

const patterns: Record<string, Case> = {
  "patterns with wildcards": {
    size: 1000,
    constant: ["calls"],
    input: (n) => ({ tree: SOURCES, patterns: times(n, (i) => `**/*-${i}`), gives: 200 }),
  },
  "patterns to ignore": {
    size: 1000,
    constant: ["calls"],
    input: (n) => ({
      tree: SOURCES,
      patterns: "**",
      options: { ignore: times(n, (i) => `**/x${i}/**`) },
      gives: 420,
    }),
  },
  "alternatives in braces": {
    size: 200,
    input: (n) => ({ tree: { 7: "" }, patterns: `{${times(n, (i) => i % 10)}}*`, gives: 1 }),
  },
  "literal paths": {
    size: 10_000,
    input: (n) => ({
      tree: { "src/p7/d7/file7.ts": "" },
      patterns: times(n, (i) => `src/p${i % 97}/d${i}/file${i}.ts`),
      gives: 1,
    }),
  },
  "literal paths that all exist": {
    size: 1000,
    input: (n) => ({
      tree: named(n, (i) => [`p${i % 7}/d${i}/f`, ""]),
      patterns: times(n, (i) => `p${i % 7}/d${i}/f`),
      gives: n,
    }),
  },
  "literal names in each of 30 directories": {
    size: 999,
    constant: ["calls"],
    input: (n) => ({
      tree: many(30, { "frame-0007.png": "" }),
      patterns: `*/frame-{0001..${n}}.png`,
      gives: 30,
    }),
  },
  "starts with a wildcard": {
    size: 300,
    input: (n) => ({ tree: { "r/7/f": "" }, patterns: `/r/{1..${n}}/*`, gives: 1 }),
  },
  "absolute paths, and a relative pattern above them": {
    size: 300,
    input: (n) => ({
      tree: named(n, (i) => [`r/${i}/f`, ""]),
      patterns: ["**/f", ...times(n, (i) => `/r/${i}/f`)],
      gives: n,
    }),
  },
  "a name, where a group stands before or after a star": {
    size: 300,
    input: (n) => ({
      tree: {},
      patterns: ["a/!(_*)*.js", "b/*?(.min).js", "c/?(x)?(x)*", "d/+(x).js"],
      asked: [..."abcd"].map((directory) => `${directory}/${"x".repeat(n)}.js`),
      gives: 4,
    }),
  },
  "starts and the paths that a matcher is asked about": {
    size: 10_000,
    constant: ["calls"],
    input: (n) => ({
      tree: {},
      patterns: `/r/{1..${n}}/f`,
      asked: times(n, (i) => `/r/${i + 1}/f`),
      gives: n,
    }),
  },
};

const rules: Record<string, Case> = {
  "rules in a file": {
    size: 10_000,
    constant: ["calls"],
    input: (n) => ({
      tree: { ...SOURCES, ".gitignore": lines(n, (i) => `cache-${i}-*.tmp`) },
      patterns: "**",
      options: GIT,
      gives: 420,
    }),
  },
  "rule files side by side": {
    size: 100,
    constant: ["heap"],
    input: (n) => ({
      tree: decimal(n, { ".gitignore": lines(200, (i) => `*.x${i}`), "sub/f": "" }),
      patterns: "**/f",
      options: GIT,
      gives: n,
    }),
  },
  "large rule files side by side, level by level": {
    size: 8,
    constant: ["heap"],
    input: (n) => ({
      tree: many(n, { ".gitignore": lines(74_000, (i) => `*.${i}x?`), "sub/f": "" }),
      patterns: "**",
      options: { ...GIT, breadthFirst: true },
      gives: "more than 128 MB",
    }),
  },
  "includes in git's configuration": {
    size: 200,
    input: (n) => ({
      tree: repository({
        config: `[include]\n${lines(n, (i) => `path = part${i}`)}`,
        ...named(n, (i) => [`part${i}`, `[user]\nname = ${i}`]),
      }),
      patterns: "*",
      options: GIT,
      gives: 0,
    }),
  },
  "includes of a configuration in itself": {
    size: 2,
    constant: ["calls"],
    input: (n) => ({
      tree: { inner: repository({ config: `[include]\n${lines(n, () => "path = config")}` }) },
      patterns: "**",
      options: GIT,
      gives: 1,
    }),
  },
  "includes that fan out, eight deep": {
    size: 3,
    constant: ["calls"],
    input: (n) => ({
      tree: repository(named(8, (i) => [
        `config${i || ""}`,
        `[include]\n${lines(n, () => `path = config${i + 1}`)}`,
      ])),
      patterns: "*",
      options: GIT,
      gives: 0,
    }),
  },
  "separators in the path that a .git file names": {
    size: 300,
    constant: ["calls"],
    input: (n) => ({
      tree: {
        "w/.git": `gitdir: ..${"/".repeat(n)}real\n`,
        real: { ...EMPTY_REPOSITORY, config: "" },
      },
      patterns: "w/*",
      options: GIT,
      gives: 0,
    }),
  },
  "line ends in a .git file": {
    size: 2000,
    input: (n) => ({
      tree: { "w/.git": `gitdir: a${"\n".repeat(n)}b` },
      patterns: "w/*",
      options: { ...GIT, onError() {} },
      gives: 0,
    }),
  },
};

const trees: Record<string, Case> = {
  "separators in cwd": {
    size: 300,
    constant: ["calls"],
    input: (n) => ({
      tree: { "a/b/f": "" },
      patterns: "*",
      options: { cwd: `/a${"/".repeat(n)}b` },
      gives: 1,
    }),
  },
  "directories that braces name, below **": {
    size: 1000,
    constant: ["heap"],
    input: (n) => ({ tree: decimal(n, { "f.js": "" }), patterns: "**/{0..9}/*.js", gives: n }),
  },
  "links to one directory": {
    size: 500,
    input: (n) => ({
      tree: { target: { f: "" }, ...many(n, symlink("target")) },
      options: { followSymlinks: true },
      gives: 2 * n + 3,
    }),
  },
  "links that loop, one at each level": {
    size: 100,
    input: (n) => ({
      tree: named(n, (i) => [`${"d/".repeat(i + 1)}up`, symlink("..")]),
      options: { followSymlinks: true },
      gives: 2 * n + 1,
    }),
  },
  "rule files, one at each level": {
    size: 30,
    input: (n) => ({
      tree: named(n, (i) => [`${"d/".repeat(i + 1)}.gitignore`, "/x"]),
      patterns: "**",
      options: GIT,
      gives: n,
    }),
  },
};

const MODES: Record<string, Pick<Input, "options" | "shape" | "isAsync">> = {
  "a walk": {},
  "an async walk with stats": { isAsync: true, options: { stats: true } },
  "a walk with openChild": { shape: { opensChildren: "openChild" }, options: { maxOpen: 8 } },
  "a walk in post-order": { options: { postOrder: true } },
  "a sorted walk": { options: { sort: true } },
  "a walk level by level": { options: { breadthFirst: true } },
};
for (const [name, mode] of Object.entries(MODES)) {
  const holdsLevels = mode.options?.sort || mode.options?.breadthFirst;
  const constant: Case["constant"] = holdsLevels ? [] : ["heap"];
  trees[`files in one directory, in ${name}`] = {
    size: 11_000,
    constant,
    input: (n) => ({ ...mode, tree: many(n), gives: n + 1 }),
  };
  trees[`directories, in ${name}`] = {
    size: 1000,
    constant,
    input: (n) => ({ ...mode, tree: decimal(n, {}), gives: (10 * n - 1) / 9 }),
  };
  trees[`depth, in ${name}`] = {
    size: 100,
    // Each level holds its path, and those get longer too.
    heapGrowth: 20,
    input: (n) => ({ ...mode, tree: many(4, chain(n)), gives: 4 * n + 5 }),
  };
}

trees["directories that each hold thousands, in an async walk"] = {
  size: 3,
  constant: ["heap"],
  input: (n) => ({
    tree: many(n, many(1100, {})),
    shape: { marksLast: true, batchSize: 1100 },
    isAsync: true,
    gives: 1101 * n + 1,
  }),
};

/** The states of the directories of `decimal`, in their order. */
function* decimalStates(leaves: number, prefix = ""): Generator<EntryState> {
  for (let digit = 0; digit < 10 && leaves > 1; digit++) {
    yield { path: prefix + digit, stamp: "1:d" };
    yield* decimalStates(leaves / 10, `${prefix}${digit}/`);
  }
}

const changes: Record<string, Case> = {
  "entries that changesSince compares": {
    size: 10_000,
    constant: ["heap"],
    input: (n) => ({
      tree: decimal(n, {}),
      patterns: "**",
      previous: () => decimalStates(n),
      gives: (10 * n - 10) / 9,
    }),
  },
  "states that changesSince finds removed": {
    size: 10_000,
    constant: ["calls", "heap"],
    input: (n) => ({
      tree: {},
      patterns: "**",
      previous: () => decimalStates(n),
      isAsync: true,
      gives: (10 * n - 10) / 9,
    }),
  },
  "starts of changesSince": {
    size: 300,
    input: (n) => ({
      tree: named(n, (i) => [`${i}`, { a: "" }]),
      patterns: `/{0..${n - 1}}/*`,
      previous: () => [],
      gives: n,
    }),
  },
};

/** Both sizes are past a limit, so the larger must be refused as soon as the smaller. */
const refusals: Record<string, Case> = {
  "a pattern that is too long": {
    size: 8193,
    input: (n) => ({ tree: {}, patterns: "*".repeat(n), gives: "the limit is 8192" }),
  },
  "too many patterns from braces": {
    size: 100_001,
    input: (n) => ({ tree: {}, patterns: `{1..${n}}`, gives: "100000 patterns" }),
  },
  "groups that lie too deep": {
    size: 65,
    input: (n) => ({ tree: {}, patterns: "(".repeat(n) + ")".repeat(n), gives: "64 deep" }),
  },
  "a path that is too long": {
    size: 2 ** 20 + 1,
    input: (n) => ({ tree: {}, patterns: "*", options: { cwd: "/".repeat(n) }, gives: "1048576" }),
  },
  "a rule file that is too long": {
    size: 10 * 2 ** 20 + 1,
    input: (n) => ({
      tree: { ".gitignore": new Uint8Array(n) },
      patterns: "*",
      options: GIT,
      gives: "the limit for rules is 10485760",
    }),
  },
  "patterns that take too much memory": {
    // Three of them pass the limit only during the walk, when the rest of each is compiled.
    size: 5,
    input: (n) => ({
      tree: {},
      patterns: times(n, (i) => `${i}-{1..90000}/*/?`),
      gives: "more than 128 MB",
    }),
  },
};
for (const refusal of Object.values(refusals)) refusal.constant = ["calls", "code", "heap"];

export const CASES: Record<string, Case> = {
  ...patterns,
  ...rules,
  ...trees,
  ...changes,
  ...refusals,
};
