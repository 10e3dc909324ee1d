import assert from "node:assert/strict";
import { unavailable } from "../testing/child.ts";
import { icuTable, SINGLE_BYTE_CCSIDS } from "../testing/icu.ts";
import { test } from "../testing/test.ts";
import { codecFor, knownCcsids, registerCodec } from "./mod.ts";

const bytesOf = (ccsid, text) => codecFor(ccsid).encode(text)?.join();

test("all 256 bytes of each set convert as in ICU, both ways, and nothing else does", () => {
  const plane = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit));
  for (const ccsid of SINGLE_BYTE_CCSIDS) {
    const codec = codecFor(ccsid);
    const table = [...icuTable(ccsid)].map((it) => it === "\uffff" ? null : it);
    assert.equal(table.length, 256);
    for (const [byte, character] of table.entries()) {
      assert.equal(codec.decode(Uint8Array.of(byte)), character, `${ccsid}: ${byte}`);
      if (character) assert.equal(bytesOf(ccsid, character), `${byte}`);
    }
    assert.deepEqual(plane.filter((it) => codec.expresses(it)), table.filter(Boolean).sort());
  }
}, unavailable(["uconv", "--version"]));

test("known bytes: the slash, the euro, and line ends", () => {
  assert.equal(bytesOf(37, "/\u0085\n"), "97,21,37");
  assert.deepEqual([37, 1140, 1250, 1251, 1252, 923].map((it) => bytesOf(it, "€")), [
    undefined,
    "159",
    "128",
    "136",
    "128",
    "164",
  ]);
});

test("the Unicode CCSIDs refuse what they cannot hold", () => {
  assert.deepEqual([1200, 13488, 1208].map((it) => bytesOf(it, "🙂")), [
    "216,61,222,66",
    undefined,
    "240,159,153,130",
  ]);
  assert.deepEqual([1200, 13488, 1208].map((it) => bytesOf(it, "\udce9")), [
    undefined,
    undefined,
    undefined,
  ]);
  assert.equal(codecFor(1200).decode(Uint8Array.of(0xfe, 0xff, 0, 0x41)), "\ufeffA");
  assert.equal(codecFor(1200).decode(Uint8Array.of(0, 0x41, 0)), null);
});

test("a registered codec is held to the round trip", () => {
  assert.throws(() => codecFor(60001), { name: "RangeError", message: /60001/ });
  const sloppy = {
    encode: (text) => Uint8Array.from(text.replace(/[^a-z/]/g, "?"), (it) => it.charCodeAt(0)),
    decode: (bytes) => String.fromCharCode(...bytes).toLowerCase(),
  };
  registerCodec(60001, sloppy);
  assert.ok(knownCcsids().includes(60001));
  assert.deepEqual([bytesOf(60001, "a"), bytesOf(60001, "é")], ["97", undefined]);
  assert.deepEqual([97, 65].map((it) => codecFor(60001).decode(Uint8Array.of(it))), ["a", null]);
  assert.throws(() => registerCodec(37, sloppy), /built in/);
  assert.throws(() => registerCodec(65535, sloppy), RangeError);
});
