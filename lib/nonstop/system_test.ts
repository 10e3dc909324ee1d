import assert from "node:assert/strict";
import { errno, opendir, walkSync } from "../../mod.ts";
import { symlink } from "../backends/mod.ts";
import { globSync } from "../glob/mod.ts";
import { test } from "../testing/test.ts";
import { ERRNO_NUMBERS, guardianToPath, nonstopSystem, pathToGuardian } from "./mod.ts";

test("every path under the default /G has a Guardian name that leads back to it", () => {
  const backend = nonstopSystem();
  const paths = [...walkSync("/G", { backend, minDepth: 1 })].map((it) => it.path);
  assert.equal(paths.length, 11);
  assert.deepEqual(paths.map((path) => guardianToPath(pathToGuardian(path))), paths);
  assert.deepEqual([...globSync("/G/*/s*/o*", { backend })].map((it) => it.path), [
    "/G/data/sales/orders",
  ]);
});

test("what is added under /G follows Guardian's rules", () => {
  const backend = nonstopSystem();
  backend.add("/G/DATA/new/Long_File.Name", "");
  assert.deepEqual([...globSync("/G/data/new/*", { backend })].map((it) => it.name), ["longfile"]);
  for (
    const [path, node] of [["/G/data/a:b", {}], ["/G/data/a/b/c", ""], ["/G/data/l", symlink("/")]]
  ) {
    assert.throws(() => backend.add(path, node), { code: "EINVAL", path });
  }
});

test("a fault can be chosen, and has its number", () => {
  const backend = nonstopSystem();
  backend.fail({ call: "opendir", path: "/G/DATA", code: "ENOROOT" });
  assert.deepEqual([opendir("/G/data", { backend }), ERRNO_NUMBERS[errno.value]], [null, 4202]);
});

test("bad names and descriptions are refused", () => {
  for (const name of ["DATA", "$TOOLONGV", "$A.1B", "$A.B.C.D", "\\.$A"]) {
    assert.throws(() => guardianToPath(name), { code: "EINVAL", path: name });
  }
  for (const path of ["/G", "G/a", "/g/a", "/G/a/b/c/d", "/G/$a", "/E/G/a"]) {
    assert.throws(() => pathToGuardian(path), { code: "ENOENT", path });
  }
  assert.throws(() => nonstopSystem({ volumes: { $A: { B: { C: "text" } } } }), /\$A\.B\.C/);
  assert.throws(() => nonstopSystem({ volumes: { $A: {} }, processes: { $A: {} } }), /twice/);
});

test("a description is taken as it is: no volume is invented, and no typo passes", () => {
  const backend = nonstopSystem({ volumes: { $DATA: {} } });
  assert.deepEqual([...globSync("/G/*", { backend })].map((it) => it.name), ["data"]);
  const files = { d: { ".": { mod: 0 } } };
  assert.throws(() => nonstopSystem({ files }), { name: "TypeError", message: /\bmod\b/ });
});
