// Calls that random input seldom makes. tinyglobby is the reference.

import assert from "node:assert/strict";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { memfs } from "memfs";
import * as theirs from "tinyglobby";
import { symlink } from "../backends/mod.ts";
import { inChild } from "../testing/child.ts";
import { unprivileged, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";
import * as ours from "./mod.ts";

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

test("with fs, a missing cwd is no failure, and the start is read once", async () => {
  const { fs } = memfs({ "/top/app/a.js": "" });
  const options = { cwd: "/top/missing", fs, onError: assert.fail };
  assert.deepEqual((await outcomeOf("a/", options)).found, []);
  assert.deepEqual((await outcomeOf(["*", "../*/a.js"], options)).found, ["../app/a.js"]);
  const read = [];
  const readdirSync = (path, ...rest) => {
    read.push(path);
    return fs.readdirSync(path, ...rest);
  };
  assert.deepEqual(ours.globSync("*", { cwd: "/top/app", fs: { readdirSync } }), ["a.js"]);
  assert.equal(read.length, 1);
});

test("the rules and the loops above a pattern's base hold in it", () =>
  withTree({
    ".gitignore": "*.o\nout",
    "top.c": "",
    src: { lib: { "a.c": "", "a.o": "", up: symlink("../..") }, out: { d: { "b.c": "" } } },
  }, async (cwd) => {
    const found = async (pattern) => (await outcomeOf(pattern, { cwd, gitignore: true })).found;
    assert.deepEqual(await found("src/lib/**/*"), ["src/lib/a.c"]);
    assert.deepEqual(await found("src/out/d/b.c"), []);
    assert.deepEqual(await found("src/lib/up/top.c"), ["src/lib/up/top.c"]);
  }));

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
    assert.deepEqual(await found(["*", "../**"], { ignore: "../*/**" }), ["a.ts"]);
    assert.deepEqual(await found("../*/*.ts", { absolute: true }), [
      `${root}/app/a.ts`,
      `${root}/lib/c.ts`,
    ]);
    assert.deepEqual(await found("../*", { onlyDirectories: true }), ["../lib/"]);
  }));

test("what a pattern finds by coming back is left out by a pattern that does the same", () => {
  const own = { "a.ts": "", "a.test.ts": "", node_modules: { "n.ts": "" } };
  return withTree({ top: { app: own, lib: own } }, async (root) => {
    const cwd = `${root}/top/app`;
    for (const start of ["../{app,lib}", "../*", "..", "../..", "../../*", `${root}/top`, root]) {
      const ignore = [`${start}/**/node_modules/**`, `${start}/**/*.test.ts`];
      const pattern = `${start}/**/*.ts`;
      const calls = [[pattern, { cwd, ignore }], [[pattern, ...ignore.map((it) => `!${it}`)], {
        cwd,
      }]];
      for (const call of calls) {
        assert.deepEqual((await outcomeOf(...call)).found, ["../lib/a.ts", "a.ts"], start);
      }
      // As in tinyglobby, those say nothing of what a pattern finds without leaving.
      for (const patterns of [["*.ts", pattern], [pattern, "*.ts"]]) {
        const { found } = await outcomeOf(patterns, { cwd, ignore });
        assert.deepEqual(found, ["../lib/a.ts", "a.test.ts", "a.ts"], start);
      }
    }
  });
});

test("a pattern does not come back through a directory that is ignored", () => {
  const tree = { top: { "[app]": { "a.ts": "" }, lib: { "l.ts": "" } }, other: { "o.ts": "" } };
  return withTree(tree, async (root) => {
    const given = { cwd: `${root}/top/[app]`, expandDirectories: false };
    const found = async (pattern, ignore) => (await outcomeOf(pattern, { ...given, ignore })).found;
    for (const own of [".", "../[app]", "../[app]/", "../../top/[app]", given.cwd]) {
      assert.deepEqual(await found("../**", own), ["../lib/l.ts"], own);
      assert.deepEqual(await found("../../**", own), ["../../other/o.ts", "../lib/l.ts"], own);
    }
    for (const parent of ["..", "../../top", `${root}/top`]) {
      assert.deepEqual(await found("../../**", parent), ["../../other/o.ts"], parent);
      // The directory where a search starts is entered all the same.
      assert.deepEqual(await found("../**", parent), ["../lib/l.ts", "a.ts"], parent);
    }
  });
});

test("the order of the patterns does not decide whether an ignored directory is entered", () =>
  withTree({ "src/b.ts": "" }, (cwd) => {
    const options = { cwd, ignore: "src", expandDirectories: false };
    assert.deepEqual(theirs.globSync(["src/*.ts", "src/**"], options), ["src/b.ts"]);
    assert.deepEqual(theirs.globSync(["src/**", "src/*.ts"], options), []);
    assert.deepEqual(ours.globSync(["src/*.ts", "src/**"], options), []);
    assert.deepEqual(ours.globSync(["src/**", "src/*.ts"], options), []);
  }));

