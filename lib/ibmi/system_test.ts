import assert from "node:assert/strict";
import { listDirSync, walkSync } from "../../mod.ts";
import { globSync } from "../glob/mod.ts";
import { test } from "../testing/test.ts";
import { errno, ibmiSystem, opendir } from "./mod.ts";

test("the default machine has the manual's root, and can be walked and globbed", () => {
  const backend = ibmiSystem();
  const root = [...listDirSync("/", { backend })].map((it) => it.name);
  assert.deepEqual(root, ["QSYS.LIB", "QDLS", "QOpenSys", "QOPT", "home"]);
  const files = [...walkSync("/", { backend, sameFileSystem: true, types: ["file"] })];
  assert.deepEqual(files.map((it) => it.path), ["/home/QUSER/notes.txt"]);
  assert.deepEqual([...globSync("**/*.MBR", { backend })].map((it) => it.name), ["HELLO.MBR"]);
});

test("the root ignores case, and QOpenSys does not", () => {
  const backend = ibmiSystem();
  assert.ok(opendir("/HOME/quser", { backend }) && opendir("/qopensys/usr", { backend }));
  assert.deepEqual([opendir("/QOpenSys/USR", { backend }), errno.value], [null, "ENOENT"]);
  assert.throws(() => backend.add("/home/QUSER/NOTES.TXT", ""), { code: "EEXIST" });
});

test("a user's own authority comes before the groups', and those before the public's", () => {
  const authority = { ANN: "*EXCLUDE", READERS: "*R", BARRED: "*EXCLUDE", "*PUBLIC": "*USE" };
  const users = {
    ANN: { groups: ["READERS"] },
    BEN: { groups: ["BARRED", "READERS"] },
    CY: { groups: ["BARRED"] },
  };
  const backend = ibmiSystem({ users, objects: { dir: { ".": { authority } } } });
  const opens = (user) => (backend.user = user, opendir("/dir", { backend }) !== null);
  assert.deepEqual(["ANN", "BEN", "CY", "QUSER"].map(opens), [false, true, false, true]);
});

test("a bad description is refused", () => {
  assert.throws(() => ibmiSystem({ thread: 2 }), /thread is not one of/);
  assert.throws(() => ibmiSystem({ user: "NOBODY" }), /NOBODY/);
  assert.throws(() => ibmiSystem({ objects: { a: { ".": { fileSystem: "HFS" } } } }), /HFS/);
  assert.throws(
    () => ibmiSystem({ objects: { a: { ".": { authority: { X: "USE" } } } } }),
    /not USE/,
  );
});

test("a typo in a description never grants access", () => {
  const opens = (path, objects) => opendir(path, { backend: ibmiSystem({ objects }) }) !== null;
  const shut = { "*PUBLIC": "*EXCLUDE" };
  for (const authority of [shut, { "*public": "*exclude" }, { quser: "*Exclude" }]) {
    assert.equal(opens("/d", { d: { ".": { authority } } }), false);
  }
  for (const format of ["UDF", "udf"]) {
    assert.equal(
      opens("/QOPT/V/D", { QOPT: { V: { ".": { format }, D: { ".": { authority: shut } } } } }),
      false,
    );
  }
  for (
    const typo of [{ authorities: shut }, { format: "UFD" }, {
      authority: { "*PUBLC": "*EXCLUDE" },
    }]
  ) {
    const message = /authorities|UFD|\*PUBLC/;
    assert.throws(() => opens("/d", { d: { ".": typo } }), { name: "TypeError", message });
  }
});

test("on a volume that is not UDF, no directory on the path is checked", () => {
  const volume = (format) => ({ ".": { format }, D: {} });
  const QOPT = {
    ".": { authority: { "*PUBLIC": "*EXCLUDE" } },
    U: volume("UDF"),
    H: volume("HPOFS"),
  };
  const backend = ibmiSystem({ objects: { QOPT } });
  assert.notEqual(opendir("/QOPT/H/D", { backend }), null);
  assert.deepEqual([opendir("/QOPT/U/D", { backend }), errno.value], [null, "EACCES"]);
});
