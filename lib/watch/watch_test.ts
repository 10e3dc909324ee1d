// What a watcher reports on a real disk. On Linux there are no rescans, so the hints must do it all.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { symlink } from "../backends/mod.ts";
import { DISK_BACKENDS, many, plant, unprivileged, withTree } from "../testing/disk.ts";
import { EMPTY_REPOSITORY, git, noGit, untracked } from "../testing/git.ts";
import { Mirror, pause, withMirror } from "../testing/mirror.ts";
import { notLinux, test, until } from "../testing/test.ts";
import { watch } from "./mod.ts";

const interval = process.platform === "linux" ? Infinity : 150;
const onWindows = (reason) => process.platform === "win32" && reason;
const remove = (path) => fs.rmSync(path, { recursive: true });

/** `options.cwd` is below the tree. No test meets a failure, unless it takes that off the list. */
function watching(tree, patterns, options, body) {
  return withTree(tree, (root) => {
    const cwd = options.cwd ? `${root}/${options.cwd}` : root;
    return withMirror(new Mirror(patterns, { interval, ...options, cwd }), async (mirror) => {
      await body(mirror, root);
      assert.deepEqual(mirror.errors.map(String), []);
    });
  });
}

/** A file that is read too soon after its last write is reported once more. */
function assertChanges(changes, expected) {
  const isRepeat = (it, index) =>
    it.startsWith("change ") &&
    changes.slice(0, index).some((earlier) => [it, it.replace("change", "add")].includes(earlier));
  assert.deepEqual(changes.filter((it, index) => !isRepeat(it, index)).sort(), expected.toSorted());
}

for (const backend of DISK_BACKENDS) {
  test(`each kind of change is reported (${backend.name})`, () =>
    watching({ a: "", d: { b: "" } }, "**", { backend }, async (mirror, root) => {
      assert.deepEqual(mirror.batches.map((it) => it.toSorted()), [["add a", "add d", "add d/b"]]);
      const steps = [
        [() => plant(root, { "d/c": "1" }), ["add d/c"]],
        [() => fs.appendFileSync(`${root}/d/c`, "2"), ["change d/c"]],
        [() => fs.renameSync(`${root}/a`, `${root}/d/a`), ["remove a", "add d/a"]],
        [() => fs.utimesSync(`${root}/d`, 1, 1), []],
        [() => fs.rmSync(`${root}/d/a`), ["remove d/a"]],
      ];
      for (const [change, expected] of steps) assertChanges(await mirror.after(change), expected);
      const changes = await mirror.after(() => {
        remove(`${root}/d`);
        plant(root, { d: "now a file" });
      });
      assert.deepEqual(changes.slice(0, 4), ["remove d/c", "remove d/b", "remove d", "add d"]);
    }));
}

test("the first batch comes even if it is empty, and a missing cwd throws", () =>
  withTree({ file: "" }, async (root) => {
    const watcher = watch("*.ts", { cwd: root });
    assert.deepEqual(await watcher.next(), { value: [], done: false });
    await watcher.return();
    for (const patterns of ["**", "../*", "/*"]) {
      const next = (cwd) => watch(patterns, { cwd, onError() {} }).next();
      await assert.rejects(next(`${root}/none`), { code: "ENOENT", relativePath: "." });
      await assert.rejects(next(`${root}/file`), { code: "ENOTDIR" });
    }
  }));

test("a write of the same size, just after a reading, is not missed", () =>
  watching({}, "*", {}, async (mirror, root) => {
    for (let round = 0; round < 10; round++) {
      fs.writeFileSync(`${root}/a`, "1");
      await pause(5 * round);
      const last = new Date();
      fs.writeFileSync(`${root}/a`, "2");
      await mirror.converges();
      assert.ok(mirror.entries.get("a").stats.mtimeMs >= last - 20);
    }
  }));

test("an atomic save is one change", () =>
  watching({ "a.ts": "old" }, "*.ts", {}, async (mirror, root) => {
    const save = () => {
      fs.writeFileSync(`${root}/a.ts.tmp`, "new");
      fs.renameSync(`${root}/a.ts.tmp`, `${root}/a.ts`);
    };
    assertChanges(await mirror.after(save), ["change a.ts"]);
  }));

