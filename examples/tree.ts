// Prints the directories of a tree, without the hidden ones, as the IBM i page for opendir() does.
// Usage: tree.ts [DIRECTORY]

import process from "node:process";
import { closedir, DT_DIR, errno, opendir, printable, readdir } from "../mod.ts";
import { complain } from "./terminal.ts";

function show(path: string, depth: number): void {
  console.log("  ".repeat(depth) + printable(path));
  const dir = opendir(path);
  if (dir === null) return complain();
  for (let entry; (errno.value = 0, entry = readdir(dir)) !== null;) {
    if (entry.d_type !== DT_DIR || entry.d_name.startsWith(".")) continue;
    show(`${path.replace(/\/$/, "")}/${entry.d_name}`, depth + 1);
  }
  if (errno.value !== 0) complain();
  closedir(dir);
}

console.log("Directory structure:");
show(process.argv[2] ?? ".", 0);
