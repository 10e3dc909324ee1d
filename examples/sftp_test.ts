// The example's backend, against OpenSSH's own server.

import assert from "node:assert/strict";
import fs from "node:fs";
import { conformanceCases, diskSubject, ROWS } from "../conformance/mod.ts";
import { symlink } from "../lib/backends/mod.ts";
import { many, withTree } from "../lib/testing/disk.ts";
import { isShare, test } from "../lib/testing/test.ts";
import { walk } from "../mod.ts";
import { sftpBackend, sftpSubject } from "./sftp.ts";
import { localSession, SFTP_SERVER } from "./sftp_server.ts";

function testOnServer(name, body) {
  test(name, async () => {
    const { sftp, end } = await localSession();
    try {
      await body(sftp);
    } finally {
      await end();
    }
  }, SFTP_SERVER === undefined && "OpenSSH's sftp-server is not installed");
}

/** Gives the rows that were skipped. */
async function check(subject, rows) {
  const skipped = [];
  for (const { row, mode, check } of conformanceCases(subject, { rows })) {
    if ((await check()).status === "skipped" && mode === "async") skipped.push(row.id);
  }
  return skipped;
}

testOnServer(
  "the suite passes over SFTP",
  (sftp) =>
    withTree({ shared: { ".": { mode: 0o777 } } }, async (root) => {
      const rows = ROWS.filter(({ vendor }, i) => !vendor && isShare(i)).map(({ id }) => id);
      const skipped = await check(sftpSubject(sftp, `${root}/shared`), rows);
      // These need the sync calls, or access times.
      assert.deepEqual(skipped, rows.filter((id) => /^(?:S17|S18|N\d)$/.test(id)));
    }),
);

testOnServer(
  "it passes on what SFTP cannot make: odd bytes, FIFOs, devices and hard links",
  async (sftp) => {
    const disk = diskSubject(sftpBackend(sftp));
    async function create() {
      const { countDescriptors: _, withUnreadable: __, ...fixture } = await disk.create();
      // The server runs as nobody, or else as the owner.
      return { ...fixture, unprivileged: (body) => body() };
    }
    const rows = ["S3", "S19", "S21", "B2", "B7", "B12", "B17", "B19"].filter((_, i) => isShare(i));
    assert.deepEqual(await check({ name: "sftp", create }, rows), []);
  },
);

testOnServer(
  "a name is never passed off as its twin with U+FFFD",
  (sftp) =>
    withTree({ "a\udce9": "", "b\udce9": "", c: "" }, async (root) => {
      fs.writeFileSync(`${root}/a\ufffd`, "real");
      const codes = [];
      const options = { minDepth: 1, stats: true, onError: ({ code }) => codes.push(code) };
      const entries = await walk(root, { backend: sftpBackend(sftp), ...options }).toArray();
      const found = entries.map(({ name, stats }) => `${name} ${stats.size}`).sort();
      assert.deepEqual([found, codes], [["a\ufffd 4", "c 0"], ["EILSEQ"]]);
    }),
);

testOnServer("the server's one code for a missing file becomes the errno that it had", (sftp) => {
  const links = { here: "./", one: "other", other: "one", below: "file/x", dangling: "d/none" };
  const tree = Object.fromEntries(Object.entries(links).map(([name, it]) => [name, symlink(it)]));
  return withTree({ ...tree, file: "", d: {} }, async (root) => {
    const backend = sftpBackend(sftp);
    for (
      const path of ["here/here/none", "here/here/file/x", "one", "d/../one/x", "below", "dangling"]
    ) {
      const { code } = await fs.promises.stat(`${root}/${path}`).catch((error) => error);
      await assert.rejects(backend.stat(`${root}/${path}`, true), { code }, path);
    }
  });
});

testOnServer(
  "a session that ends fails the walk, and every later call",
  (sftp) =>
    withTree(many(20, many(20, {})), async (root) => {
      const backend = sftpBackend(sftp);
      async function walkAndHangUp() {
        for await (const { depth } of walk(root, { backend })) if (depth === 1) sftp.end();
      }
      await assert.rejects(walkAndHangUp(), { code: "ECONNRESET" });
      await assert.rejects(backend.stat(root, true), { code: "ECONNRESET" });
    }),
);

testOnServer(
  "a backend on a session that has ended fails, as does one whose server ends",
  async (sftp) => {
    // The server ends at a request of this size.
    await assert.rejects(sftpBackend(sftp).stat("/".repeat(300_000), true), { code: "ECONNRESET" });
    await assert.rejects(sftpBackend(sftp).stat("/", true), { code: "ECONNRESET" });
  },
);

testOnServer(
  "links are followed into real paths that differ in one odd byte, and along a long chain",
  (sftp) => {
    const chain = Array.from({ length: 36 }, (_, i) => [`link${i}`, symlink(`link${i + 1}`)]);
    const tree = { ...Object.fromEntries(chain), link36: { f: "" }, "\udcfe": { g: "" } };
    return withTree(tree, async (root) => {
      const fixture = await diskSubject(sftpBackend(sftp)).create();
      await fixture.dispose();
      const { backend, mkdir, symlink } = fixture;
      mkdir(`${root}/\udcff`);
      symlink("\udcff", `${root}/a`);
      symlink("../\udcfe", `${root}/\udcff/n`);
      const below = (name) =>
        walk(`${root}/${name}`, { backend, followSymlinks: true }).toPaths("relative");
      assert.deepEqual([await below("a"), await below("link0")], [[".", "n", "n/g"], [".", "f"]]);
    });
  },
);