test("directories that are made, moved and made again stay watched", () =>
  watching(
    { in: { x: { x: {} } }, out: { p: { q: { r: "" } } } },
    "**",
    { cwd: "in" },
    async (mirror, root) => {
      const changes = [
        () => plant(`${root}/in`, { "a/b/c/d": "1", "a/b/e": "2" }),
        () => fs.renameSync(`${root}/out/p`, `${root}/in/a/p`),
        () => fs.renameSync(`${root}/in/a`, `${root}/in/z`),
        () => fs.renameSync(`${root}/in/z/b`, `${root}/out/b`),
        () => {
          remove(`${root}/in/x`);
          plant(`${root}/in`, { x: { x: {} } });
        },
        () => {
          remove(`${root}/in/x/x`);
          fs.mkdirSync(`${root}/in/x/x`);
        },
        () => {
          fs.renameSync(`${root}/in/x`, `${root}/in/swap`);
          fs.renameSync(`${root}/in/z`, `${root}/in/x`);
          fs.renameSync(`${root}/in/swap`, `${root}/in/z`);
        },
      ];
      for (const [round, change] of changes.entries()) {
        await mirror.after(change);
        const directories = [...mirror.entries.values()].filter((it) => it.isDirectory);
        for (const { path } of directories) fs.writeFileSync(`${path}/mark`, "x".repeat(round));
        await mirror.converges();
      }
    },
  ));

test(
  "a root that goes, comes back or is replaced is followed",
  () =>
    watching({ top: { root: { d: { a: "" } } } }, "**", { cwd: "top/root" }, async (mirror, at) => {
      const root = `${at}/top/root`;
      assertChanges(await mirror.after(() => remove(root)), ["remove d/a", "remove d"]);
      const changes = [
        () => plant(at, { "top/root/d/b": "" }),
        () => {
          remove(root);
          plant(at, { "top/root/d/c": "" });
        },
        () => {
          fs.renameSync(`${at}/top`, `${at}/old`);
          plant(at, { "top/root/d/e": "" });
        },
      ];
      for (const change of changes) {
        await mirror.after(change);
        assertChanges(await mirror.after(() => plant(root, { "d/mark": "" })), ["add d/mark"]);
      }
    }),
  onWindows("a watch keeps the directories above it in place"),
);

test("bases may be missing or replaced, and patterns may leave cwd", () =>
  withTree({ app: { "a.ts": "" }, lib: { "b.ts": "" } }, (root) => {
    const top = root.replaceAll("\\", "/");
    const patterns = ["src/deep/**/*.ts", "*.json", "../lib/*.ts", `${top}/far/**`];
    return withMirror(new Mirror(patterns, { cwd: `${root}/app`, interval }), async (mirror) => {
      const changes = [
        () => plant(root, { "app/src/deep/x/c.ts": "", "app/d.json": "" }),
        () => plant(root, { "far/e": "", "lib/f.ts": "" }),
        () => ["far", "lib", "app/src"].forEach((it) => remove(`${root}/${it}`)),
        () => plant(root, { "far/g/h": "", "lib/i.ts": "", "app/src/deep/j.ts": "" }),
        () => plant(root, { "far/g/h": "1", "lib/i.ts": "1", "app/src/deep/j.ts": "1" }),
      ];
      for (const change of changes) assert.notDeepEqual(await mirror.after(change), []);
      assert.deepEqual(mirror.errors, []);
    });
  }));

test("a file that two patterns come to is reported once, as the glob spells it", () =>
  watching({ app: { a: "" } }, ["a*", "../app/*"], { cwd: "app" }, async (mirror, root) => {
    const changes = await mirror.after(() => plant(root, { "app/ab": "", "app/b": "" }));
    assertChanges(changes, ["add ab", "add ../app/b"]);
  }));

