// tinyglobby is the reference.

import assert from "node:assert/strict";
import fs from "node:fs";
import { posix } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { memfs } from "memfs";
import * as theirs from "tinyglobby";
import { symlink } from "../backends/mod.ts";
import { inChild } from "../testing/child.ts";
import { plant, unprivileged, withTree } from "../testing/disk.ts";
import { seeded, shareOf, test } from "../testing/test.ts";
import * as ours from "./mod.ts";

const some = (...values) => fc.constantFrom(...values);
const name = some("a", "b", "B", "c.js", "d.ts", ".e", "node_modules", "{a,b}", "@x");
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
  ...[
    "a",
    "a",
    "b",
    "B",
    "c.js",
    ".e",
    "node_modules",
    "*",
    "*",
    "*",
    "**",
    "**",
    "**",
    "*.js",
    "?",
    "[ab]",
  ],
  ...["*.{js,ts}", "{a,b}", "@(a|b)", "+(a|c.js)", ".*", "c*"],
);
const pattern = fc.tuple(
  some(
    "",
    "",
    "",
    "",
    "",
    "./",
    "../",
    "../cwd/",
    "../lib/",
    "../../top/",
    "nope/../",
    "$TOP/cwd/",
    "$TOP/",
  ),
  fc.array(segment, { minLength: 1, maxLength: 3 }),
  some("", "", "", "/"),
).map(([start, segments, end]) => start + segments.join("/") + end);
const patterns = fc.array(
  fc.oneof({ arbitrary: pattern, weight: 8 }, pattern.map((it) => `!${it}`), some("", ".", "..")),
  { maxLength: 3 },
);
const rarely = (value) => some(undefined, undefined, undefined, value, !value);
const options = fc.record({
  absolute: rarely(true),
  braceExpansion: rarely(false),
  caseSensitiveMatch: rarely(false),
  deep: some(undefined, undefined, undefined, 0, 1, 2, 1.6, 99),
  dot: rarely(true),
  expandDirectories: some(undefined, false),
  extglob: rarely(false),
  followSymbolicLinks: rarely(false),
  globstar: rarely(false),
  ignore: fc.oneof(some(undefined), pattern, fc.array(pattern, { maxLength: 2 })),
  onlyDirectories: rarely(true),
  onlyFiles: some(undefined, false),
  fs: some(undefined, undefined, undefined, "node:fs"),
});

/** A pattern as tinyglobby must be given it to read it as bash does. docs/moving.md lists these. */
function respell(pattern, { deep, globstar }) {
  // It counts a way out of cwd and back as two levels of `deep`.
  if (deep !== undefined) {
    pattern = pattern.replace("../../top/", "../").replace(/^\.\.\/cwd\//, "./");
  }
  // It takes `**/**` for one `*`.
  if (globstar === false) return [pattern.replaceAll("**", "*")];
  // It gives `a/.` for `a/**/**`.
  pattern = pattern.replace(/\*\*(?:\/\*\*)+/, "**");
  // It does not enter a hidden directory that comes right after a `**` that stands for nothing.
  return [pattern, pattern.replace(/(?:\*\*\/)+(?=\.)/, "")];
}

/** Whether tinyglobby's answer for a path is not bash's, however the patterns are spelled. */
function isDisputed(path, patterns, { cwd, ignore = [], braceExpansion, expandDirectories }) {
  const all = [patterns, ignore].flat().join(" ");
  const relative = posix.relative(cwd, posix.resolve(cwd, path));
  // Its wildcards match `.` and `..`, and a pattern with braces matches its own text.
  if (relative === "" || relative === "..") return /\?|\.\*|\/\*\*/.test(all);
  return braceExpansion !== false && expandDirectories === false && all.includes("{a,b}") &&
    relative.includes("{a,b}");
}

/** Whether a pattern leaves `cwd`, and has a wildcard by which it can come back to a path. */
function mayHaveComeBack(path, patterns, { cwd }) {
  const isInCwd = !posix.relative(cwd, posix.resolve(cwd, path)).startsWith("../");
  const leaves = /^\.\.(?!\/(?:cwd|lib)\/)|^\/.*\/top\/(?!cwd\/)/;
  return isInCwd && patterns.some((it) => leaves.test(it));
}

test("random trees, patterns and options give what tinyglobby gives", async () => {
  let matched = 0;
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
        const placed = (value) => JSON.parse(JSON.stringify(value).replaceAll("$TOP", top));
        plant(
          root,
          placed({ "home/top": { cwd: tree, lib: { a: { "c.js": "" }, "d.ts": "" }, "c.js": "" } }),
        );
        for (const [patterns, given, isSync] of placed(calls)) {
          const onError = (error) => assert.equal(error.code, "ELOOP", error.message);
          const options = { ...given, cwd: `${top}/cwd`, fs: given.fs && fs, onError };
          const settled = (paths) => paths.filter((it) => !isDisputed(it, patterns, options));
          const forThem = (all) => [all ?? []].flat().flatMap((it) => respell(it, options));
          const ignore = forThem(options.ignore);
          const wanted = settled(
            [...new Set(theirs.globSync(forThem(patterns), { ...options, ignore }))].sort(),
          );
          const found = settled(await (isSync ? ours.globSync : ours.glob)(patterns, options));
          const isWanted = (path) =>
            wanted.includes(path) || !mayHaveComeBack(path, patterns, options);
          assert.deepEqual(found.filter(isWanted), wanted, JSON.stringify([patterns, given]));
          matched += found.length;
        }
      }),
  );
  await fc.assert(property, {
    ...shareOf(Number(process.env.DIRSTREAM_COMPAT_RUNS ?? 120)),
    endOnFailure: true,
  });
  assert.ok(matched > 500, `only ${matched} paths were compared`);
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

