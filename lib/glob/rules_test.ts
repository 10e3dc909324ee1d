// ignoreFiles, ignoreRules and ignoredBy. git and ripgrep are the references.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import fc from "fast-check";
import { walkSync } from "../../mod.ts";
import { memoryBackend } from "../backends/mod.ts";
import { unavailable } from "../testing/child.ts";
import { plant, withTree } from "../testing/disk.ts";
import { git, noGit } from "../testing/git.ts";
import { matches } from "../testing/globs.ts";
import { shareOf, test } from "../testing/test.ts";
import { testBothModes } from "../testing/modes.ts";
import { globMatcher, globSync } from "./mod.ts";

const FILES = { dot: true, types: ["file"] };
const rule = fc.tuple(
  fc.constantFrom("", "", "!"),
  fc.constantFrom("", "", "/", "**/"),
  fc.array(fc.constantFrom("a", "b", "f", "?", "*.x", "é", "[ab]"), { minLength: 1, maxLength: 2 })
    .map((it) => it.join("/")),
  fc.constantFrom("", "", "/", "/**"),
).map((it) => it.join(""));
const file = fc.array(fc.oneof(rule, rule, fc.constantFrom("", "# note")), { maxLength: 3 }).map((
  it,
) => it.join("\n"));
const level = (rules, node = { f: "" }) => ({ ...rules, a: node, b: node, f: "", "g.x": "" });

/** Checks random repositories of two levels, with a rule file of each name in each directory. */
function forRepositories(names, runs, check) {
  const rules = fc.record(Object.fromEntries(names.map((name) => [name, file])));
  return fc.assert(
    fc.asyncProperty(
      rules,
      rules,
      file,
      fc.constantFrom("sync", "async"),
      (top, low, text, mode) =>
        withTree(level(top, level(low)), (cwd) => {
          git(cwd, "init", "--template=");
          return check(cwd, mode, text);
        }),
    ),
    shareOf(runs),
  );
}

test(
  "ignoreFiles and ignoreRules give git's files",
  () =>
    forRepositories([".mine"], 50, async (cwd, mode, ignoreRules) => {
      const lines = ignoreRules.split("\n").filter((it) => it !== "");
      const args = [
        "--others",
        "--exclude-per-directory=.mine",
        ...lines.map((it) => `--exclude=${it}`),
      ];
      const options = { ...FILES, cwd, ignore: ".git", ignoreFiles: ".mine", ignoreRules };
      assert.deepEqual(
        await matches(mode, "**", options),
        git(cwd, "ls-files", "-z", ...args).split("\0").slice(0, -1).sort(),
      );
    }),
  noGit,
);

test(
  ".ignore over .gitignore gives ripgrep's files",
  () =>
    forRepositories([".gitignore", ".ignore", ".rgignore"], 50, async (cwd, mode) => {
      const flags = [
        "--files",
        "--hidden",
        "--no-config",
        "--no-ignore-global",
        "--no-ignore-parent",
      ];
      const theirs = spawnSync("rg", flags, { cwd, encoding: "utf8" }).stdout.split("\n");
      const options = { ...FILES, cwd, gitignore: true, ignoreFiles: [".ignore", ".rgignore"] };
      assert.deepEqual(
        await matches(mode, "**", options),
        theirs.filter((it) => it && !it.startsWith(".git/")).sort(),
      );
    }),
  noGit || unavailable(["rg", "--version"]),
);

test(
  "ignoredBy names what git check-ignore -v does",
  () =>
    forRepositories([".gitignore"], 50, async (cwd, mode, exclude) => {
      plant(cwd, { ".git/info/exclude": exclude });
      const entries = walkSync(cwd, { minDepth: 1, prune: (it) => it.name === ".git" }).toArray()
        .filter((it) => it.name !== ".git");
      const args = [
        "-c",
        "core.quotePath=false",
        "check-ignore",
        "-v",
        "-n",
        ...entries.map((it) => it.relativePath),
      ];
      const { stdout } = spawnSync("git", args, {
        cwd,
        encoding: "utf8",
        env: { PATH: process.env.PATH },
      });
      const matcher = globMatcher("nothing", { cwd, gitignore: true });
      for (const [i, line] of stdout.trimEnd().split("\n").entries()) {
        const { relativePath, isDirectory } = entries[i];
        const by = await matcher[mode === "sync" ? "ignoredBySync" : "ignoredBy"](
          relativePath + (isDirectory ? "/" : ""),
        );
        // git also names a rule that brings a path back.
        const wanted = line.replace(/^[^\t]*:!.*\t/, "::\t");
        assert.equal(
          `${by?.source ?? ""}:${by?.line ?? ""}:${by?.rule ?? ""}\t${relativePath}`,
          wanted,
        );
      }
    }),
  noGit,
);

