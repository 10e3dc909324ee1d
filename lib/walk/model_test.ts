// Random trees and random mixes of all the options, against a recursion too plain to be wrong.

import assert from "node:assert/strict";
import process from "node:process";
import fc from "fast-check";
import { walk, walkSync } from "../../mod.ts";
import { memoryBackend, symlink } from "../backends/mod.ts";
import { glob, globSync } from "../glob/mod.ts";
import { descriptorsIn, DISK_BACKENDS, many, unprivileged, withTree } from "../testing/disk.ts";
import { foreignBackend } from "../testing/foreign.ts";
import { shareOf, test, until } from "../testing/test.ts";

const SHUT = { ".": { mode: 0 } };
/** Several batches on every backend. Long names make that of few files. */
const WIDE = { ...many(280, "", "w".repeat(180)), ...many(12, { b: "" }, "sub-") };

const name = fc.constantFrom("a", "b", "c", "d.js", "e.js", "é");
const link = fc.constantFrom("a", "b", "../a", "../b/c", "missing", ".", "..").map(symlink);
const treeOf = (depth) =>
  fc.tuple(
    fc.dictionary(
      name,
      depth === 0 ? fc.constant("") : fc.oneof(
        { arbitrary: fc.constantFrom("", "text"), weight: 2 },
        link,
        { arbitrary: treeOf(depth - 1), weight: 5 },
      ),
      { maxKeys: 5, size: "max" },
    ),
    fc.nat(59),
  ).map(([tree, luck]) => ({
    ...tree,
    ...luck > 56 && { x: SHUT },
    ...luck === 56 && { w: WIDE },
  }));

const choices = fc.record({
  pattern: fc.constantFrom("**", "**/*.js", "*/*", "*/**/b", "a/*/*", "**/a/*"),
  form: fc.constantFrom("loop", "toPaths", "toArray", "break", "abort"),
  stop: fc.integer({ min: 1, max: 30 }),
  isSync: fc.boolean(),
  minDepth: fc.nat(3),
  maxDepth: fc.integer({ min: 0, max: 7 }),
  types: fc.subarray(["file", "directory", "symlink"], { minLength: 1 }),
  pruned: name,
  refused: name,
  followSymlinks: fc.boolean(),
  sameFileSystem: fc.boolean(),
  order: fc.constantFrom("postOrder", "breadthFirst"),
  sort: fc.constantFrom(true, true, "backwards"),
  stats: fc.boolean(),
  maxOpen: fc.integer({ min: 1, max: 5 }),
  goesOn: fc.boolean(),
}, { requiredKeys: ["form", "stop", "isSync", "goesOn"] })
  // Most real calls have few options, and those are the ones that read ahead the most.
  .chain((all) =>
    fc.subarray(["minDepth", "maxDepth", "types", "pruned", "refused", "maxOpen", "pattern"])
      .map((dropped) =>
        Object.fromEntries(Object.entries(all).filter(([k]) => !dropped.includes(k)))
      )
  );

/**
 * The places in a pattern that a name leads to. A link that is not followed takes a literal, and
 * `**` takes no loop.
 */
function step(segments, places, name, onlyLiterals, isLoop) {
  const next = new Set();
  for (let at of places) {
    if (segments[at] === "**") {
      if (!onlyLiterals && !isLoop) next.add(at);
      if (at === segments.length - 1 && !onlyLiterals) next.add(at + 1);
      at++;
    }
    const segment = segments[at] ?? "";
    const isWild = segment.startsWith("*") && name.endsWith(segment.slice(1));
    if (segment === name || (isWild && !onlyLiterals)) next.add(at + 1);
  }
  return [...next];
}

