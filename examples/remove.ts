// Deletes trees, as `rm -r` does. A link is removed and never entered, also where it is the root.
// Usage: remove.ts PATH...

import { Buffer } from "node:buffer";
import fs from "node:fs/promises";
import process from "node:process";
import { encodePath, walk } from "../mod.ts";
import { complain, quit } from "./terminal.ts";

const roots = process.argv.slice(2);
if (roots.length === 0) quit("Usage: remove.ts PATH...");

async function remove(root: string): Promise<void> {
  if (/^[\\/]*$|(?:^|[\\/])\.\.?[\\/]*$/.test(root)) {
    throw new Error(`Refusing to remove '${root}'`);
  }
  const options = { postOrder: true, followRoot: false, sameFileSystem: true, onError: complain };
  for await (const entry of walk(root, options)) {
    // Neither call follows a link that has taken the entry's place since.
    const path = Buffer.from(encodePath(entry.path));
    await (entry.isDirectory ? fs.rmdir(path) : fs.unlink(path)).catch(complain);
  }
}

for (const root of roots) await remove(root).catch(complain);
