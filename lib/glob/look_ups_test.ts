// Literal names are found alike whether they are few, and are looked up, or many, and are listed.

import assert from "node:assert/strict";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { unprivileged, withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { Shaped } from "../testing/shaped.ts";
import { test } from "../testing/test.ts";
import { testOnDisk } from "../testing/modes.ts";

const TREE = {
  open: { n1: "", N2: { f: "" }, n3: { f: "" }, n4: symlink("n3"), n5: symlink("missing"), x: "" },
  unlistable: { n1: "", n3: { f: "" }, ".": { mode: 0o711 } },
};

testOnDisk(
  "a thousand literal names give what the few that exist give",
  ({ mode, backend }) =>
    withTree(TREE, (cwd) =>
      unprivileged(async () => {
        for (const rest of ["", "/", "/f", "/*"]) {
          const using = (last) => matches(mode, `*/n{1..${last}}${rest}`, { backend, cwd });
          const wanted = await using(5);
          assert.ok(wanted.length >= 3, `${wanted}`);
          assert.deepEqual(await using(1000), wanted, rest);
        }
      })),
);

test("a listing without types is completed, also where some of its names are looked up", async () => {
  const shape = { hasSync: true, hidesTypes: true, opensChildren: "openAhead" };
  const { backend } = new Shaped(memoryBackend({ "a/c/f": "" }), shape);
  assert.deepEqual(await matches("sync", ["**/f", "a/b"], { backend, cwd: "/" }), ["a/c/f"]);
});
