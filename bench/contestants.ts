// What is timed. Each contestant reads every name or path, and gives the count without the root.

import fs from "node:fs";
import { promisify } from "node:util";
import { runtimeBackend } from "../lib/backends/default.ts";
import { runtime } from "../lib/backends/host.ts";
import { nativeBackend } from "../lib/backends/mod.ts";
import { closedir, listDir, listDirSync, opendir, readdir, walk, walkSync } from "../mod.ts";

export type Contestant = (root: string) => number | Promise<number>;

const native = { backend: nativeBackend() };
const portable = { backend: runtimeBackend() };
/** Keeps the compiler from dropping the reads. */
export const sink = { characters: 0 };

function counted<T>(items: Iterable<T>, text: (item: T) => ArrayLike<unknown>): number {
  let count = 0, characters = 0;
  for (const item of items) count++, characters += text(item).length;
  sink.characters += characters;
  return count;
}

async function countedAsync<T>(
  items: AsyncIterable<T>,
  text: (item: T) => string,
): Promise<number> {
  let count = 0, characters = 0;
  for await (const item of items) count++, characters += text(item).length;
  sink.characters += characters;
  return count;
}

/** The loop of a C program. `next` gives undefined at the end. */
function drained(next: () => ArrayLike<unknown> | undefined): number {
  let count = 0, characters = 0;
  for (let name; (name = next()) !== undefined; count++) characters += name.length;
  sink.characters += characters;
  return count;
}

const name = (entry: { name: string }): string => entry.name;
const path = (entry: { path: string }): string => entry.path;
const joined = (entry: fs.Dirent): string => `${entry.parentPath}/${entry.name}`;
const itself = (text: string): string => text;
const PATTERN = "**/*.js";
const RECURSIVE = { recursive: true, withFileTypes: true } as const;

interface StdFs {
  walk(root: string): AsyncIterable<{ path: string }>;
  walkSync(root: string): Iterable<{ path: string }>;
}
// The specifier is a variable, so that nothing fetches it unless these contestants run.
const STD_FS = "@std/fs";

interface BunGlob {
  scan(root: string): AsyncIterable<string>;
  scanSync(root: string): Iterable<string>;
}
const bunGlob = (): BunGlob =>
  new (globalThis as unknown as { Bun: { Glob: new (pattern: string) => BunGlob } }).Bun.Glob(
    PATTERN,
  );

