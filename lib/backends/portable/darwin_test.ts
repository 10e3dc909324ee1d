// Reads that fail on macOS, where Apple's scandir takes that for the end.

import assert from "node:assert/strict";
import process from "node:process";
import { inChild, preloading } from "../../testing/child.ts";
import { AS_DARWIN, noStandIn, onStandIn } from "../../testing/darwin.ts";
import { many, plant } from "../../testing/disk.ts";
import { test } from "../../testing/test.ts";
import { runtime } from "../host/runtime.ts";

/** The numbers are macOS's, and Linux's kernel passes them on. */
const EINTR = 4, EIO = 5, EDEADLK = 11;

async function outcomes(api, { root, name }) {
  const { globSync } = await api.globs();
  const count = async (listing, form = "toArray") =>
    (await listing[form]()).filter((it) => /entry-/.test(it.path ?? it)).length;
  const path = `${root}/${name}`;
  const calls = [
    () => count(api.listDirSync(path)),
    () => count(api.listDir(path)),
    () => count(api.walkSync(root)),
    () => count(api.walk(root)),
    () => count(api.walkSync(root), "toPaths"),
    () => count(api.walk(root), "toPaths"),
    () => count(globSync("*/*", { cwd: root })),
    async () => (await Array.fromAsync(await api.Dir.open(path))).length,
  ];
  const found = [];
  for (const call of calls) found.push(await call().catch((error) => error.code));
  let plain;
  try {
    plain = api.fs.readdirSync(path).length;
  } catch { /* a runtime that sees the failure */ }
  return { found: [...new Set(found)], plain, backend: api.defaultBackend().name };
}

const CASES = [
  [`fail-${EDEADLK}-80`, "EDEADLK"],
  [`fail-${EIO}-0`, "EIO"],
  [`once-${EINTR}-80`, 300],
  ["sound", 300],
];

test(
  "on macOS, a read that fails gives an error or the whole directory",
  () =>
    onStandIn(process.execPath, async (under, disk) => {
      const flags = [...runtime() === "deno" ? ["-A"] : [], ...preloading(runtime(), AS_DARWIN)];
      for (const [i, [name, wanted]] of CASES.entries()) {
        plant(disk, { [i]: { [name]: many(300) } });
        const { found, plain, backend } = await inChild(outcomes, { root: `${disk}/${i}`, name }, {
          under,
          flags,
        });
        assert.deepEqual([found, backend], [[wanted], runtime()], name);
        // The stand-in does mislead Node's own call.
        if (runtime() === "node" && name.startsWith("fail")) assert.ok(plain < 300);
      }
    }),
  await noStandIn(),
);
