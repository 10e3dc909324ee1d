// Lists /G on the NonStop model: each volume, subvolume and file, with its Guardian name.

import { nonstopSystem, pathToGuardian } from "../lib/nonstop/mod.ts";
import { walkSync } from "../mod.ts";

for (const { path } of walkSync("/G", { backend: nonstopSystem(), minDepth: 1, sort: true })) {
  console.log(`${path.padEnd(28)}${pathToGuardian(path)}`);
}