test("`.` and `..` are found beside a pattern that climbs past them", () =>
  withTree({ top: { app: {}, lib: {} } }, async (root) => {
    const given = { cwd: `${root}/top/app`, expandDirectories: false, onlyDirectories: true };
    const calls = [
      [["../{app,lib}", "."], given],
      [["../../{top,other}", ".."], given],
      [["../../{top,other}", ".."], { ...given, expandDirectories: true, deep: -1 }],
      [[".", "../../top/other"], { ...given, deep: -1 }],
    ];
    for (const [patterns, options] of calls) {
      const wanted = theirs.globSync(patterns, options).sort();
      const { found } = await outcomeOf(patterns, options);
      assert.deepEqual([found, wanted.length > 0], [wanted, true], String(patterns));
    }
  }));

test("picomatch's own forms give its files, or a warning that quotes the pattern", () => {
  const files = [".h", "10.txt", "a.ts", "b.ts", "src/a.d.ts", "src/a/x.js", "lib/y.js", "z/y.ts"];
  const tree = Object.fromEntries([...files, "loc/de/en.po", "loc/de/de.po"].map((it) => [it, ""]));
  return withTree(tree, async (cwd) => {
    const many = Array.from({ length: 1000 }, (_, i) => `directory/${i}.txt`);
    const cases = [
      ["[0-9]+.txt"],
      ["[[:digit:]]+.txt"],
      ["**/*.ts", { ignore: "**.d.ts", expandDirectories: false }],
      ["**/*", { ignore: "**{.js,.ts}" }],
      [`{${many},10.txt,lib/y.js}`],
      ["{src/**,lib/**}"],
      ["src/{a/x.js,a.d.ts}"],
      ["src/**/**", { ignore: "*" }],
      ["[._]*"],
      ["**", { ignore: new Set(["src", "loc"]) }],
      ["!(src/a)/*.js", {}, "warns"],
      ["+(a|z/y).ts", {}, "warns"],
      ["+(@(a|b)|z/y).ts", {}, "warns"],
      ["!([0-9]+).*", { dot: true }],
    ];
    for (const [pattern, given, warns] of cases) {
      const { found, warnings } = await outcomeOf(pattern, { cwd, ...given });
      const wanted = theirs.globSync(pattern, { cwd, ...given }).sort();
      assert.deepEqual([found, wanted.length > 0], [wanted, true], pattern);
      assert.deepEqual(warnings.map((it) => it.includes(`'${pattern}'`)), warns ? [true] : []);
    }
    for (
      const pattern of [
        "(?!a)*.ts",
        "\\d\\d.txt",
        "{a,b}+.ts",
        "*.js|*.ts",
        "src/(a/)?*.js",
        "src[/]a",
      ]
    ) {
      assert.match((await outcomeOf(pattern, { cwd })).warnings[0], /only picomatch knows/);
    }
    assert.deepEqual((await outcomeOf("loc/**/!(en.po)", { cwd })).found, ["loc/de/de.po"]);
  });
});

test("the routes of web frameworks are found as they are typed", async () => {
  const routes = ["[id]", "[user-id]", "[...slug]", "[[...slug]]", "(shop)", "(.)[id]", "[a]+[b]"];
  const pages = ["page.ts", "[...path].ts", "+page@(app).svelte"];
  const paths = routes.flatMap((route) => pages.map((page) => `app/${route}/${page}`)).sort();
  await withTree(Object.fromEntries(paths.map((it) => [it, ""])), async (cwd) => {
    const options = { cwd, expandDirectories: false };
    for (const path of paths) {
      for (const pattern of [path, `./${path}`, `${cwd}/${path}`]) {
        assert.deepEqual(theirs.globSync(pattern, options), [path]);
        assert.deepEqual(await outcomeOf(pattern, options), { found: [path], warnings: [] });
      }
      const others = paths.filter((it) => it !== path);
      assert.deepEqual((await outcomeOf("**", { ...options, ignore: path })).found, others);
    }
    // tinyglobby finds only some of these.
    for (const route of routes) {
      const below = paths.filter((it) => it.startsWith(`app/${route}/`));
      assert.deepEqual((await outcomeOf(`app/${route}/*`, options)).found, below);
      assert.deepEqual((await outcomeOf(`app/${route}`, { cwd })).found, below);
    }
  });
});

test("without extglob, `**/!(name)` is a name, and is expanded", () =>
  withTree({ "app/!(old)/a.ts": "" }, (cwd) => {
    assert.deepEqual(ours.globSync("**/!(old)", { cwd, extglob: false }), ["app/!(old)/a.ts"]);
  }));

test("a list may hold more patterns than a call takes arguments", () =>
  withTree({ "a": "", "b": "", "c": "" }, (cwd) => {
    const many = (name) => new Array(200_000).fill(name);
    const options = { cwd, expandDirectories: false };
    assert.deepEqual(ours.globSync(many("a"), options), ["a"]);
    assert.deepEqual(ours.globSync("*", { ...options, ignore: many("a") }), ["b", "c"]);
  }));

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
