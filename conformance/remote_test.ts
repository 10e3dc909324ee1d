// What the suite does for a backend that is async, slow, or behind a lossy protocol.

import assert from "node:assert/strict";
import { test } from "../lib/testing/test.ts";
import { VirtualClock } from "../lib/testing/virtual_clock.ts";
import { matrix } from "./command/matrix.ts";
import { outcomesOn, reportOf } from "./command/report.ts";
import { conformanceCases, memorySubject, runConformance } from "./mod.ts";

const CHANGES = ["mkdir", "touch", "remove", "rename", "write", "symlink"];

/** An async backend in memory. Each of its calls, and of the fixture's, goes through `send`. */
function remote(send = (call) => Promise.resolve().then(call), change = (fixture) => fixture) {
  const sent = (object, names) =>
    Object.fromEntries(names.map((it) => [it, (...args) => send(() => object[it](...args), it)]));
  function create() {
    const fixture = memorySubject().create();
    const { open, stat } = sent(fixture.backend, ["open", "stat"]);
    const backend = {
      name: "remote",
      capabilities: { ...fixture.backend.capabilities, sync: false, descriptors: false },
      open: async (path) => sent(await open(path), ["read", "rewind", "close"]),
      stat,
    };
    return change({ ...fixture, ...sent(fixture, CHANGES), backend });
  }
  return { name: "remote", create };
}

const failuresOf = (results) => results.flatMap(({ failure }) => failure ?? []);

test("an async backend gets its ticks, and one line on the sync calls", async () => {
  const results = await runConformance(remote(), { rows: ["S1", "S7", "S14", "S18", "N1"] });
  const text = matrix(reportOf([{ name: "deno", version: "2" }], [], outcomesOn("deno", results)));
  assert.deepEqual(text.match(/^\w+(?= +✓)/gm), ["S1", "S7", "S14"]);
  assert.deepEqual(text.match(/.*no sync calls.*/g), [
    "remote has no sync calls, so the checks of those are left out, and with them S18, N1.",
  ]);
});

test("a fixture whose every call takes 20 ms passes in a few minutes", async () => {
  const clock = new VirtualClock();
  const subject = remote((call) => clock.request(20, call));
  assert.deepEqual(failuresOf(await clock.run(() => runConformance(subject))), []);
  assert.ok(clock.now < 240_000, `it takes ${clock.now / 1000} s`);
});

test("nothing is made for a sync case that is skipped", async () => {
  const made = [];
  const subject = remote((call, name) => {
    made.push(name);
    return Promise.resolve().then(call);
  });
  const [sync] = conformanceCases(subject, { rows: ["S15"] });
  assert.deepEqual([(await sync.run()).status, made], ["skipped", []]);
});

for (const flaw of ["refuses", "loses", "never answers"]) {
  test(`a fixture that ${flaw} a call while it is busy gets one at a time`, async () => {
    const serial = (fixture) => {
      let isBusy = false;
      async function touch(path) {
        if (isBusy && flaw === "refuses") throw new Error("busy");
        if (isBusy) return flaw === "loses" ? undefined : new Promise(() => {});
        isBusy = true;
        await fixture.touch(path).finally(() => isBusy = false);
      }
      return { ...fixture, touch };
    };
    const results = await runConformance(remote(undefined, serial), { rows: ["S15", "B19"] });
    assert.deepEqual(results.map(({ status }) => status), [
      "skipped",
      "passed",
      "skipped",
      "passed",
    ]);
  });
}

/** The failures of the memory backend with some members of its handles and its own replaced. */
async function failuresWith(rows, inHandle, inBackend = () => ({}), inFixture = () => ({})) {
  function create() {
    const fixture = memorySubject().create();
    const openSync = (path) => {
      const handle = fixture.backend.openSync(path);
      return { ...handle, ...inHandle(handle) };
    };
    const backend = { ...fixture.backend, openSync, ...inBackend(fixture.backend) };
    return { ...fixture, backend, ...inFixture(fixture) };
  }
  return failuresOf(await runConformance({ name: "mine", create }, { rows }));
}
const reading = (change) => (handle) => ({
  readSync() {
    const batch = handle.readSync();
    return batch && { ...batch, ...change(batch) };
  },
});

test("S21 fails a backend and a fixture that both replace a byte in silence", async () => {
  const [{ actual }] = await failuresWith(
    ["S21"],
    () => ({}),
    ({ capabilities }) => ({ capabilities: { ...capabilities, losslessNames: false } }),
    ({ touch }) => ({ touch: (path) => touch(path.toWellFormed()) }),
  );
  assert.match(actual, /caf\ufffd/);
});

test("S19 passes a sync backend that knows no inodes", async () => {
  const unknown = (stat) => (...args) => ({ ...stat(...args), ino: 0n });
  const withoutInodes = (backend) => {
    const statSync = unknown(backend.statSync);
    const openSync = (path) => {
      const { readSync, rewindSync, closeSync, close } = backend.openSync(path);
      return { ...reading(() => ({ ino: undefined }))({ readSync }), rewindSync, closeSync, close };
    };
    const open = (path) => {
      const handle = openSync(path);
      return Promise.resolve({ ...handle, read: () => Promise.resolve(handle.readSync()) });
    };
    return { statSync, openSync, open, stat: (...args) => Promise.resolve(statSync(...args)) };
  };
  assert.deepEqual(await failuresWith(["S19"], () => ({}), withoutInodes), []);
});

test("a failure names the call, the path and the first difference", async () => {
  const plus = reading(({ names }) => ({ names: names.map((it) => it.replace("+", " ")) }));
  const [b6] = await failuresWith(["B6"], plus);
  assert.deepEqual([b6.check, b6.actual], [
    'the names from openSync(".")',
    "{ missing: [ 'a+b' ], 'extra or repeated': [ 'a b' ] }",
  ]);

  const lenient = ({ openSync }) => ({
    openSync: (path) => openSync(path.replace(/file$/, "dir")),
  });
  const [s3] = await failuresWith(["S3"], () => ({}), lenient);
  assert.equal(s3.check, 'a file: opendir("file")');

  const looping = reading(({ names, types }) => ({
    types: types.map((type, i) => names[i] === "up" ? "directory" : type),
  }));
  const [b13] = await failuresWith(["B13"], looping);
  assert.match(b13.check, /^walkSync with .*, from "top"$/);
  assert.match(b13.actual, /it goes on at "real\/sub\/up\/real\/sub\/up/);
});
