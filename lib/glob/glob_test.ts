import assert from "node:assert/strict";
import process from "node:process";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { testBothModes, testOnDisk } from "../testing/modes.ts";

const ODD = process.platform === "win32" ? "no break.ts" : "line\nbreak.ts";
const TREE = {
  ".hidden": "",
  visible: "",
  ".git": { "x.ts": "" },
  src: { "a.ts": "", "b.js": "", deep: { "c.ts": "" } },
  lib: { "d.ts": "", [ODD]: "" },
  big: { "e.ts": "" },
};

testOnDisk("patterns, ignore and dot", ({ mode, backend }) =>
  withTree(TREE, async (root) => {
    const cwd = root.replaceAll("\\", "/");
    const check = async (patterns, wanted, options) =>
      assert.deepEqual(await matches(mode, patterns, { cwd, backend, ...options }), wanted);
    await check("*", ["visible"], { types: ["file"] });
    await check(".*", [".hidden"], { types: ["file"] });
    await check(".hidden", [".hidden"]);
    await check("*", [".hidden", "visible"], { types: ["file"], dot: true });
    await check("*/", ["big", "lib", "src"]);
    await check("lib/*", ["lib/d.ts", `lib/${ODD}`]);
    await check(["./src/*.ts", "src//a.*", "src/[!a].*"], ["src/a.ts", "src/b.js"]);
    await check(["**/*.ts", "!lib"], ["src/a.ts"], { ignore: ["big/", "**/deep/**"] });
    await check([`${cwd}/src/*.ts`, `${cwd}/**/a.ts`, `${cwd}-no/*`], [`${cwd}/src/a.ts`]);
    await check(["../big/*", "*.js"], ["../big/e.ts", "b.js"], { cwd: `${cwd}/src` });
    await check([], []);
  }));

testBothModes("a directory that cannot match, or is ignored, is never opened", async ({ mode }) => {
  const opened = async (patterns, options) => {
    const memory = memoryBackend(TREE);
    const paths = [];
    const openSync = (path) => {
      paths.push(path);
      return memory.openSync(path);
    };
    const backend = { ...memory, openSync, open: (path) => Promise.resolve(openSync(path)) };
    await matches(mode, patterns, { backend, cwd: "/", ...options });
    return paths.sort();
  };
  assert.deepEqual(await opened("*"), ["/"]);
  assert.deepEqual(await opened("s*/*.ts"), ["/", "/src"]);
  assert.deepEqual(await opened("{src/deep,lib}/*.ts"), ["/lib", "/src/deep"]);
  assert.deepEqual(await opened("**/*.ts", { ignore: ["big", "src/**"] }), ["/", "/lib"]);
});

testBothModes("the walker's options apply", async ({ mode }) => {
  const backend = memoryBackend({ ...TREE, link: symlink("big") });
  const options = { backend, maxDepth: 2, prune: (it) => it.name === "lib", followSymlinks: true };
  assert.deepEqual(await matches(mode, "**/*.ts", options), ["big/e.ts", "link/e.ts", "src/a.ts"]);
  backend.fail({ call: "opendir", path: "/src", code: "EIO" });
  await assert.rejects(matches(mode, "**", { backend }), { code: "EIO", path: "./src" });
});

testBothModes("bad input is refused", async ({ mode }) => {
  const backend = memoryBackend(TREE);
  await assert.rejects(matches(mode, "*", { backend, cwd: "/no" }), {
    code: "ENOENT",
    path: "/no",
  });
  await assert.rejects(matches(mode, "*", { backend, cwd: "/visible" }), { code: "ENOTDIR" });
  await assert.rejects(matches(mode, "a".repeat(8193)), { name: "RangeError", message: /8192/ });
  for (const args of [[""], [3], [["a", null]], ["*", { ignore: [1] }], ["*", { dot: 1 }]]) {
    await assert.rejects(matches(mode, ...args), TypeError);
  }
  for (const unit of ["a/", "{", "(", "["]) {
    assert.deepEqual(await matches(mode, unit.repeat(8192 / unit.length), { backend }), []);
  }
});
