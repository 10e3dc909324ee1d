// The names that the manual uses must exist. Its examples are checked and run by `deno test --doc`.

import assert from "node:assert/strict";
import fs from "node:fs";
import { findRuntime } from "../conformance/cli/runtimes.ts";
import { globSync } from "../lib/glob/mod.ts";
import { execute, REPOSITORY } from "../lib/testing/child.ts";
import { test } from "../lib/testing/test.ts";

const read = (path) => fs.readFileSync(REPOSITORY + path, "utf8");
const find = (patterns) => globSync(patterns, { cwd: REPOSITORY }).toPaths("relative");

/** The pages about the code itself, which may name what is not exported. */
const FOR_CONTRIBUTORS = ["docs/architecture.md", "docs/testing.md", "docs/benchmarks.md"];
/** Parts of names, a warning's name, and what belongs to a runtime, a system or another library. */
// deno-fmt-ignore
const FOREIGN = [
  "Sync", "Ms", "Qlg", "DirstreamWarning", "NotFound", "Qlg_Path_Name_T", "includeIf", "fastGlob",
  "globby", "isSymbolicLink", "isSocket", "bufferSize", "globbyStream", "objectMode",
  "suppressErrors", "baseNameMatch", "markDirectories", "throwErrorOnBrokenSymbolicLink",
  "picomatch", "expandGlob", "awaitWriteFinish", "addDir", "unlinkDir", "ignoreInitial",
  "alwaysStat", "usePolling", "watchFs",
];

/** The exports of every entry point, with their members and parameters. */
async function publicNames() {
  const entryPoints = Object.values(JSON.parse(read("deno.json")).exports);
  const { stdout } = await execute([findRuntime("deno").path, "doc", "--json", ...entryPoints]);
  const names = new Set();
  JSON.parse(stdout, (key, value) => {
    if (key === "name") names.add(value);
    return value;
  });
  return names;
}

/** Each piece of code in a page's text that is a call, or a name in mixed case. */
function namesIn(page) {
  const pieces = page.replace(/```[^]*?```/g, "").match(/`[^`]+`/g) ?? [];
  return pieces.flatMap((piece) =>
    /^`(\w+(?=\(.*\)`)|[A-Z][a-z]\w*(?=`)|[a-z]+[A-Z]\w*(?=`))/.exec(piece)?.[1] ?? []
  );
}

const exported = await publicNames();
const inSource = new Set(
  find("{lib,conformance,bench}/**/*.ts").flatMap((it) => read(it).match(/\w+/g)),
);

function unknownIn(page, known = exported) {
  const isKnown = (name) => known.has(name) || name in globalThis || FOREIGN.includes(name);
  return [...new Set(namesIn(page))].filter((name) => !isKnown(name));
}

test("a name that is not exported is noticed", () => {
  const page =
    "`Entry`, `WalkEntry`, `walkAll(root)`, `walk(root)`, `maxDeep`, `maxDepth`, `Error`";
  assert.deepEqual(unknownIn(page), ["Entry", "walkAll", "maxDeep"]);
});

for (const path of find(["README.md", "docs/*.md"])) {
  test(`${path} names only what exists`, () => {
    const known = FOR_CONTRIBUTORS.includes(path) ? inSource : exported;
    assert.deepEqual(unknownIn(read(path), known), []);
  });
}
