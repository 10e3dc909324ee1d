// compat and tinyglobby get the same random calls. Where their results differ, moving.md says so.

import assert from "node:assert/strict";
import fs from "node:fs";
import { posix } from "node:path";
import process from "node:process";
import { inspect } from "node:util";
import fc from "fast-check";
import * as theirs from "tinyglobby";
import { symlink } from "../backends/mod.ts";
import { REPOSITORY } from "../testing/child.ts";
import { plant, withTree } from "../testing/disk.ts";
import { seeded, shareOf, test } from "../testing/test.ts";
import * as ours from "./mod.ts";

const some = (...values) => fc.constantFrom(...values);
const mostly = (usual, rare, weight = 4) => fc.oneof({ arbitrary: usual, weight }, rare);
/** Names that are also syntax, as in the routes of web frameworks. */
const ROUTES = ["[id]", "[...all]", "(shop)", "+page@(app)"];
const name = mostly(
  some("a", "b", "B", "c.js", "d.ts", ".e", "node_modules", "{a,b}", "@x", "10"),
  some(...ROUTES),
);
// A link leads to a file, to nothing, or to a directory that holds no link: tinyglobby goes round a
// loop once, and we do not.
const link = some("c.js", "missing", "$TOP/lib").map(symlink);
const treeOf = (depth) =>
  fc.dictionary(
    name,
    depth === 0 ? some("") : fc.oneof({ arbitrary: some(""), weight: 2 }, link, {
      arbitrary: treeOf(depth - 1),
      weight: 4,
    }),
    { minKeys: 2, maxKeys: 6, size: "max" },
  );
const segment = some(
  ...["a", "a", "b", "B", "c.js", ".e", "node_modules"],
  ...["*", "*", "*", "**", "**", "**", "*.js", "?", "[ab]"],
  ...["*.{js,ts}", "{a,b}", "@(a|b)", "+(a|c.js)", ".*", "c*"],
);
const picomatchForm = some(
  ...["[0-9]+", "[[:digit:]]+", "[^a]", "[!a]", "{9..11}", "{1..3}0", "{,a}", "(a|b)", "*.(js|ts)"],
  ...["**.js", "**{.js,.ts}", "a**", "!(a)", "!(*.js)", "!(c).js", "?(c.)js", "*(a|b)", "\\@x"],
  ...[
    "{a,b/c.js}",
    "{cwd,lib}",
    "@(a|b/c.js)",
    "{b/c.js,a}",
    "{a/*,b/*}",
    "{b/,}*.js",
    "a\\/b",
    "[._]*",
  ],
);
const start = mostly(
  some(""),
  some(
    ...["./", "../", "../cwd/", "../lib/", "../../top/", "../*/", "../{cwd,lib}/", "nope/../"],
    ...["$TOP/cwd/", "$TOP/", "$TOP/*/"],
  ),
  1,
);
const pattern = fc.tuple(
  start,
  fc.array(mostly(mostly(segment, picomatchForm), some(...ROUTES), 8), {
    minLength: 1,
    maxLength: 3,
  }),
  some("", "", "", "/"),
).map(([start, segments, end]) => start + segments.join("/") + end);
const patterns = fc.array(
  fc.oneof({ arbitrary: pattern, weight: 8 }, pattern.map((it) => `!${it}`), some("", ".", "..")),
  { maxLength: 3 },
);
/** What a program without types may pass for a boolean. */
const odd = some(null, 0, 1, "", "false");
const rarely = (value) => mostly(some(undefined, undefined, undefined, value, !value), odd, 12);
const options = fc.record({
  absolute: rarely(true),
  braceExpansion: rarely(false),
  caseSensitiveMatch: rarely(false),
  cwd: mostly(some("cwd"), some("link", "link/", "cwd/../cwd/.", "missing", "c.js")),
  deep: mostly(some(undefined), some(0, 1, 2, 1.6, 99, -1, -0.4, Infinity, NaN, null, "1"), 2),
  dot: rarely(true),
  expandDirectories: mostly(some(undefined, false), odd, 12),
  extglob: rarely(false),
  followSymbolicLinks: rarely(false),
  fs: some(undefined, undefined, undefined, null, fs, {}),
  globstar: rarely(false),
  ignore: fc.oneof(some(undefined, null), pattern, fc.array(pattern, { maxLength: 2 })),
  onlyDirectories: rarely(true),
  onlyFiles: mostly(some(undefined, false), odd, 12),
  signal: some(undefined, null),
});