/** Those that need a module load it in their first run, which is not counted. */
export const CONTESTANTS = {
  "listDirSync": (root) => counted(listDirSync(root, native), name),
  "listDir": (root) => countedAsync(listDir(root, native), name),
  "listDirSync, portable": (root) => counted(listDirSync(root, portable), name),
  "listDir, portable": (root) => countedAsync(listDir(root, portable), name),
  "first entry"(root): number {
    for (const _ of listDirSync(root, native)) return 1;
    return 0;
  },
  "readdir"(root): number {
    const dir = opendir(root, native);
    const count = drained(() => readdir(dir)?.d_name);
    return closedir(dir) + count - 2;
  },
  async "QlgReaddir, CCSID 37"(root): Promise<number> {
    const { QlgOpendir, qlgPathName, QlgReaddir } = await import("../lib/ibmi/mod.ts");
    const dir = QlgOpendir(qlgPathName(root, { ccsid: 37 }), native);
    const count = drained(() => QlgReaddir(dir)?.d_lg_name.bytes);
    return closedir(dir) + count - 2;
  },
  async "QlgReaddir_r, CCSID 37"(root): Promise<number> {
    const { QlgOpendir, qlgPathName, QlgReaddir_r } = await import("../lib/ibmi/mod.ts");
    const dir = QlgOpendir(qlgPathName(root, { ccsid: 37 }), native);
    const entry = {};
    const result: Parameters<typeof QlgReaddir_r>[2] = { value: null };
    const count = drained(() => (QlgReaddir_r(dir, entry, result), result.value?.d_lg_name.bytes));
    return closedir(dir) + count - 2;
  },
  "Deno.readDirSync": (root) => counted(Deno.readDirSync(root), name),
  "Deno.readDir": (root) => countedAsync(Deno.readDir(root), name),
  "fs.readdirSync, names": (root) => counted(fs.readdirSync(root), itself),
  "fs.readdirSync, types": (root) => counted(fs.readdirSync(root, { withFileTypes: true }), name),
  "fs.readdir, types": async (root) =>
    counted(await fs.promises.readdir(root, { withFileTypes: true }), name),
  "fs.opendirSync"(root): number {
    const dir = fs.opendirSync(root, { bufferSize: 1024 });
    const count = drained(() => dir.readSync()?.name);
    dir.closeSync();
    return count;
  },
  "fs.opendir": async (root) =>
    countedAsync(await fs.promises.opendir(root, { bufferSize: 1024 }), name),
  // It lists nothing, and gives the count of the "tiny" fixture, beside which it runs.
  "an empty worker": () =>
    new Promise((resolve) => {
      const worker = runtime() === "node"
        ? import("node:worker_threads").then(({ Worker }) =>
          new Worker("", { eval: true }).on("exit", () => resolve(10))
        )
        : new Worker("data:text/javascript,postMessage(0);self.close?.()", { type: "module" });
      if (!(worker instanceof Promise)) worker.onmessage = () => resolve(10);
    }),

  "walkSync": (root) => counted(walkSync(root, native), path) - 1,
  "walk": async (root) => await countedAsync(walk(root, native), path) - 1,
  "walk, portable": async (root) => await countedAsync(walk(root, portable), path) - 1,
  "fdir, sync": async (root) =>
    counted(
      new (await import("fdir")).fdir().withBasePath().withDirs().crawl(root).sync(),
      itself,
    ) - 1,
  "fdir, async": async (root) =>
    counted(
      await new (await import("fdir")).fdir().withBasePath().withDirs().crawl(root).withPromise(),
      itself,
    ) - 1,
  "readdirp": async (root) =>
    countedAsync((await import("readdirp")).readdirp(root, { type: "all" }), path),
  "@nodelib/fs.walk, sync": async (root) =>
    counted((await import("@nodelib/fs.walk")).walkSync(root), path),
  async "@nodelib/fs.walk, async"(root): Promise<number> {
    const { walk } = await import("@nodelib/fs.walk");
    return counted(
      await promisify(
        walk as (root: string, done: (error: unknown, entries: { path: string }[]) => void) => void,
      )(root),
      path,
    );
  },
  "recursive readdir, sync": (root) => counted(fs.readdirSync(root, RECURSIVE), joined),
  "recursive readdir, async": async (root) =>
    counted(await fs.promises.readdir(root, RECURSIVE), joined),
  "@std/fs, sync": async (root) =>
    counted((await import(STD_FS) as StdFs).walkSync(root), path) - 1,
  "@std/fs, async": async (root) =>
    await countedAsync((await import(STD_FS) as StdFs).walk(root), path) - 1,

  "globSync": async (cwd) =>
    counted((await import("../lib/glob/mod.ts")).globSync(PATTERN, { cwd, ...native }), path),
  "glob": async (cwd) =>
    countedAsync((await import("../lib/glob/mod.ts")).glob(PATTERN, { cwd, ...native }), path),
  "tinyglobby, sync": async (cwd) =>
    counted((await import("tinyglobby")).globSync(PATTERN, { cwd }), itself),
  "tinyglobby, async": async (cwd) =>
    counted(await (await import("tinyglobby")).glob(PATTERN, { cwd }), itself),
  "Bun.Glob, sync": (cwd) => counted(bunGlob().scanSync(cwd), itself),
  "Bun.Glob, async": (cwd) => countedAsync(bunGlob().scan(cwd), itself),
} satisfies Record<string, Contestant>;

export type ContestantName = keyof typeof CONTESTANTS | "C list" | "C walk";
