import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { runtimeCommand } from "../testing/child.ts";
import { many, withTree } from "../testing/disk.ts";
import { all, testOnDisk } from "../testing/modes.ts";

// Long names spread few files over several batches.
const STABLE = 400;
const CHURN = `
  import fs from "node:fs";
  const [dir, parent] = [process.argv[2], process.ppid];
  for (let i = 0; process.ppid === parent; i++) {
    fs.writeFileSync(dir + "/new-" + i, "");
    fs.renameSync(dir + "/new-" + i, dir + "/moved-" + i);
    if (i >= 50) fs.unlinkSync(dir + "/moved-" + (i - 50));
    if (i === 0) console.log("running");
  }`;

testOnDisk(
  "500 listings amid changes show each untouched file once",
  ({ list, backend }) =>
    withTree({ "churn.mjs": CHURN, dir: many(STABLE, "", "s".repeat(200)) }, async (root) => {
      const [command, ...args] = [...runtimeCommand(), `${root}/churn.mjs`, `${root}/dir`];
      const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"] });
      const exited = once(child, "exit");
      await once(child.stdout, "data");
      const others = new Set();
      try {
        for (let round = 0; round < 500; round++) {
          const stable = [];
          for (const { name } of await all(list(`${root}/dir`, { backend }))) {
            if (name[0] === "s") stable.push(name.slice(200));
            else others.add(name);
          }
          assert.deepEqual([stable.length, new Set(stable).size], [STABLE, STABLE]);
        }
      } finally {
        child.kill("SIGKILL");
        await exited;
      }
      assert.ok(others.size > 100, "the directory changed");
    }),
);
