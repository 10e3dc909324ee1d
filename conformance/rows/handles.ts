// What a handle and its batches promise besides names, and the hints that a backend may give.

import assert from "node:assert/strict";
import type { Batch, DirHandle, RawStats } from "../../lib/core/backend.ts";
import { isAbsolute } from "../../lib/core/path_syntax.ts";
import { later } from "../../lib/core/steps.ts";
import {
  batchesOf,
  call,
  expectSame,
  formOf,
  has,
  identityAt,
  identityOf,
  namesIn,
  outcomeOf,
  shown,
  withHandle,
} from "../direct.ts";
import type { Context, Row } from "../row.ts";
import { MANY } from "./changes.ts";
import { NO_LINKS } from "./opening.ts";

/** The types of the fields of `RawStats` that are always there. */
// deno-fmt-ignore
const FIELDS = {
  dev: "bigint", ino: "bigint", mode: "number", nlink: "number", uid: "number", gid: "number",
  size: "number", blocks: "number", atimeMs: "number", mtimeMs: "number", ctimeMs: "number",
};

/** The first and the last entry of each batch, which are where a count goes wrong. */
function edgesOf(batches: Batch[]): [Batch, number][] {
  return batches.filter(({ names }) => names.length > 0).slice(0, 20)
    .flatMap((batch) => [0, batch.names.length - 1].map((i): [Batch, number] => [batch, i]));
}

async function checkPositions(context: Context, handle: DirHandle): Promise<void> {
  const batches = await batchesOf(context, handle);
  const earlier = batches.filter(({ next, last }) => next !== undefined && !last);
  if (earlier.length === 0) return context.note("no batch has next, so seek replays kept batches");
  // Backwards, so that no position is where the handle stands anyway.
  for (const batch of earlier.slice(0, 3).reverse()) {
    const first = await call<Batch | null>(context, handle, "read", batch.next);
    const found = first ? namesIn(await batchesOf(context, handle, [first])) : [];
    const index = batches.indexOf(batch);
    const what = `the entries from ${formOf(context, "read")}(next of batch ${index}) on`;
    expectSame(found, namesIn(batches.slice(index + 1)), what);
  }
}

/** Makes links, and gives what each name is without and with `follow`. */
async function plantLinks(
  { fixture, at, note }: Context,
): Promise<Record<string, [string, string]>> {
  const plain: Record<string, [string, string]> = {
    file: ["file", "file"],
    sub: ["directory", "directory"],
    missing: ["fails with ENOENT", "fails with ENOENT"],
  };
  if (!fixture.symlink) {
    note(NO_LINKS);
    return plain;
  }
  const targets = {
    "to-file": "file",
    "to-sub": "sub",
    chain: "to-sub",
    dangling: "missing",
    loop: "loop",
  };
  for (const [name, target] of Object.entries(targets)) {
    await fixture.symlink(target, at(`dir/${name}`));
  }
  return {
    ...plain,
    "to-file": ["symlink", "file"],
    "to-sub": ["symlink", "directory"],
    chain: ["symlink", "directory"],
    dangling: ["symlink", "fails with ENOENT"],
    loop: ["symlink", "fails with ELOOP"],
  };
}

async function checkStatsThrough(
  context: Context,
  handle: DirHandle,
  names: string[],
): Promise<void> {
  const { at } = context;
  for (const follow of [false, true]) {
    const wanted: string[] = [];
    for (const name of names) wanted.push(await identityAt(context, at(`dir/${name}`), follow));
    if (has(context, handle, "statAt")) {
      for (const [i, name] of names.entries()) {
        const found = await outcomeOf(
          call<RawStats>(context, handle, "statAt", name, follow),
          identityOf,
        );
        assert.equal(found, wanted[i], `${shown(context, "statAt", name, follow)}, against stat`);
      }
      const own = await outcomeOf(
        call<RawStats>(context, handle, "statAt", "", follow),
        identityOf,
      );
      const what = `${shown(context, "statAt", "", follow)}, against stat of the directory`;
      assert.equal(own, await identityAt(context, at("dir"), true), what);
    }
    if (has(context, handle, "statMany")) {
      const many = call<(RawStats | Error)[]>(context, handle, "statMany", names, follow);
      const found = await outcomeOf(many, (results) => results.map(identityOf).join("; "));
      assert.equal(
        found,
        wanted.join("; "),
        `${formOf(context, "statMany")}([${names}], ${follow}), against stat`,
      );
    }
  }
}

async function checkBase(context: Context): Promise<void> {
  const { backend } = context;
  const base = backend.relativeBase?.();
  if (base === undefined) return;
  assert.ok(
    typeof base === "string" && isAbsolute(base, backend),
    `relativeBase() gave ${base}, and must give an absolute path`,
  );
  const isInDoubt = backend.isBaseInDoubt?.(base) ?? false;
  assert.equal(typeof isInDoubt, "boolean", "the type of what isBaseInDoubt() gives");
  if (isInDoubt) return;
  const what = `stat of relativeBase(), which is "${base}" and not in doubt, against stat of "."`;
  assert.equal(await identityAt(context, base, true), await identityAt(context, ".", true), what);
}

