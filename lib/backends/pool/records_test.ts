import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { decodePath } from "../../core/names.ts";
import { seeded, test } from "../../testing/test.ts";
import { checkRecords } from "../native/kernel.ts";
import { COUNT, START } from "./layout.ts";
import { Slots } from "./slots.ts";

const SLASH = 47, DATA = 64;

function record({ name, ino = 1n, next = 1n, type = 8, padding = 0xaa }) {
  const bytes = Buffer.alloc(name.length + 27 & ~7, padding);
  bytes.writeBigUInt64LE(ino);
  bytes.writeBigInt64LE(next, 8);
  bytes.writeUInt16LE(bytes.length, 16);
  bytes.set([type, ...name, 0], 18);
  return bytes;
}

const bytes = Buffer.alloc(1 << 16);
const slots = new Slots(bytes.buffer, true);
const { words } = slots;

/** Decodes bytes that are followed by a stretch of `around`. */
function decode(data, around = 0x55) {
  bytes.fill(0, 0, DATA).fill(around, DATA, DATA + data.length + 300).set(data, DATA);
  words.set([DATA, DATA + data.length], START);
  if (!checkRecords(bytes, words, 0)) return "malformed";
  const { names, types, ino, next } = slots.undecodedBatchIn(0)?.decode() ?? slots.batchIn(0);
  assert.equal(names.length, words[COUNT]);
  return { names, types, inodes: names.map((_, index) => ino(index)), next };
}

test("inode 0, a name of 999 bytes and dirty padding are listed like any other", () => {
  const batch = decode(Buffer.concat([
    record({ name: Buffer.from("zero"), ino: 0n }),
    record({ name: Buffer.from("..") }),
    record({ name: Buffer.from("n".repeat(999)), ino: 2n ** 64n - 1n, type: 0 }),
    record({ name: Buffer.from("a"), type: 14, next: 2n ** 63n - 1n }),
  ]));
  assert.deepEqual(batch, {
    names: ["zero", "n".repeat(999), "a"],
    types: ["file", "unknown", "unknown"],
    inodes: [0n, 2n ** 64n - 1n, 1n],
    next: 2n ** 63n - 1n,
  });
});

const records = fc.array(
  fc.record({
    name: fc.oneof(
      fc.uint8Array({ min: 1, minLength: 1, maxLength: 40 }),
      fc.uint8Array({ min: 45, max: 46, minLength: 1 }),
    ).map((name) => name.map((byte) => byte === SLASH ? 0x80 : byte)),
    ino: fc.bigInt(0n, 2n ** 64n - 1n),
    padding: fc.nat(255),
  }),
  { minLength: 1 },
);

test("random records decode to their names and inodes", () => {
  fc.assert(
    fc.property(records, (all) => {
      const kept = all.filter(({ name }) => !/^\.\.?$/.test(decodePath(name)));
      const { names, inodes } = decode(Buffer.concat(all.map(record)));
      assert.deepEqual(names, kept.map(({ name }) => decodePath(name)));
      assert.deepEqual(inodes, kept.map(({ ino }) => ino));
    }),
    seeded(1000),
  );
});

test("damaged or random bytes give a result or EIO, whatever lies around them", () => {
  const damaged = fc.tuple(
    records,
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
    fc.nat(9),
  )
    .map(([all, changes, cut]) => {
      const bytes = Buffer.concat(all.map(record));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return bytes.subarray(0, bytes.length - (cut < 5 ? 0 : cut));
    });
  const outcome = (data, around) => {
    try {
      return decode(data, around);
    } catch (error) {
      assert.equal(error.code, "EIO");
      return error.message;
    }
  };
  fc.assert(
    fc.property(fc.oneof(damaged, fc.uint8Array({ maxLength: 200, size: "max" })), (data) => {
      assert.deepEqual(outcome(data, 0), outcome(data, 0xff));
    }),
    seeded(3000),
  );
});
