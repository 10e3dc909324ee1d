// Numbers the entries of a directory, as the IBM i page for closedir() does.
// Usage: number.ts [DIRECTORY]

import process from "node:process";
import { closedir, type Dirent, opendir, printable, readdir_r } from "../mod.ts";
import { complain } from "./terminal.ts";

const dir = opendir(process.argv[2] ?? ".");
if (dir === null) complain();
else {
  const entry: Partial<Dirent> = {};
  const result: { value: Dirent | null } = { value: null };
  for (let count = 1;; count++) {
    if (readdir_r(dir, entry, result) !== 0) complain();
    if (result.value === null) break;
    console.log(
      `directory entry ${`${count}`.padStart(3, "0")}: ${printable(result.value.d_name)}`,
    );
  }
  if (closedir(dir) !== 0) complain();
}
