// Disks that ignore case or normalisation.

import assert from "node:assert/strict";
import process from "node:process";
import { naming, plant, withTree } from "../testing/disk.ts";
import { EMPTY_REPOSITORY } from "../testing/git.ts";
import { matches } from "../testing/globs.ts";
import { noApfs, withApfs } from "../testing/oddfs.ts";
import { testOnDisk } from "../testing/modes.ts";
import { globMatcher } from "./mod.ts";

const [NFC, NFD] = ["caf\u00e9", "cafe\u0301"];
const TREE = { "readme.md": "", dist: { "o.js": "" }, src: { "a.js": "" } };

function onLooseDisk(tree, body) {
  if (naming().ignoresCase) return withTree(tree, (root) => body(root.replaceAll("\\", "/")));
  return withApfs((mount) => {
    plant(mount, { top: tree });
    return body(`${mount}/top`);
  });
}
const noLooseDisk = !naming().ignoresCase && await noApfs();

testOnDisk(
  "a file is yielded once, as it is stored",
  ({ mode, backend }) =>
    onLooseDisk(TREE, async (cwd) => {
      const check = async (patterns, wanted) =>
        assert.deepEqual(await matches(mode, patterns, { cwd, backend }), wanted);
      await check(["README.md", "*.md"], ["readme.md"]);
      await check(["README.md", "Readme.MD"], ["readme.md"]);
      await check(["Dist/*.js", "*/*.js", "DIST/O.JS"], ["dist/o.js", "src/a.js"]);
      await check([`${cwd}/Dist/*`, `${cwd}/dist/*`], [`${cwd}/Dist/o.js`]);
      await check("*.MD", []);
    }),
  noLooseDisk,
);

testOnDisk(
  "no spelling gets round a rule",
  ({ mode, backend }) =>
    onLooseDisk({ ...TREE, ".git": EMPTY_REPOSITORY, ".GitIgnore": "dist" }, async (cwd) => {
      for (const rules of [{ ignore: "dist" }, { gitignore: true }, { ignoreRules: "dist/" }]) {
        for (const pattern of ["Dist/*", "DIST/O.js", "Dist", `${cwd}/Dist/*`, "src/../Dist/*"]) {
          assert.deepEqual(await matches(mode, pattern, { cwd, backend, ...rules }), [], pattern);
        }
        assert.deepEqual(await matches(mode, "*/*", { cwd, backend, ...rules }), ["src/a.js"]);
      }
      assert.deepEqual(
        await matches(mode, "*", { cwd: `${cwd}/Dist`, backend, gitignore: true }),
        [],
      );
    }),
  noLooseDisk,
);

testOnDisk(
  "on macOS, a name matches in either normal form",
  ({ mode, backend }) =>
    withTree({ in: { [NFD]: { f: "" } } }, async (cwd) => {
      for (const pattern of [`**/${NFC}/*`, `in/${NFC}/f`, "*/caf?/*", `*/${NFD}*/f`]) {
        assert.deepEqual(await matches(mode, pattern, { cwd, backend }), [`in/${NFD}/f`]);
        assert.ok(globMatcher(pattern, { cwd, backend }).matchesSync(`in/${NFD}/f`));
      }
      for (const rules of [{ ignore: `in/${NFC}` }, { ignoreRules: NFC }, { ignoreRules: NFD }]) {
        assert.deepEqual(await matches(mode, "**", { cwd, backend, ...rules }), ["in"]);
      }
    }),
  process.platform !== "darwin" && "it needs macOS, or its stand-in",
);

testOnDisk(
  "where a disk tells spellings apart, so does a glob",
  ({ mode, backend }) =>
    withTree({ a: "", A: "", [NFD]: "" }, async (cwd) => {
      assert.deepEqual(await matches(mode, ["a", "A", NFC], { cwd, backend, ignore: "a" }), ["A"]);
    }),
);
