// Lists a directory, as the IBM i page for readdir() does.
// Usage: list.ts [DIRECTORY]

import process from "node:process";
import { closedir, errno, opendir, printable, readdir } from "../mod.ts";
import { complain } from "./terminal.ts";

const path = process.argv[2] ?? ".";
const dir = opendir(path);
if (dir === null) complain();
else {
  console.log(`contents of ${printable(path)}:`);
  // The end and a failure are both null. Only errno tells them apart.
  errno.value = 0;
  for (let entry; (entry = readdir(dir)) !== null;) console.log(`  ${printable(entry.d_name)}`);
  if (errno.value !== 0) complain();
  closedir(dir);
}
