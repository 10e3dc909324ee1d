// Prints the SHA-256, the size and the path of every file in a tree, in a repeatable order.
// Usage: manifest.ts [DIRECTORY...]

import { createHash } from "node:crypto";
import process from "node:process";
import { type DirError, printable, walk, type WalkEntry } from "../mod.ts";
import { clearProgress, complain, print, progress } from "./terminal.ts";

let seen = 0;

async function describe(entry: WalkEntry): Promise<string> {
  const hash = createHash("sha256");
  let size = 0;
  for await (const chunk of entry.stream()) {
    hash.update(chunk);
    size += chunk.length;
    progress(seen, entry.path, true);
  }
  // A backslash is doubled, so that no two paths print alike.
  return `${hash.digest("hex")}  ${size}  ${printable(entry.path.replaceAll("\\", "\\\\"))}`;
}

for (const root of process.argv.length > 2 ? process.argv.slice(2) : ["."]) {
  try {
    for await (const entry of walk(root, { types: ["file"], sort: true, onError: complain })) {
      progress(++seen, entry.path);
      await describe(entry).then(print, complain);
    }
  } catch (error) {
    complain(error as DirError);
  }
}
clearProgress();
