// What the walker relies on where things are not plain: links, failures and early ends.

import assert from "node:assert/strict";
import type { Batch } from "../../lib/core/backend.ts";
import type { DirError } from "../../lib/core/dir_error.ts";
import { sleep } from "../../lib/backends/host/event_loop.ts";
import { parentOf } from "../../lib/core/path_syntax.ts";
import type { WalkOptions } from "../../lib/walk/options.ts";
import { makeAll } from "../bulk.ts";
import {
  batchesOf,
  call,
  expectSame,
  formOf,
  lineOf,
  namesIn,
  outcomeOf,
  walked,
  walkWith,
  withHandle,
} from "../direct.ts";
import type { Context, Row, RowTree } from "../row.ts";
import { LARGE } from "./backends.ts";
import { NO_LINKS, NO_RIGHTS } from "./opening.ts";

const WAYS: readonly WalkOptions[] = [{}, { maxOpen: 1 }, { sort: true, stats: true }];

/** Checks the fixture's root and some directories in it. A close may still be under way. */
export async function expectNoDescriptors(
  { fixture, at }: Context,
  names: string[],
  when: string,
): Promise<void> {
  const paths = [fixture.root, ...names.map(at)];
  const isOpen = (path: string): boolean => (fixture.countDescriptors?.(path) ?? 0) > 0;
  for (let pause = 1; pause < 1000 && paths.some(isOpen); pause *= 2) await sleep(pause);
  assert.deepEqual(paths.filter(isOpen), [], `the directories that are open ${when}`);
}

/** The lines of a walk that goes on after failures, and the code and path of each. */
async function walkedOn(
  context: Context,
  options: WalkOptions,
  root?: string,
): Promise<{ lines: string[]; failures: string[] }> {
  const failures: string[] = [];
  const onError = ({ code, path }: DirError): void => {
    failures.push(`${code} ${path.replace(context.at(""), "").replaceAll("\\", "/")}`);
  };
  return { lines: (await walked(context, { ...options, onError }, root)).map(lineOf), failures };
}

/** A backend that has read everything by then may give all the entries instead. */
async function checkLaterBatch(context: Context): Promise<void> {
  const { fixture, at } = context;
  await fixture.mkdir(at("large"));
  await makeAll(fixture, Array.from({ length: LARGE }, (_, i) => at(`large/${i}`)));
  await withHandle(context, at("large"), true, async (handle) => {
    const first = await call<Batch>(context, handle, "read");
    fixture.failRead!(at("large"), "ETIMEDOUT");
    const outcome = await outcomeOf(
      batchesOf(context, handle, [first]),
      (all) => `${namesIn(all).length} entries`,
    );
    if (outcome === `${LARGE} entries`) {
      return context.note("the first read has every entry, so no later one can fail");
    }
    assert.equal(
      outcome,
      "fails with ETIMEDOUT",
      `a later ${formOf(context, "read")} whose request fails`,
    );
  });
}

async function checkUnreadable(context: Context, path: string, code: string): Promise<void> {
  const wanted = [`${code} ${path.replace(context.at(""), "")}`];
  const own = await walkedOn(context, { maxDepth: 1 }, path);
  assert.deepEqual(own.failures, wanted, "the failures of a walk whose root cannot be read");
  const prune = (entry: { depth: number; path: string }): boolean =>
    entry.depth > 0 && entry.path !== path;
  const above = await walkedOn(context, { prune }, parentOf(path, context.backend));
  assert.deepEqual(
    above.failures,
    wanted,
    "the failures of a walk with a subdirectory that cannot be read",
  );
}

function branches(count: number, node: RowTree): RowTree {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`d${i}`, node]));
}

