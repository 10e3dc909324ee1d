import assert from "node:assert/strict";
import { test } from "../lib/testing/test.ts";
import { DIRSTREAM } from "./implementation.ts";
import { conformanceCases, memorySubject, ROWS, runConformance } from "./mod.ts";

function subjectWith(change) {
  return { name: "mine", create: () => change(memorySubject().create()) };
}

test("the table has every row once, in order", () => {
  const ids = Object.entries({ S: 23, B: 19, N: 6, I: 12, G: 6 })
    .flatMap(([letter, count]) => Array.from({ length: count }, (_, i) => letter + (i + 1)));
  assert.deepEqual(ROWS.map((row) => row.id), ids);
});

test("an async-only backend with a bare fixture passes, and skips with reasons", async () => {
  const results = await runConformance(
    subjectWith(({ backend, root, mkdir, touch, remove, rename }) => {
      const open = async (path) => {
        const { read, rewind, close } = await backend.open(path);
        return { read, rewind, close };
      };
      const capabilities = { ...backend.capabilities, sync: false, descriptors: false };
      const remote = { name: "remote", capabilities, open, stat: backend.stat };
      return { backend: remote, root, mkdir, touch, remove, rename };
    }),
  );
  assert.deepEqual(results.filter((it) => it.status === "failed"), []);
  const skipped = results.filter((it) => it.status === "skipped");
  assert.ok(skipped.length > 0 && skipped.every((it) => it.notes[0].length > 10));
  assert.deepEqual(skipped.filter((it) => ["S7", "S8", "S12", "S13", "S14"].includes(it.id)), []);
});

test("a backend that lacks a twin, or whose openFile gives bytes, is told so", async () => {
  const checksOf = async (change) => {
    const subject = subjectWith((fixture) => ({
      ...fixture,
      backend: { ...fixture.backend, ...change(fixture.backend) },
    }));
    const results = await runConformance(subject, { rows: ["S1", "S16", "B3", "B7"] });
    return [...new Set(results.flatMap(({ failure }) => failure?.check ?? []))].join("; ");
  };
  assert.equal(
    await checksOf(() => ({ statSync: undefined })),
    "the backend declares sync, and lacks statSync",
  );
  const withoutRewind = ({ openSync }) => ({
    openSync: (path) => ({ ...openSync(path), rewindSync: undefined }),
  });
  assert.match(await checksOf(withoutRewind), /^[^;]*handle from openSync lacks rewindSync$/);
  const withBytes = () => ({ openFile: () => Promise.resolve(new Uint8Array()) });
  assert.match(await checksOf(withBytes), /^openFile must give a FileHandle.*lacks read, close$/);
});

test("an essential row cannot be overridden", async () => {
  const subject = {
    ...memorySubject(),
    overrides: { S7: { rule: "no dots", run: async () => {} } },
  };
  assert.equal((await runConformance(subject, { rows: ["S7"] }))[0].status, "failed");
});

test("a failed check tells the rule, what was expected and what happened", async () => {
  const implementation = { ...DIRSTREAM, closedir: () => 0 };
  const [{ check }] = conformanceCases(memorySubject(), { rows: ["S13"], implementation });
  await assert.rejects(
    check(),
    /closedir gives 0[^]*second closedir[^]*expected: .*EBADF[^]*actual: .*success/,
  );
  assert.throws(() => conformanceCases(memorySubject(), { rows: ["S99"] }), /S99/);
});
