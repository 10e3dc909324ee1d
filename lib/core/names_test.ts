import assert from "node:assert/strict";
import { Buffer, isUtf8 } from "node:buffer";
import fc from "fast-check";
import { seeded, test } from "../testing/test.ts";
import { compareNames } from "../../mod.ts";
import { byteLength, decodePath, encodePath, isUnicode, printable } from "./names.ts";

const EDGES = [
  0,
  0x41,
  0x7f,
  0x80,
  0x8f,
  0x90,
  0x9f,
  0xa0,
  0xbf,
  0xc1,
  0xc2,
  0xe0,
  0xed,
  0xf0,
  0xf4,
];
const bytes = fc.oneof(
  fc.uint8Array(),
  fc.array(fc.constantFrom(...EDGES)).map((it) => Uint8Array.from(it)),
  fc.string({ unit: "binary" }).map((it) => new TextEncoder().encode(it)),
);

test("any bytes survive decodePath and encodePath, and UTF-8 decodes as usual", () => {
  fc.assert(
    fc.property(bytes, (input) => {
      const text = decodePath(input);
      assert.deepEqual([...encodePath(text)], [...input]);
      assert.equal(byteLength(text), input.length);
      assert.equal(isUnicode(text), isUtf8(input));
      if (isUtf8(input)) assert.equal(text, Buffer.from(input).toString());
    }),
    seeded(3000),
  );
});

test("names are ordered by their bytes", () => {
  fc.assert(
    fc.property(bytes, bytes, bytes, (start, a, b) => {
      const [left, right] = [Buffer.concat([start, a]), Buffer.concat([start, b])];
      const order = Math.sign(compareNames(decodePath(left), decodePath(right)));
      assert.equal(order, Buffer.compare(left, right));
    }),
    seeded(3000),
  );
});

test("a surrogate that stands for no byte is refused", () => {
  assert.throws(() => encodePath("a\ud800"), TypeError);
  assert.throws(() => encodePath("\udc41"), TypeError);
});

test("printable leaves nothing that a terminal would obey", () => {
  assert.equal(printable("\x1b[2J\u009b\u202eé\udce9"), "\\x1b[2J\\u009b\\u202eé\\xe9");
});
