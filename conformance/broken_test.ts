// For each row, a deliberately broken implementation that it must catch.

import assert from "node:assert/strict";
import { test } from "../lib/testing/test.ts";
import { DIRSTREAM as real } from "./implementation.ts";
import { ibmiSubject, memorySubject, nonstopSubject, ROWS, runConformance } from "./mod.ts";

const { errno, ibmi, nonstop } = real;
const later = (call) => (...args) => new Promise((resolve) => resolve(call(...args)));

/** A backend whose opens go through `open(path, backend)`. */
function reopened(backend, open) {
  const openSync = (path) => open(path, backend);
  return Object.assign(Object.create(backend), { openSync, open: later(openSync) });
}
/** A handle with some sync methods replaced, and their twins with them. */
function changed(handle, methods) {
  const twins = Object.entries(methods).map((
    [name, method],
  ) => [name.replace("Sync", ""), later(method)]);
  return { ...handle, ...methods, ...Object.fromEntries(twins) };
}
const opening = (open) => ({ backend: (backend) => reopened(backend, open) });
const handles = (methodsFor) =>
  opening((path, backend) => {
    const handle = backend.openSync(path);
    return changed(handle, methodsFor(handle, path, backend));
  });
const batches = (change) =>
  handles((handle) => ({
    readSync() {
      const batch = handle.readSync();
      return batch && { ...batch, ...change(batch) };
    },
  }));
const calls = (api) => ({ api });
const ibmiCalls = (changes) => calls({ ibmi: { ...ibmi, ...changes } });
const ibmiModel = (make) => ibmiCalls({ ibmiSystem: (description = {}) => make(description) });
const nonstopModel = (make) => calls({ nonstop: { ...nonstop, nonstopSystem: make } });
/** An IBM i on which one file system is a plain one. */
const plain = (name, sample = { [name]: { LETTERS: {}, VOLUME1: {} }, home: {} }) =>
  ibmiModel(({ objects = sample, ...rest }) => {
    const mount = Object.keys(objects).find((key) => key.includes(name)).replace(
      new RegExp(`(?<=${name}).*`),
      "",
    );
    const own = { ...objects[mount], ".": { fileSystem: "UDFS" } };
    const { [mount]: _, ...others } = objects;
    return ibmi.ibmiSystem({ ...rest, objects: { [mount]: own, ...others } });
  });
const without = (path) =>
  nonstopModel((description) => {
    const system = nonstop.nonstopSystem(description);
    system.remove(path);
    return system;
  });
const withCcsid = (ccsidOf) =>
  ibmiCalls({
    opendir: (path, options) =>
      ibmi.QlgOpendir(ibmi.qlgPathName(path, { ccsid: ccsidOf(ibmi.getJob()) }), options),
  });
const shared = {};

