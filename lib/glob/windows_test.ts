// Windows paths in walks and patterns: on a model everywhere, and on Windows on the disk as well.

import assert from "node:assert/strict";
import fs from "node:fs";
import { win32 } from "node:path";
import process from "node:process";
import { defaultBackend, listDirSync } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { inexpressible } from "../backends/deno/pass.ts";
import { withTree } from "../testing/disk.ts";
import { EMPTY_REPOSITORY } from "../testing/git.ts";
import { matches } from "../testing/globs.ts";
import { test } from "../testing/test.ts";
import { all, testBothModes } from "../testing/modes.ts";
import { escapeGlob, globMatcher } from "./mod.ts";

const isWindows = process.platform === "win32";

const TREE = {
  ".git": EMPTY_REPOSITORY,
  ".gitignore": "*.log\n",
  "a.ts": "",
  src: { "b.ts": "", "c.log": "", "[id] (1)": { "d.ts": "" } },
};

/** Drives and shares in memory. Node's `path.win32` says what a path means, from `C:\r`. */
function windowsModel(machines) {
  const memory = memoryBackend(machines);
  const onPath = (method) => (path, ...rest) => {
    const plain = path.replace(/^\\\\\?\\UNC/, "\\").replace(/^\\\\[?.]\\/, "");
    // In a verbatim path, a slash is no separator and dots are names.
    if (path.startsWith("\\\\?\\")) assert.doesNotMatch(path, /\/|\\\.\.?(?:\\|$)/);
    return memory[method](`/${win32.resolve("C:\\r", plain).replaceAll("\\", "/")}`, ...rest);
  };
  const methods = ["open", "openSync", "stat", "statSync", "readFile", "readFileSync"];
  return {
    name: "windows",
    separator: "\\",
    capabilities: { ...memory.capabilities, relativeOpen: false },
    relativeBase: () => "C:\\r",
    ...Object.fromEntries(methods.map((method) => [method, onPath(method)])),
  };
}

const MODEL = windowsModel({
  "C:": { r: TREE, server: { share: { local: "" } } },
  server: { share: TREE },
});

function testOnWindows(title, body) {
  testBothModes(
    `${title}, on the model`,
    (twin) => body({ ...twin, backend: MODEL, root: "C:\\r" }),
  );
  if (!isWindows) return;
  testBothModes(
    title,
    (twin) => withTree(TREE, (root) => body({ ...twin, backend: defaultBackend(), root })),
  );
}

const slashed = (path) => path.replaceAll("\\", "/");

testOnWindows("a backslash in a pattern separates, unless it escapes", async (given) => {
  const { mode, backend, root } = given;
  const check = async (pattern, wanted, options) =>
    assert.deepEqual(await matches(mode, pattern, { backend, cwd: root, ...options }), wanted);
  await check(win32.join(root, "*.ts"), [`${slashed(root)}/a.ts`]);
  await check("src\\**\\*.ts", ["src/[id] (1)/d.ts", "src/b.ts"]);
  await check("src/\\[id\\] \\(1\\)\\*", ["src/[id] (1)/d.ts"]);
  await check("**/*.ts", ["a.ts"], { ignore: win32.join(root, "src", "**") });
  await check("**/*.ts", ["a.ts"], { ignore: "src\\**" });
  const odd = win32.join(root, "src", "[id] (1)");
  await check(`${escapeGlob(odd, { backend })}\\*`, [`${slashed(odd)}/d.ts`]);
});

testOnWindows("a pattern may start at any kind of root", async ({ mode, backend, root }) => {
  for (const start of [`//?/${slashed(root)}`, `\\\\?\\${root}`, `\\\\.\\${root}`, root.slice(2)]) {
    const found = await matches(mode, `${start}/*.ts`, { backend, cwd: root });
    assert.deepEqual(found, [`${slashed(start)}/a.ts`]);
  }
  const onDrive = await matches(mode, `${root.slice(0, 2)}src/*.ts`, { backend, cwd: root });
  assert.deepEqual(onDrive, [`${root.slice(0, 2)}src/b.ts`]);
});

