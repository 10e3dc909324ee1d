import assert from "node:assert/strict";
import fc from "fast-check";
import { memoryBackend } from "../backends/mod.ts";
import { toStats } from "../core/stats.ts";
import { globSync } from "../glob/mod.ts";
import { many } from "../testing/disk.ts";
import { seeded, test } from "../testing/test.ts";
import { PackedStats } from "./packed_stats.ts";

const fieldsOf = (names, value) => Object.fromEntries(names.split(" ").map((it) => [it, value]));
const bigint = fc.oneof(
  { weight: 20, arbitrary: fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }) },
  { weight: 1, arbitrary: fc.constantFrom(-1n, 2n ** 64n) },
);
const required = {
  type: fc.constantFrom("file", "directory", "unknown"),
  ...fieldsOf("dev ino", bigint),
  ...fieldsOf("mode nlink uid gid size blocks atimeMs mtimeMs ctimeMs", fc.double()),
};
const raw = fc.record({
  ...required,
  ...fieldsOf("rdev atimeNs mtimeNs ctimeNs", bigint),
  birthtimeMs: fc.double(),
}, { requiredKeys: Object.keys(required), noNullPrototype: true });
const extended = raw.map((it) => ({ ...it, identity: "its own" }));
const stats = fc.oneof(raw, raw.map(toStats), extended, extended.map(toStats));

/** Two invalid dates are not equal everywhere. */
function plain(given) {
  const fields = Object.entries(toStats(given));
  return Object.fromEntries(fields.map(([key, it]) => [key, it instanceof Date ? +it : it]));
}

test("packed stats come back as they were, whatever a backend has put in them", () => {
  const comesBack = (all) =>
    assert.deepEqual(new PackedStats(all).unpack().map(plain), all.map(plain));
  fc.assert(fc.property(fc.array(stats), comesBack), seeded(200));
});

test("a sorted glob with stats takes few names, or none, from a huge directory", () => {
  const backend = memoryBackend(many(10_500, "text"));
  const sizes = (pattern) =>
    globSync(pattern, { backend, sort: true, stats: true }).toArray().map((it) => it.stats.size);
  assert.deepEqual([sizes("*000"), sizes("*.none")], [Array(11).fill(4), []]);
});
