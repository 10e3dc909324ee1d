// Generated changes to a small tree, for a disk or a backend in memory.

import fs from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { type MemoryBackend, symlink } from "../backends/mod.ts";
import type { WatchOptions } from "../watch/mod.ts";

/** Each takes a path from the top of the tree, and may fail, as when that leads nowhere. */
export interface Editor {
  write(path: string, text: string): void;
  makeDirectory(path: string): void;
  link(path: string, target: string): void;
  rename(path: string, to: string): void;
  remove(path: string): void;
}

export type Edit = readonly [keyof Editor, string, string];

const directory = fc.array(fc.constantFrom("a", "b", "x"), { maxLength: 3 });
const pathOf = (leaf: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  fc.tuple(fc.constantFrom("in", "in", "in", "out"), directory, leaf)
    .map(([top, names, last]) => [top, ...names, last].join("/"));
const anyPath = pathOf(fc.constantFrom("a", "b", "x", "f.ts", "g.js"));
const rules = fc.constantFrom("", "a", "*.js", "x/", "*\n!*/\n!*.ts", "/b");
const edit = (
  call: keyof Editor,
  path: fc.Arbitrary<string>,
  argument: fc.Arbitrary<string> = fc.constant(""),
): fc.Arbitrary<Edit> => fc.tuple(fc.constant(call), path, argument);

export const bursts: fc.Arbitrary<Edit[][]> = fc.array(
  fc.array(
    fc.oneof(
      { weight: 6, arbitrary: edit("write", anyPath, fc.constantFrom("1", "2", "33")) },
      { weight: 2, arbitrary: edit("write", pathOf(fc.constant(".gitignore")), rules) },
      { weight: 2, arbitrary: edit("makeDirectory", anyPath) },
      { weight: 2, arbitrary: edit("link", anyPath, fc.constantFrom("a", "../b", "f.ts", "x/a")) },
      { weight: 6, arbitrary: edit("rename", pathOf(fc.constantFrom("a", "b", "x")), anyPath) },
      { weight: 3, arbitrary: edit("remove", anyPath) },
    ),
    { minLength: 5, maxLength: 25 },
  ),
  { minLength: 3, maxLength: 4 },
);

/** The patterns and options of a watcher whose `cwd` is `in`. */
export const queries: fc.Arbitrary<{ patterns: string[]; options: WatchOptions }> = fc.record({
  patterns: fc.constantFrom(
    ["**"],
    ["**"],
    ["**/*.ts", "!b/b"],
    ["a/**", "*/x/*"],
    ["{a,b}/{x,f.ts}/**"],
    ["**/*.js", "../out/a/**"],
    ["*/*", "../*/a/*"],
  ),
  options: fc.record({
    gitignore: fc.boolean(),
    followSymlinks: fc.boolean(),
    dot: fc.boolean(),
    maxDepth: fc.constantFrom(Infinity, Infinity, 3),
  }, { noNullPrototype: true }),
});

export function apply(editor: Editor, [call, path, argument]: Edit): void {
  try {
    editor[call](path, argument);
  } catch (error) {
    if (!/^E[A-Z]+$|^ERR_FS/.test(Object(error).code)) throw error;
  }
}

export function diskEditor(root: string): Editor {
  const made = (path: string): string => {
    fs.mkdirSync(dirname(`${root}/${path}`), { recursive: true });
    return `${root}/${path}`;
  };
  return {
    write: (path, text) => fs.writeFileSync(made(path), text),
    makeDirectory: (path) => fs.mkdirSync(made(path)),
    link: (path, target) => fs.symlinkSync(target, made(path)),
    rename: (path, to) => fs.renameSync(`${root}/${path}`, made(to)),
    remove: (path) => fs.rmSync(`${root}/${path}`, { recursive: true, force: true }),
  };
}

export function memoryEditor(disk: MemoryBackend): Editor {
  return {
    write(path, contents): void {
      try {
        if (disk.statSync(path, true).type === "file") disk.set(path, { contents });
      } catch {
        disk.add(path, contents);
      }
    },
    makeDirectory: (path) => disk.add(path, {}),
    link: (path, target) => disk.add(path, symlink(target)),
    rename: (path, to) => disk.rename(path, to),
    remove: (path) => disk.remove(path),
  };
}