testOnWindows("the rules above cwd hold however it is spelled", async ({ mode, backend, root }) => {
  for (const top of [root, slashed(root), `\\\\?\\${root}`]) {
    const options = { backend, cwd: `${top}\\src`, gitignore: true, types: ["file"] };
    assert.deepEqual(await matches(mode, "*", options), ["b.ts"], top);
  }
});

testOnWindows("a walk keeps the spelling of its root", async ({ walk, backend, root }) => {
  for (const top of [root, `${root}\\`, `${slashed(root)}/`, `\\\\?\\${root}`]) {
    const entry = (await all(walk(top, { backend }))).find(({ name }) => name === "b.ts");
    const parent = `${top.replace(/[^\\/]$/, "$&\\")}src`;
    assert.deepEqual([entry.parentPath, entry.path], [parent, `${parent}\\b.ts`]);
    assert.ok((await entry.stat()).isFile);
  }
});

testBothModes("a share is not the local drive", async ({ mode }) => {
  const options = { backend: MODEL, gitignore: true, types: ["file"] };
  for (const share of ["//server/share", "\\\\server\\share", "//?/UNC/server/share"]) {
    assert.deepEqual(await matches(mode, `${share}/*/*`, options), [`${slashed(share)}/src/b.ts`]);
  }
  assert.deepEqual(await matches(mode, "*", { ...options, cwd: "\\\\server\\share\\src" }), [
    "b.ts",
  ]);
});

test("a name with a lone surrogate has bytes that lead back to it", () => {
  const names = ["a\ud800", "\udce9", "é🙂"];
  const opened = [];
  const openSync = (path) => {
    let batch = { names, types: names.map(() => "directory") };
    opened.push(path);
    return { readSync: () => [batch, batch = null][0], closeSync() {} };
  };
  const backend = { ...MODEL, relativeBase: undefined, openSync };
  for (const { nameBytes } of listDirSync("C:\\", { backend })) {
    listDirSync(nameBytes, { backend }).toArray();
  }
  assert.deepEqual(opened.slice(1), names);
});

test("Deno's advice for such a name can work on Windows", () => {
  assert.match(inexpressible("linux"), /--allow-ffi/);
  assert.doesNotMatch(inexpressible("win32"), /--allow-ffi/);
});

if (isWindows) {
  testBothModes(
    "a name that ends in a dot or a space is itself",
    ({ walk }) =>
      withTree({ sub: { plain: "" } }, async (root) => {
        for (const name of ["sub.", "sub "]) {
          fs.mkdirSync(`\\\\?\\${root}\\${name}`);
          fs.writeFileSync(`\\\\?\\${root}\\${name}\\odd`, name);
        }
        const files = await all(walk(root, { types: ["file"], sort: true }));
        assert.deepEqual(
          files.map((it) =>
            `${it.path.slice(root.length)}=${new TextDecoder().decode(it.bytesSync())}`
          ),
          ["\\sub\\plain=", "\\sub \\odd=sub ", "\\sub.\\odd=sub."],
        );
        for (const name of ["sub.", "sub "]) {
          fs.rmSync(`\\\\?\\${root}\\${name}`, { recursive: true });
        }
      }),
  );

  testBothModes(
    "a pattern for a share does not read the local drive",
    ({ mode }) =>
      withTree({ share: { local: "" } }, async (root) => {
        const found = await matches(mode, `/${slashed(root.slice(2))}/share/*`, {
          cwd: root,
          onError() {},
        });
        assert.deepEqual(found, []);
      }),
  );
}

testOnWindows("a matcher takes either separator", ({ backend, root }) => {
  const { matchesSync, bases } = globMatcher("src/*", { backend, cwd: root, gitignore: true });
  const inside = [
    "src\\b.ts",
    "src/b.ts",
    `${root}\\src/b.ts`,
    `${root.toLowerCase()}/src\\b.ts`,
    ".\\src\\x\\",
  ];
  assert.deepEqual(
    [...inside, "src\\c.log", "Q:\\src\\b.ts", "src\\a\\b"].filter(matchesSync),
    inside,
  );
  assert.deepEqual(bases, [`${root}\\src`]);
});