/** What a call must give, in the order of a sorted one. `disk` holds the tree at /top/root. */
function model(disk, set) {
  const { pattern, followSymlinks, minDepth = 0, maxDepth = Infinity } = set;
  const segments = (pattern ?? "**").split("/");
  const isAlive = (places) => places.some((at) => at < segments.length);
  const entries = [];
  const failures = new Set();
  const statOrNothing = (path) => {
    try {
      return disk.statSync(path, true);
    } catch {
      return undefined;
    }
  };
  const namesIn = (path) => {
    const handle = disk.openSync(path, true);
    const names = [];
    for (let batch; (batch = handle.readSync());) names.push(...batch.names);
    handle.closeSync();
    return set.sort === "backwards" ? names.sort().reverse() : names.sort();
  };

  function visit(relative, name, depth, above, ancestors) {
    const path = `/top/root/${relative}`;
    const own = disk.statSync(path, false);
    const target = own.type === "symlink" ? statOrNothing(path) : own;
    const { type, size } = (followSymlinks && target) || own;
    const reached = depth === 0 ? [0] : step(segments, above, name, false);
    const isMatch = depth === 0 ? !pattern : reached.includes(segments.length);
    const isYielded = isMatch && depth >= minDepth && name !== set.refused &&
      (set.types?.includes(type) ?? true);
    const entry = { relative, type, depth, size: type === "file" ? size : 0 };
    if (isYielded && set.order !== "postOrder") entries.push(entry);
    if (target?.type === "directory" && depth < maxDepth && name !== set.pruned) {
      const isLoop = followSymlinks && ancestors.includes(target.ino);
      const isLink = type === "symlink";
      const places = isLoop || isLink ? step(segments, above, name, isLink, isLoop) : reached;
      if (isLoop && isAlive(reached) && !isAlive(places)) failures.add(`ELOOP ${relative}`);
      if (isAlive(places) && name === "x") failures.add(`EACCES ${relative}`);
      else if (isAlive(places)) {
        for (const child of namesIn(path)) {
          const below = depth === 0 ? child : `${relative}/${child}`;
          visit(below, child, depth + 1, places, [...ancestors, target.ino]);
        }
      }
    }
    if (isYielded && set.order === "postOrder") entries.push(entry);
  }

  visit(".", "root", 0, [], []);
  if (set.order === "breadthFirst") entries.sort((a, b) => a.depth - b.depth);
  return { entries, failures: [...failures].sort() };
}

async function perform(backend, root, set, checkOpen) {
  const { pattern, form, isSync, pruned, refused, order, sort, stop, goesOn, ...rest } = set;
  const controller = new AbortController();
  const failures = new Set();
  const note = ({ code, path, syscall }) => {
    const relative = path.slice(root.length + 1);
    // A literal is looked up in a directory that cannot be listed, and fails there too.
    if (code !== "ELOOP" || syscall === "opendir") {
      failures.add(`${code} ${relative.replace(/(?<=\bx)\/.*/, "")}`);
    }
  };
  const options = {
    ...rest,
    backend,
    sort: sort === "backwards" ? (a, b) => a.name < b.name ? 1 : -1 : sort,
    ...order && { [order]: true },
    ...pruned && { prune: (entry) => entry.name === pruned },
    ...refused && { filter: (entry) => entry.name !== refused },
    ...goesOn && { onError: note },
    ...form === "abort" && { signal: controller.signal },
  };
  const listing = pattern
    ? (isSync ? globSync : glob)(pattern, { ...options, cwd: root })
    : (isSync ? walkSync : walk)(root, options);
  const entries = [];
  const add = ({ relativePath, type, depth, stats }) =>
    entries.push({ relative: relativePath, type, depth, size: stats?.isFile ? stats.size : 0 });
  try {
    if (form === "toPaths") {
      for (const relative of await listing.toPaths("relative")) entries.push({ relative });
    } else if (form === "toArray") (await listing.toArray()).forEach(add);
    else {
      for await (const entry of listing) {
        if (add(entry) !== stop) continue;
        checkOpen();
        if (form === "break") break;
        controller.abort("stop");
      }
    }
  } catch (error) {
    if (error !== "stop" && (goesOn || error.code !== "EACCES")) throw error;
    if (error !== "stop") note(error);
    return { entries, failures: [...failures], hasThrown: error !== "stop" };
  }
  return { entries, failures: [...failures].sort(), hasThrown: false };
}

