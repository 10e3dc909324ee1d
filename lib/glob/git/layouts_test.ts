// The places where git finds its rules. git is the reference.

import assert from "node:assert/strict";
import fs from "node:fs";
import { runtime } from "../../backends/host/runtime.ts";
import { symlink } from "../../backends/mod.ts";
import { inChild } from "../../testing/child.ts";
import { plant, withTree } from "../../testing/disk.ts";
import { EMPTY_REPOSITORY, git, noGit, untracked } from "../../testing/git.ts";
import { matches } from "../../testing/globs.ts";
import { test } from "../../testing/test.ts";
import { testOnDisk } from "../../testing/modes.ts";

const OPTIONS = { gitignore: true, dot: true, types: ["file", "symlink"] };
const FILES = {
  private: "",
  "a.log": "",
  "b.tmp": "",
  sub: { private: "", kept: "", "c.log": "" },
};

testOnDisk(
  "a linked worktree and a separate git directory",
  ({ mode, backend }) =>
    withTree({ main: {} }, async (root) => {
      git(`${root}/main`, "init");
      git(`${root}/main`, "commit", "--allow-empty", "-m", "empty");
      git(`${root}/main`, "worktree", "add", "../linked");
      git(root, "init", "--separate-git-dir=store", "apart");
      plant(root, { linked: FILES, apart: FILES });
      plant(root, { "main/.git/info/exclude": "private", "store/info/exclude": "private" });
      for (
        const cwd of ["linked", "linked/sub", "apart", "apart/sub"].map((it) => `${root}/${it}`)
      ) {
        const found = await matches(mode, "**", { ...OPTIONS, cwd, backend });
        assert.deepEqual(found, untracked(cwd));
        assert.ok(found.length > 0 && !found.includes("private"));
      }
    }),
  noGit,
);

testOnDisk("rules in UTF-16 do not hold, and onError hears why", ({ mode, backend }) => {
  const rules = new Uint8Array([
    0xff,
    0xfe,
    ...[..."*.log\r\n"].flatMap((it) => [it.charCodeAt(0), 0]),
  ]);
  return withTree({ sub: { ".gitignore": rules, "a.log": "" } }, async (cwd) => {
    git(cwd, "init");
    const errors = [];
    for (const onError of [undefined, (error) => errors.push(error)]) {
      assert.deepEqual(
        await matches(mode, "**", { ...OPTIONS, cwd, backend, onError }),
        untracked(cwd),
      );
    }
    assert.deepEqual(errors.map((it) => `${it.code} ${it.path}`), [`EILSEQ ${cwd}/sub/.gitignore`]);
    assert.match(errors[0].message, /UTF-16/);
  });
}, noGit);

const globIn = async (api, { cwd, gitignore }) => {
  const { glob } = await import(new URL("lib/glob/mod.ts", api.url).href);
  return await glob("**", { cwd, gitignore, types: ["file"] }).toArray()
    .then((found) => found.map((it) => it.relativePath).sort(), (error) => error.message);
};

const HOMES = {
  "the default place": { "home/.config/git/ignore": "*.log" },
  "core.excludesFile": {
    "home/.config/git/ignore": "private",
    "home/.gitconfig": '[Core]\n\tExcludesFile = "~/my rules" ; a remark\n',
    "home/my rules": "*.log\n",
  },
  "an include": {
    "home/.config/git/config":
      '[includeIf "gitdir:repo/"]\npath = more\n[includeIf "gitdir:no/"]\npath = no',
    "home/.config/git/more": "[core] excludesfile=~/rules",
    "home/.config/git/no": "[core] excludesfile=~/none",
    "home/rules": "*.log\n*.tmp",
    "repo/.git/info/exclude": "!*.tmp",
  },
};

for (const [name, tree] of Object.entries(HOMES)) {
  test(`global rules from ${name}`, () =>
    withTree({ repo: FILES }, async (root) => {
      const [cwd, HOME] = [`${root}/repo`, `${root}/home`];
      git(cwd, "init");
      plant(root, tree);
      const under = ["env", "-u", "XDG_CONFIG_HOME", "GIT_CONFIG_NOSYSTEM=1", `HOME=${HOME}`];
      const wanted = untracked(cwd, { HOME });
      assert.ok(!wanted.includes("a.log"));
      assert.deepEqual(
        await inChild(globIn, { cwd, gitignore: { global: true } }, { under }),
        wanted,
      );
      assert.deepEqual(await inChild(globIn, { cwd, gitignore: true }, { under }), untracked(cwd));
    }), noGit);
}