test("the odd calls give what tinyglobby gives", () =>
  withTree({ "x.js": "", "app [1] (a)": { "y.js": "" }, "!z": "" }, async (cwd) => {
    const odd = `${cwd}/app [1] (a)`;
    const calls = [
      [[], { cwd }],
      ["", { cwd }],
      ["!x.js", { cwd }],
      ["nope/../x.js", { cwd }],
      ["\\!z", { cwd }],
      ["**", { cwd: `${cwd}/missing` }],
      ["**", { cwd: `${cwd}/x.js` }],
      ["*.js", { cwd: pathToFileURL(odd), absolute: true }],
      [`${theirs.escapePath(odd)}/*.js`, { cwd: odd }],
      [`${theirs.escapePath(odd)}/*.js`, { cwd }],
      ["**", { cwd, signal: AbortSignal.abort() }],
      [{ cwd }],
      [{ cwd, patterns: "*.js" }],
    ];
    for (const args of calls) {
      const wanted = theirs.globSync(...args).sort();
      assert.deepEqual(
        [ours.globSync(...args), await ours.glob(...args)],
        [wanted, wanted],
        JSON.stringify(args),
      );
    }
    assert.throws(() => ours.globSync("a", { patterns: "b" }), /both an argument and an option/);
  }));

test("fs may be a file system in memory, or readdir alone", async () => {
  const { fs: memory } = memfs({
    "/virtual/a.js": "",
    "/virtual/sub/b.js": "",
    "/virtual/.gitignore": "a.js",
  });
  memory.symlinkSync("/virtual/sub", "/virtual/link");
  memory.symlinkSync("/virtual", "/virtual/sub/up");
  const cwd = "/virtual";
  assert.deepEqual(await ours.glob("**/*.js", { cwd, fs: memory, gitignore: true }), [
    "link/b.js",
    "sub/b.js",
  ]);
  const options = { cwd, fs: { readdirSync: memory.readdirSync } };
  for (const pattern of ["**/*.js", "sub/b.js", ["a.js", "sub/*"]]) {
    assert.deepEqual(ours.globSync(pattern, options), theirs.globSync(pattern, options).sort());
  }
});

test("a directory that cannot be read goes to onError, or logs one warning", () =>
  withTree({
    a: "",
    shut: { ".": { mode: 0 } },
    "shut-too": { ".": { mode: 0 } },
    loop: symlink("."),
  }, async (cwd) => {
    await unprivileged(async () => {
      const codes = [];
      assert.deepEqual(await ours.glob("**", { cwd, onError: ({ code }) => codes.push(code) }), [
        "a",
      ]);
      assert.deepEqual(codes.sort(), ["EACCES", "EACCES", "ELOOP"]);
      const onError = (error) => assert.fail(error);
      await assert.rejects(ours.glob("*", { cwd: `${cwd}/shut`, onError }), { code: "EACCES" });
    });
    const outcome = await inChild(async (api, { cwd }) => {
      const { globSync } = await import(new URL("lib/compat/mod.ts", api.url).href);
      const warnings = [];
      process.emitWarning = (message) => warnings.push(/EACCES/.test(message));
      if (process.geteuid() === 0) process.seteuid(65534);
      return [globSync("**", { cwd }), warnings];
    }, { cwd });
    assert.deepEqual(outcome, [["a"], [true]]);
  }));

/** Calls both forms, and gives the result and the warnings. */
async function outcomeOf(...args) {
  const { emitWarning } = process;
  const warnings = [];
  process.emitWarning = (message) => warnings.push(message);
  try {
    const found = ours.globSync(...args);
    assert.deepEqual(await ours.glob(...args), found);
    return { found, warnings };
  } finally {
    process.emitWarning = emitWarning;
  }
}

