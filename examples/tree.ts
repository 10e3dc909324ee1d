// Prints the directories of a tree, without the hidden ones, as the IBM i page for opendir() does.
// Like that program it enters linked directories, so a loop goes on until the system refuses it.
// Usage: tree.ts [DIRECTORY]

import process from "node:process";
import { closedir, errno, opendir, printable, readdir, S_ISDIR, type Stat, stat } from "../mod.ts";
import { complain } from "./terminal.ts";

function show(path: string, depth: number): void {
  console.log("  ".repeat(depth) + printable(path));
  const dir = opendir(path);
  if (dir === null) return complain();
  const info = {} as Stat;
  for (let entry; (errno.value = 0, entry = readdir(dir)) !== null;) {
    if (entry.d_name.startsWith(".")) continue;
    const below = `${path.replace(/\/$/, "")}/${entry.d_name}`;
    if (stat(below, info) !== 0) complain();
    else if (S_ISDIR(info.st_mode)) show(below, depth + 1);
  }
  if (errno.value !== 0) complain();
  closedir(dir);
}

console.log("Directory structure:");
show(process.argv[2] ?? ".", 0);
