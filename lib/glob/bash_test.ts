// bash is the reference, on generated patterns and trees.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { symlink } from "../backends/mod.ts";
import { unavailable } from "../testing/child.ts";
import { DISK_BACKENDS, naming, withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { seeded, shareOf, test } from "../testing/test.ts";
import { escapeGlob } from "./mod.ts";

const noBash = naming().ignoresCase
  ? "bash gives a name as typed, not as this disk stores it"
  : unavailable(["bash", "-O", "globstar", "-c", "locale -a | grep -qi c.utf"]);

const NAMES = "a b ab ba A B.js a.js b.ts .a .b.js f1 f2 f10 g01 é éa 🙂 a-b ] a,b".split(" ");
const PIECES =
  `a b ab .js .ts . * * * ? [ab] [!a] [^b] [a-f] []a] [[:upper:]] [[:digit:]] [é] é f g \\a \\* \\,
  {a,b} {,a} {a,{b,ab}} {*.js,*.ts} {1..10} {01..02} {a..c} {10..1..9} {a,.a} {a} {a,b/a} {a/*,b}
  @(a|b) @(*.js|f?) ?(a) +(a|b) *(a|b) !(a) !(*.js) +([0-9]) @(a|+(b)) !(a|!(b))`.split(/\s+/);

const name = fc.constantFrom(...NAMES);
const treeOf = (depth, leaf) =>
  fc.dictionary(name, depth === 0 ? leaf : fc.oneof(leaf, treeOf(depth - 1, leaf)), {
    minKeys: depth * 4,
    maxKeys: 3 + depth * 3,
    noNullPrototype: true,
  });
const plain = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 })
  .map((pieces) => pieces.join(""))
  .filter((segment) => segment !== "**")
  // `.` and `..` are normalised, and so have tests of their own.
  .filter((segment) => !/^(\.|\{,a\})+$/.test(segment));
const patternOf = (...more) =>
  fc.tuple(
    fc.array(fc.oneof(plain, plain, fc.constantFrom("*", ...more)), { minLength: 1, maxLength: 3 }),
    fc.constantFrom("", "", "", "/"),
  ).map(([segments, end]) => segments.join("/") + end);

/** What bash gives for each pattern: what exists, once each, and without a slash at the end. */
function expand(root, patterns, flags) {
  const script = patterns.map((pattern) =>
    `for p in ${pattern}; do [[ -e $p || -L $p ]] && echo "\${p%/}"; done; echo :`
  );
  fs.writeFileSync(`${root}/script`, script.join("\n"));
  const options = ["globstar", "extglob", "nullglob", ...flags].flatMap((flag) => ["-O", flag]);
  const output = execFileSync("env", ["LC_ALL=C.UTF-8", "bash", ...options, `${root}/script`], {
    cwd: `${root}/tree`,
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
  return output.split(":\n").map((lines) => [...new Set(lines.split("\n").filter(Boolean))].sort());
}

async function compare(leaf, pattern, flags, options) {
  const trees = fc.sample(treeOf(2, leaf), shareOf(6));
  const patterns = fc.sample(pattern, { ...shareOf(6), numRuns: 150 * trees.length });
  let fruitful = 0;
  for (const tree of trees) {
    await withTree({ tree }, async (root) => {
      const some = patterns.splice(0, 150);
      const wanted = expand(root, some, flags);
      for (const [i, pattern] of some.entries()) {
        const backend = DISK_BACKENDS[i % DISK_BACKENDS.length];
        for (const mode of ["sync", "async"]) {
          const found = await matches(mode, pattern, { ...options, backend, cwd: `${root}/tree` });
          assert.deepEqual({ pattern, found }, { pattern, found: wanted[i] });
        }
        if (wanted[i].length > 0) fruitful++;
      }
    });
  }
  assert.ok(fruitful > 25 * trees.length, `only ${fruitful} patterns matched anything`);
}

const file = fc.constant("");
const deep = patternOf("**", "**", "{**,a}", "{**/*.js,**/*.ts}");

test("patterns give what bash gives", () => compare(file, deep, [], {}), noBash);
test("dot is bash's dotglob", () => compare(file, deep, ["dotglob"], { dot: true }), noBash);

test("with followSymlinks, wildcards pass through links as bash's do", () => {
  const leaf = fc.constantFrom("", symlink("a"), symlink("b/a"), symlink("missing"));
  return compare(leaf, patternOf(), [], { followSymlinks: true });
}, noBash);

test("an escaped path matches itself alone", async () => {
  const unit = fc.constantFrom(..."ab*?[]{}()|,!+@\\.-^ é\n");
  const names = fc.sample(fc.string({ unit, minLength: 1, maxLength: 6 }), seeded(400))
    .filter((it) => it !== "." && it !== "..");
  await withTree(Object.fromEntries(names.map((it) => [it, ""])), async (cwd) => {
    for (const name of names) {
      assert.deepEqual(await matches("sync", escapeGlob(name), { cwd }), [name]);
    }
  });
});
