// What the core takes on trust from a backend.

import assert from "node:assert/strict";
import type { Batch, EntryType } from "../../lib/core/backend.ts";
import { isWindows, prefixOf } from "../../lib/core/path_syntax.ts";
import type { WalkOptions } from "../../lib/walk/options.ts";
import { makeAll } from "../bulk.ts";
import { batchesOf, expectSame, namesIn, shown, walked, walkWith, withHandle } from "../direct.ts";
import type { Awaitable } from "../fixture.ts";
import type { Row, RowTree } from "../row.ts";
import { checkBatch, checkFileShape } from "../shape.ts";
import { MANY } from "./changes.ts";
import { checkNames } from "./entries.ts";
import { NO_LINKS } from "./opening.ts";

/** Two whole pages of the largest size that the row is good for, and a third. */
export const LARGE = 2 * 5000 + 1;
// deno-fmt-ignore
const TRICKY_NAMES = [
  "a b", "a+b", "a%20b", "a%2Fb", "%", "%zz", "a#b", "a&amp;b", "a=b;c", "a'b", "[a]", "~", "$a",
  "a", "a-b", "a.b", "a0", "0", "00", "1e3", "null", "__proto__", "..a", "UPPER", "ß", "日本語",
];
const NOT_ON_WINDOWS = ["a?b", "*", "a:b", 'a"b', "<a>", "a\tb", "a\r", "a.", "a "];

function linesOf(tree: RowTree, prefix = ""): string[] {
  return Object.entries(tree).flatMap(([name, node]) =>
    node === ""
      ? [`${prefix}${name} file`]
      : [`${prefix}${name} directory`, ...linesOf(node, `${prefix}${name}/`)]
  );
}

const level = (node: RowTree | ""): RowTree => ({ a: node, ab: node, "a.b": "", "a-b": "", e: {} });
const TREE = level(level(level(level(""))));

