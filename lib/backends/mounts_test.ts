// Other file systems, each mounted in a private namespace that ends with its test.

import assert from "node:assert/strict";
import { execute, inChild, runtimeCommand, unavailable } from "../testing/child.ts";
import { DISK_BACKENDS, many, withTree } from "../testing/disk.ts";
import { notLinux, test } from "../testing/test.ts";
import { runtime } from "./host/runtime.ts";
import { symlink } from "./mod.ts";

const MOUNTS = {
  tmpfs: "mount -t tmpfs none mnt && cp -a source/. mnt",
  overlayfs: "mkdir -p upper && mount -t tmpfs none upper && mkdir upper/u upper/w && " +
    "mount -t overlay none -o lowerdir=source,upperdir=upper/u,workdir=upper/w mnt && " +
    "touch mnt/many/entry-0001",
  "ext2 without types": "PATH=$PATH:/sbin:/usr/sbin && truncate -s 16M image && " +
    "mkfs.ext2 -qF -N 8000 -O ^filetype -d source image && mount -o loop image mnt && " +
    "rmdir mnt/lost+found",
};
const SOURCE = {
  many: many(1500),
  é: { "ü.txt": "", link: symlink("..") },
  dangling: symlink("no"),
};

const inside = (
  root,
  mount,
) => ["unshare", "-m", "sh", "-c", `cd "$0" && ${mount} && exec "$@"`, root];

async function describeAll(api, { roots }) {
  const found = [];
  for (const root of roots) {
    for (const walk of [api.walkSync, api.walk]) {
      const lines = [];
      for await (const { path, type } of walk(root, { backend: api.backend, minDepth: 1 })) {
        lines.push(`${path.slice(root.length)} ${type}`);
      }
      found.push(lines.sort());
    }
    const dir = api.Dir.openSync(`${root}/é`, { backend: api.backend });
    found.push([...dir].map(({ name, type }) => `${name} ${type}`).sort());
  }
  return found;
}

function refusalOf(mount) {
  return notLinux("mount namespaces") || withTree(
    { source: { many: {} }, mnt: {} },
    (root) => unavailable([...inside(root, mount), "true"]),
  );
}

for (const [name, mount] of Object.entries(MOUNTS)) {
  const refusal = await refusalOf(mount);
  const withMount = (body) =>
    withTree({ source: SOURCE, mnt: {} }, (root) => body(root, inside(root, mount)));

  for (const backend of DISK_BACKENDS) {
    test(
      `${name} lists as the disk does (${backend.name})`,
      () =>
        withMount(async (root, under) => {
          const roots = [`${root}/source`, `${root}/mnt`];
          const found = await inChild(describeAll, { roots, backend: backend.name }, { under });
          assert.equal(found[0].length, 1505);
          assert.deepEqual(found.slice(3), found.slice(0, 3));
        }),
      refusal,
    );

    test(
      `the stream rows pass on ${name} (${backend.name})`,
      () =>
        withMount(async (root, under) => {
          const worker = new URL("../../conformance/cli/worker.ts", import.meta.url).pathname;
          const rows = ["S1", "S3", "S7", "S15", "S16", "S19", "S20", "S21", "S22"];
          const command = [...under, "env", `TMPDIR=${root}/mnt`, ...runtimeCommand(), worker];
          const { stdout, stderr } = await execute([...command, backend.name, ...rows]);
          const results = stdout.split("\n").filter(Boolean).slice(1).map((line) =>
            JSON.parse(line)
          ).filter((message) => !message.busy);
          assert.equal(results.length, 2 * rows.length, stderr);
          assert.deepEqual(results.filter((it) => it.status !== "passed"), []);
        }),
      refusal,
    );
  }
}

test(
  "sameFileSystem stays out of a real mount",
  () =>
    withTree({ source: { x: "" }, mnt: {} }, async (root) => {
      const paths = await inChild(
        (api, { root }) =>
          [...api.walkSync(root, { sameFileSystem: true, sort: true })].map((it) =>
            it.path.slice(root.length)
          ),
        { root },
        { under: inside(root, MOUNTS.tmpfs) },
      );
      assert.deepEqual(paths, ["", "/mnt", "/source", "/source/x"]);
    }),
  notLinux("mount namespaces") ||
    unavailable(["unshare", "-m", "mount", "-t", "tmpfs", "none", "/tmp"]),
);

test(
  "a merged overlay directory is streamed, though its size says that it is small",
  () =>
    withTree({ source: { many: many(6000) }, mnt: {} }, async (root) => {
      const wholeReads = await inChild(
        async (api, { path }) => {
          let wholeReads = 0;
          const count = (call) => (...args) => {
            wholeReads++;
            return call(...args);
          };
          const { readdir, readdirSync } = api.fs;
          const fs = { ...api.fs, readdir: count(readdir), readdirSync: count(readdirSync) };
          const options = { backend: api.nodeBackend({ fs }) };
          const lengths = [];
          for (const call of [api.listDir, api.listDirSync, api.walk, api.walkSync]) {
            lengths.push((await call(path, options).toArray()).length);
          }
          return [wholeReads, ...lengths];
        },
        { path: `${root}/mnt/many` },
        { under: inside(root, MOUNTS.overlayfs) },
      );
      assert.deepEqual(wholeReads, [0, 6000, 6000, 6001, 6001]);
    }),
  runtime() !== "node" ? "only Node's node:fs can stream" : await refusalOf(MOUNTS.overlayfs),
);
