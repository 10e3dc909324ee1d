// Holds the rows against the text of the contract: each member is used by a row, and a fault in
// each is caught. A member that is added to the contract fails here until both are so.

import assert from "node:assert/strict";
import fs from "node:fs";
import { completeBackend } from "../lib/testing/complete.ts";
import { test } from "../lib/testing/test.ts";
import { memorySubject, runConformance } from "./mod.ts";

const CONTRACT = fs.readFileSync(new URL("../lib/core/backend.ts", import.meta.url), "utf8");
const MEMBERS = ["DirBackend", "DirHandle", "Batch", "ChildRequest", "FileHandle"].flatMap(
  (type) => {
    const [, body] = new RegExp(`^export interface ${type} \\{$([^]*?)^\\}`, "m").exec(CONTRACT);
    return [...body.matchAll(/^ {2}(?:readonly )?(\w+)\??[(:]/gm)].map(([, name]) =>
      `${type}.${name}`
    );
  },
);

const then = (value, next) => value instanceof Promise ? value.then(next) : next(value);

/** The complete backend, with each object that crosses the contract passed through `change`. */
function subjectWith(change) {
  const giving = (object, names, wrap) =>
    Object.fromEntries(names.map((name) => [name, (...args) => then(object[name](...args), wrap)]));
  const batchOf = (batch) => batch && change("Batch", batch);
  const opener = (open) => (request) => {
    const pending = open(change("ChildRequest", request));
    const childOf = ({ handle, batch }) => ({ handle: handleOf(handle), batch: batchOf(batch) });
    return { ...pending, take: () => then(pending.take(), childOf) };
  };
  const handleOf = (handle) =>
    change("DirHandle", {
      ...handle,
      ...giving(handle, ["read", "readSync"], batchOf),
      openChild: opener(handle.openChild),
    });
  function create() {
    const fixture = memorySubject().create();
    const complete = completeBackend(fixture.backend);
    const backend = change("DirBackend", {
      ...complete,
      ...giving(complete, ["open", "openSync"], handleOf),
      ...giving(complete, ["openFile", "openFileSync"], (file) => change("FileHandle", file)),
      openAhead: opener(complete.openAhead),
    });
    return { ...fixture, backend };
  }
  return { name: "complete", create };
}

test("a backend with every member passes every row, and each member is used", async () => {
  const used = new Set();
  function watch(type, object) {
    if (type === "ChildRequest") {
      for (const [key, value] of Object.entries(object)) if (value) used.add(`${type}.${key}`);
      return object;
    }
    // A method counts when it is called, and not when the core merely looks for it.
    const get = (target, key) => {
      const value = target[key];
      if (typeof value !== "function") used.add(`${type}.${String(key)}`);
      return typeof value !== "function" ? value : (...args) => {
        used.add(`${type}.${key}`);
        return value.apply(target, args);
      };
    };
    return new Proxy(object, { get });
  }
  const results = await runConformance(subjectWith(watch));
  assert.deepEqual(results.filter(({ status }) => status !== "passed"), []);
  assert.ok(MEMBERS.length > 50);
  assert.deepEqual(MEMBERS.filter((member) => !used.has(member)), []);
});

const failing = (code) => () => {
  throw Object.assign(new Error(code), { code });
};
const after = (next) => (real) => (...args) =>
  then(real(...args), (result) => next(result, ...args));
const always = (value) => () => value;
const shortened = (batch) =>
  batch && { ...batch, names: batch.names.slice(1), types: batch.types.slice(1) };
const following = (follow) => (real) => (first, _, ...rest) => real(first, follow, ...rest);
const inBothForms = (member, ...fault) => [[member, ...fault], [`${member}Sync`, ...fault]];
const eachFollow = (member, row) =>
  [true, false].flatMap((it) =>
    inBothForms(member, row, `takes follow to be ${it}`, following(it))
  );
/** Faults in one form of `openChild` or `openAhead`. */
const childFaults = (member) =>
  [true, false].flatMap((sync) => {
    const only = (broken) => (real) => (request) =>
      request.sync === sync ? broken(real, request) : real(request);
    const taking = (next) =>
      only((real, request) => {
        const pending = real(request);
        return { ...pending, take: () => then(pending.take(), next) };
      });
    const form = sync ? "sync" : "async";
    return [
      ...[true, false].map((
        follow,
      ) => [
        member,
        "B11",
        `takes follow to be ${follow}, ${form}`,
        only((real, it) => real({ ...it, follow })),
      ]),
      [
        member,
        "B11",
        `frees nothing at cancel, ${form}`,
        only((real, it) => ({ ...real(it), cancel() {} })),
      ],
      [
        member,
        "B11",
        `drops the handle after one batch, ${form}`,
        taking(({ handle, batch }) => ({ batch, handle: handle.closeSync() ?? null })),
      ],
    ];
  });

// The member, the row that catches the fault, the fault, and what makes the member's value of the
// real one. For a field of a request, that is the value which the backend takes it to have.
// deno-fmt-ignore
const FAULTS = [
  ["DirBackend.name", "B10", "is empty", always("")],
  ["DirBackend.capabilities", "S20", "denies its descriptors", (real) => ({ ...real, descriptors: false })],
  ["DirBackend.separator", "B10", "is a colon", always(":")],
  ["DirBackend.ignoresNormalization", "B10", "is claimed", always(true)],
  ...inBothForms("DirBackend.open", "B8", "gives one batch with once", after((handle, _, once) => {
    const cut = after((batch) => ({ ...batch, last: true }));
    return once ? { ...handle, read: cut(handle.read), readSync: cut(handle.readSync) } : handle;
  })),
  ...eachFollow("DirBackend.stat", "B9"),
  ...inBothForms("DirBackend.stat", "B9", "refuses a link on the way", (real) => (path, follow) => real(follow ? path : path.replace("chain/", "missing/"), follow)),
  ["DirBackend.adoptSync", "S20", "refuses every descriptor", always(failing("EBADF"))],
  ["DirBackend.spareDescriptors", "B10", "gives 0", always(always(0))],
  ["DirBackend.processDescriptors", "B10", "gives NaN", always(always(NaN))],
  ["DirBackend.relativeBase", "B10", "gives another directory", always(always("/home"))],
  ["DirBackend.isBaseInDoubt", "B10", "gives a promise", always(always(Promise.resolve(false)))],
  ...childFaults("DirBackend.openAhead"),
  ...eachFollow("DirBackend.openFile", "B12"),
  ...inBothForms("DirBackend.readLink", "B12", "normalises the target", after((it) => it.replace("./", ""))),
  ...inBothForms("DirBackend.readFile", "B12", "stops at 64 KiB", after((it) => it.subarray(0, 65536))),

  ...inBothForms("DirHandle.read", "B8", "ignores from", (real) => () => real()),
  ...inBothForms("DirHandle.read", "B14", "takes a later failure for the end", (real) => {
    let count = 0;
    const end = (error) => count > 1 ? null : failing(error.code)();
    return (from) => {
      count++;
      try {
        const batch = real(from);
        return batch?.catch?.(end) ?? batch;
      } catch (error) {
        return end(error);
      }
    };
  }),
  ...inBothForms("DirHandle.rewind", "S16", "does nothing", always(() => {})),
  ...inBothForms("DirHandle.close", "B16", "does nothing", always(() => {})),
  ...eachFollow("DirHandle.statAt", "B9"),
  ...eachFollow("DirHandle.statMany", "B9"),
  ...inBothForms("DirHandle.statMany", "B9", "leaves out failures", after((all) => all.filter((it) => "ino" in it))),
  ["DirHandle.descriptor", "S20", "gives -1", always(always(-1))],
  ...childFaults("DirHandle.openChild"),
  ["DirHandle.openChild", "B15", "takes a refusal for an empty directory", (real) => (request) => {
    const pending = real(request);
    return request.name === "shut" ? { ...pending, take: () => ({ handle: null, batch: null }) } : pending;
  }],
  ["DirHandle.checkThreads", "B10", "fails with EIO", always(failing("EIO"))],
  ["DirHandle.locale", "B10", "has no country", always({ languageId: "DEU" })],
  ["DirHandle.midway", "B10", "is always set", always(true)],
  ["DirHandle.dots", "B10", "swaps the two", (real) => ({ ino: (index) => real.ino(1 - index) })],

  ["Batch.names", "B17", "changes the case", (real) => real.map((it) => it.toUpperCase())],
  ["Batch.types", "B13", "calls links directories", (real) => real.map((it) => it === "symlink" ? "directory" : it)],
  ["Batch.ino", "B8", "is off by one", after((ino) => ino + 1n)],
  ["Batch.generation", "B8", "is negative", always(always(-1))],
  ["Batch.next", "B8", "leads to the same batch", (real) => real - 1n],
  ["Batch.last", "B5", "is always set", always(true)],
  ["Batch.stats", "B11", "is in another order", (real) => real?.toReversed()],

  ["ChildRequest.name", "B11", "is taken for the parent", always("."), (it) => ({ path: it.path.replace(/[^/]*$/, ".") })],
  ["ChildRequest.path", "B11", "is cut", (real) => real.slice(0, -1)],
  ["ChildRequest.follow", "B13", "is not heeded", always(false)],
  ["ChildRequest.read", "B11", "is not heeded", always(false)],
  ["ChildRequest.sync", "B11", "is not heeded", always(false)],
  ["ChildRequest.stats", "B11", "makes it lose the path", (real) => real, (it) => it.stats === "some" && { path: `${it.path}/no` }],
  ["ChildRequest.keepsAll", "B11", "makes it skip the read", (real) => real, (it) => it.keepsAll && { read: false }],
  ["ChildRequest.signal", "B11", "is taken for an abort", (real) => real, (it) => it.signal && failing("EINTR")()],

  ...inBothForms("FileHandle.read", "B12", "uses its buffer again", (real) => {
    const buffer = new Uint8Array(65536);
    return after((chunk) => chunk && (buffer.set(chunk) ?? buffer.subarray(0, chunk.length)))(real);
  }),
  ...inBothForms("FileHandle.close", "B12", "does nothing", always(() => {})),
  ...inBothForms("DirHandle.read", "B17", "loses the first entry", after(shortened)),
];

test("a fault is planted in each member", () => {
  const planted = new Set(FAULTS.map(([member]) => member));
  assert.deepEqual([...planted].sort(), [...MEMBERS].sort());
});

for (const [member, row, fault, broken, alsoChanged] of FAULTS) {
  test(`${row} catches a backend whose ${member} ${fault}`, async () => {
    const [faultyType, key] = member.split(".");
    const change = (type, object) =>
      type === faultyType
        ? { ...object, [key]: broken(object[key]), ...alsoChanged?.(object) }
        : object;
    const results = await runConformance(subjectWith(change), { rows: [row] });
    assert.ok(results.some(({ status }) => status === "failed"));
  });
}