export const BACKEND_ROWS: readonly Row[] = [
  {
    id: "B1",
    rule: "Batches are well formed, and stay as they were given",
    source: "Ours",
    tree: { ...MANY, directory: { inside: "" } },
    async run(context): Promise<void> {
      const { backend, fixture, mode } = context;
      const handle = await backend[mode === "sync" ? "openSync" : "open"]!(fixture.root, false);
      const given: [Batch, string][] = [];
      const textOf = ({ names, types }: Batch): string => `${names} ${types}`;
      try {
        for (let batch; !batch?.last;) {
          if ((batch = await handle[mode === "sync" ? "readSync" : "read"]!()) === null) break;
          checkBatch(batch, shown(context, "open", fixture.root, false));
          assert.ok(given.push([batch, textOf(batch)]) < LARGE, "the batches end");
        }
      } finally {
        await handle.close();
      }
      const changed = given.findIndex(([batch, text]) => textOf(batch) !== text);
      assert.equal(changed, -1, "the first batch whose arrays were reused");
    },
  },
  {
    id: "B2",
    rule: "Every kind of entry has its own type, in every batch",
    source: "POSIX readdir()",
    async run({ fixture, at, open, readdir, note }): Promise<void> {
      const { symlink, mkfifo, mknod } = fixture;
      const makers: [EntryType, (path: string) => Awaitable<void>][] = [
        ["directory", (path) => fixture.mkdir(path)],
      ];
      if (!symlink) note(NO_LINKS);
      for (const target of symlink ? [".", "0001", "nowhere"] : []) {
        makers.push(["symlink", (path) => fixture.symlink!(target, path)]);
      }
      if (mkfifo) makers.push(["fifo", (path) => fixture.mkfifo!(path)]);
      else note("the fixture makes no FIFOs");
      if (!mknod) note("the fixture makes no sockets or devices");
      for (const type of mknod ? ["socket", "block-device", "char-device"] as const : []) {
        makers.push([type, (path) => fixture.mknod!(path, type)]);
      }
      const wanted = [". directory", ".. directory"];
      const makersByPath = new Map<string, (path: string) => Awaitable<void>>();
      // Most are files and directories, which are cheap to make. The rest are spread among them.
      for (let i = 0; i < 2200; i++) {
        const name = String(i).padStart(4, "0") + (i % 5 === 2 ? ".txt" : "");
        const [type, make] = makers[i % 540] ?? (i % 7 === 0 ? makers[0]! : ["file" as const]);
        if (type === "file" || type === "directory") {
          makersByPath.set(at(name), make ?? ((path) => fixture.touch(path)));
        } else await make!(at(name));
        wanted.push(`${name} ${type}`);
      }
      await makeAll(fixture, [...makersByPath.keys()], (path) => makersByPath.get(path)!(path));
      const found: string[] = [];
      const dir = await open();
      for (let entry; found.length < LARGE && (entry = await readdir(dir));) {
        found.push(`${entry.d_name} ${entry.d_type}`);
      }
      expectSame(found, wanted, "the names and their types");
    },
  },
  {
    id: "B3",
    rule: "The listing agrees with stat, and with stats: true",
    source: "POSIX stat()",
    tree: { empty: "", dir: { below: "" } },
    async run(context): Promise<void> {
      const { api, fixture, backend, mode, at, note } = context;
      const stat = async (path: string, follow: boolean) =>
        await backend[mode === "sync" ? "statSync" : "stat"]!(path, follow);
      if (fixture.write) await fixture.write(at("dir/full"), new TextEncoder().encode("é€"));
      else note("the fixture writes no contents");
      if (fixture.symlink) await fixture.symlink("dir", at("link"));
      else note(NO_LINKS);

      const list = mode === "sync" ? api.listDirSync : api.listDir;
      const entries = [
        ...await walked(context, { stats: true }),
        ...await list(at("dir"), { backend, stats: true }).toArray(),
      ];
      const count = 4 + (fixture.write ? 2 : 0) + (fixture.symlink ? 1 : 0);
      assert.equal(entries.length, count, "the number of entries with stats");
      for (const { name, path, type, stats } of entries) {
        const own = await stat(path, false);
        assert.equal(own.type, type, `the type of '${name}' from lstat, against the listing`);
        for (const key of ["type", "ino", "dev", "size", "mtimeMs", "nlink"] as const) {
          assert.equal(stats[key], own[key], `${key} of '${name}' with stats: true, against lstat`);
        }
        assert.equal(typeof own.ino, "bigint", "the type of ino");
        assert.equal(typeof own.mtimeMs, "number", "the type of mtimeMs");
        if (type === "file") {
          assert.equal(own.size, name === "full" ? 5 : 0, `the size of '${name}'`);
        }
      }
      if (fixture.symlink) {
        assert.equal((await stat(at("link"), true)).type, "directory", "stat through a link");
      }
      for (const name of ["missing", "di"]) {
        const outcome = await stat(at(name), true).then(({ type }) => type, (error) => error.code);
        assert.equal(outcome, "ENOENT", shown(context, "stat", name, true));
      }
    },
  },
  {
    id: "B4",
    rule: "A walk equals the tree that was built",
    source: "POSIX nftw()",
    tree: TREE,
    async run(context): Promise<void> {
      const { fixture, backend } = context;
      const start = prefixOf(fixture.root, backend).length;
      const ways: WalkOptions[] = [{}, { maxOpen: 1 }, { followSymlinks: true }, { sort: true }];
      for (const options of ways) {
        const found = (await walked(context, options))
          .map(({ path, type }) => `${path.slice(start).replaceAll("\\", "/")} ${type}`);
        expectSame(found, linesOf(TREE), walkWith(context, options));
      }
      // Loops are found by these. 0 says that the inode is not known.
      const ids = (await walked(context, { stats: true, types: ["directory"] }))
        .filter(({ stats }) => stats.ino !== 0n).map(({ stats }) => `${stats.dev}:${stats.ino}`);
      assert.equal(new Set(ids).size, ids.length, "how many directories differ in dev or ino");
    },
  },
  {
    id: "B5",
    rule: "A large directory gives each entry exactly once",
    source: "POSIX readdir()",
    tree: { large: { "-first": { f: "" }, last: { f: "" } } },
    async run(context): Promise<void> {
      const { fixture, at, open, rest, rewinddir } = context;
      const files = Array.from({ length: LARGE - 2 }, (_, i) => `${i}`);
      await makeAll(fixture, files.map((name) => at(`large/${name}`)));
      const names = [...files, "-first", "last"];
      const dir = await open("large");
      expectSame(await rest(dir), [".", "..", ...names], "the entries");
      await rewinddir(dir);
      expectSame(await rest(dir), [".", "..", ...names], "the entries after a rewind");
      const batches = await withHandle(context, at("large"), true, (it) => batchesOf(context, it));
      expectSame(
        namesIn(batches),
        names,
        `the entries of ${shown(context, "open", "large", true)}`,
      );
      const all = [...names, "-first/f", "last/f"];
      const below = (await walked(context, {})).slice(1);
      expectSame(
        below.map((it) => it.relativePath.slice("large/".length)),
        all,
        "a walk of its parent",
      );
    },
  },
  {
    id: "B6",
    rule: "Names that an encoding or a URL would change stay as they are",
    source: "POSIX readdir()",
    async run(context): Promise<void> {
      const isNarrow = isWindows(context.backend);
      if (isNarrow) context.note("Windows forbids some characters in names");
      await checkNames(context, [...TRICKY_NAMES, ...isNarrow ? [] : NOT_ON_WINDOWS]);
    },
  },
  {
    id: "B7",
    rule: "An entry reads its file and its link, and nothing else",
    source: "Ours",
    tree: { dir: {}, empty: "" },
    async run(context): Promise<void> {
      const { fixture, backend, mode, at, need, note } = context;
      need(backend[mode === "sync" ? "openFileSync" : "openFile"], "the backend opens no files");
      need(fixture.write, "the fixture writes no contents");
      const contents = Uint8Array.from({ length: 300_000 }, (_, i) => i % 251);
      await fixture.write!(at("full"), contents);
      await fixture.symlink?.("full", at("link"));
      await fixture.mkfifo?.(at("fifo"));
      await checkFileShape(backend, at("empty"), false);
      if (mode === "sync") await checkFileShape(backend, at("empty"), true);
      const entries = new Map((await walked(context, {})).map((entry) => [entry.name, entry]));
      const read = async (name: string): Promise<Uint8Array> =>
        await entries.get(name)![mode === "sync" ? "bytesSync" : "bytes"]();
      const bytes = await read("full");
      assert.equal(bytes.length, contents.length, "the length of a file");
      assert.equal(bytes.findIndex((byte, i) => byte !== contents[i]), -1, "the first wrong byte");
      assert.equal((await read("empty")).length, 0, "the length of an empty file");
      for (const [name, code] of [["dir", "EISDIR"], ["link", "ELOOP"], ["fifo", "EINVAL"]]) {
        if (!entries.has(name!)) continue;
        // The entry would refuse by its type. The backend must too, since a file may be swapped.
        const outcome = await backend.openFile!(at(name!), false)
          .then((file) => file.close().then(() => "a file"), (error) => error.code);
        assert.equal(outcome, code, `openFile("${name}", false)`);
      }
      if (!fixture.symlink || !backend.readLink) return note(NO_LINKS);
      const target = await entries.get("link")![mode === "sync" ? "readLinkSync" : "readLink"]();
      assert.equal(target, "full", "the target of a link");
    },
  },
];
