// Builds a tree of all that the fixture can make, and reads it in every way.

import assert from "node:assert/strict";
import type { DirBackend, EntryType } from "../../lib/core/backend.ts";
import { fault } from "../../lib/core/dir_error.ts";
import { glob, globSync } from "../../lib/glob/mod.ts";
import type { WalkOptions } from "../../lib/walk/options.ts";
import { bareBackend } from "../bare.ts";
import {
  entriesOf,
  expectSame,
  formOf,
  has,
  identityAt,
  identityOf,
  lineOf,
  type Walked,
  walked,
  walkWith,
} from "../direct.ts";
import { reportProgress } from "../progress.ts";
import { Random } from "../random.ts";
import type { Context, Row } from "../row.ts";

/** One object of the tree. `text` is a file's contents, or a link's target. */
interface Built {
  readonly path: string;
  readonly type: EntryType;
  readonly text: string;
}

/** Each gets up to two digits before it. */
function namesFor({ nameMax = 255 }: Context["fixture"]): string[] {
  const long = "long-".repeat(20).slice(0, nameMax - 2);
  return ["a", "b.js", "c d", ".e", "ß", "日本.js", long, "0"];
}

async function build({ fixture, at }: Context): Promise<Built[]> {
  const random = new Random(20261224);
  const names = namesFor(fixture);
  const built: Built[] = [];
  const directories = [""];
  const rare = (["socket", "block-device", "char-device"] as const).filter(() => fixture.mknod);
  for (let i = 0; i < 90; i++) {
    const path = `${random.pick(directories)}${i}${random.pick(names)}`;
    const kind = i % 9;
    const twin = built.findLast(({ type }) => type === "file");
    let made: Built = { path, type: "file", text: "" };
    if (kind < 2) {
      await fixture.mkdir(at(path));
      directories.push(`${path}/`);
      made = { path, type: "directory", text: "" };
    } else if (kind === 2 && fixture.symlink) {
      made = { path, type: "symlink", text: [".", "missing", "../0a"][i % 4 % 3]! };
      await fixture.symlink(made.text, at(path));
    } else if (i === 12 && fixture.mkfifo) {
      await fixture.mkfifo(at(path));
      made = { path, type: "fifo", text: "" };
    } else if (kind === 3 && rare.length > 0) {
      // A socket takes only a short path.
      const type = rare.pop()!;
      made = { path: `${i}-${type}`, type, text: "" };
      await fixture.mknod!(at(made.path), type);
    } else if (kind === 4 && twin && fixture.link) {
      await fixture.link(at(twin.path), at(path));
      made = { ...twin, path };
    } else if (kind > 5 && fixture.write) {
      made = { path, type: "file", text: `${path}\n`.repeat(random.below(40)) };
      await fixture.write(at(path), new TextEncoder().encode(made.text));
    } else await fixture.touch(at(path));
    built.push(made);
    reportProgress();
  }
  return built;
}

const lineFor = ({ path, type }: Built): string => `${path} ${type}`;

async function checkListings(
  context: Context,
  backend: DirBackend,
  built: Built[],
  which: string,
): Promise<void> {
  const { api, fixture, mode, at } = context;
  const list = mode === "sync" ? api.listDirSync : api.listDir;
  for (
    const parent of [
      "",
      ...built.filter((it) => it.type === "directory").slice(0, 8).map((it) => `${it.path}/`),
    ]
  ) {
    const own = built.filter(({ path }) =>
      path.startsWith(parent) && !path.includes("/", parent.length)
    );
    const path = parent === "" ? fixture.root : at(parent.slice(0, -1));
    const streamed = (await context.list(path, backend)).map((name) => parent + name);
    expectSame(streamed, own.map((it) => it.path), `a stream on "${parent}", ${which}`);
    for (const stats of [false, true]) {
      const what = `${formOf(context, "listDir")} of "${parent}" with stats: ${stats}, ${which}`;
      const found = (await entriesOf(list(path, { backend, stats }), what)).map((it) =>
        `${parent}${it.name} ${it.stats?.type ?? it.type}`
      );
      expectSame(
        found,
        own.map(lineFor),
        what,
      );
    }
  }
}