const BROKEN = {
  S1: [
    "starts one entry in",
    batches(({ names, types }) => ({ names: names.slice(1), types: types.slice(1) })),
  ],
  S2: [
    "refuses a link",
    opening((path, backend) =>
      backend.openSync(backend.statSync(path, false).type === "symlink" ? "/missing" : path)
    ),
  ],
  S3: [
    "opens at the first read",
    opening((path, backend) =>
      changed({}, { readSync: () => backend.openSync(path).readSync(), closeSync() {} })
    ),
  ],
  S4: [
    "opens as root",
    opening((path, backend) => {
      backend.user = { uid: 0, gid: 0 };
      return backend.openSync(path);
    }),
  ],
  S5: [
    "checks rights at each read",
    handles((handle, path, backend) => ({
      readSync() {
        backend.openSync(path).closeSync();
        return handle.readSync();
      },
    })),
  ],
  S6: ["keeps its descriptor", handles(() => ({ closeSync() {} }))],
  S7: [
    "lists the dots again",
    batches(({ names, types }) => ({ names: [...names, "."], types: [...types, "directory"] })),
  ],
  S8: ["gives a fresh entry each time", calls({ readdir: (dir) => ({ ...real.readdir(dir) }) })],
  S9: [
    "has one entry for all streams",
    calls({
      readdir(dir) {
        const entry = real.readdir(dir);
        return entry && Object.assign(shared, entry);
      },
    }),
  ],
  S10: [
    "clears errno at the end",
    calls({ readdir: (dir) => real.readdir(dir) ?? (errno.value = 0, null) }),
  ],
  S11: [
    "takes a failure for the end",
    handles((handle) => ({
      readSync() {
        try {
          return handle.readSync();
        } catch {
          return null;
        }
      },
    })),
  ],
  S12: ["reads null as an empty stream", calls({ readdir: (dir) => dir && real.readdir(dir) })],
  S13: [
    "closes twice",
    calls({
      closedir(dir) {
        real.closedir(dir);
        return 0;
      },
    }),
  ],
  S14: ["leaves the entry filled", calls({ readdir: (dir) => ({ ...real.readdir(dir) }) })],
  S15: [
    "counts its place from the start",
    handles((handle) => {
      let place = 0;
      return {
        readSync() {
          handle.rewindSync();
          const all = [];
          for (let batch; (batch = handle.readSync());) all.push(...batch.names);
          const names = all.slice(place, place += 100);
          return names.length > 0 ? { names, types: names.map(() => "file") } : null;
        },
      };
    }),
  ],
  S16: ["does not rewind", handles(() => ({ rewindSync() {} }))],
  S17: [
    "reads at the open, and does not say so",
    handles((handle) => {
      handle.readSync();
      handle.rewindSync();
      return {};
    }),
  ],
  S18: [
    "points result at its own entry",
    calls({ readdir_r: (dir, _, result) => (result.value = real.readdir(dir), 0) }),
  ],
  S19: ["numbers entries by place", batches(() => ({ ino: (index) => BigInt(index + 100) }))],
  S20: ["seeks to the start", calls({ seekdir: real.rewinddir })],
  S21: [
    "normalises names",
    batches(({ names }) => ({ names: names.map((name) => name.normalize()) })),
  ],
  S22: [
    "rewinds by path",
    handles((handle, path, backend) => ({
      readSync: () => handle.readSync(),
      rewindSync() {
        handle = backend.openSync(path);
      },
    })),
  ],
  S23: [
    "keeps the names that it had at the open",
    handles((handle) => {
      const batch = { ...handle.readSync(), last: true };
      return { readSync: () => batch };
    }),
  ],
  B1: [
    "says dir",
    batches(({ types }) => ({ types: types.map((it) => it.replace("ectory", "")) })),
  ],
  B2: [
    "knows no FIFOs",
    batches(({ types }) => ({ types: types.map((it) => it === "fifo" ? "file" : it) })),
  ],
  B3: [
    "calls links directories",
    batches(({ types }) => ({ types: types.map((it) => it === "symlink" ? "directory" : it) })),
  ],
  B4: ["calls everything a file", batches(({ types }) => ({ types: types.map(() => "file") }))],
  B5: [
    "stops after 5,000",
    handles((handle) => {
      let count = 0;
      return {
        readSync() {
          const batch = count < 5000 ? handle.readSync() : null;
          count += batch?.names.length;
          return batch;
        },
      };
    }),
  ],
  B6: [
    "decodes plus",
    batches(({ names }) => ({ names: names.map((it) => it.replace("+", " ")) })),
  ],
  B7: [
    "follows links",
    { backend: (backend) => ({ ...backend, openFile: (path) => backend.openFile(path, true) }) },
  ],
  B18: [
    "has no code for a missing directory",
    opening((path, backend) => {
      if (path.endsWith("missing")) throw new Error("not found");
      return backend.openSync(path);
    }),
  ],
  B19: [
    "drops the setuid bit",
    {
      backend(backend) {
        const statSync = (path, follow) => {
          const stats = backend.statSync(path, follow);
          return { ...stats, mode: stats.mode & 0o777 };
        };
        return { ...backend, statSync, stat: later(statSync) };
      },
    },
  ],
  N1: ["ignores the job", withCcsid(() => 1208)],
  N2: ["takes 65535 for 37", withCcsid(({ ccsid }) => ccsid === 65535 ? 37 : ccsid)],
  N3: [
    "reads bytes as UTF-8",
    ibmiCalls({ opendir: (path, options) => ibmi.opendir(real.decodePath(path), options) }),
  ],
  N4: [
    "names in the job's CCSID",
    ibmiCalls({ QlgOpendir: (name, options) => ibmi.opendir(name.text, options) }),
  ],
  N5: [
    "leaves nothing out",
    ibmiCalls({ QlgOpendir: (name, options) => real.opendir(name.text, options) }),
  ],
  N6: [
    "ends the name with a NUL",
    ibmiCalls({
      QlgReaddir_r(dir, entry, result) {
        const code = ibmi.QlgReaddir_r(dir, entry, result);
        if (result.value) entry.d_lg_name.bytes = Uint8Array.of(...entry.d_lg_name.bytes, 0);
        return code;
      },
    }),
  ],
  I1: ["has a threadsafe QDLS", plain("QDLS")],
  I2: [
    "uses adopted authority",
    ibmiModel((it) => ibmi.ibmiSystem({ ...it, user: it.adopted[0] })),
  ],
  I3: ["lists every profile", plain("QSYS.LIB")],
  I4: ["updates on every read", plain("QSYS.LIB")],
  I5: ["updates at readdir", plain("QDLS")],
  I6: ["uses the job's language", plain("QDLS")],
  I7: ["lists every child", plain("QDLS")],
  I8: ["updates at readdir", plain("QOPT")],
  I9: ["checks every format alike", plain("QOPT")],
  I10: ["has no cache", plain("nfs")],
  I11: [
    "has no generations",
    ibmiModel((it) => batches(() => ({ generation: () => 0 })).backend(ibmi.ibmiSystem(it))),
  ],
  I12: ["has no OPEN_MAX", ibmiModel((it) => ibmi.ibmiSystem({ ...it, openMax: Infinity }))],
  G1: [
    "lists processes",
    nonstopModel((it) => nonstop.nonstopSystem({ volumes: { ...it.volumes, $TERM: {} } })),
  ],
  G2: ["hides temporary files", without("/G/datavol/#0012345")],
  G3: ["hides SQL objects", without("/G/datavol/srcl1v34/table")],
  G4: ["knows no subtypes", without("/G/term")],
  G5: [
    "lets any file number close",
    nonstopModel((it) => Object.assign(nonstop.nonstopSystem(it), { FILE_CLOSE_: () => true })),
  ],
  G6: [
    "keeps the case",
    calls({
      nonstop: { ...nonstop, guardianToPath: (name) => nonstop.guardianToPath(name).toUpperCase() },
    }),
  ],
};

// contract_test.ts plants the faults that B8 to B17 catch.
const IN_CONTRACT_TEST = /^B(?:[89]|1[0-7])$/;

for (const { id, vendor } of ROWS.filter(({ id }) => !IN_CONTRACT_TEST.test(id))) {
  const [flaw, { api, backend }] = BROKEN[id];
  test(`${id} catches an implementation that ${flaw}`, async () => {
    const sound = { ibmi: ibmiSubject, nonstop: nonstopSubject }[vendor]?.() ?? memorySubject();
    const create = () => {
      const fixture = sound.create();
      return { ...fixture, backend: backend?.(fixture.backend) ?? fixture.backend };
    };
    const statuses = (results) => results.map((it) => it.status);
    assert.deepEqual(statuses(await runConformance(sound, { rows: [id] })), ["passed", "passed"]);
    const [sync, async] = await runConformance({ ...sound, create }, {
      rows: [id],
      implementation: { ...real, ...api },
    });
    assert.equal(sync.status, "failed");
    // The row's own check must catch it, rather than a crash.
    assert.notEqual(sync.failure.expected, "no exception", sync.failure.actual);
    if (backend) assert.equal(async.status, "failed");
  });
}
