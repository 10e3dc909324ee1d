// Runs the conformance suite on a backend of your own: here, the node backend over memfs.
// In a test runner, use `test(name, check)` for each case instead.

import process from "node:process";
import { memfs } from "memfs";
import { conformanceCases, type Fixture } from "../conformance/mod.ts";
import { nodeBackend } from "../lib/backends/mod.ts";

function create(): Fixture {
  const { fs } = memfs({ "/test": null });
  return {
    backend: nodeBackend({ fs }),
    root: "/test",
    nameMax: Infinity,
    mkdir(path): void {
      fs.mkdirSync(path);
    },
    touch(path): void {
      if (!path.isWellFormed()) throw new Error("memfs holds its names as text");
      fs.writeFileSync(path, "");
    },
    write: (path, bytes) => fs.writeFileSync(path, bytes),
    remove: (path) => fs.rmSync(path, { recursive: true }),
    rename: (from, to) => fs.renameSync(from, to),
    link: (existing, path) => fs.linkSync(existing, path),
    symlink: (target, path) => fs.symlinkSync(target, path),
  };
}

const counts = { passed: 0, failed: 0, skipped: 0 };
for (const { name, run } of conformanceCases({ name: "memfs", create })) {
  const { status, notes, failure } = await run();
  counts[status]++;
  console.log(status.padEnd(8) + name + notes.map((note) => `\n          ${note}`).join(""));
  if (failure) console.log(failure);
}
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 ? 1 : 0;
