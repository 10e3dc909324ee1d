// What a watcher takes from the system, each in a process of its own.

import assert from "node:assert/strict";
import { inChild, unavailable } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { noOddFs, withOddTree } from "../testing/oddfs.ts";
import { notLinux, test } from "../testing/test.ts";
import { runtime } from "../backends/host/runtime.ts";

const noProc = notLinux("/proc");
const noNamespace = noProc || unavailable(["unshare", "--user", "--map-root-user", "true"]);

/** Runs a command in a namespace that has a limit of its own. */
const limited = (name, limit) => [
  ...["unshare", "--user", "--map-root-user", "sh", "-c"],
  `echo ${limit} > /proc/sys/user/max_inotify_${name} && exec "$@"`,
  "sh",
];

test(
  "there is one watch for each directory that could hold a match, and none after the end",
  () =>
    withTree(
      { ".gitignore": "out", src: many(3, { d: {} }), out: { d: {} }, ".hidden": {} },
      async (cwd) => {
        const counts = await inChild(async ({ watching, census, inotifyWatches }, cwd) => {
          const { watch } = await watching();
          const options = { cwd, gitignore: true };
          const counts = [];
          const use = async (end) => {
            const controller = new AbortController();
            const watcher = watch("**/*.ts", { ...options, signal: controller.signal });
            await watcher.next();
            const during = inotifyWatches();
            await end(watcher, controller);
            const { open, descriptors } = await census(cwd, 1);
            counts.push({ during, after: inotifyWatches(), open, descriptors });
          };
          await use((watcher) => watcher.return());
          await use((watcher) => watcher[Symbol.asyncDispose]());
          await use((_, controller) => controller.abort());
          await use((watcher) => Promise.all([watcher.next(), watcher.return()]));
          await use((watcher, controller) => {
            setTimeout(() => controller.abort(), 20);
            return watcher.next().catch(() => {});
          });
          return counts;
        }, cwd);
        // The child has ended by itself, so nothing has kept it alive.
        for (const { descriptors, ...rest } of counts) {
          assert.deepEqual(rest, { during: 8, after: 0, open: 0 });
          assert.ok(descriptors <= counts[0].descriptors);
        }
      },
    ),
  noProc,
);

test(
  "a watcher that waits keeps the process alive",
  () =>
    withTree({}, async (cwd) => {
      const kinds = await inChild(async ({ watching, builtin }, cwd) => {
        const { watch } = await watching();
        const kinds = [];
        for (const poll of [false, true]) {
          const watcher = watch("*", { cwd, poll });
          await watcher.next();
          const script = `sleep 0.3; : > ${poll}`;
          builtin("node:child_process").spawn("sh", ["-c", script], { cwd, stdio: "ignore" })
            .unref();
          kinds.push((await watcher.next()).value.map(({ entry }) => entry.name).at(-1));
          await watcher.return();
        }
        return kinds;
      }, cwd);
      assert.deepEqual(kinds, ["false", "true"]);
    }),
  noProc,
);

test(
  "after an overflow while the process was stopped, nothing is missed and no watch is dead",
  () =>
    withTree({ busy: {}, quiet: { old: "" }, again: {} }, async (cwd) => {
      const paths = await inChild(async ({ mirrors, builtin, fs }, cwd) => {
        const { Mirror, withMirror } = await mirrors();
        const length = Number(fs.readFileSync("/proc/sys/fs/inotify/max_queued_events", "utf8"));
        const mirror = new Mirror("{quiet,again,busy}/*.ts", { cwd, interval: Infinity });
        await withMirror(mirror, async () => {
          // Only events that differ from the one before them are queued.
          const script = `kill -STOP ${process.pid}
            for i in $(seq ${length}); do : > busy/a; : > busy/b; done
            : > quiet/new.ts; rmdir again; mkdir again
            kill -CONT ${process.pid}`;
          builtin("node:child_process").execFileSync("sh", ["-c", script], { cwd });
          await mirror.converges();
          await mirror.after(() => fs.writeFileSync(`${cwd}/again/late.ts`, ""));
        });
        return [...mirror.entries.keys()];
      }, cwd);
      assert.deepEqual(paths, ["quiet/new.ts", "again/late.ts"]);
    }),
  noProc,
);

async function writeEverywhere({ mirrors, fs }, { cwd, interval }) {
  const { Mirror, withMirror } = await mirrors();
  const warnings = [];
  process.emitWarning = (message) => warnings.push(message);
  const mirror = new Mirror("**/*.ts", { cwd, interval });
  await withMirror(mirror, async () => {
    for (const text of ["1", "22"]) {
      for (const name of fs.readdirSync(cwd)) fs.writeFileSync(`${cwd}/${name}/a.ts`, text);
      await mirror.converges();
    }
  });
  return { count: mirror.entries.size, errors: mirror.errors.length, warnings };
}

for (const [name, limit] of [["watches", 5], ["instances", 0]]) {
  test(
    `with too few ${name} it warns once, names the setting, and polls the rest`,
    () =>
      withTree(many(20, {}), async (cwd) => {
        const input = { cwd, interval: 1e9 };
        const { warnings, ...rest } = await inChild(writeEverywhere, input, {
          under: limited(name, limit),
        });
        assert.deepEqual([rest, warnings.length], [{ count: 20, errors: 0 }, 1]);
        assert.match(warnings[0], new RegExp(`fs.inotify.max_user_${name}`));
      }),
    noNamespace,
  );
}

test(
  "Deno without FFI polls, and asks for no more than to read",
  () =>
    withTree(many(3, {}), async (cwd) => {
      const flags = ["--allow-read", `--allow-write=${cwd}`, "--allow-env", "--allow-sys"];
      const outcome = await inChild(writeEverywhere, { cwd }, { flags });
      assert.deepEqual(outcome, { count: 3, errors: 0, warnings: [] });
    }),
  runtime() !== "deno" && "it needs Deno",
);

test(
  "a FUSE mount is polled",
  () =>
    withOddTree({ d: { a: "" } }, async (mount, source) => {
      const outcome = await inChild(async ({ mirrors, fs, inotifyWatches }, { mount, source }) => {
        const { Mirror, withMirror } = await mirrors();
        const mirror = new Mirror("**", { cwd: `${mount}/plain`, compareBy: "mtime" });
        let watches;
        await withMirror(mirror, async () => {
          watches = inotifyWatches();
          await mirror.after(() => fs.writeFileSync(`${source}/d/b`, ""));
        });
        return [watches, mirror.entries.has("d/b")];
      }, { mount, source });
      assert.deepEqual(outcome, [0, true]);
    }),
  await noOddFs(),
);