const INCLUDED = { "store/more": "[core] excludesfile=~/rules", "store/rules": "*.log" };
const including = (directory) => `[includeIf "gitdir:${directory}"]\npath = ~/more`;

/** In each, the repository is store/work/repo. */
const ENVIRONMENTS = {
  "a HOME that is a link": [{ home: symlink("store"), "store/.gitconfig": including("~/work/") }],
  "a ~/.gitconfig that is a link": [{
    home: {
      ".gitconfig": symlink("../store/config"),
      more: INCLUDED["store/more"],
      rules: "*.log",
    },
    "store/config": including("./work/"),
  }],
  "git -c, as a hook gets it": [
    { home: { "it's": "*.log" } },
    { GIT_CONFIG_PARAMETERS: `'user.name'='a b' 'core.excludesFile'='~/it'\\''s'` },
  ],
};

for (const [name, [tree, variables = {}]] of Object.entries(ENVIRONMENTS)) {
  test(
    `global rules with ${name}`,
    () =>
      withTree({ "store/work/repo": FILES, ...INCLUDED, ...tree }, async (root) => {
        const cwd = `${root}/store/work/repo`;
        git(cwd, "init");
        const env = { GIT_CONFIG_NOSYSTEM: "1", HOME: `${root}/home`, ...variables };
        const under = [
          "env",
          "-u",
          "XDG_CONFIG_HOME",
          ...Object.entries(env).map((it) => it.join("=")),
        ];
        const wanted = untracked(cwd, env);
        assert.ok(!wanted.includes("a.log"));
        assert.deepEqual(
          await inChild(globIn, { cwd, gitignore: { global: true } }, { under }),
          wanted,
        );
      }),
    noGit,
  );
}

test("a HOME that may not be read adds no rules, as for git", () =>
  withTree(
    { repo: { ".git": EMPTY_REPOSITORY, "a.log": "" }, home: { ".": { mode: 0 } } },
    async (root) => {
      const under = ["env", "-u", "XDG_CONFIG_HOME", "GIT_CONFIG_NOSYSTEM=1", `HOME=${root}/home`];
      const found = await inChild(
        async (api, cwd) => {
          const { globSync } = await api.globs();
          if (globalThis.process.geteuid() === 0) globalThis.process.seteuid(65534);
          return globSync("*", { cwd, gitignore: { global: true } }).toPaths("relative");
        },
        `${root}/repo`,
        { under },
      );
      assert.deepEqual(found, ["a.log"]);
    },
  ));

test(
  "rules above what may be read are an error",
  () =>
    withTree({ ".git": EMPTY_REPOSITORY, ".gitignore": "*.log", ...FILES }, async (root) => {
      const cwd = `${root}/sub`;
      const source = fs.realpathSync(new URL("../../..", import.meta.url));
      const flags = runtime() === "deno"
        ? [`--allow-read=${cwd},${source}`]
        : ["--permission", `--allow-fs-read=${cwd}`, `--allow-fs-read=${source}`];
      const message = await inChild(globIn, { cwd, gitignore: true }, { flags });
      assert.match(message, /^EACCES.*--allow-(fs-)?read/);
    }),
  runtime() === "bun" && "Bun has no permissions",
);

test(
  "an optional excludesFile, and a ceiling",
  () =>
    withTree(
      { repo: { ...FILES, ".gitignore": "kept" }, home: { rules: "*.log" } },
      async (root) => {
        const [cwd, HOME] = [`${root}/repo/sub`, `${root}/home`];
        git(`${root}/repo`, "init");
        const config =
          "[core]\nexcludesFile = :(optional)~/rules\nexcludesFile = :(optional)~/missing";
        plant(HOME, { ".gitconfig": config });
        const found = (ceilings) => {
          const under = [
            "env",
            "GIT_CONFIG_NOSYSTEM=1",
            `HOME=${HOME}`,
            `GIT_CEILING_DIRECTORIES=${ceilings}`,
          ];
          return inChild(globIn, { cwd, gitignore: { global: true } }, { under });
        };
        assert.deepEqual(await found(`${root}:${cwd}`), ["private"]);
        assert.deepEqual(await found(`/no/such:${root}/repo`), ["kept", "private"]);
        assert.throws(
          () => untracked(cwd, { GIT_CEILING_DIRECTORIES: `${root}/repo` }),
          /not a git repo/,
        );
      },
    ),
  noGit,
);