test("edits to every rule file are followed", () => {
  const app = { ".gitignore": "", src: { "a.1": "", "a.2": "", "a.3": "", "a.4": "", "a.5": "" } };
  const options = { cwd: "app", gitignore: true, ignoreFiles: [".ignore", "../own"] };
  return watching(
    { ".git": { ...EMPTY_REPOSITORY, info: {} }, app },
    "**",
    options,
    async (mirror, root) => {
      const files = [".gitignore", ".git/info/exclude", "own", "app/.gitignore", "app/src/.ignore"];
      for (const [index, file] of files.entries()) {
        const path = `src/a.${index + 1}`;
        const write = (rules) => mirror.after(() => fs.writeFileSync(`${root}/${file}`, rules));
        assertChanges(await write(`*.${index + 1}`), [`remove ${path}`]);
        assertChanges(await write("*.0"), [`add ${path}`]);
        await write("src");
        await mirror.after(() => fs.rmSync(`${root}/${file}`));
        assert.equal(mirror.entries.size, 6);
      }
    },
  );
});

test(
  "after quick checkouts, the files are those that git has",
  () =>
    withTree({ ".gitignore": "*.o\n", a: many(5, many(5)), "x.o": "" }, async (root) => {
      git(root, "init", "-q", "-b", "one");
      git(root, "add", ".");
      git(root, "commit", "-qm", "one");
      git(root, "checkout", "-qb", "two");
      remove(`${root}/a`);
      plant(root, { ".gitignore": "*.p\n", a: "", b: many(5, many(5, "2")), "y.p": "" });
      git(root, "add", ".gitignore", "a", "b");
      git(root, "commit", "-qm", "two");
      const options = { cwd: root, interval, gitignore: true, dot: true, types: ["file"] };
      await withMirror(new Mirror("**", options), async (mirror) => {
        for (const last of ["one", "two", "one"]) {
          for (const branch of ["one", "two", "one", "two", last]) {
            git(root, "checkout", "-q", branch);
            await pause(3);
          }
          await mirror.converges();
          const expected = untracked(root, { GIT_INDEX_FILE: `${root}/.git/no-index` });
          assert.deepEqual([...mirror.entries.keys()].sort(), expected);
        }
        assert.deepEqual(mirror.errors, []);
      });
    }),
  noGit,
);

for (const followSymlinks of [false, true]) {
  test(`a directory may be swapped for a link (followSymlinks: ${followSymlinks})`, () =>
    watching(
      { in: { d: { a: "" }, file: symlink("../out/b") }, out: { b: "" }, next: { c: "" } },
      "**",
      { cwd: "in", followSymlinks },
      async (mirror, root) => {
        const changes = [
          () => {
            remove(`${root}/in/d`);
            fs.symlinkSync("../hop", `${root}/in/d`);
          },
          () => fs.symlinkSync("out", `${root}/hop`),
          () => plant(root, { "out/b": "longer", "out/e/f": "" }),
          () => {
            fs.unlinkSync(`${root}/hop`);
            fs.symlinkSync("next", `${root}/hop`);
          },
          () => plant(root, { "next/g": "" }),
          () => {
            fs.unlinkSync(`${root}/in/d`);
            plant(root, { "in/d/h": "" });
          },
          () => plant(root, { "in/d/i": "" }),
        ];
        for (const change of changes) await mirror.after(change);
        assert.equal(mirror.batches.flat().includes("add d/g"), followSymlinks);
      },
    ));
}

test("a link that makes a loop is told of once, and the rest is watched", () =>
  watching({ d: { up: symlink("..") } }, "**", { followSymlinks: true }, async (mirror, root) => {
    for (const name of ["d/a", "d/b"]) {
      assertChanges(await mirror.after(() => plant(root, { [name]: "" })), [`add ${name}`]);
    }
    assert.deepEqual(mirror.errors.splice(0).map((it) => [it.code, it.relativePath]), [[
      "ELOOP",
      "d/up",
    ]]);
  }));