export const HANDLE_ROWS: readonly Row[] = [
  {
    id: "B8",
    rule: "A batch's inodes outlive the close, and next leads on from it",
    source: "Ours",
    tree: MANY,
    async run(context): Promise<void> {
      const { fixture: { root }, backend, at } = context;
      for (const once of [true, false]) {
        const batches = await withHandle(context, root, once, (it) => batchesOf(context, it));
        const opened = shown(context, "open", "root", once);
        expectSame(namesIn(batches), Object.keys(MANY), `the entries of ${opened}`);
        for (const [batch, index] of edgesOf(batches)) {
          const name = batch.names[index]!;
          const { ino } = await call<RawStats>(context, backend, "stat", at(name), false);
          if (batch.ino && ino !== 0n) {
            assert.equal(
              batch.ino(index),
              ino,
              `Batch.ino of "${name}" after the close, against stat`,
            );
          }
          const generation = batch.generation?.(index) ?? 0;
          assert.ok(
            Number.isInteger(generation) && generation >= 0,
            `Batch.generation gave ${generation}, and must give a count`,
          );
        }
      }
      await withHandle(context, root, false, (handle) => checkPositions(context, handle));
    },
  },
  {
    id: "B9",
    rule: "stat, statAt and statMany heed follow, and agree",
    source: "POSIX fstatat()",
    tree: { dir: { file: "", sub: { inner: "" } } },
    async run(context): Promise<void> {
      const { fixture, backend, at, note } = context;
      const kinds = await plantLinks(context);
      const names = Object.keys(kinds);
      if (fixture.symlink) kinds["chain/inner"] = ["file", "file"];
      for (const [name, wanted] of Object.entries(kinds)) {
        for (const follow of [false, true]) {
          const stats = call<RawStats>(context, backend, "stat", at(`dir/${name}`), follow);
          const what = shown(context, "stat", `dir/${name}`, follow);
          assert.equal(await outcomeOf(stats, ({ type }) => type), wanted[Number(follow)], what);
        }
      }
      const stats = await call<RawStats>(context, backend, "stat", at("dir"), true);
      const types = Object.keys(FIELDS).map((key) => [key, typeof Reflect.get(stats, key)]);
      assert.deepEqual(
        Object.fromEntries(types),
        FIELDS,
        `the types in ${shown(context, "stat", "dir", true)}`,
      );

      await withHandle(context, at("dir"), true, (it) => checkStatsThrough(context, it, names));
      await withHandle(context, at("dir"), false, async (handle) => {
        await checkStatsThrough(context, handle, names);
        if (!has(context, handle, "statAt")) {
          return note("the handle has no statAt, so the core stats by path");
        }
        if (!backend.capabilities.rewindAfterRename) return;
        const before = await identityAt(context, at("dir/file"), false);
        await fixture.rename(at("dir"), at("moved"));
        const after = await outcomeOf(
          call<RawStats>(context, handle, "statAt", "file", false),
          identityOf,
        );
        assert.equal(
          after,
          before,
          `${shown(context, "statAt", "file", false)} after a rename of its directory`,
        );
      });
    },
  },
  {
    id: "B10",
    rule: "What a backend and a handle say of themselves is so",
    source: "Ours",
    tree: { dir: { "\u00e9": "" } },
    async run(context): Promise<void> {
      const { backend, at } = context;
      const { name, separator = "/" } = backend;
      assert.ok(typeof name === "string" && name !== "", "name is a string that is not empty");
      assert.ok(
        ["/", "\\"].includes(separator),
        `separator is "${separator}", and must be a slash or a backslash`,
      );
      for (const method of ["spareDescriptors", "processDescriptors"] as const) {
        const count = backend[method]?.() ?? 1;
        assert.ok(count >= 1, `${method}() gave ${count}, and must give 1 or more, or undefined`);
      }
      await checkBase(context);
      if (backend.ignoresNormalization) {
        const [composed, decomposed] = [at("dir/\u00e9"), at("dir/e\u0301")];
        const what = "stat of a name in NFD, against NFC, where ignoresNormalization is set";
        assert.equal(
          await identityAt(context, decomposed, false),
          await identityAt(context, composed, false),
          what,
        );
      }
      await withHandle(context, at("dir"), false, async (handle) => {
        const { midway = false, locale, dots } = handle;
        assert.equal(midway, false, "midway, on a handle that was just opened");
        const ids = locale ? `${locale.countryId} ${locale.languageId}` : "US ENU";
        assert.match(ids, /^\w{2} \w{3}$/, "the country and the language in locale");
        const check = later(() => handle.checkThreads?.());
        assert.match(
          await outcomeOf(check, () => "returns"),
          /^returns$|ENOTSAFE$/,
          "checkThreads()",
        );
        for (const [index, path] of dots?.ino ? [at("dir"), at(".")].entries() : []) {
          const { ino } = await call<RawStats>(context, backend, "stat", path, true);
          assert.equal(dots!.ino!(index), ino, `dots.ino(${index}), against stat`);
        }
      });
    },
  },
];
