// Faults that no other row was written for, which the comparison with a model must find.

import assert from "node:assert/strict";
import process from "node:process";
import { completeBackend } from "../lib/testing/complete.ts";
import { DISK_BACKENDS } from "../lib/testing/disk.ts";
import { isShare, shareOf, test } from "../lib/testing/test.ts";
import { walkSync } from "../mod.ts";
import { conformanceCases, diskSubject, memorySubject, runConformance } from "./mod.ts";
import { modelRow } from "./rows/model.ts";

const failure = (code) => Object.assign(new Error(code), { code });
const after = (real, next) => async (...args) => next(await real(...args), ...args);

/** An async backend in memory, with the members that `faultsOf` replaces. */
function subjectWith(faultsOf) {
  function create() {
    const fixture = memorySubject().create();
    const { open, stat, openFile, readFile, readLink, capabilities } = completeBackend(
      fixture.backend,
    );
    const sound = { open, stat, openFile, readFile, readLink };
    const own = { ...capabilities, sync: false, descriptors: false, relativeOpen: false };
    const backend = { name: "faulty", capabilities: own, ...sound, ...faultsOf(sound, fixture) };
    return { ...fixture, backend };
  }
  return { name: "faulty", create };
}

const handles = (faultsOf) => (sound, fixture) => ({
  open: after(sound.open, (handle, path) => ({
    ...handle,
    ...faultsOf(handle, path, sound, fixture),
  })),
});
const batches = (change) =>
  handles((handle) => ({ read: after(handle.read, (it) => it && { ...it, ...change(it) }) }));
const files = (faultsOf) => (sound) => ({
  openFile: after(sound.openFile, (file) => ({ ...file, ...faultsOf(file) })),
});
/** Changes the stats that come by every call alike. */
const allStats = (change) => (sound, fixture) => {
  const one = (stats) => "ino" in stats ? { ...stats, ...change(stats) } : stats;
  const inHandle = handles((handle) => ({
    read: after(handle.read, (it) => it && { ...it, stats: it.stats?.map(one) }),
    statAt: after(handle.statAt, one),
    statMany: after(handle.statMany, (all) => all.map(one)),
    openChild: undefined,
  }));
  return { ...inHandle(sound, fixture), stat: after(sound.stat, one) };
};
const paths = (method, change) => (sound) => ({
  [method]: (path, ...rest) => sound[method](change(path), ...rest),
});

const FAULTS = {
  "remembers that a path is missing": ({ stat }) => {
    const missing = new Set();
    return {
      async stat(path, follow) {
        if (missing.has(path)) throw failure("ENOENT");
        return await stat(path, follow).catch((error) => {
          if (error.code === "ENOENT" && !follow) missing.add(path);
          throw error;
        });
      },
    };
  },
  "keeps the contents that it has once read": ({ readFile }) => {
    const kept = new Map();
    return {
      async readFile(path) {
        if (!kept.has(path)) kept.set(path, await readFile(path));
        return kept.get(path);
      },
    };
  },
  "has one cache for stat and lstat while a call is under way": ({ stat }) => {
    const pending = new Map();
    return {
      stat(path, follow) {
        if (!pending.has(path)) {
          pending.set(path, stat(path, follow).finally(() => pending.delete(path)));
        }
        return pending.get(path);
      },
    };
  },
  "answers statAt from the listing that it made at the open": (sound) => ({
    async open(path, once) {
      const handle = await sound.open(path, once);
      const kept = new Map();
      async function statAt(name, follow) {
        const key = `${follow} ${name}`;
        if (!kept.has(key)) kept.set(key, await handle.statAt(name, follow));
        return kept.get(key);
      }
      return { ...handle, statAt };
    },
  }),
  "trims the target of a link": ({ readLink }) => ({
    readLink: after(readLink, (it) => it.trim()),
  }),
  "drops a slash at the end of a link's target": ({ readLink }) => ({
    readLink: after(readLink, (it) => it.replace(/(?<=.)\/$/, "")),
  }),
  "decodes a link's target as UTF-8": ({ readLink }) => ({
    readLink: after(readLink, (it) => it.toWellFormed()),
  }),
  "cuts a name at an arrow, as in the output of ls": batches(({ names }) => ({
    names: names.map((name) => name.split(" -> ")[0] || name),
  })),
  "squeezes the spaces in a name": batches(({ names }) => ({
    names: names.map((name) => name.replace(/ {2,}/g, " ")),
  })),
  "hides the markers of folders": batches(({ names }) => ({
    names: names.map((name) => name.replace(/(?<=.)_\$folder\$$/, "")),
  })),
  "takes a backslash for a slash when it opens a file": paths(
    "openFile",
    (path) => path.replaceAll("\\", "/"),
  ),
  "resolves dot-dot by the text of a path": paths("stat", (path) => {
    const names = [];
    for (const name of path.split("/")) name === ".." ? names.pop() : names.push(name);
    return names.join("/");
  }),
  "reads files as text, with CRLF as LF": ({ readFile }) => ({
    readFile: after(readFile, (it) => it.filter((byte, i) => byte !== 13 || it[i + 1] !== 10)),
  }),
  "takes a failed read of a file for its end": files((file) => ({
    read: () => file.read().catch(() => null),
  })),
  "leaves a file open if its read has failed": files((file) => {
    let hasFailed = false;
    return {
      read: () =>
        file.read().catch((error) => {
          hasFailed = true;
          throw error;
        }),
      close: () => hasFailed ? Promise.resolve() : file.close(),
    };
  }),
  "drops the setuid and sticky bits": allStats(({ mode }) => ({ mode: mode & 0o777 })),
  "gives the access time as the time of modification": allStats(({ atimeMs, atimeNs }) => ({
    mtimeMs: atimeMs,
    mtimeNs: atimeNs,
  })),
  "says that each file has one link": allStats(() => ({ nlink: 1 })),
  "says ENOENT where it has no right to stat": ({ stat }) => ({
    stat: (path, follow) =>
      stat(path, follow).catch((error) => {
        throw error.code === "EACCES" ? failure("ENOENT") : error;
      }),
  }),
  "cannot be rewound after a read has failed": handles((handle) => {
    let hasFailed = false;
    return {
      read: (from) =>
        hasFailed ? Promise.resolve(null) : handle.read(from).catch((error) => {
          hasFailed = true;
          throw error;
        }),
    };
  }),
};

