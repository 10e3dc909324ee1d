import assert from "node:assert/strict";
import * as main from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { test } from "../testing/test.ts";
import * as ibmi from "./mod.ts";

const backend = memoryBackend({ "€": "", a: {}, "\udce9": "", b: "" });
const openIn = (ccsid, options) =>
  ibmi.QlgOpendir(ibmi.qlgPathName("/", { ccsid }), { backend, ...options });

test("QlgReaddir has one entry, which readdir overwrites and closedir blanks", () => {
  const dir = openIn(37);
  const entry = ibmi.QlgReaddir(dir);
  const saved = { ...entry };
  ibmi.readdir(dir);
  assert.equal(entry.d_lg_name.text, "..");
  assert.equal(ibmi.QlgReaddir(dir), entry);
  assert.deepEqual([entry.d_name, entry.d_type], ["a", "directory"]);
  assert.equal(entry.d_fileno, backend.statSync("/a", false).ino);
  ibmi.closedir(dir);
  assert.deepEqual([entry.d_lg_name.bytes.length, [...saved.d_lg_name.bytes]], [0, [0x4b]]);
  assert.deepEqual([ibmi.QlgReaddir(dir), ibmi.errno.value], [null, "EBADF"]);
});

test("CCSID 1208 leaves out a name that is not UTF-8; a main stream keeps it", () => {
  const omitted = [];
  const list = { value: null };
  ibmi.scandir("/", list, null, ibmi.alphasort, {
    backend,
    onOmit: (...args) => omitted.push(args),
  });
  assert.deepEqual(list.value.map((it) => it.d_name_bytes.length), [1, 2, 1, 1, 3]);
  assert.deepEqual(omitted, [["\udce9", "/\udce9"]]);
  const dir = main.opendir("/", { backend });
  const lengths = [];
  for (let entry; (entry = ibmi.readdir(dir));) lengths.push(entry.d_name_bytes.length);
  assert.deepEqual(lengths, [1, 2, 3, 1, 1, 1]);
});

test("what onOmit throws fails the read", () => {
  const dir = openIn(37, { onOmit: () => assert.fail("mine") });
  assert.equal(ibmi.readdir(dir), null);
  assert.match(ibmi.lastError().cause.message, /mine/);
});

test("fdopendir reads in the job's CCSID", () => {
  const dir = ibmi.fdopendir(backend.openSync("/a").descriptor(), { backend });
  assert.equal(ibmi.readdir(dir).d_nlsinfo.ccsid, 1208);
});

test("bad settings and paths are refused, and change nothing", () => {
  const before = ibmi.getJob();
  assert.throws(() => ibmi.setJob({ countryId: "DE", ccsid: 4242 }), /4242/);
  assert.throws(() => ibmi.setJob({ defaultCcsid: 65535 }), RangeError);
  assert.throws(() => ibmi.setJob({ languageId: "EN" }), RangeError);
  assert.throws(() => ibmi.setJob({ country: "DE" }), TypeError);
  assert.equal(ibmi.getJob(), before);
  assert.throws(() => ibmi.qlgPathName("/€", { ccsid: 37 }), { code: "ECONVERT", path: "/€" });
  assert.deepEqual([ibmi.QlgOpendir("/", { backend }), ibmi.errno.value], [null, "EINVAL"]);
  const piped = ibmi.qlgPathName("|a/b", { ccsid: 37, delimiter: "|" });
  assert.deepEqual([ibmi.QlgOpendir(piped, { backend }), ibmi.errno.value], [null, "EBADNAME"]);
});

test("in a job's CCSID, alphasort compares its bytes, and a byte path may end in its NUL", () => {
  const backend = memoryBackend({ d: { 0: "", A: "", a: "" } });
  const before = ibmi.getJob();
  ibmi.setJob({ ccsid: 37 });
  try {
    const [path, list, info] = [Uint8Array.of(0x61, 0x84, 0), {}, {}];
    ibmi.scandir(path, list, null, ibmi.alphasort, { backend });
    assert.deepEqual(list.value.map((it) => it.d_name), [".", "..", "a", "A", "0"]);
    assert.ok(ibmi.stat(path, info, { backend }) === 0 && ibmi.S_ISDIR(info.st_mode));
  } finally {
    ibmi.setJob(before);
  }
});

test("d_lg_name prints as its text, and d_type is one of DT_*", () => {
  const entry = ibmi.QlgReaddir(openIn(37));
  assert.deepEqual([`${entry.d_lg_name}`, entry.d_type], [".", ibmi.DT_DIR]);
});

test("the job's backend serves every call that names none, until the job is restored", () => {
  const before = ibmi.getJob();
  assert.deepEqual(before, { ccsid: 1208, defaultCcsid: 37, countryId: "US", languageId: "ENU" });
  const backend = ibmi.ibmiSystem({ objects: { modelled: { a: "" } } });
  const opens = (dir) => dir !== null && ibmi.closedir(dir) === 0;
  const outcomes = (options) => [
    ibmi.stat("/modelled", {}, options) === 0,
    ibmi.lstat("/modelled", {}, options) === 0,
    opens(ibmi.opendir("/modelled", options)),
    opens(ibmi.QlgOpendir(ibmi.qlgPathName("/modelled", { ccsid: 37 }), options)),
    ibmi.scandir("/modelled", { value: null }, null, null, options) === 3,
  ];
  try {
    ibmi.setJob({ backend });
    ibmi.setJob({ ccsid: 37 });
    assert.deepEqual(new Set(outcomes()), new Set([true]));
    assert.ok(opens(ibmi.fdopendir(ibmi.dirfd(ibmi.opendir("/modelled")))));
    assert.equal(ibmi.stat("/etc", {}), -1);
    assert.deepEqual(new Set(outcomes({ backend: ibmi.ibmiSystem() })), new Set([false]));
    assert.throws(() => ibmi.setJob({ backend: {} }), /backend must be a DirBackend/);
  } finally {
    ibmi.setJob(before);
  }
  assert.deepEqual(new Set(outcomes()), new Set([false]));
});

test("strerror takes IBM i's numbers as well as the names", () => {
  assert.deepEqual([3025, "ENOENT", 0, 2].map((code) => ibmi.strerror(code)), [
    "No such file or directory",
    "No such file or directory",
    "Success",
    "Unknown error 2",
  ]);
});
