// Links that the walk follows: loops, long rows of them, and ancestors that cannot be compared.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { inChild, unavailable } from "../testing/child.ts";
import { DISK_BACKENDS, withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { notLinux, test } from "../testing/test.ts";
import { all, pathsBelow, testBothModes, testOnDisk } from "../testing/modes.ts";

const row = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => make(i)));

testBothModes(
  "a link is reported if an ancestor that it may lead to has no stats",
  async ({ walk }) => {
    const backend = memoryBackend({ a: { b: { up: symlink("..") }, f: "" } });
    backend.fail({ call: "stat", path: "/a", code: "EIO", after: 1 });
    const options = { backend, followSymlinks: true, sort: true };
    const errors = [];
    const onError = ({ code, path }) => errors.push(`${code} ${path}`);
    const paths = await pathsBelow("/", walk("/", { ...options, onError }));
    assert.deepEqual([paths, errors], [["", "a", "a/b", "a/b/up", "a/f"], ["EIO /a/b/up"]]);
  },
);

testOnDisk(
  "45 linked directories in a row are whole, or an error",
  ({ walk, backend }) =>
    withTree(row(46, (i) => [`d${i}`, { f: "", next: symlink(`../d${i + 1}`) }]), async (root) => {
      const files = all(walk(`${root}/d0`, { backend, followSymlinks: true, types: ["file"] }));
      if (backend.capabilities.relativeOpen) assert.equal((await files).length, 46);
      else await assert.rejects(files, { code: "ELOOP" });
    }),
);

testOnDisk("a link to 70 more is an error, and one that loops is not", ({ walk, backend }) => {
  const links = row(70, (i) => [`l${i}`, symlink(`l${i + 1}`)]);
  const loops = { self: symlink("self"), a: symlink("b/x"), b: symlink("../loops/a") };
  return withTree(
    { ...links, l70: { f: "" }, far: { l: symlink("../l0") }, loops },
    async (root) => {
      const options = { backend, followSymlinks: true };
      await assert.rejects(all(walk(`${root}/far`, options)), { code: "ELOOP" });
      assert.equal((await all(walk(`${root}/loops`, options))).length, 4);
    },
  );
});

const linkedPackages = (own, other) => ({
  [`.store/${own}/node_modules/${own}`]: { "i.js": "" },
  [`.store/${own}/node_modules/${own}/node_modules`]: {
    [own]: symlink(".."),
    [other]: symlink(`../../../../${other}/node_modules/${other}`),
  },
  [own]: symlink(`.store/${own}/node_modules/${own}`),
});

testOnDisk("a wildcard goes through a link that loops, as in bash", ({ mode, backend }) => {
  const node_modules = { ...linkedPackages("a", "b"), ...linkedPackages("b", "a") };
  return withTree({ node_modules }, async (cwd) => {
    for (const pattern of ["node_modules/b/node_modules/*/i.js", "*/*/*/*/*/?/*.js"]) {
      const script = `printf '%s\\n' ${pattern}`;
      const wanted = String(execFileSync("bash", ["-c", script], { cwd })).trimEnd().split("\n");
      assert.ok(wanted.length >= 2);
      const options = { backend, cwd, followSymlinks: true, onError: assert.fail };
      assert.deepEqual(await matches(mode, pattern, options), wanted.sort());
    }
  });
}, unavailable(["bash", "--version"]));

for (const { name: backend } of DISK_BACKENDS) {
  test(
    `a loop by a bind mount is entered once, and ends (${backend})`,
    () =>
      withTree({ a: { f: "", b: {} } }, async (root) => {
        const script = 'mount --bind "$0/a" "$0/a/b" && exec "$@"';
        const under = ["unshare", "--mount", "sh", "-c", script, root];
        const list = ({ walkSync, backend }, { root }) =>
          walkSync(root, { backend, followSymlinks: true, sort: true }).toPaths("relative");
        const paths = await inChild(list, { root, backend }, { under });
        assert.deepEqual(paths, [".", "a", "a/b", "a/b/b", "a/b/f", "a/f"]);
      }),
    notLinux("a bind mount") || unavailable(["unshare", "--mount", "true"]),
  );
}
