import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { listDirSync, walkSync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { ibmiSystem } from "../ibmi/mod.ts";
import { nonstopSystem } from "../nonstop/mod.ts";
import { descriptorsIn, withTree } from "../testing/disk.ts";
import { noOddFs, withOddTree } from "../testing/oddfs.ts";
import { notLinux, test } from "../testing/test.ts";
import { all, testOnDisk } from "../testing/modes.ts";

const byName = async (entries) =>
  Object.fromEntries((await all(entries)).map((it) => [it.name, it]));
const WAYS = [
  (entry) => entry.bytes(),
  (entry) => Promise.resolve().then(() => entry.bytesSync()),
  async (entry) => new Uint8Array(await new Blob(await all(entry.stream())).arrayBuffer()),
];
async function expectText(entry, text) {
  for (const read of WAYS) assert.equal(new TextDecoder().decode(await read(entry)), text);
}
async function expectRefusal(entry, code) {
  for (const read of WAYS) {
    await assert.rejects(read(entry), { name: "DirError", code, path: entry.path });
  }
}

const LONG = "0123456789".repeat(100_000);

testOnDisk(
  "an entry reads its file and its link after the walk has ended",
  ({ walk, backend }) =>
    withTree({ d: { long: LONG, empty: "", link: symlink("../é") }, é: "é" }, async (root) => {
      const { long, empty, link, é } = await byName(walk(root, { backend }));
      await expectText(long, LONG);
      await expectText(empty, "");
      await expectText(é, "é");
      assert.deepEqual([await link.readLink(), link.readLinkSync()], ["../é", "../é"]);
      await assert.rejects(long.readLink(), { code: "EINVAL", path: long.path });
      await expectText((await byName(walk(root, { backend, followSymlinks: true }))).link, "é");
      assert.deepEqual(descriptorsIn(root), []);
    }),
);

testOnDisk(
  "only a regular file is read, even after a swap",
  ({ walk, backend }) =>
    withTree({ d: {}, link: symlink("secret"), secret: "s", a: "", b: "", c: "" }, async (root) => {
      execFileSync("mkfifo", [`${root}/fifo`]);
      const { d, link, fifo, a, b, c } = await byName(walk(root, { backend }));
      execFileSync("sh", ["-c", "rm a b c && ln -s secret a && mkfifo b"], { cwd: root });
      const cases = [
        [d, "EISDIR"],
        [link, "ELOOP"],
        [fifo, "EINVAL"],
        [a, "ELOOP"],
        [b, "EINVAL"],
        [c, "ENOENT"],
      ];
      for (const [entry, code] of cases) await expectRefusal(entry, code);
      assert.deepEqual(descriptorsIn(root), []);
    }),
);

testOnDisk(
  "a stream opens at its first read, and closes on cancel",
  ({ list, backend }) =>
    withTree({ long: LONG }, async (root) => {
      const [entry] = await all(list(root, { backend }));
      const reader = entry.stream().getReader();
      assert.equal(descriptorsIn(root).length, 0);
      assert.ok((await reader.read()).value.length < LONG.length / 2);
      assert.equal(descriptorsIn(root).length, 1);
      const pending = reader.read();
      await reader.cancel();
      await pending;
      assert.equal(descriptorsIn(root).length, 0);
    }),
);

testOnDisk(
  "a large file comes whole and in order, also when it grows or the stream is cancelled",
  ({ list, backend }) =>
    withTree({ large: "" }, async (root) => {
      const [entry] = await all(list(root, { backend }));
      for (const size of [1 << 20, (1 << 20) + 1, 3 << 20, (4 << 20) + 12_345]) {
        const bytes = randomBytes(size);
        fs.writeFileSync(entry.path, bytes);
        for (const read of WAYS) assert.ok(bytes.equals(await read(entry)), `${size} bytes`);
      }
      const chunks = [];
      let left = fs.statSync(entry.path).size;
      for await (const chunk of entry.stream()) {
        chunks.push(chunk);
        if ((left -= chunk.length) === 0) fs.appendFileSync(entry.path, randomBytes(3 << 20));
      }
      assert.equal(left, -3 << 20);
      assert.ok(fs.readFileSync(entry.path).equals(await new Blob(chunks).bytes()));
      for await (const chunk of entry.stream()) if ((left += chunk.length) > 0) break;
      assert.deepEqual(descriptorsIn(root), []);
    }),
);

testOnDisk(
  "whatever a walk can name, its entry can read",
  ({ walk, backend }) =>
    withTree({}, async (root) => {
      const { losslessNames, relativeOpen } = backend.capabilities;
      const name = losslessNames ? "$(printf 'f\\351')" : "f";
      const script = `for i in $(seq ${relativeOpen ? 45 : 2}); do mkdir $0 && cd $0; done
      printf deep > ${name} && ln -s ${name} link`;
      execFileSync("bash", ["-c", script, "d".repeat(200)], { cwd: root });
      const entries = await all(walk(root, { backend }));
      const file = entries.find((it) => it.isFile);
      await expectText(file, "deep");
      assert.deepEqual([(await file.stat()).size, file.statSync().size], [4, 4]);
      assert.equal(
        await entries.find((it) => it.isSymlink).readLink(),
        losslessNames ? "f\udce9" : "f",
      );
    }),
  notLinux("a tree deeper than the limit on paths"),
);

testOnDisk(
  "a read that fails closes the file",
  ({ list, backend }) =>
    withOddTree({ "unreadable-5": "text" }, async (mount) => {
      const [entry] = await all(list(`${mount}/plain`, { backend }));
      await expectRefusal(entry, "EIO");
      assert.deepEqual(descriptorsIn(mount), []);
    }),
  await noOddFs(),
);

test("the models read by their own rights", async () => {
  const shut = (attributes) => ({ ".": { type: "file", contents: "s", ...attributes } });
  const user = { uid: 7, gid: 7 };
  for (
    const backend of [
      Object.assign(memoryBackend({ d: { open: "o", shut: shut({ mode: 0o600 }) } }), { user }),
      Object.assign(nonstopSystem({ files: { d: { open: "o", shut: shut({ mode: 0o600 }) } } }), {
        user,
      }),
      ibmiSystem({ objects: { d: { open: "o", shut: shut({ authority: { "*PUBLIC": "*X" } }) } } }),
    ]
  ) {
    const entries = await byName(listDirSync("/d", { backend }));
    await expectText(entries.open, "o");
    await expectRefusal(entries.shut, "EACCES");
    assert.equal(backend.openCount, 0);
  }
});

test("a backend without the optional methods gives ENOTSUP", async () => {
  const { name, capabilities, open, openSync, stat, statSync } = memoryBackend({
    f: "",
    l: symlink("f"),
  });
  const backend = { name, capabilities, open, openSync, stat, statSync };
  const { f, l } = await byName(walkSync("/", { backend }));
  await expectRefusal(f, "ENOTSUP");
  assert.throws(() => l.readLinkSync(), { code: "ENOTSUP", path: "/l" });
});
