// Patterns that globs get wrong, each with its kind.

import assert from "node:assert/strict";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { unprivileged, withTree } from "../testing/disk.ts";
import { matches } from "../testing/globs.ts";
import { testBothModes, testOnDisk } from "../testing/modes.ts";

const files = (names) => Object.fromEntries(names.split(" ").map((name) => [name, ""]));

/** Each case has patterns, the paths that they match, and options. R is the tree's own path. */
function table(title, tree, cases, around = (body) => body()) {
  testOnDisk(title, ({ mode, backend }) =>
    withTree(tree, (root) =>
      around(async () => {
        const start = `${root.replaceAll("\\", "/")}/`;
        const placed = (value) => JSON.parse(JSON.stringify(value).replaceAll("R/", start));
        for (const [patterns, wanted, options = {}] of cases) {
          const settings = { cwd: root, ...placed(options), backend };
          const found = await matches(mode, placed(patterns), settings);
          assert.deepEqual({ patterns, found }, { patterns, found: placed(wanted).sort() });
        }
      })));
}

table("braces come first", {
  ...files("a.js b.ts .hidden.js f1 f8 f9 f11 f12 g01 g03 g1"),
  d: files("c.js"),
}, [
  ["{**/*.js,**/*.ts}", ["a.js", "b.ts", "d/c.js"]],
  ["**/*.?s", [], { ignore: "{**/*.js,**/*.ts}" }],
  ["f{8..11}", ["f8", "f9", "f11"]],
  ["g{01..03}", ["g01", "g03"]],
  ["{*.js,*.ts}", ["a.js", "b.ts"]],
  ["[!a]*.js", []],
  ["[!a]*.js", [".hidden.js"], { dot: true }],
]);

table("a branch may start anywhere", { a: files("1.js"), b: { "2.js": "", s: files("3.js") } }, [
  ["{../a,s}/*.js", ["../a/1.js", "s/3.js"], { cwd: "R/b" }],
  ["{.,s}/*.js", ["2.js", "s/3.js"], { cwd: "R/b" }],
  ["{R/a,R/b}/*.js", ["R/a/1.js", "R/b/2.js"]],
  ["*/../*.js", ["s/../2.js"], { cwd: "R/b" }],
  ["**/*.js", ["a/1.js"], { ignore: "R/b/**" }],
  ["R/**/*.js", ["R/a/1.js"], { ignore: "b/**" }],
  ["../*/*.js", ["../a/1.js"], { cwd: "R/b", ignore: "*.js" }],
]);

table("a literal segment is checked with stat", {
  real: files("a.js"),
  link: symlink("real"),
  "x.md": "",
}, [
  ["link/a.js", ["link/a.js"]],
  ["link/*.js", ["link/a.js"]],
  ["*/a.js", ["real/a.js"]],
  ["*/a.js", ["link/a.js", "real/a.js"], { followSymlinks: true }],
  [["R/link/*.js", "R/*.md"], ["R/link/a.js", "R/x.md"]],
  [["link/*.js", "**/*.js"], ["link/a.js", "real/a.js"]],
  ["LINK/A.js", ["link/a.js"], { caseSensitive: false }],
]);

table("and needs no right to read", { shut: { ".": { mode: 0o111 }, open: files("a.js") } }, [
  ["shut/open/*.js", ["shut/open/a.js"]],
  ["R/shut/open/a.js", ["R/shut/open/a.js"]],
  ["shut/open/A.JS", ["shut/open/a.js"], { caseSensitive: false }],
], unprivileged);

table("brackets are groups and classes, and also as typed", {
  "box (old)": files("a.js"),
  app: { "(shop)": files("p"), "[id]": files("q") },
  ...files("a b c"),
}, [
  ["box (old)/a.js", ["box (old)/a.js"]],
  ["box (old)/*.js", ["box (old)/a.js"]],
  ["app/(shop)/*", ["app/(shop)/p"]],
  ["app/[id]/*", ["app/[id]/q"]],
  ["(a|b)", ["a", "b"]],
  ["(a)", ["a"]],
  ["[^a]", ["b", "c"]],
]);

table("a pattern may name a directory", { s: files("x"), "a.md": "" }, [
  [".", ["."]],
  ["..", [".."], { cwd: "R/s" }],
  ["/", ["/"]],
  ["a.md/**", []],
  ["s/**", ["s", "s/x"]],
  ["R/s/**", ["R/s", "R/s/x"]],
]);

table("case may be ignored", {
  Src: files("A.JS b.js É.js"),
  src: files("c.Js"),
  Out: files("d.js"),
}, [
  ["src/*.js", ["Src/A.JS", "Src/b.js", "Src/É.js", "src/c.Js"], { caseSensitive: false }],
  ["**/[a-b].js", ["Src/A.JS", "Src/b.js"], { caseSensitive: false }],
  ["*/é.JS", ["Src/É.js"], { caseSensitive: false }],
  ["**/*.js", ["Out/d.js"], { caseSensitive: false, ignore: "SRC" }],
  ["R/OUT/*", ["R/Out/d.js"], { caseSensitive: false }],
  ["src/*.js", []],
]);

testBothModes("a group does not take half a character for a byte", async ({ mode }) => {
  // The second half of the skull is the unit that stands for the byte 0x80.
  const backend = memoryBackend(files("\u{1f480}.a \udc80.a"));
  for (const pattern of ["*@(\udc80).a", "?(?)\udc80.a", "!(x)\udc80.a"]) {
    assert.deepEqual(await matches(mode, pattern, { backend }), ["\udc80.a"]);
  }
  assert.deepEqual(await matches(mode, "@(??).a", { backend }), []);
});

// With backtracking, any of these would outlast the test's limit by years.
testBothModes("no pattern or rule takes exponential time", async ({ mode }) => {
  const name = "a".repeat(250);
  const stars = `${"*a".repeat(40)}*b`;
  const chain = (depth) => depth === 0 ? "" : { a: chain(depth - 1) };
  const backend = memoryBackend({ [name]: "", a: chain(60), ".gitignore": stars });
  const patterns = [stars, "+(+(+(a|aa)))b", `${"*(a|*)".repeat(30)}b`, `${"**/a/".repeat(30)}b`];
  for (const pattern of [...patterns, `${"!(".repeat(20)}*a*${")".repeat(20)}b`]) {
    assert.deepEqual(await matches(mode, pattern, { backend }), []);
  }
  // Neither the name's last character nor a text that it lacks rules these out.
  for (
    const groups of ["+(+(+(a|aa)))", "*(a|*)".repeat(30), `${"!(".repeat(20)}*a*${")".repeat(20)}`]
  ) {
    assert.deepEqual(await matches(mode, [`[b]${groups}`, `${groups}[b]?`], { backend }), []);
  }
  assert.deepEqual(await matches(mode, "aa*", { backend, gitignore: true, ignore: stars }), [name]);
  for (const bomb of ["{a,b}".repeat(100), "{1..99999999999}", "@(a|b/c)".repeat(100)]) {
    await assert.rejects(matches(mode, bomb, { backend }), {
      name: "RangeError",
      message: /100000/,
    });
  }
});
