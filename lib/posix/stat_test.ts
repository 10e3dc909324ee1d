import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as api from "../../mod.ts";
import { symlink } from "../backends/mod.ts";
import { notGnu } from "../testing/child.ts";
import { DISK_BACKENDS, withTree } from "../testing/disk.ts";
import { test } from "../testing/test.ts";

const TESTS = ["REG", "DIR", "LNK", "FIFO", "SOCK", "BLK", "CHR"];

for (const backend of DISK_BACKENDS) {
  test(
    `stat and lstat agree with stat(1), and set errno (${backend.name})`,
    () =>
      withTree({ REG: "123", DIR: {}, LNK: symlink("DIR"), CHR: symlink("/dev/null") }, (root) => {
        execFileSync("mkfifo", [`${root}/FIFO`]);
        const cases = [["lstat", "REG"], ["lstat", "DIR"], ["lstat", "LNK"], ["lstat", "FIFO"]];
        for (
          const [call, name, kind = name] of [...cases, ["stat", "LNK", "DIR"], ["stat", "CHR"]]
        ) {
          const [path, info] = [`${root}/${name}`, {}];
          assert.equal(api[call](path, info, { backend }), 0);
          const { st_dev, st_ino, st_mode, st_nlink, st_uid, st_size, st_blocks, st_mtime } = info;
          const flags = [...call === "stat" ? ["-L"] : [], "-c", "%d %i %f %h %u %s %b %Y"];
          assert.equal(
            [st_dev, st_ino, st_mode.toString(16), st_nlink, st_uid, st_size, st_blocks, st_mtime]
              .join(" "),
            execFileSync("stat", [...flags, path], { encoding: "utf8" }).trim(),
          );
          assert.deepEqual(TESTS.filter((it) => api[`S_IS${it}`](st_mode)), [kind]);
        }
        const failures = ["missing", "REG/below"]
          .map((name) => [api.stat(`${root}/${name}`, {}, { backend }), api.errno.value]);
        assert.deepEqual(failures, [[-1, "ENOENT"], [-1, "ENOTDIR"]]);
      }),
    notGnu("stat"),
  );
}
