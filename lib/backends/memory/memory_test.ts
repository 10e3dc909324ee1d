import assert from "node:assert/strict";
import { errno, listDirSync, opendir } from "../../../mod.ts";
import { test } from "../../testing/test.ts";
import { memoryBackend, symlink } from "../mod.ts";

const names = (backend, path) => [...listDirSync(path, { backend })].map((it) => it.name);

test("keys may have slashes, and relative paths start at the working directory", () => {
  const backend = memoryBackend({ "a/b/c": "text", a: { d: symlink("b") } });
  backend.chdir("/a");
  assert.deepEqual([names(backend, "."), names(backend, "d/../d")], [["b", "d"], ["c"]]);
  assert.equal(backend.statSync("d/c", true).size, 4);
});

test("the owner's, the group's and the others' bits each apply alone", () => {
  const backend = memoryBackend({ dir: { ".": { uid: 1, gid: 2, mode: 0o070 } } });
  const opens = (user) => (backend.user = user, opendir("/dir", { backend }) !== null);
  const users = [{ uid: 1, gid: 2 }, { uid: 3, gid: 3, groups: [2] }, { uid: 3, gid: 3 }, {
    uid: 0,
    gid: 0,
  }];
  assert.deepEqual(users.map(opens), [false, true, false, true]);
});

test("a fault comes after so many calls, so many times, by any path, until withdrawn", () => {
  const backend = memoryBackend({ a: {}, b: {}, link: symlink("a") });
  const codeOf = (path) => opendir(path, { backend }) ? 0 : errno.value;
  backend.fail({ call: "opendir", path: "/a", code: "EJRNDAMAGE", after: 1, times: 2 });
  assert.deepEqual(["/a", "/b", "/link", "a", "/a"].map(codeOf), [
    0,
    0,
    "EJRNDAMAGE",
    "EJRNDAMAGE",
    0,
  ]);
  const withdraw = backend.fail({ call: "opendir", code: "EHOSTDOWN" });
  assert.deepEqual([codeOf("/b"), withdraw(), codeOf("/b")], ["EHOSTDOWN", undefined, 0]);
});

test("a bad tree, change or fault is refused with its path", () => {
  assert.throws(() => memoryBackend({ a: { b: 3 } }), { name: "TypeError", message: /'a\/b'/ });
  const backend = memoryBackend({ a: { b: {} }, f: "" });
  assert.throws(() => backend.add("/f", ""), { code: "EEXIST", path: "/f" });
  assert.throws(() => backend.rename("/a", "/a/b/c"), { code: "EINVAL" });
  assert.throws(() => backend.remove("/no"), { code: "ENOENT", path: "/no" });
  assert.throws(() => backend.fail({ call: "opendir", code: "EWHAT" }), /EWHAT/);
});
