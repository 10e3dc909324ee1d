// Disk usage in KiB, as `du` gives it: a file with several hard links counts once.

import process from "node:process";
import { parseArgs } from "node:util";
import { type DirError, printable, type Stats, walkSync } from "../mod.ts";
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

function blocksOf({ blocks, nlink, dev, ino, isDirectory }: Stats): number {
  if (isDirectory || nlink < 2 || ino === 0n) return blocks;
  return counted.size < counted.add(`${dev}:${ino}`).size ? blocks : 0;
}

function measure(root: string): void {
  // A directory comes after its contents, so its sum is complete by then.
  const sums = new Map<string, number>();
  const sameFileSystem = values["one-file-system"];
  for (
    const entry of walkSync(root, {
      stats: true,
      postOrder: true,
      sameFileSystem,
      onError: complain,
    })
  ) {
    const { depth, path, parentPath, isDirectory } = entry;
    const blocks = blocksOf(entry.stats) + (isDirectory ? sums.get(path) ?? 0 : 0);
    progress(++seen, path);
    if (isDirectory) sums.delete(path);
    sums.set(parentPath, (sums.get(parentPath) ?? 0) + blocks);
    if (depth === 0 || (isDirectory && depth <= Number(values.depth))) {
      print(`${Math.ceil(blocks / 2)}\t${printable(path)}`);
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
