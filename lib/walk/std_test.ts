// `deno task test:std`: trees built with @std/fs, walked and globbed by it and by us.

import { assertEquals, assertGreater } from "@std/assert";
import * as std from "@std/fs";
import { walk, walkSync } from "../../mod.ts";
import { glob, globSync } from "../glob/mod.ts";

const FILES = [
  "a.ts",
  ".env",
  "src/b.ts",
  "src/c.js",
  "src/deep/er/d.ts",
  "src/é f.ts",
  "x/.y/e.ts",
];

function testOnTree(name, body) {
  Deno.test(name, async () => {
    const root = await Deno.realPath(await Deno.makeTempDir());
    try {
      for (const file of FILES) await std.ensureFile(`${root}/${file}`);
      await std.ensureDir(`${root}/empty`);
      await std.ensureSymlink(`${root}/src`, `${root}/link`);
      await body(root);
    } finally {
      await Deno.remove(root, { recursive: true });
    }
  });
}

async function agree(theirs, ...ours) {
  const shown = async (entries) =>
    (await Array.fromAsync(entries))
      .map(({ path, name, isFile, isDirectory, isSymlink }) =>
        [path, name, isFile, isDirectory, isSymlink].join()
      )
      .sort();
  const wanted = await shown(theirs);
  assertGreater(wanted.length, 0);
  for (const entries of ours) assertEquals(await shown(entries), wanted);
}

const WALKS = {
  "everything": [{}, {}],
  "maxDepth": [{ maxDepth: 2 }, { maxDepth: 2 }],
  "files alone": [{ includeDirs: false, includeSymlinks: false }, { types: ["file"] }],
  "an extension": [{ exts: [".ts"] }, { filter: (entry) => entry.name.endsWith(".ts") }],
  "skip": [{ skip: [/\/deep$/] }, {
    prune: (entry) => entry.name === "deep",
    filter: (entry) => entry.name !== "deep",
  }],
};
for (const [name, [theirs, ours]] of Object.entries(WALKS)) {
  testOnTree(
    `walk: ${name}`,
    (root) => agree(std.walk(root, theirs), walk(root, ours), walkSync(root, ours)),
  );
}

for (
  const pattern of ["*", "**/*.ts", "src/*.{ts,js}", "src/**/d.ts", "[sx]*/?.*", "**/@(a|b).ts"]
) {
  testOnTree(`expandGlob: ${pattern}`, (root) => {
    // The wildcards of expandGlob always match dot names.
    const options = { cwd: root, dot: true, ignore: "**/c.js" };
    const theirs = std.expandGlob(pattern, { root, exclude: ["**/c.js"] });
    return agree(theirs, glob(pattern, options), globSync(pattern, options));
  });
}

testOnTree("a directory whose name is not UTF-8 stops their walk, and not ours", async (root) => {
  const script = `mkdir "$0/empty/$(printf '\\377')"`;
  await new Deno.Command("sh", { args: ["-c", script, root] }).output();
  const failure = await Array.fromAsync(std.walk(`${root}/empty`)).catch((error) => error.name);
  assertEquals(failure, "NotFound");
  assertEquals(await walk(`${root}/empty`).toPaths("relative"), [".", "\udcff"]);
});
