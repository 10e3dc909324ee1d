import assert from "node:assert/strict";
import { inChild } from "../testing/child.ts";
import { withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";

async function makeMistakes(api, { root }) {
  const process = api.builtin("node:process");
  const { globSync, globMatcher } = await api.globs();
  const warnings = [];
  process.on(
    "warning",
    ({ name, message }) => name === "DirstreamWarning" && warnings.push(message),
  );
  process.chdir(root);
  const counts = () =>
    [
      api.walkSync(".", { gitignore: true }),
      api.walkSync(".", { maxdepth: 0 }),
      api.walkSync(".", { prune: (it) => it.name.startsWith(".") }),
      api.walkSync(".", { mine: 1, skip: undefined, cwd: "elsewhere" }),
      api.listDirSync(".", { filter: () => false }),
      globSync("*", { exclude: ["a"] }),
      globSync("*", { ignore: ["*", "!a"] }),
    ].map((it) => it.toArray().length);
  const results = [counts(), counts()];
  globMatcher("*", { prune: () => true });
  await new Promise((resolve) => setTimeout(resolve, 50));
  return { results, warnings };
}

test("a probable mistake changes no result, and logs one warning that says what to write", () =>
  withTree({ ".gitignore": "a", a: "" }, async (root) => {
    const { results, warnings } = await inChild(makeMistakes, { root }, { isNoisy: true });
    assert.deepEqual(results, Array(2).fill([3, 3, 1, 3, 2, 1, 0]));
    const wanted = [
      /walk has no option gitignore.*use glob/,
      /maxdepth.*write maxDepth/,
      /listing has no option filter.*walk/,
      /glob has no option exclude.*ignore/,
      /'!a' in ignore.*ignoreRules/,
      /prune stopped the walk.*depth > 0/,
      /globMatcher has no option prune/,
    ];
    assert.equal(warnings.length, wanted.length, warnings.join("\n"));
    for (const [i, warning] of warnings.entries()) assert.match(warning, wanted[i]);
    assert.ok(warnings.every((it) => !it.includes("\n")));
  }));