test(
  "ignoredBy names an option, and a file above cwd",
  () =>
    withTree({ ".gitignore": "\n*.log", sub: {} }, (root) => {
      git(root, "init");
      const options = {
        cwd: `${root}/sub`,
        gitignore: true,
        ignore: ["x", "y"],
        ignoreRules: ["out/*", "!y"],
      };
      const { ignoredBySync } = globMatcher(["*", "!z"], options);
      const told = ["a.log", "../b.log", "y/below", "z", "out/a", ".git", "kept"]
        .map((path) => Object.values(ignoredBySync(path) ?? {}).join(" "));
      assert.deepEqual(told, [
        "../.gitignore 2 *.log",
        "../.gitignore 2 *.log",
        "ignore 2 y",
        "patterns 2 !z",
        "ignoreRules 1 out/*",
        "gitignore 0 .git",
        "",
      ]);
    }),
  noGit,
);

testBothModes(
  "the options' rules hold in cwd and below, wherever a pattern starts",
  async ({ mode }) => {
    const backend = memoryBackend({
      ".ignore": "a",
      a: "",
      b: "",
      p: { ".ignore": "b", a: "", b: "", sub: { b: "", c: "" } },
    });
    const options = {
      backend,
      cwd: "/p",
      ignoreFiles: ".ignore",
      ignoreRules: "/sub/c",
      types: ["file"],
    };
    assert.deepEqual(await matches(mode, "/**", options), ["/a", "/b", "/p/a"]);
    assert.deepEqual(await matches(mode, ["/p/sub/*", "../p/*"], options), ["../p/a"]);
  },
);

testBothModes("rules are read as people save them", async ({ mode }) => {
  const tree = { a: "", b: "", c: "" };
  for (const text of ["a\nb", "\ufeffa\r\nb\r\n", "a \n\n# c\nb\r"]) {
    const backend = memoryBackend({ ...tree, ".ignore": text });
    assert.deepEqual(await matches(mode, "*", { backend, ignoreFiles: ".ignore" }), ["c"]);
    assert.deepEqual(await matches(mode, "*", { backend, ignoreRules: text }), ["c"]);
  }
  const backend = memoryBackend({ ...tree, ".ignore": new Uint8Array([0xff, 0xfe, 97, 0]) });
  const codes = [];
  const options = { backend, ignoreFiles: ".ignore", onError: ({ code }) => codes.push(code) };
  assert.deepEqual([await matches(mode, "*", options), codes], [["a", "b", "c"], ["EILSEQ"]]);
});

testBothModes("a backend with openFile and no readFile gives its rules", async ({ mode }) => {
  const backend = {
    ...memoryBackend({ ".gitignore": "a", a: "", b: "" }),
    readFile: undefined,
    readFileSync: undefined,
  };
  assert.deepEqual(await matches(mode, "*", { backend, gitignore: true }), ["b"]);
});

test("rules that are too large, or no rules, are refused", () => {
  const huge = "#".repeat((10 << 20) + 1);
  const backend = memoryBackend({ ".ignore": huge });
  assert.throws(() => globSync("*", { backend, ignoreFiles: ".ignore" }).toArray(), {
    code: "EFBIG",
    path: "./.ignore",
  });
  assert.throws(() => globSync("*", { ignoreRules: huge }), RangeError);
  for (
    const options of [{ ignoreFiles: "**/.ignore" }, { ignoreFiles: [""] }, { ignoreRules: [1] }]
  ) {
    assert.throws(() => globSync("*", options), {
      name: "TypeError",
      message: /ignore(Files|Rules)/,
    });
  }
});

test(
  "an ignore file above cwd, given by its path, gives git's and ripgrep's files",
  () =>
    forRepositories([".unused"], 50, async (top, mode, text) => {
      plant(top, { rules: text });
      const cwd = `${top}/a`;
      const byGit = git(cwd, "ls-files", "-z", "--others", `--exclude-from=${top}/rules`);
      const flags = ["--files", "--hidden", "--no-config", "--no-ignore", "--ignore-file=rules"];
      const byRipgrep = spawnSync("rg", flags, { cwd: top, encoding: "utf8" }).stdout.split("\n");
      const wanted = byGit.split("\0").slice(0, -1).sort();
      assert.deepEqual(
        byRipgrep.filter((it) => it.startsWith("a/")).map((it) => it.slice(2)).sort(),
        wanted,
      );
      for (const path of ["../rules", `${top}/rules`]) {
        const options = { ...FILES, cwd, ignoreFiles: [path, "./missing"] };
        assert.deepEqual(await matches(mode, "**", options), wanted);
        const all = await matches(mode, "**", { ...FILES, cwd });
        assert.deepEqual(all.filter(globMatcher("**", options).matchesSync), wanted);
      }
    }),
  noGit || unavailable(["rg", "--version"]),
);

testBothModes("lines that end in a bare CR are one rule, and onError is told", async (mode) => {
  const backend = memoryBackend({ ".ignore": "*.log\r*.tmp\r", "a.log": "" });
  const errors = [];
  const options = { backend, cwd: "/", ignoreFiles: ".ignore" };
  assert.deepEqual(await matches(mode, "*", options), ["a.log"]);
  await matches(mode, "*", { ...options, onError: (error) => errors.push(error.message) });
  assert.match(errors.join("\n"), /^EILSEQ.*'\/\.ignore'.*bare CR[^\n]*$/);
});