function checkOrder(entries, { order }) {
  const places = new Map(entries.map(({ relative }, index) => [relative, index]));
  const depthOf = (relative) => relative === "." ? 0 : relative.split("/").length;
  for (const [index, { relative }] of entries.entries()) {
    const parent = places.get(relative.includes("/") ? relative.replace(/\/[^/]*$/, "") : ".");
    if (parent !== undefined && relative !== ".") {
      assert.equal(parent > index, order === "postOrder", relative);
    }
    if (order === "breadthFirst" && index > 0) {
      assert.ok(depthOf(entries[index - 1].relative) <= depthOf(relative), relative);
    }
  }
}

function compare(found, wanted, set) {
  const line = ({ relative, type, depth, size }) =>
    set.form === "toPaths" ? relative : `${relative} ${type} ${depth} ${set.stats ? size : ""}`;
  const ours = found.entries.map(line);
  const theirs = wanted.entries.map(line);
  const refusals = wanted.failures.filter((it) => it.startsWith("EACCES"));
  const isStopped = ["break", "abort"].includes(set.form) && ours.length >= set.stop;
  checkOrder(found.entries, set);
  if (found.hasThrown) assert.ok(refusals.includes(found.failures[0]), found.failures[0]);
  else if (isStopped) assert.equal(ours.length, set.stop);
  else {
    assert.deepEqual(set.goesOn ? found.failures : refusals, set.goesOn ? wanted.failures : []);
    assert.equal(ours.length, theirs.length);
  }
  if (set.sort) assert.deepEqual(ours, theirs.slice(0, ours.length));
  const left = new Set(theirs);
  assert.deepEqual(ours.filter((it) => !left.delete(it)), []);
}

/** A link to `..` in the root leads to `top`, which holds nothing else. */
const inMemory = (tree, options) => memoryBackend({ top: { root: tree } }, options);
const USER = { user: { uid: 1000, gid: 1000 } };

function testAgainstModel(title, runs, withBackend) {
  const sets = fc.array(choices, { minLength: 20, maxLength: 20 });
  const property = fc.asyncProperty(treeOf(4), sets, (tree, sets) => {
    const disk = inMemory(tree);
    return withBackend(tree, async (backend, root, countOpen) => {
      for (const set of sets) {
        const checkOpen = () => assert.ok(countOpen() <= Math.max(2, set.maxOpen ?? 192));
        try {
          if ("peak" in backend) backend.peak = 0;
          compare(await perform(backend, root, set, checkOpen), model(disk, set), set);
          assert.ok((backend.peak ?? 0) <= Math.max(2, set.maxOpen ?? 32), `${backend.peak} open`);
          if (set.form === "abort") await until("all is closed", () => countOpen() === 0);
          assert.equal(countOpen(), 0);
        } catch (error) {
          throw new Error(`With ${JSON.stringify(set)}: ${error.message}`, { cause: error });
        }
      }
    });
  });
  const more = Number(process.env.DIRSTREAM_MODEL_FACTOR ?? 1);
  test(`any mix of options gives what the model gives (${title})`, () =>
    fc.assert(property, { ...shareOf(runs * more), endOnFailure: true }));
}

for (const backend of DISK_BACKENDS) {
  testAgainstModel(backend.name, 45, (tree, check) =>
    withTree({ top: { root: tree } }, (home) => {
      const countOpen = () => process.platform === "linux" ? descriptorsIn(home).length : 0;
      return unprivileged(() => check(backend, `${home}/top/root`, countOpen));
    }));
}

for (const reportsTypes of [true, false]) {
  testAgainstModel(reportsTypes ? "memory" : "memory without types", 45, (tree, check) => {
    const backend = inMemory(tree, { ...USER, reportsTypes });
    return check(backend, "/top/root", () => backend.openCount);
  });
}

for (const member of ["openChild", "openAhead"]) {
  testAgainstModel(`a backend with ${member}`, 90, async (tree, check) => {
    const backend = foreignBackend(inMemory(tree, USER), member);
    await check(backend, "/top/root", () => backend.openCount);
    await until("each child is taken or cancelled", () => backend.pending === 0);
    assert.deepEqual([backend.breaches, backend.openCount], [[], 0]);
  });
}