test(
  "names that are not UTF-8, and a FIFO, stop nothing",
  () =>
    watching({ "d\udcff": {} }, "**", {}, async (mirror, root) => {
      const odd = () => plant(root, { "a\udcfe": "" });
      assertChanges(await mirror.after(odd), ["add a\udcfe"]);
      const inOdd = () => execFileSync("sh", ["-c", "cd d* && : > b"], { cwd: root });
      assertChanges(await mirror.after(inOdd), ["add d\udcff/b"]);
      assertChanges(await mirror.after(() => execFileSync("mkfifo", [`${root}/p`])), ["add p"]);
      assertChanges(await mirror.after(() => plant(root, { c: "" })), ["add c"]);
    }),
  notLinux("a name that is not UTF-8"),
);

test(
  "a directory whose path is too long for the system is polled",
  () =>
    withTree({}, async (root) => {
      const name = "n".repeat(200);
      const descend = `for i in $(seq 25); do mkdir -p ${name} && cd ${name}; done`;
      const write = (file) =>
        execFileSync("bash", ["-c", `${descend}; : > ${file}`], { cwd: root });
      write("a");
      const options = { cwd: root, interval, backend: DISK_BACKENDS[0], types: ["file"] };
      await withMirror(new Mirror("**", options), async (mirror) => {
        assert.equal((await mirror.after(() => write("b"))).length > 0, true);
        assert.deepEqual([mirror.entries.size, mirror.errors], [2, []]);
      });
    }),
  notLinux("the native backend"),
);

test(
  "a rescan finds a write through a hard link from outside",
  () =>
    watching({ in: { a: "" } }, "*", { cwd: "in", interval: 100 }, async (mirror, root) => {
      await mirror.after(() => fs.linkSync(`${root}/in/a`, `${root}/outside`));
      assertChanges(await mirror.after(() => fs.writeFileSync(`${root}/outside`, "1")), [
        "change a",
      ]);
    }),
  notLinux("a hard link"),
);

test("poll finds changes by rescans alone", () =>
  watching({ d: {} }, "**", { poll: true, interval: 30 }, async (mirror, root) => {
    assertChanges(await mirror.after(() => plant(root, { "d/a": "" })), ["add d/a"]);
  }));

test("a slow consumer gets one batch for all that has happened", () =>
  withTree({ old: "" }, async (root) => {
    const watcher = watch("*", { cwd: root, interval });
    await watcher.next();
    for (let round = 0; round < 50; round++) {
      plant(root, { kept: "x".repeat(round), [`brief-${round}`]: "", old: "1" });
      await pause(2);
      fs.rmSync(`${root}/brief-${round}`);
    }
    await pause(200);
    const { value } = await watcher.next();
    await watcher.return();
    const told = value.map((
      { kind, relativePath, entry },
    ) => [kind, relativePath, entry.stats.size]);
    assert.deepEqual(told.sort(), [["add", "kept", 49], ["change", "old", 1]]);
  }));

test("depths, types, filter and prune hold as in a glob", () => {
  const options = {
    minDepth: 2,
    maxDepth: 3,
    types: ["file"],
    prune: ({ name }) => name === "pruned",
    filter: ({ stats }) => Promise.resolve(stats.size > 0),
  };
  return watching({ a: { b: {} } }, "**", options, async (mirror, root) => {
    const files = { top: "1", "a/empty": "", "a/b/in": "1", "a/b/c/deep": "1", "a/pruned/x": "1" };
    assertChanges(await mirror.after(() => plant(root, files)), ["add a/b/in"]);
    const swap = () =>
      [["a/empty", "1"], ["a/b/in", ""]].map(([path, text]) =>
        fs.writeFileSync(`${root}/${path}`, text)
      );
    assertChanges(await mirror.after(swap), ["add a/empty", "remove a/b/in"]);
  });
});

