import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { memoryBackend } from "../../backends/mod.ts";
import { inChild, unavailable } from "../../testing/child.ts";
import { convert, icuMixedTable } from "../../testing/icu.ts";
import { seeded, test } from "../../testing/test.ts";
import { closedir, codecFor, QlgOpendir, qlgPathName, QlgReaddir } from "../mod.ts";
import "./mod.ts";

const hex = (bytes) => bytes && Buffer.from(bytes).toString("hex");

for (const ccsid of [930, 933, 935, 937, 939, 1388, 1399, 5026, 5035]) {
  test(`CCSID ${ccsid} converts as in ICU: every character, and the shifts between`, () => {
    const codec = codecFor(ccsid);
    const table = icuMixedTable(ccsid);
    assert.ok(table.size > 8000);
    for (const [code, text] of table) {
      const bytes = Uint8Array.from(code < 256 ? [code] : [0x0e, code >> 8, code & 0xff, 0x0f]);
      if (codec.decode(bytes) === text && hex(codec.encode(text)) === hex(bytes)) continue;
      assert.fail(`${hex(bytes)} is ${JSON.stringify(text)}`);
    }
    const known = new Set(table.values());
    for (let unit = 0; unit < 0x10000; unit++) {
      const text = String.fromCharCode(unit);
      if (codec.expresses(text) !== known.has(text)) assert.fail(`U+${unit.toString(16)}`);
    }

    const [singles, doubles] = [true, false].map((isSingle) =>
      [...table].filter(([code]) => code > 0 && code < 256 === isSingle).map(([, text]) => text)
    );
    const oneOf = (texts) => fc.nat(texts.length - 1).map((index) => texts[index]);
    const name = fc.array(fc.oneof(oneOf(singles), oneOf(doubles))).map((it) => it.join(""));
    const names = fc.sample(name, seeded(500));
    const wanted = convert("utf-8", `ibm-${ccsid}`, Buffer.from(names.join("\0")));
    const encoded = names.map((it) => codec.encode(it));
    assert.equal(encoded.map(hex).join("00"), hex(wanted));
    assert.deepEqual(encoded.map((it) => codec.decode(it)), names);
  }, unavailable(["uconv", "--version"]));
}

test("bytes that end in a run, or in half a character, are refused", () => {
  const decoded = ["0e4562", "0e45", "0e450f", "0e45620f0e45620f"]
    .map((it) => codecFor(939).decode(Buffer.from(it, "hex")));
  assert.deepEqual(decoded, [null, null, null, "日日"]);
});

test("a Japanese job lists Japanese names", () => {
  const backend = memoryBackend({ 日本: { "A日.txt": "", 한: "" } });
  const omitted = [];
  const path = qlgPathName("/日本", { ccsid: 5035 });
  const dir = QlgOpendir(path, { backend, onOmit: (name) => omitted.push(name) });
  const names = [];
  for (let entry; (entry = QlgReaddir(dir));) names.push(hex(entry.d_lg_name.bytes));
  closedir(dir);
  assert.deepEqual([names, omitted], [["4b", "4b4b", "c10e45620f4ba3a7a3"], ["한"]]);
});

test("without the import, the error names it", async () => {
  const message = await inChild(async (api) => {
    const { setJob } = await import(new URL("lib/ibmi/mod.ts", api.url).href);
    try {
      setJob({ ccsid: 1399 });
    } catch (error) {
      return error.message;
    }
  }, null);
  assert.match(message, /1399.*ibmi\/mixed/);
});
