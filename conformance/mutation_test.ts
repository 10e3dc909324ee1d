// Plants faults in two sound backends, one at a time, and checks that a row catches each.

import assert from "node:assert/strict";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { PORTABLE, withTree } from "../lib/testing/disk.ts";
import { notLinux, test } from "../lib/testing/test.ts";
import { diskSubject, runConformance } from "./mod.ts";

const STORE = fs.readFileSync(new URL("../examples/object_store.ts", import.meta.url), "utf8");

/** The failures of the example's store with some of its text replaced. */
function failuresOfStore(rows, changes) {
  let source = STORE;
  for (let i = 0; i < changes.length; i += 2) {
    assert.equal(source.split(changes[i]).length, 2, `the store has '${changes[i]}' once`);
    source = source.replace(changes[i], () => changes[i + 1]);
  }
  return withTree({ "store.mts": source }, async (root) => {
    const { store } = await import(pathToFileURL(`${root}/store.mts`).href);
    return (await runConformance(store, { rows })).flatMap((it) => it.failure ?? []);
  });
}

const NAME = 'key.replace(/\\/$/, "")';
const TYPE = 'key.endsWith("/") ? "directory" : "file"';
const RESULT = "{ names, types, last: !isTruncated }";
const LIST = "await bucket.list(prefix, after)";
const NEXT = "after = keys.at(-1) ?? after";
const SIZE = "PAGE_SIZE = 1000";

// The row, the fault, and the text that is replaced, in pairs.
// deno-fmt-ignore
const STORE_FAULTS = [
  ["B5", "reads one page", "last: !isTruncated", "last: true"],
  ["B5", "reads one page of 5,000", "last: !isTruncated", "last: true", SIZE, "PAGE_SIZE = 5000"],
  ["B5", "repeats a key at each page of 4,096", NEXT, "after = keys.at(-2)", SIZE, "PAGE_SIZE = 4096"],
  ["B5", "skips keys after each page of 5,000", NEXT, 'after = keys.at(-1).slice(0, -1) + "~"', SIZE, "PAGE_SIZE = 5000"],
  ["B5", "drops a last page of one", "keys.length > PAGE_SIZE", "keys.length > PAGE_SIZE + 1"],
  ["B1", "never moves on", NEXT, "", SIZE, "PAGE_SIZE = 10", 'filter((key) => key.startsWith(prefix))', "slice(2, 20)"],
  ["S15", "pages by offset", LIST, 'await bucket.list(prefix, [...bucket.objects.keys()].sort()[at + 1].slice(prefix.length))', 'let after = "";', 'let after = "", at = 0;', NEXT, "at += keys.length"],
  ["S16", "does not rewind", 'void (after = "")', ""],
  ["S16", "caches its first page", LIST, `kept ??= ${LIST}`, 'let after = "";', 'let after = "", kept;'],
  ["S9", "has one place for all streams", 'let after = "";', 'after = "";', "function failure", "let after;\nfunction failure"],
  ["S11", "takes an outage for the end", LIST, `${LIST}.catch(() => ({ keys: [] }))`],
  ["S11", "loses the code of an outage", LIST, `${LIST}.catch(() => { throw new Error("down"); })`],
  ["S3", "opens what is not there", 'if ((await stat(path)).type !== "directory") throw failure("ENOTDIR");', ""],
  ["S3", "opens a file", '(await stat(path)).type !== "directory"', "!(await stat(path))"],
  ["S3", "has a code of its own", '"ENOTDIR" : "ENOENT"', '"ENOTDIR" : "NoSuchKey"'],
  ["B4", "calls everything a file", TYPE, '"file"'],
  ["B2", "has types on its first page only", TYPE, `place ? "file" : ${TYPE}`, NEXT, `const place = after; ${NEXT}`],
  ["B2", "guesses types from dots", TYPE, 'key.includes(".") ? "file" : "directory"'],
  ["B4", "lists every level", ' && !key.slice(0, -1).includes("/")', ""],
  ["B4", "forgets the prefix's slash", "const prefix = `${keyOf(path)}/`", "const prefix = keyOf(path)"],
  ["B4", "gives all directories one inode", "ino: id", "ino: 1n"],
  ["S7", "hides dot files", "key > after", 'key > after && key[0] !== "."'],
  ["B6", "decodes escapes", NAME, `unescape(${NAME})`],
  ["B6", "reads a plus as a space", NAME, `${NAME}.replaceAll("+", " ")`],
  ["B6", "cuts a path at a query", 'path.split("/")', 'path.split(/[?#]/)[0].split("/")'],
  ["B6", "trims names", NAME, `${NAME}.trim()`],
  ["B6", "folds case", NAME, `${NAME}.toLowerCase()`],
  ["S21", "normalises names", NAME, `${NAME}.normalize()`],
  ["B3", "has no sizes", "size: bytes.length", "size: 0"],
  ["B3", "has every name", "file ?? await bucket.head(`${key}/`)", 'file ?? await bucket.head(`${key}/`) ?? await bucket.head("/")'],
  ["B3", "gives a date for a time", "mtimeMs: modified", "mtimeMs: new Date(modified)"],
  ["S22", "claims to follow a rename", "followsRename: false", "followsRename: true"],
  ["B1", "reuses its arrays", RESULT, "{ names: Object.assign(kept, names, { length: names.length }), types, last: !isTruncated }", 'let after = "";', 'let after = "", kept = [];'],
];