async function checkWalks(
  context: Context,
  backend: DirBackend,
  built: Built[],
  which: string,
): Promise<void> {
  const ways: WalkOptions[] = [{}, { postOrder: true, maxOpen: 2 }, {
    breadthFirst: true,
    maxOpen: 1,
  }, { sort: true, sameFileSystem: true }];
  for (const options of ways) {
    const found = (await walked(context, { ...options, backend })).map(lineOf);
    expectSame(found, built.map(lineFor), `${walkWith(context, options)}, ${which}`);
  }
  const search = context.mode === "sync" ? globSync : glob;
  const options = { backend, cwd: context.fixture.root, dot: true };
  const scripts = built.map(({ path }) => path).filter((path) => path.endsWith(".js"));
  const name = formOf(context, "glob");
  expectSame(
    await search("**/*.js", options).toPaths("relative"),
    scripts,
    `${name}("**/*.js"), ${which}`,
  );
  const what = `${name} of literal paths, ${which}`;
  const literal = await entriesOf(
    search([...scripts, "missing"], { ...options, stats: true }),
    what,
  );
  expectSame(literal.map((it) => it.relativePath), scripts, what);
}

async function checkEntry(
  context: Context,
  entry: Walked,
  { path, type, text }: Built,
): Promise<void> {
  const { backend, mode } = context;
  const wanted = await identityAt(context, entry.path, false);
  assert.equal(identityOf(entry.stats), wanted, `the stats of "${path}" in a walk, against stat`);
  if (type === "file") {
    assert.equal(entry.stats.size, new TextEncoder().encode(text).length, `the size of "${path}"`);
  }
  if (type === "file" && has(context, backend, "openFile")) {
    const bytes = await (mode === "sync" ? entry.bytesSync() : entry.bytes());
    assert.equal(new TextDecoder().decode(bytes), text, `the contents of "${path}"`);
  }
  if (type === "symlink" && has(context, backend, "readLink")) {
    const target = await (mode === "sync" ? entry.readLinkSync() : entry.readLink());
    assert.equal(target, text, `the target of "${path}"`);
  }
}

export const AGREEMENT_ROWS: readonly Row[] = [
  {
    id: "B17",
    rule: "Every way of reading a tree gives what was built",
    source: "Ours",
    async run(context): Promise<void> {
      const built = await build(context);
      const breaches: string[] = [];
      const backends = {
        "by all members": context.backend,
        "by the required members alone": bareBackend(context.backend, breaches),
      };
      for (const [which, backend] of Object.entries(backends)) {
        await checkListings(context, backend, built, which);
        await checkWalks(context, backend, built, which);
      }
      assert.deepEqual(breaches, [], "the calls of the core that the contract rules out");
      for (const entry of await walked(context, { stats: true })) {
        const made = built.find(({ path }) => path === entry.relativePath);
        assert.ok(made, `a walk with stats gave "${entry.relativePath}", which was not built`);
        await checkEntry(context, entry, made);
      }
    },
  },
  {
    id: "B18",
    rule: "A backend's failure reaches the caller with its code and detail",
    source: "Ours",
    async run(context): Promise<void> {
      const { api, fixture, mode, at } = context;
      const refuse = (): never => {
        throw fault("EHOSTDOWN", "the server has left");
      };
      const backend = { ...bareBackend(context.backend, []), open: refuse, openSync: refuse };
      const list = mode === "sync" ? api.listDirSync : api.listDir;
      const failureOf = (path: string, on: DirBackend): Promise<string> =>
        entriesOf(list(path, { backend: on }), formOf(context, "listDir")).then(
          () => "no failure",
          (error) =>
            `${error.name} ${error.code} ${error.path} ${error.message.includes("has left")}`,
        );
      const [root, missing] = [fixture.root, at("missing")];
      assert.equal(
        await failureOf(root, backend),
        `DirError EHOSTDOWN ${root} true`,
        "a failure with a detail",
      );
      assert.equal(
        await failureOf(missing, context.backend),
        `DirError ENOENT ${missing} false`,
        `${formOf(context, "open")} of a missing directory`,
      );
    },
  },
];