/** Whether a pattern leaves `cwd`, and does not come back by name. */
const leaves = (pattern) =>
  /^!?(?:\.\.\/\.\.\/top|\.\.(?!\/\.\.)|\/.*\/top)(?!\/cwd\/)/.test(pattern);
const isLink = (path) => fs.existsSync(path) && fs.lstatSync(path).isSymbolicLink();

/**
 * Each difference, by its words in moving.md. It is asked about a path that only one side gives,
 * which is spelled from `cwd`.
 */
const DIFFERENCES = {
  "No wildcard matches `.` or `..`": ({ path, spelled, isOurs, all, wanted, options }) => {
    if (/^[./]*$/.test(path) || spelled.endsWith("/.")) return all.some((it) => /[*?[(]/.test(it));
    // To match `..` is to match all below it, and to ignore `.` is to ignore all of cwd.
    const matchesDots = (it) => /!\(|\[\./.test(it) || (options.dot && it.includes("*"));
    if (path.startsWith("../")) return all.some((it) => !leaves(it) && matchesDots(it));
    const ignored = all.filter((it) => !wanted.includes(it));
    return isOurs && all.some((it) => /^!?(?:\.\.|\/)/.test(it)) &&
      ignored.some((it) =>
        /(?:^!?|\/)(?:\[[!^]a\]|\[\._\]\*|\[\.\.\.all\]|\?|\.\*|!\(.*)(?:\/\*\*)?\/?$/.test(it)
      );
  },
  "A `cwd` that is missing is not listed": ({ path, isOurs, options }) =>
    path === "" && !isOurs && !fs.statSync(options.cwd, { throwIfNoEntry: false })?.isDirectory(),
  "A `cwd` that is a link is always entered": ({ path, isOurs, options }) =>
    isOurs && !path.startsWith("../") && /link\/?$/.test(options.cwd) &&
    options.followSymbolicLinks !== undefined && !options.followSymbolicLinks,
  "and listed as `.` if that matches": ({ path, isOurs, options }) =>
    isOurs && path === "" && /link\/?$/.test(options.cwd),
  "A link inside a linked directory is followed": ({ path, isOurs, options }) => {
    const names = path.split("/");
    const ways = names.map((_, i) => posix.join(options.cwd, ...names.slice(0, i + 1)));
    const links = new Set([posix.resolve(options.cwd), ...ways].filter(isLink));
    return isOurs && links.size > 1;
  },
  "`!(a)` matches no hidden name without `dot`": ({ path, all, options }) =>
    !options.dot && /(?:^|\/)\.e/.test(path) && all.some((it) => it.includes("!(")),
  "Nor does a wildcard in braces or a group": ({ path, all, options }) =>
    !options.dot && /(?:^|\/)\.e/.test(path) &&
    all.some((it) => it.includes(",}*") || (options.extglob === false && it.includes("[._]"))),
  "`{9..11}` counts": ({ path, all }) =>
    path.includes("10") && all.some((it) => it.includes("{9..11}")),
  "`a/{,b}/c` matches `a/c`": ({ all }) => all.some((it) => it.includes("{,a}")),
  "`**.js` and `a/**{.js,.ts}` reach every level": ({ isOurs, wanted }) =>
    isOurs && wanted.some((it) => /\*\*[{.]/.test(it)),
  "With `extglob: false`, a `!(` at the start and a `+` after a bracket": ({ all, options }) =>
    options.extglob === false && all.some((it) => /!\(|\]\+/.test(it)),
  "Plain parentheses and brackets match themselves in any pattern": (
    { path, isOurs, all, wanted },
  ) => {
    // So we find more by what is wanted, and less by what is ignored.
    const causes = isOurs ? wanted : all.filter((it) => !wanted.includes(it));
    return ROUTES.some((route) => path.includes(route) && causes.some((it) => it.includes(route)));
  },
  "`{a,b}` and `*(a)` do not match a file of that very name": ({ path, all }) =>
    path.includes("{a,b}") && all.some((it) => it.includes("{a,b}")),
  "`**/.x/*` and `**/.*` find a `.x` at the top too": ({ path, isOurs, wanted }) =>
    isOurs && /(?:^|\/)\.e/.test(path) && wanted.some((it) => /\*\*\/\[?\./.test(it)),
  "`**/**` is `**`": ({ all }) => all.some((it) => it.includes("**/**")),
  "With `globstar: false`, `**` is always `*`": ({ all, options }) =>
    options.globstar === false && all.some((it) => /(?:^!?|[.d]\/)\*\*\/[*.]/.test(it)),
  "A group never matches an empty name": ({ all }) =>
    all.some((it) => /\*\*\/(?:\*\(a\|b\)|!\([^()]*\)\/\*\*$)/.test(it)),
  "A pattern that leaves `cwd` can come back": ({ path, isOurs, wanted }) =>
    isOurs && !path.startsWith("../") && wanted.some(leaves),
  "No pattern is lost beside one that leaves `cwd` and comes back": ({ path, isOurs, wanted }) =>
    isOurs && path.startsWith("../") && wanted.length > 1 &&
    wanted.some((it) => /^\.\.\/(?:cwd|\.\.\/top)\//.test(it)),
  "`**/!(name)` is not expanded": ({ all }) => all.some((it) => /\*\*\/!\([^()]*\)\/?$/.test(it)),
  "`deep` loses no levels": ({ isOurs, wanted, options }) =>
    isOurs && options.deep !== undefined && wanted.some((it) => /^\.\.\/(?:cwd|\.\.)\//.test(it)),
};

/** The paths that only one side gives, and that no difference accounts for. */
function unexplained(found, expected, patterns, options) {
  const all = [patterns, options.ignore ?? []].flat();
  const wanted = patterns.filter((it) => !/^!(?!\()/.test(it));
  const onlyIn = (one, other) => one.filter((it) => !other.includes(it));
  const sides = [[onlyIn(found, expected), true], [onlyIn(expected, found), false]];
  return sides.flatMap(([paths, isOurs]) =>
    paths.filter((spelled) => {
      const path = posix.relative(options.cwd, posix.resolve(options.cwd, spelled));
      const call = { path, spelled, isOurs, all, wanted, options };
      return !Object.values(DIFFERENCES).some((accountsFor) => accountsFor(call));
    }).map((path) => `${isOurs ? "+" : "-"}${path}`)
  );
}

/** Undefined where tinyglobby fails: for a name such as `....a`, and for `cwd` as an absolute path. */
function resultOfTheirs(patterns, options) {
  try {
    return theirs.globSync(patterns, options);
  } catch (error) {
    if (String(patterns).includes("....") || /non-empty string/.test(error.message)) {
      return undefined;
    }
    throw error;
  }
}

test("moving.md lists each difference that the comparison allows", () => {
  const page = fs.readFileSync(`${REPOSITORY}docs/moving.md`, "utf8").replace(/\s+/g, " ");
  assert.deepEqual(Object.keys(DIFFERENCES).filter((words) => !page.includes(words)), []);
});

test("random trees, patterns and options give what tinyglobby gives", async () => {
  let agreed = 0;
  const calls = fc.array(fc.tuple(patterns, options, fc.boolean()), {
    minLength: 40,
    maxLength: 40,
  });
  const property = fc.asyncProperty(
    treeOf(3),
    calls,
    (tree, calls) =>
      withTree({ home: {} }, async (root) => {
        const top = `${root}/home/top`;
        const placed = (value) =>
          value && JSON.parse(JSON.stringify(value).replaceAll("$TOP", top));
        const lib = { a: { "c.js": "" }, "d.ts": "" };
        plant(root, placed({ "home/top": { cwd: tree, lib, "c.js": "" }, "home/far": tree }));
        fs.symlinkSync("../far", `${top}/link`);
        for (const [typed, given, isSync] of calls) {
          const patterns = placed(typed);
          const onError = (error) => assert.equal(error.code, "ELOOP", error.message);
          const cwd = `${top}/${given.cwd}`;
          const options = { ...given, cwd, ignore: placed(given.ignore), onError };
          const found = await (isSync ? ours.globSync : ours.glob)(patterns, options);
          const expected = resultOfTheirs(patterns, options);
          if (expected === undefined) continue;
          const call = inspect([patterns, { ...options, fs: Boolean(options.fs) }]);
          assert.deepEqual(unexplained(found, expected, patterns, options), [], call);
          agreed += found.filter((it) => expected.includes(it)).length;
        }
      }),
  );
  await fc.assert(property, {
    ...shareOf(Number(process.env.DIRSTREAM_COMPAT_RUNS ?? 120)),
    endOnFailure: true,
  });
  assert.ok(agreed > 500, `only ${agreed} paths were compared`);
});

test("a path that tinyglobby finds or ignores by its own text is found or ignored", async () => {
  const part = some(..."a.-+@!()[] ^$|", "...", "(a)", "[a]", "[a-b]", "[...a]", "@(a)", "[a]+");
  const name = fc.array(part, { minLength: 1, maxLength: 4 }).map((it) => it.join(""))
    .filter((it) => it !== "." && it !== "..");
  const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((it) => it.join("/"));
  let compared = 0;
  const property = fc.asyncProperty(
    path,
    fc.boolean(),
    (path, extglob) =>
      withTree({ [path]: "" }, (cwd) => {
        const options = { cwd, extglob, dot: true, expandDirectories: false };
        if (!resultOfTheirs(path, options)?.includes(path)) return;
        assert.deepEqual(ours.globSync(path, options), [path]);
        assert.deepEqual(ours.globSync("**", { ...options, ignore: path }), []);
        compared++;
      }),
  );
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    await fc.assert(property, seeded(Number(process.env.DIRSTREAM_COMPAT_RUNS ?? 300)));
  } finally {
    process.emitWarning = emitWarning;
  }
  assert.ok(compared > 100, `only ${compared} paths were compared`);
});

test("escapePath, convertPathToPattern and isDynamicPattern give what tinyglobby's give", () => {
  const text = fc.array(some(..."ab/.\\!@+*?|,()[]{}é"), { maxLength: 7 }).map((it) => it.join(""));
  fc.assert(
    fc.property(text, (path) => {
      assert.equal(ours.escapePath(path), theirs.escapePath(path));
      assert.equal(ours.convertPathToPattern(path), theirs.convertPathToPattern(path));
    }),
    seeded(3000),
  );
  const part = fc.oneof(
    segment,
    some("!", "\\*", "\\[a\\]", "{1..3}", "(a)", "a+b", "a!", "../"),
  );
  fc.assert(
    fc.property(
      fc.array(part, { maxLength: 3 }),
      some(undefined, { caseSensitiveMatch: false }),
      (parts, options) => {
        assert.equal(
          ours.isDynamicPattern(parts.join("/"), options),
          theirs.isDynamicPattern(parts.join("/"), options),
        );
      },
    ),
    seeded(3000),
  );
});
