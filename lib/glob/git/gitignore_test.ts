// git is the reference.

import assert from "node:assert/strict";
import fc from "fast-check";
import { memoryBackend, symlink } from "../../backends/mod.ts";
import { many, plant, withTree } from "../../testing/disk.ts";
import { EMPTY_REPOSITORY, git, noGit, untracked } from "../../testing/git.ts";
import { matches } from "../../testing/globs.ts";
import { shareOf, test } from "../../testing/test.ts";
import { testOnDisk } from "../../testing/modes.ts";
import { globSync } from "../mod.ts";

const OPTIONS = { gitignore: true, dot: true, types: ["file", "symlink"] };

function agree(tree, { mode = "sync", backend } = {}, starts = ["."]) {
  return withTree({}, async (root) => {
    git(root, "init", "--template=");
    plant(root, tree);
    for (const cwd of starts.map((start) => `${root}/${start}`)) {
      assert.deepEqual(
        await matches(mode, "**", { ...OPTIONS, cwd, backend }),
        untracked(cwd),
        cwd,
      );
    }
  });
}

testOnDisk("nested files, negation, CRLF and a byte-order mark", (twin) =>
  agree(
    {
      ".git/info/exclude": "*.bak\nkeep.tmp\n",
      ".gitignore":
        "\ufeff.yarn/*\r\n!.yarn/patches\r\nd/\r\n!d/sub/*\r\nbuild/\r\n*.log\r\n!keep.tmp\r",
      ".yarn": { cache: { a: "" }, patches: { b: "" } },
      d: { sub: { c: "" } },
      pkg: {
        ".gitignore": "!build/\n/local\n\\#hash\ntrailing  \n# note\ncafé",
        build: { "out.js": "", "out.log": "", build: { again: "" } },
        inner: { local: "", "x.log": "", "X.LOG": "", "...": "" },
        ...Object.fromEntries(
          ["local", "#hash", "trailing", "café", "a.bak", "keep.tmp"].map((it) => [it, ""]),
        ),
      },
      linked: { ".gitignore": symlink("rules"), rules: "*", build: symlink("../pkg") },
      wide: { ...many(2500), ".gitignore": "*1\n" },
    },
    twin,
    [".", "pkg", "pkg/inner", "pkg/build", "d/sub"],
  ), noGit);

// git counts bytes, and has no braces or groups.
const ODD = ["?.u", "??.u", "[é]*", "**", "?**", "[!a]", "[[:alpha:]]", "{a,b}", "\\f", "f ", "[a"];

test("random rules give git's files", () => {
  const rule = fc.tuple(
    fc.constantFrom("", "", "!"),
    fc.constantFrom("", "", "/", "**/"),
    fc.array(fc.constantFrom("a", "b", "f", "*", "?", "[ab]", "*.x", ...ODD), {
      minLength: 1,
      maxLength: 2,
    })
      .map((it) => it.join("/")),
    fc.constantFrom("", "", "/", "/**"),
  ).map((it) => it.join(""));
  const file = fc.array(rule, { maxLength: 3 }).map((it) => it.join("\n"));
  const level = (node, rules = "") => ({
    ".gitignore": rules,
    a: node,
    b: node,
    f: "",
    "g.x": "",
    "é.u": "",
  });
  return fc.assert(
    fc.asyncProperty(
      file,
      file,
      file,
      fc.constantFrom("sync", "async"),
      (top, middle, low, mode) =>
        agree(level(level(level({ f: "" }, low), middle), top), { mode }, [".", "a"]),
    ),
    shareOf(150),
  );
}, noGit);

test("an ignored directory is never opened, and unreadable rules are an error", () => {
  const backend = memoryBackend({ ".gitignore": "big/", big: { x: "" }, a: "" });
  backend.fail({ call: "opendir", path: "/big", code: "EIO" });
  const names = () => [...globSync("**", { backend, gitignore: true })].map((it) => it.name);
  assert.deepEqual(names(), ["a"]);
  backend.set("/.gitignore", { mode: 0 });
  backend.user = { uid: 1, gid: 1 };
  assert.throws(names, { code: "EACCES", path: "./.gitignore" });
  assert.equal(backend.openCount, 0);
});

test("a repository inside another has its own rules", () => {
  const inner = { ".git": EMPTY_REPOSITORY, ".gitignore": "b", a: "", b: "" };
  const backend = memoryBackend({ ".git": EMPTY_REPOSITORY, ".gitignore": "a", inner });
  const found = [...globSync("*/*", { backend, gitignore: true })];
  assert.deepEqual(found.map((it) => it.relativePath), ["inner/a"]);
});

testOnDisk("only a real repository stops the rules from above", async (twin) => {
  const { HEAD } = EMPTY_REPOSITORY;
  const fakes = [
    {},
    { HEAD },
    { ...EMPTY_REPOSITORY, HEAD: "junk" },
    { HEAD, refs: {} },
    "junk",
    "gitdir: nowhere",
  ];
  const tree = Object.fromEntries(
    fakes.map((marker, i) => [`sub${i}`, { ".git": marker, ".env": "", f: "" }]),
  );
  await agree({ ".gitignore": ".env", ...tree }, twin, [".", "sub0", "sub1", "sub2", "sub3"]);
}, noGit);

test("core.ignoreCase holds, as git has it", async () => {
  const rules = ["build/", "*.LOG", "[A-C]x", "[D]y", "\\Ez", "[[:upper:]]w", "[!F]v", "É"];
  const names = ["a.log", "bx", "dy", "Ez", "gw", "fv", "é"];
  const tree = {
    ".gitignore": rules.join("\n"),
    Build: { o: "" },
    ...Object.fromEntries(names.map((it) => [it, ""])),
  };
  for (const value of ["true", "false"]) {
    await agree({ ...tree, ".git/config": `[core]\nignoreCase = ${value}` }, {}, [".", "Build"]);
  }
  const backend = memoryBackend({
    ".git": { ...EMPTY_REPOSITORY, config: "[core" },
    ".gitignore": "A",
    a: "",
  });
  assert.deepEqual(await matches("sync", "*", { backend, gitignore: true }), ["a"]);
}, noGit);