test(
  "a directory that cannot be read keeps what was known of it, and is reported once",
  () =>
    withTree({ ".": { mode: 0o777 } }, (top) => {
      fs.chmodSync(top, 0o777);
      return unprivileged(async () => {
        const root = `${top}/own`;
        plant(top, { own: { shut: { a: "", d: { b: "" } } } });
        await withMirror(new Mirror("**", { cwd: root, interval: 50 }), async (mirror) => {
          fs.chmodSync(`${root}/shut`, 0);
          await until("it is reported", () => mirror.errors.length > 0);
          await pause(300);
          assert.deepEqual([mirror.entries.size, mirror.batches.length], [4, 1]);
          const errors = mirror.errors.map(({ code, relativePath }) => [code, relativePath]);
          assert.deepEqual(errors, [["EACCES", "shut"]]);
          await assert.rejects(watch("**", { cwd: root }).next(), { code: "EACCES" });
          const reopen = () => {
            fs.chmodSync(`${root}/shut`, 0o755);
            fs.rmSync(`${root}/shut/d/b`);
          };
          assertChanges(await mirror.after(reopen), ["remove shut/d/b"]);
        });
      });
    }),
  notLinux("a change of user"),
);

test("return and an abort end a wait at once", () =>
  withTree({}, async (cwd) => {
    const watcher = watch("*", { cwd });
    await watcher.next();
    const waiting = watcher.next();
    await pause(30);
    assert.deepEqual((await Promise.all([watcher.return(), waiting])).map((it) => it.done), [
      true,
      true,
    ]);
    assert.equal((await watcher.next()).done, true);

    const controller = new AbortController();
    const aborted = watch("*", { cwd, signal: controller.signal });
    await aborted.next();
    setTimeout(() => controller.abort("enough"), 30);
    await assert.rejects(aborted.next(), (reason) => reason === "enough");
    const late = watch("*", { cwd, signal: controller.signal });
    await assert.rejects(late.next(), (reason) => reason === "enough");
  }));

test("a wrong option throws at once, and is named", () => {
  const wrong = [
    ...[{ sort: true }, { postOrder: true }, { breadthFirst: true }, { startAfter: "a" }],
    ...[{ interval: 0 }, { interval: NaN }, { interval: "1" }, { poll: 1 }, { compareBy: "size" }],
    ...[{ onError: 1 }, { filter: 1 }, { dot: 1 }, { signal: 1 }, { maxDepth: -1 }],
  ];
  for (const options of wrong) {
    assert.throws(() => watch("*", options), new RegExp(Object.keys(options)[0]));
  }
  assert.throws(() => watch(1), TypeError);
});

test("a cwd that is a link and is not followed may become a directory", () => {
  const options = { cwd: "link", followRoot: false };
  return watching(
    { real: { a: "" }, link: symlink("real") },
    "*",
    options,
    async (mirror, root) => {
      const swap = () => {
        fs.unlinkSync(`${root}/link`);
        fs.renameSync(`${root}/real`, `${root}/link`);
      };
      assertChanges(await mirror.after(swap), ["add a"]);
    },
  );
});

test(
  "a directory that may no longer be searched is reported once, however often it is tried",
  () =>
    withTree({}, (top) => {
      fs.chmodSync(top, 0o777);
      return unprivileged(async () => {
        plant(top, { d: { e: { f: "" } } });
        await withMirror(new Mirror("d/*/f", { cwd: top, interval: Infinity }), async (mirror) => {
          fs.chmodSync(`${top}/d`, 0o444);
          await until("it is reported", () => mirror.errors.length > 0);
          await pause(2500);
          assert.deepEqual(mirror.errors.map(({ relativePath }) => relativePath), ["d/e/f"]);
          assert.equal(mirror.entries.size, 1);
        });
      });
    }),
  notLinux("a change of user"),
);

test(
  "a root that is replaced again and again is no failure",
  () =>
    watching({ root: many(20, many(3)) }, "**", { cwd: "root" }, async (mirror, top) => {
      for (let round = 0; round < 30; round++) {
        plant(top, { next: many(20, many(3, `${round}`)) });
        await pause(round);
        fs.renameSync(`${top}/root`, `${top}/old-${round}`);
        fs.renameSync(`${top}/next`, `${top}/root`);
      }
      await mirror.converges();
    }),
  onWindows("a watch keeps the directories above it in place"),
);