const failureOf = async (faultsOf) =>
  (await runConformance(subjectWith(faultsOf), { rows: ["B19"] }))[1].failure;

test("the backend passes without a fault", async () => {
  assert.equal(await failureOf(() => ({})), undefined);
});

for (const [index, [fault, faultsOf]] of Object.entries(FAULTS).entries()) {
  if (!isShare(index)) continue;
  test(`B19 catches a backend that ${fault}`, async () => {
    const { steps } = await failureOf(faultsOf) ?? assert.fail("it passes");
    assert.ok(steps.length <= 8, steps.join("\n"));
  });
}

test("a failure is shrunk to the steps that it needs, and keeps only the odd name that matters", async () => {
  const { steps, expected, actual } = await failureOf(FAULTS["remembers that a path is missing"]);
  assert.deepEqual(steps.map((it) => it.replace(/^\w+\((?:.*, )?"a"\)$/, "make")), [
    'stat("a", false)',
    "make",
    'stat("a", false)',
  ]);
  assert.deepEqual([expected, actual], ["'an answer'", "'fails with ENOENT'"]);
  const odd = await failureOf(FAULTS["cuts a name at an arrow, as in the output of ls"]);
  assert.match(odd.steps.at(-2), / -> /);
});

for (const subject of [memorySubject(), ...DISK_BACKENDS.map((it) => diskSubject(it))]) {
  test(`the ${subject.name} backend passes other sequences too`, async () => {
    const { seed, numRuns } = shareOf(Number(process.env.DIRSTREAM_MODEL_RUNS ?? 3));
    for (let run = 1; run <= numRuns; run++) {
      const overrides = { B19: modelRow({ sync: seed + 100 * run, async: seed + 100 * run + 50 }) };
      for (const { check } of conformanceCases({ ...subject, overrides }, { rows: ["B19"] })) {
        await check();
      }
    }
  });
}

test("a fixture that counts only on files and directories passes, and so does a store that copies to rename", async () => {
  function create() {
    const fixture = memorySubject().create();
    const { backend } = fixture;
    function countDescriptors(path) {
      assert.match(backend.statSync(path, false).type, /^(?:file|directory)$/);
      return backend.openCount;
    }
    function rename(from, to) {
      backend.rename(from, to);
      backend.clock.advance(1000);
      for (const { path, isSymlink } of walkSync(to, { backend, followRoot: false })) {
        if (!isSymlink) backend.set(path, { mtimeMs: backend.clock.now });
      }
    }
    return { ...fixture, countDescriptors, rename };
  }
  for (const { check } of conformanceCases({ name: "mine", create }, { rows: ["B19"] })) {
    await check();
  }
});
