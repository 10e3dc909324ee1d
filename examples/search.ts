// Searches a directory for a name, as the NonStop page for opendir() does.
// Usage: search.ts NAME [DIRECTORY]. The exit code is 0 if found, 1 if not, and 2 on a failure.

import process from "node:process";
import { closedir, errno, opendir, readdir } from "../mod.ts";
import { complain, quit } from "./terminal.ts";

const [name = quit("Usage: search.ts NAME [DIRECTORY]"), path = "."] = process.argv.slice(2);
errno.value = 0;
const dir = opendir(path);
let isFound = false;
if (dir !== null) {
  for (let entry; !isFound && (entry = readdir(dir)) !== null;) isFound = entry.d_name === name;
  closedir(dir);
}
if (errno.value !== 0) complain();
else {
  console.log(isFound ? "FOUND" : "NOT FOUND");
  process.exitCode = isFound ? 0 : 1;
}
