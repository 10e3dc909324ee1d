// The two optional ways in which a backend opens a subdirectory for the walker.

import assert from "node:assert/strict";
import type { Batch, Child, ChildRequest, PendingChild } from "../../lib/core/backend.ts";
import { isPromise, later } from "../../lib/core/steps.ts";
import {
  batchesOf,
  call,
  expectSame,
  has,
  identityAt,
  identityOf,
  lineOf,
  namesIn,
  outcomeOf,
  walked,
  withHandle,
} from "../direct.ts";
import type { Context, Row } from "../row.ts";
import { MANY } from "./changes.ts";
import { NO_LINKS } from "./opening.ts";
import { expectNoDescriptors } from "./walks.ts";

const TREE = {
  empty: {},
  leaf: { a: "", b: "" },
  branch: { a: "", sub: {} },
  many: MANY,
  file: "",
} as const;

/** `openChild` on the fixture's root, or `openAhead`. */
interface Opener {
  readonly method: "openChild" | "openAhead";
  begin(request: ChildRequest): PendingChild | undefined;
}

/** Checks what a child holds, closes it, and gives all its names. */
async function namesOfChild(
  context: Context,
  { method }: Opener,
  request: ChildRequest,
  child: Child,
  what: string,
): Promise<string[]> {
  const { handle, batch } = child;
  const { name, read } = request;
  try {
    const first: Batch[] = batch ? [batch] : [];
    for (const [i, stats] of batch?.stats?.slice(0, 5).entries() ?? []) {
      const wanted = await identityAt(context, context.at(`${name}/${batch!.names[i]}`), false);
      assert.equal(identityOf(stats), wanted, `Batch.stats[${i}] of ${what}, against stat`);
    }
    if (handle === null) {
      const leadsOn = method === "openChild" && (!read || batch?.types.includes("directory"));
      assert.ok(!leadsOn, `${what} gave no handle, which the walker needs to open what it holds`);
      return namesIn(first);
    }
    assert.ok(read || batch === null, `${what} gave a batch, though no read was asked for`);
    if (handle.openChild) {
      assert.ok(
        has(context, handle, "statAt"),
        `the handle from ${what} has openChild, and so needs statAt`,
      );
    }
    return read && batch === null ? [] : namesIn(await batchesOf(context, handle, first));
  } finally {
    if (handle) await call(context, handle, "close");
  }
}

/** False if the backend has declined every request. */
async function checkOpener(context: Context, opener: Opener): Promise<boolean> {
  const { fixture, at, mode } = context;
  const sync = mode === "sync";
  const requestFor = (name: string, more: Partial<ChildRequest>): ChildRequest => ({
    name,
    path: at(name),
    follow: false,
    read: true,
    sync,
    ...more,
  });
  let isServed = false;

  async function expect(
    name: string,
    more: Partial<ChildRequest>,
    wanted: string[] | string,
  ): Promise<void> {
    const request = requestFor(name, more);
    const { path: _, signal: __, ...fields } = request;
    const what = `${opener.method}(${JSON.stringify(fields)})`;
    let names: string[] = [];
    const outcome = await outcomeOf(later(() => opener.begin(request)), async (pending) => {
      if (pending === undefined) return "declined";
      const child = pending.take();
      assert.ok(!(sync && isPromise(child)), `take() of ${what} gave a promise`);
      names = await namesOfChild(context, opener, request, await child, what);
      return "a directory";
    });
    if (outcome === "declined" && opener.method === "openAhead") return;
    isServed = true;
    assert.equal(
      outcome,
      typeof wanted === "string" ? `fails with ${wanted}` : "a directory",
      what,
    );
    if (typeof wanted !== "string") expectSame(names, wanted, `the entries of ${what}`);
  }

  const signal = new AbortController().signal;
  const ways: Partial<ChildRequest>[] = [{}, { follow: true, keepsAll: true }, {
    stats: "all",
    signal,
  }, { stats: "some" }];
  if (opener.method === "openChild") ways.push({ read: false });
  for (const way of ways) {
    for (const [name, node] of Object.entries(TREE)) {
      await expect(name, way, node === "" ? "ENOTDIR" : Object.keys(node));
    }
    await expect("missing", way, "ENOENT");
  }
  if (fixture.symlink) {
    await expect("link", { follow: false }, "ENOTDIR");
    await expect("link", { follow: true, stats: "all" }, ["a", "b"]);
    await expect("links", { follow: true, stats: "all" }, ["to-leaf"]);
  }
  for (const name of ["many", "branch", "missing"]) {
    const cancelled = later(() => opener.begin(requestFor(name, {}))).catch(() => undefined).then((
      pending,
    ) => pending?.cancel());
    assert.equal(
      await outcomeOf(cancelled, () => "returns"),
      "returns",
      `cancel() of ${opener.method} for "${name}"`,
    );
  }
  return isServed;
}

export const CHILD_ROWS: readonly Row[] = [{
  id: "B11",
  rule: "openChild and openAhead give what open and read give",
  source: "POSIX openat()",
  tree: TREE,
  async run(context): Promise<void> {
    const { fixture, backend, at, note } = context;
    if (fixture.symlink) {
      await fixture.symlink("leaf", at("link"));
      await fixture.mkdir(at("links"));
      await fixture.symlink("../leaf", at("links/to-leaf"));
    } else note(NO_LINKS);
    const isRelative = await withHandle(context, fixture.root, true, async (handle) => {
      if (!handle.openChild) return false;
      assert.ok(has(context, handle, "statAt"), "the handle has openChild, and so needs statAt");
      return await checkOpener(context, {
        method: "openChild",
        begin: (it) => handle.openChild!(it),
      });
    });
    if (backend.capabilities.relativeOpen) {
      assert.ok(isRelative, "the backend declares relativeOpen, and its handle lacks openChild");
    }
    const isAhead = await checkOpener(context, {
      method: "openAhead",
      begin: (it) => backend.openAhead?.(it),
    });
    await expectNoDescriptors(
      context,
      Object.keys(TREE),
      "once each child was closed or cancelled",
    );
    if (isRelative || isAhead) return;
    note("the backend opens no child for the walker, which calls open and read");
    const found = (await walked(context, {}, at("branch"))).map(lineOf);
    expectSame(found, ["a file", "sub directory"], "a walk by open and read");
  },
}];