export const WALK_ROWS: readonly Row[] = [
  {
    id: "B13",
    rule: "A walk follows links if it is asked to, and finds loops",
    source: "POSIX nftw()",
    tree: { top: { real: { sub: { f: "" } }, file: "" } },
    async run(context): Promise<void> {
      const { fixture, at, need } = context;
      need(fixture.symlink, NO_LINKS);
      const links = { way: "real", "to-file": "file", dangling: "missing", "real/sub/up": "../.." };
      for (const [name, target] of Object.entries(links)) {
        await fixture.symlink!(target, at(`top/${name}`));
      }
      const below = (
        name: string,
        up: string,
      ): string[] => [`${name}/sub directory`, `${name}/sub/f file`, `${name}/sub/up ${up}`];
      const always = ["real directory", "file file", "dangling symlink"];
      const unfollowed = [...always, "way symlink", "to-file symlink", ...below("real", "symlink")];
      const followed = [
        ...always,
        "way directory",
        "to-file file",
        ...below("real", "directory"),
        ...below("way", "directory"),
      ];
      for (const way of WAYS) {
        for (const followSymlinks of [false, true]) {
          const options = { ...way, followSymlinks };
          const { lines, failures } = await walkedOn(context, options, at("top"));
          const loops = followSymlinks ? ["ELOOP top/real/sub/up", "ELOOP top/way/sub/up"] : [];
          expectSame(lines, followSymlinks ? followed : unfollowed, walkWith(context, options));
          expectSame(failures, loops, `the failures of ${walkWith(context, options)}`);
        }
      }
      const inside = (await walked(context, {}, at("top/way/sub"))).map(lineOf);
      expectSame(inside, ["f file", "up symlink"], "a walk whose root has a link in its path");
    },
  },
  {
    id: "B14",
    rule: "A read that fails, early or late, is no end of a walk",
    source: "Ours",
    tree: { top: { a: { f: "" }, b: { f: "" }, c: { f: "" } } },
    async run(context): Promise<void> {
      const { fixture, at, need } = context;
      need(fixture.failRead ?? fixture.withUnreadable, "the fixture cannot make a read fail");
      await fixture.withUnreadable?.((path, code) => checkUnreadable(context, path, code));
      if (!fixture.failRead) return;
      for (const options of WAYS) {
        fixture.failRead(at("top/b"), "EIO");
        const { lines, failures } = await walkedOn(context, options, at("top"));
        const wanted = ["a directory", "a/f file", "b directory", "c directory", "c/f file"];
        assert.deepEqual(failures, ["EIO top/b"], `the failures of ${walkWith(context, options)}`);
        expectSame(lines, wanted, walkWith(context, options));
      }
      await checkLaterBatch(context);
    },
  },
  {
    id: "B15",
    rule: "A walk reports a directory that it may not read, and goes on",
    source: "POSIX nftw()",
    tree: { a: { f: "" }, shut: { f: "" }, z: { f: "" } },
    async run(context): Promise<void> {
      const { fixture, at, need } = context;
      need(fixture.chmod && fixture.unprivileged, NO_RIGHTS);
      await fixture.chmod!(at("shut"), 0);
      await fixture.unprivileged!(async () => {
        for (const options of WAYS) {
          const { lines, failures } = await walkedOn(context, options);
          const wanted = ["a directory", "a/f file", "shut directory", "z directory", "z/f file"];
          assert.deepEqual(
            failures,
            ["EACCES shut"],
            `the failures of ${walkWith(context, options)}`,
          );
          expectSame(lines, wanted, walkWith(context, options));
        }
      });
    },
  },
  {
    id: "B16",
    rule: "A walk that ends, breaks or is aborted leaves nothing open",
    source: "Ours",
    tree: branches(8, branches(2, { f: "" })),
    async run(context): Promise<void> {
      const { api, fixture, backend, mode, note } = context;
      if (!fixture.countDescriptors) note("the fixture cannot count descriptors");
      const walk = mode === "sync" ? api.walkSync : api.walk;
      const names = ["d0", "d7", "d0/d0", "d7/d1"];
      for (const ending of ["break", "abort"]) {
        for (const depth of [1, 2, 3]) {
          const controller = new AbortController();
          const walking = async (): Promise<string> => {
            for await (const entry of walk(fixture.root, { backend, signal: controller.signal })) {
              if (entry.depth === depth && ending === "break") return "break";
              if (entry.depth === depth) controller.abort("abort");
            }
            return "the end";
          };
          assert.equal(await walking().catch(String), ending, `how a walk ends at depth ${depth}`);
          await expectNoDescriptors(
            context,
            names,
            `after the ${ending} of a walk at depth ${depth}`,
          );
        }
      }
      const { length } = await walked(context, {});
      assert.equal(length, 40, "the entries of a walk after those");
      await expectNoDescriptors(context, names, "after a whole walk");
    },
  },
];
