// Disk usage in KiB, as `du` gives it: a file with several hard links counts once.

import process from "node:process";
import { parseArgs } from "node:util";
import { type DirError, printable, type WalkEntry, walkSync } from "../mod.ts";
import { clearProgress, complain, parsed, print, progress, quit } from "./terminal.ts";

const USAGE = "Usage: disk_usage.ts [--depth N] [--one-file-system] [DIRECTORY...]";
const { values, positionals } = parsed(USAGE, () =>
  parseArgs({
    args: process.argv.slice(2),
    allowPositionals: true,
    options: {
      "depth": { type: "string", short: "d", default: "1" },
      "one-file-system": { type: "boolean", short: "x" },
    },
  }));
if (!/^\d+$/.test(values.depth)) quit(`--depth takes a whole number\n${USAGE}`);

const counted = new Set<string>();
let seen = 0;

function blocksOf(entry: WalkEntry): number {
  try {
    const { blocks, nlink, dev, ino, isDirectory } = entry.statSync();
    if (isDirectory || nlink < 2) return blocks;
    return counted.size < counted.add(`${dev}:${ino}`).size ? blocks : 0;
  } catch (error) {
    if ((error as DirError).code !== "ENOENT") complain(error as DirError);
    return 0;
  }
}

function measure(root: string): void {
  // A sorted walk is depth-first, so one running sum for each depth is enough.
  const below: number[] = [];
  const sameFileSystem = values["one-file-system"];
  for (
    const entry of walkSync(root, {
      sort: true,
      postOrder: true,
      sameFileSystem,
      onError: complain,
    })
  ) {
    progress(++seen, entry.path);
    const { depth } = entry;
    const blocks = blocksOf(entry) + (below[depth + 1] ?? 0);
    below[depth + 1] = 0;
    below[depth] = (below[depth] ?? 0) + blocks;
    if (depth === 0 || (entry.isDirectory && depth <= Number(values.depth))) {
      print(`${Math.ceil(blocks / 2)}\t${printable(entry.path)}`);
    }
  }
}

for (const root of positionals.length > 0 ? positionals : ["."]) {
  try {
    measure(root);
  } catch (error) {
    complain(error as DirError);
  }
}
clearProgress();
