// One contestant in a process of its own. Each line of input asks for one timed run.

import fs from "node:fs";
import process from "node:process";
import { CONTESTANTS } from "./contestants.ts";

const [name, root] = process.argv.slice(2) as [keyof typeof CONTESTANTS, string];
for await (const _ of process.stdin) {
  const start = performance.now();
  const count = await CONTESTANTS[name](root);
  const ms = performance.now() - start;
  const peakKb = /VmHWM:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))![1];
  console.log(JSON.stringify({ count, ms, peakMb: Number(peakKb) / 1024 }));
}
process.exit(0);
