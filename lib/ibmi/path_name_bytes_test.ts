import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { seeded, test } from "../testing/test.ts";
import { qlgPathName, readQlgPathName, writeQlgPathName } from "./mod.ts";

const HOME = Uint8Array.from(Buffer.from(
  [
    "00000025",
    "e4e2",
    "c5d5e4",
    "000000",
    "00000000",
    "00000005",
    "6100",
    "00".repeat(10),
    "6188969485",
  ].join(""),
  "hex",
));

test("a structure has IBM's layout", () => {
  const name = qlgPathName("/home", { ccsid: 37, countryId: "US", languageId: "ENU" });
  assert.deepEqual(writeQlgPathName(name), HOME);
  assert.deepEqual(readQlgPathName(Buffer.from([1, 2, 3, ...HOME]).subarray(3)), name);
});

test("a malformed or truncated structure names its field", () => {
  const cases = [
    ["CCSID", HOME.with(2, 0xff).with(3, 0xff)],
    ["CCSID.*9765", HOME.with(2, 0x26)],
    ["Country_ID", HOME.with(4, 1)],
    ["Language_ID", HOME.with(8, 0)],
    ["Reserved ", HOME.with(11, 1)],
    ["Path_Type", HOME.with(15, 9)],
    ["Path_Type 1 is a pointer", HOME.with(15, 1)],
    ["Path_Length", HOME.with(16, 0x80)],
    ["Path_Length", HOME.subarray(0, 36)],
    ["Path_Name_Delimiter", HOME.with(21, 0x61)],
    ["Path_Name_Delimiter", HOME.with(15, 2)],
    ["Reserved2", HOME.with(31, 1)],
    ["Path_Length is cut off", HOME.subarray(0, 18)],
    ["CCSID is cut off", new Uint8Array()],
  ];
  for (const [field, bytes] of cases) {
    assert.throws(() => readQlgPathName(bytes), { code: "EINVAL", message: new RegExp(field) });
  }
});

test("random bytes give a structure that writes back, or a clear error", () => {
  const changes = fc.array(fc.tuple(fc.nat(HOME.length - 1), fc.oneof(fc.nat(3), fc.nat(255))), {
    maxLength: 3,
  });
  const damaged = changes.map((all) =>
    all.reduce((bytes, [at, byte]) => bytes.with(at, byte), HOME)
  );
  let read = 0;
  fc.assert(
    fc.property(fc.oneof(damaged, fc.uint8Array({ maxLength: 60, size: "max" })), (bytes) => {
      let name;
      try {
        name = readQlgPathName(bytes);
      } catch (error) {
        return assert.match(error.message, /^(EINVAL|ECONVERT): /);
      }
      assert.deepEqual(readQlgPathName(writeQlgPathName(name)), name);
      read++;
    }),
    seeded(4000),
  );
  assert.ok(read > 100);
});
