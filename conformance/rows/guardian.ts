// NonStop's Guardian objects under /G.

import assert from "node:assert/strict";
import type { NonstopDescription } from "../../lib/nonstop/mod.ts";
import type { Row } from "../row.ts";

const MACHINE: NonstopDescription = {
  volumes: {
    $DATAVOL: {
      SRCL1V34: { PROPERTI: "edit", OBJECT: "unstructured", KEYED: "enscribe", TABLE: "sql" },
      ZYQ00000: {},
      "#0012345": "unstructured",
    },
    $SPARE: {},
  },
  processes: { $TERM: { subtype: 30 }, $SERV: { subtype: 0 } },
};
const FILES = ["keyed", "object", "properti", "table"];

const ROWS: readonly Omit<Row, "source">[] = [
  {
    id: "G1",
    rule: "/G lists all Guardian volumes",
    async run({ api, list }): Promise<void> {
      const backend = api.nonstop.nonstopSystem(MACHINE);
      assert.deepEqual(await list("/G", backend), ["datavol", "spare"], "/G");
    },
  },
  {
    id: "G2",
    rule: "A volume lists its subvolumes and temporary files",
    async run({ api, list }): Promise<void> {
      const names = await list("/G/datavol", api.nonstop.nonstopSystem(MACHINE));
      assert.deepEqual(names, ["#0012345", "srcl1v34", "zyq00000"], "/G/datavol");
    },
  },
  {
    id: "G3",
    rule: "A subvolume lists all files, also those OSS cannot open",
    async run({ api, list }): Promise<void> {
      const backend = api.nonstop.nonstopSystem(MACHINE);
      assert.deepEqual(await list("/G/datavol/srcl1v34", backend), FILES, "the subvolume");
      await assert.rejects(backend.readFile!("/G/datavol/srcl1v34/table"), { code: "ENOTSUP" });
    },
  },
  {
    id: "G4",
    rule: "A process gives EPERM for subtype 30, and otherwise ENOENT",
    async run({ api, opendir, fails }): Promise<void> {
      const backend = api.nonstop.nonstopSystem(MACHINE);
      await fails("EPERM", "a process of subtype 30", () => opendir("/G/term", backend));
      await fails("ENOENT", "another process", () => opendir("/G/serv", backend));
      for (const path of ["/G/term", "/G/serv"]) {
        assert.equal((await backend.stat(path, true)).type, "directory", `the type of ${path}`);
      }
      await fails("EPERM", "a ZYQ subvolume", () => opendir("/G/datavol/zyq00000", backend));
    },
  },
  {
    id: "G5",
    rule: "The first call from Guardian takes two file numbers and a cwd",
    async run({ api, list }): Promise<void> {
      const defaultVolume = "$DATAVOL.SRCL1V34";
      const backend = api.nonstop.nonstopSystem({
        ...MACHINE,
        environment: "guardian",
        defaultVolume,
      });
      const own = backend.FILE_OPEN_(`${defaultVolume}.KEYED`);
      assert.equal(backend.fileNumbers.size, 1, "the file numbers before the first call");
      assert.deepEqual(await list(".", backend), FILES, "the working directory");
      assert.equal(backend.FILE_CLOSE_(own), true, "FILE_CLOSE_ on the program's own number");
      for (const number of backend.fileNumbers.keys()) {
        assert.equal(backend.FILE_CLOSE_(number), false, "FILE_CLOSE_ on a number of OSS");
      }
      backend.defaultVolume = "$SPARE.OTHER";
      assert.deepEqual(await list(".", backend), FILES, "the working directory at the next call");
      const held = [...backend.fileNumbers.values()];
      assert.deepEqual(held, ["/", "/G/datavol/srcl1v34"], "what the file numbers are for");

      const fromOss = api.nonstop.nonstopSystem({ ...MACHINE, defaultVolume });
      assert.deepEqual(
        [await list(".", fromOss), fromOss.fileNumbers.size],
        [["G"], 0],
        "from OSS",
      );
    },
  },
  {
    id: "G6",
    rule: "Guardian names and /G paths map to each other",
    async run({ api: { nonstop }, opendir, list, fails }): Promise<void> {
      const { guardianToPath, pathToGuardian } = nonstop;
      const long = "/G/data.volume/src.l1.v3.4.8";
      assert.equal(pathToGuardian(`${long}/properties.c`), "$DATAVOL.SRCL1V34.PROPERTI", "a path");
      assert.equal(pathToGuardian("/E/east/G/vol/#1234567"), "\\EAST.$VOL.#1234567", "a node");
      assert.equal(guardianToPath("\\EAST.$VOL.SUB.FILE"), "/E/east/G/vol/sub/file", "a name");
      assert.equal(guardianToPath("\\EAST.$ZTNT.#PTY7", "\\east"), "/G/ztnt/#pty7", "a local name");

      const backend = nonstop.nonstopSystem(MACHINE);
      for (const path of [long, "/G/DATAVOL/Src_L1-V34", "/G/none/./../datavol/srcl1v34"]) {
        assert.deepEqual(await list(path, backend), FILES, path);
      }
      assert.deepEqual(await list("/G/none/../..", backend), ["G"], "dot-dot out of /G");
      for (const path of ["/g/datavol", "/G/datavol:", `${long}/table/deeper`]) {
        await fails("ENOENT", path, () => opendir(path, backend));
      }
    },
  },
];

export const GUARDIAN_ROWS: readonly Row[] = ROWS.map((row) => ({
  ...row,
  source: row.id === "G6" ? "NonStop OSS, rules for file names" : "NonStop opendir(3)",
  vendor: "nonstop",
}));