test("the sound store passes every row", async () => {
  assert.deepEqual(await failuresOfStore(undefined, []), []);
});

for (const [row, fault, ...changes] of STORE_FAULTS) {
  test(`${row} catches a store that ${fault}`, async () => {
    assert.notDeepEqual(await failuresOfStore([row], changes), []);
  });
}

test("a malformed batch fails with a message that names the mistake", async () => {
  for (
    const [message, ...changes] of [
      [/no array `types`/, RESULT, "{ names, last: true }"],
      [/the type "dir" is none of file, directory/, TYPE, '"dir"'],
      [/the dot entry "\."/, RESULT, '{ names: [".", ...names], types: ["directory", ...types] }'],
      [/holds a slash/, NAME, "key"],
      [/names and 0 types/, RESULT, "{ names, types: [] }"],
    ]
  ) assert.match((await failuresOfStore(["B1"], changes))[0].check, message);
});

/** The runtime's backend with `change` around each read. */
function reading(change) {
  const open = async (path, once) => {
    const handle = await PORTABLE.open(path, once);
    let count = 0;
    return {
      read: () => change(handle.read(), count++),
      rewind: () => (count = 0, handle.rewind()),
      close: () => handle.close(),
    };
  };
  return { open };
}
const typing = (change) =>
  reading(async (read, count) => {
    const batch = await read;
    return batch && { ...batch, types: batch.types.map((type) => change(type, count)) };
  });

const DISK_FAULTS = [
  ["B4", "calls every entry a file", typing(() => "file")],
  ["B2", "calls links files", typing((type) => type === "symlink" ? "file" : type)],
  ["B2", "knows three types", typing((type) => /^(dir|sym)/.test(type) ? type : "file")],
  ["B2", "has types in its first batch only", typing((type, count) => count ? "file" : type)],
  ["B5", "stops after eight batches", reading((read, count) => count < 8 ? read : null)],
  ["S11", "takes every failure for the end", {
    open: (path, once) =>
      reading((read) => read.catch(() => null)).open(path, once).catch(() => ({
        read: () => Promise.resolve(null),
        close: () => Promise.resolve(),
      })),
  }],
  ["B3", "always follows links", { stat: (path) => PORTABLE.stat(path, true) }],
  ["B3", "never follows links", { stat: (path) => PORTABLE.stat(path, false) }],
  ["B6", "goes through a URL", {
    open: (path, once) => PORTABLE.open(new URL(`file://${path}`).pathname, once),
  }],
  ["S6", "never closes", {
    open: async (path, once) => {
      const { read, rewind } = await reading((read) => read).open(path, once);
      return { read, rewind, close: () => Promise.resolve() };
    },
  }],
];

const failuresOnDisk = async (rows, changes) => {
  const capabilities = { ...PORTABLE.capabilities, sync: false };
  const backend = { ...PORTABLE, capabilities, ...reading((read) => read), ...changes };
  return (await runConformance(diskSubject(backend), { rows })).flatMap((it) => it.failure ?? []);
};

test("the sound wrapper passes the rows that catch the faults", async () => {
  assert.deepEqual(await failuresOnDisk(DISK_FAULTS.map(([row]) => row), {}), []);
});

for (const [row, fault, changes] of DISK_FAULTS) {
  test(`${row} catches a disk backend that ${fault}`, async () => {
    assert.notDeepEqual(await failuresOnDisk([row], changes), []);
  }, ["S6", "S11"].includes(row) && notLinux("/proc"));
}
