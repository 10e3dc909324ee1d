// Each line of the first table in docs/moving.md, against the real peer.

import assert from "node:assert/strict";
import fs from "node:fs";
import * as fsWalk from "@nodelib/fs.walk";
import fastGlob from "fast-glob";
import { fdir } from "fdir";
import { globby } from "globby";
import ignore from "ignore";
import picomatch from "picomatch";
import { readdirpPromise } from "readdirp";
import * as tinyglobby from "tinyglobby";
import { symlink } from "../lib/backends/mod.ts";
import { glob, globMatcher } from "../lib/glob/mod.ts";
import { REPOSITORY } from "../lib/testing/child.ts";
import { withTree } from "../lib/testing/disk.ts";
import { test } from "../lib/testing/test.ts";
import { walk } from "../mod.ts";

const TREE = {
  ".gitignore": "*.gen.js\n",
  ".hidden.js": "",
  "a.js": "",
  "b.gen.js": "",
  "LOG.js": "",
  "directory.js": { "c.js": "" },
  src: { ".ignore": "old/\n", "d.js": "", "e.md": "", old: { "f.js": "" }, empty: {} },
  "link.js": symlink("a.js"),
  linked: symlink("directory.js"),
};
const NAMES = {
  fsWalk,
  fastGlob,
  fdir,
  globby,
  ignore,
  picomatch,
  readdirpPromise,
  tinyglobby,
  glob,
  globMatcher,
  walk,
};

const page = fs.readFileSync(`${REPOSITORY}docs/moving.md`, "utf8");
const table = page.split("\n## ").find((section) => section.startsWith("The same result"));
const lines = [...table.matchAll(/^\| `(.+)` +\| `(.+)` +\|$/gm)];

test("the table has a line for each peer", () => {
  assert.deepEqual(
    Object.keys(NAMES).filter((name) => !lines.some(([line]) => line.includes(name))),
    [],
  );
});

for (const [, theirs, ours] of lines) {
  test(theirs, () =>
    withTree(TREE, async (root) => {
      const paths = await walk(root, { minDepth: 1, types: ["file"] }).toPaths("relative");
      const scope = { ...NAMES, root, cwd: root, paths, pattern: "**/*.js", rules: "old/\nlog.*" };
      const run = async (code) => {
        const call = new Function(...Object.keys(scope), `return (async () => ${code})();`);
        return [...await call(...Object.values(scope))].sort();
      };
      const wanted = await run(theirs);
      assert.ok(wanted.length > 2);
      assert.deepEqual(await run(ours), wanted);
    }));
}
