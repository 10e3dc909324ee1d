import assert from "node:assert/strict";
import fs from "node:fs";
import {
  closedir,
  errno,
  fdopendir,
  lastError,
  opendir,
  readdir,
  scandir,
  strerror,
} from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { execute, runtimeCommand } from "../testing/child.ts";
import { DISK_BACKENDS, unprivileged, withTree } from "../testing/disk.ts";
import { notLinux, test } from "../testing/test.ts";

test("lastError names the path behind errno, until errno is reset", () => {
  assert.equal(opendir("/nowhere", { backend: memoryBackend() }), null);
  assert.equal(lastError().message, "ENOENT: No such file or directory, opendir '/nowhere'");
  errno.value = 0;
  assert.equal(lastError(), undefined);
  assert.deepEqual([strerror(0), strerror("ENOPE")], ["Success", "Unknown error ENOPE"]);
});

test("perror prints as C does", () => {
  const script = `import { opendir, perror } from "${new URL("../../mod.ts", import.meta.url)}";
    opendir(""); perror("100%s"); perror();`;
  return withTree({ "main.mjs": script }, async (root) => {
    const { stderr } = await execute([...runtimeCommand(), `${root}/main.mjs`]);
    assert.equal(stderr, "100%s: No such file or directory\nNo such file or directory\n");
  });
});

test("a spread saves every field of an entry", () => {
  const dir = opendir("/", { backend: memoryBackend({ é: "" }) });
  readdir(dir);
  readdir(dir);
  const saved = { ...readdir(dir) };
  closedir(dir);
  assert.deepEqual(saved, {
    d_name: "é",
    d_type: "file",
    d_fileno: 2n,
    d_ino: 2n,
    d_fileno_gen_id: 0,
    d_namelen: 2,
    d_reclen: 24,
  });
});

test("a close that fails sets errno, and still frees the stream", () => {
  const backend = memoryBackend();
  backend.fail({ call: "closedir", code: "EJRNDAMAGE" });
  const dir = opendir("/", { backend });
  assert.deepEqual([closedir(dir), errno.value, backend.openCount], [-1, "EJRNDAMAGE", 0]);
  assert.deepEqual([closedir(dir), errno.value], [-1, "EBADF"]);
});

test("scandir closes after a failed read and after a filter that throws", () => {
  const backend = memoryBackend({ a: "", b: "" });
  const list = { value: null };
  assert.throws(() => scandir("/", list, () => assert.fail("mine"), null, { backend }), /mine/);
  backend.fail({ call: "readdir", code: "EIO", after: 1 });
  assert.equal(scandir("/", list, null, null, { backend }), -1);
  assert.deepEqual([errno.value, list.value, backend.openCount], ["EIO", null, 0]);
});

for (const backend of DISK_BACKENDS) {
  test(
    `fdopendir refuses a file, and leaves its descriptor open (${backend.name})`,
    () =>
      withTree({ file: "" }, (root) => {
        const fd = fs.openSync(`${root}/file`, "r");
        assert.deepEqual([fdopendir(fd, { backend }), errno.value], [null, "ENOTDIR"]);
        fs.closeSync(fd);
        assert.deepEqual([fdopendir(-100, { backend }), errno.value], [null, "EBADF"]);
      }),
    notLinux("/proc"),
  );
}

for (const backend of DISK_BACKENDS) {
  test(`dot-dot has its inode in a directory that may only be read (${backend.name})`, () =>
    withTree({ dir: { ".": { mode: 0o444 } } }, (root) =>
      unprivileged(() => {
        const dir = opendir(`${root}/dir`, { backend });
        const found = [readdir(dir).d_fileno, readdir(dir).d_fileno];
        closedir(dir);
        assert.deepEqual(found, [`${root}/dir`, root].map((it) => backend.statSync(it, true).ino));
        return Promise.resolve();
      })));
}
