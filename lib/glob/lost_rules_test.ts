// Rules that are not where they should be never go unheeded in silence.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { memoryBackend } from "../backends/mod.ts";
import { many, plant, withTree } from "../testing/disk.ts";
import { EMPTY_REPOSITORY } from "../testing/git.ts";
import { matches } from "../testing/globs.ts";
import { test } from "../testing/test.ts";
import { testBothModes, testOnDisk } from "../testing/modes.ts";
import { glob, globSync } from "./mod.ts";

const HIDING = { ".gitignore": "secret", secret: "", open: "" };

testOnDisk(
  "what a rule hides stays hidden when its directory is moved",
  async ({ mode, backend }) => {
    const replacements = [undefined, { b: {}, c: {} }, { b: { ".gitignore": "other" } }];
    for (const replacement of replacements) {
      for (const sort of [false, true]) {
        await withTree({ p: { a: HIDING, b: HIDING, c: HIDING } }, async (cwd) => {
          const found = [];
          const options = { backend, cwd, sort, gitignore: true };
          for await (const entry of (mode === "sync" ? globSync : glob)("**", options)) {
            found.push(entry.relativePath);
            if (entry.relativePath !== "p/a") continue;
            fs.renameSync(`${cwd}/p`, `${cwd}/q`);
            if (replacement) plant(cwd, { p: replacement });
          }
          assert.ok(found.includes("p/c"));
          assert.deepEqual(found.filter((path) => path.endsWith("secret")), []);
        });
      }
    }
  },
);

test("a rule file that goes between the listing and its read loses no other entry", async () => {
  for (const isMoved of [false, true]) {
    const memory = memoryBackend({ p: HIDING });
    const statSync = (path, follow) => {
      if (path.endsWith("p/.gitignore") && !statSync.isDone) {
        statSync.isDone = true;
        if (isMoved) memory.rename("/p", "/q");
        else memory.remove("/p/.gitignore");
      }
      return memory.statSync(path, follow);
    };
    const found = await matches("sync", "p/*", {
      backend: { ...memory, statSync },
      gitignore: true,
    });
    assert.deepEqual(found, isMoved ? [] : ["p/open", "p/secret"]);
  }
});

testOnDisk(
  "a path in ignoreFiles that is a directory or a pipe is an error",
  ({ mode, backend }) =>
    withTree({ rules: {}, a: "" }, async (cwd) => {
      const using = (ignoreFiles) => matches(mode, "a", { backend, cwd, ignoreFiles });
      await assert.rejects(using("./rules"), { code: "EISDIR", path: /rules$/ });
      if (process.platform === "win32") return;
      execFileSync("mkfifo", [`${cwd}/pipe`]);
      await assert.rejects(using("./pipe"), { code: "EINVAL", message: /pipe': it is a fifo/ });
      assert.deepEqual(await using("/dev/null"), ["a"]);
    }),
);

testBothModes(
  "a worktree whose repository is not there keeps the rules at its top",
  async ({ mode }) => {
    const worktree = (gitdir) => ({
      ".git": `gitdir: ${gitdir}\n`,
      ".gitignore": "node_modules",
      "packages/app": { "a.js": "", node_modules: { "b.js": "" } },
    });
    const backend = memoryBackend({
      ".git": {
        ...EMPTY_REPOSITORY,
        "worktrees/half": { HEAD: "ref: refs/heads/x", commondir: "/no" },
      },
      ".gitignore": "a.js",
      gone: worktree("/host/.git/worktrees/gone"),
      half: worktree("/.git/worktrees/half"),
    });
    for (const top of ["/gone", "/half"]) {
      const errors = [];
      const onError = ({ code, path }) => errors.push(`${code} ${path}`);
      const options = { backend, cwd: `${top}/packages/app`, gitignore: true, onError };
      assert.deepEqual(await matches(mode, "**", options), ["a.js"]);
      assert.deepEqual(errors, [`ENOENT ${top}/packages/app/../../.git`]);
    }
  },
);

testBothModes(
  "a configuration that includes itself is refused, and names the limit",
  async ({ mode }) => {
    const config = `[include]\n${"path = config\n".repeat(3)}`;
    const backend = memoryBackend({ ".git": { ...EMPTY_REPOSITORY, config }, a: "" });
    const errors = [];
    const options = {
      backend,
      gitignore: { global: true },
      onError: (it) => errors.push(it.message),
    };
    assert.deepEqual(await matches(mode, "*", options), ["a"]);
    assert.match(errors.join("\n"), /^EINVAL.*config': its includes lie more than 10 deep$/);
  },
);

testBothModes(
  "rules are read with one descriptor, on a backend that holds its directories",
  async ({ mode }) => {
    const backend = memoryBackend(many(40, { ...HIDING, ...many(300) }), { descriptorLimit: 1 });
    const { readFile: _, readFileSync: __, ...byOpenFile } = backend;
    for (backend.descriptorLimit of [1, 3, 10]) {
      const found = await matches(mode, "**", { backend: byOpenFile, gitignore: true });
      assert.deepEqual([found.length, backend.openCount], [40 * 302, 0]);
    }
  },
);