test("what is no pattern is a TypeError, and never every file", async () => {
  for (const input of [undefined, null, 0, 5, true]) {
    assert.throws(() => ours.globSync(input, { cwd: "dist" }), TypeError);
    await assert.rejects(ours.glob(input, { cwd: "dist" }), TypeError);
  }
});

test("`..` is worked out by text, also from a cwd that is a link or is missing", () =>
  withTree(
    { other: { "a.js": "" }, far: { real: { "b.js": "" } }, link: symlink("far/real") },
    async (root) => {
      for (const cwd of ["link", "missing", "other/a.js/below"].map((it) => `${root}/${it}`)) {
        for (const patterns of [`${root}/other/*.js`, "../other/*.js", ["*.js", "../*/a.js"]]) {
          for (const options of [{ cwd }, { cwd, absolute: true }]) {
            const wanted = theirs.globSync(patterns, options).sort();
            assert.deepEqual((await outcomeOf(patterns, options)).found, wanted);
          }
        }
      }
      assert.deepEqual(ours.globSync("../other/*", { cwd: `${root}/link` }), ["../other/a.js"]);
    },
  ));

test("a pattern that leaves cwd can come back, as in bash", () =>
  withTree({ app: { "a.ts": "", out: { "b.ts": "" } }, lib: { "c.ts": "" } }, async (root) => {
    const found = async (patterns, options) =>
      (await outcomeOf(patterns, { cwd: `${root}/app`, ...options })).found;
    for (const patterns of ["../{app,lib}/*.ts", `${root}/*/*.ts`, ["*.ts", "../*/*.ts"]]) {
      assert.deepEqual(await found(patterns), ["../lib/c.ts", "a.ts"]);
    }
    assert.deepEqual(await found("../**", { ignore: "out" }), ["../lib/c.ts", "a.ts"]);
    assert.deepEqual(await found(["*", "../**"], { ignore: "../*/**" }), ["a.ts", "out/b.ts"]);
    assert.deepEqual(await found("../*/*.ts", { absolute: true }), [
      `${root}/app/a.ts`,
      `${root}/lib/c.ts`,
    ]);
    assert.deepEqual(await found("../*", { onlyDirectories: true }), ["../lib/"]);
  }));

test("picomatch's own forms give its files, or a warning that quotes the pattern", () => {
  const files = ["10.txt", "a.ts", "b.ts", "src/a.d.ts", "src/a/x.js", "lib/y.js", "z/y.ts"];
  const tree = Object.fromEntries([...files, "loc/de/en.po", "loc/de/de.po"].map((it) => [it, ""]));
  return withTree(tree, async (cwd) => {
    const many = Array.from({ length: 1000 }, (_, i) => `directory/${i}.txt`);
    const cases = [
      ["[0-9]+.txt"],
      ["[[:digit:]]+.txt"],
      ["**/*.ts", { ignore: "**.d.ts", expandDirectories: false }],
      ["**/*", { ignore: "**{.js,.ts}" }],
      [`{${many},10.txt,lib/y.js}`],
      ["!(src/a)/*.js", {}, "warns"],
      ["+(a|z/y).ts", {}, "warns"],
    ];
    for (const [pattern, given, warns] of cases) {
      const { found, warnings } = await outcomeOf(pattern, { cwd, ...given });
      const wanted = theirs.globSync(pattern, { cwd, ...given }).sort();
      assert.deepEqual([found, wanted.length > 0], [wanted, true], pattern);
      assert.deepEqual(warnings.map((it) => it.includes(`'${pattern}'`)), warns ? [true] : []);
    }
    for (const pattern of ["(?!a)*.ts", "\\d\\d.txt", "{a,b}+.ts"]) {
      assert.match((await outcomeOf(pattern, { cwd })).warnings[0], /only picomatch knows/);
    }
    assert.deepEqual((await outcomeOf("loc/**/!(en.po)", { cwd })).found, ["loc/de/de.po"]);
  });
});

test("an async onError that rejects for an unreadable cwd is called once", () =>
  withTree({ shut: { ".": { mode: 0 }, below: {} } }, (root) =>
    unprivileged(async () => {
      for (const cwd of [`${root}/shut`, `${root}/shut/below`]) {
        let calls = 0;
        const onError = (error) => Promise.reject(Object.assign(error, { calls: ++calls }));
        await assert.rejects(ours.glob("*", { cwd, onError }), { code: "EACCES", calls: 1 });
        assert.equal(calls, 1);
      }
    })));
