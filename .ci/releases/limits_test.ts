// Input at each documented limit, and just beyond it, on a release and on the candidate.

import assert from "node:assert/strict";
import { memoryBackend } from "../../lib/backends/mod.ts";
import { many } from "../../lib/testing/disk.ts";
import { test } from "../../lib/testing/test.ts";
import { load, noHistory } from "./checkout.ts";
import { isIntendedName } from "./differences.ts";
import { candidate, oracles } from "./list.ts";

const MIB = 1 << 20;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const TREE = { 7: "", a: { b: "" }, "cache-7-x.tmp": "", "src/p7/d7/file7.ts": "" };

const listing = (path) => ({ listDirSync }) => listDirSync(path, { backend: memoryBackend(TREE) });
const globbing = (patterns, options, tree) => ({ globSync }) =>
  globSync(patterns(), { backend: memoryBackend({ ...TREE, ...tree?.() }), cwd: "/", ...options });
const ignoring = (text) =>
  globbing(() => "*", { gitignore: true }, () => ({ ".gitignore": text() }));
/** Rules of so many bytes, most of them in comments. */
const padded = (bytes) => "7\n".padEnd(bytes, `#${"-".repeat(70)}\n`);
const nested = (depth) => `${"@(".repeat(depth)}7${")".repeat(depth)}`;

const INPUTS = {
  "a path of 4,095 bytes": listing("a".padStart(4095, "/")),
  "a path of 4,096 bytes": listing("a".padStart(4096, "/")),
  "a path of 1,048,576 characters": listing("a".padStart(MIB, "/")),
  "a path of 1,048,577 characters": listing("a".padStart(MIB + 1, "/")),
  "a pattern of 8,192 characters": globbing(() => "7".padEnd(8192, "*")),
  "a pattern of 8,193 characters": globbing(() => "7".padEnd(8193, "*")),
  "braces that give 100,000 patterns": globbing(() => "{1..100000}"),
  "braces that give 100,001 patterns": globbing(() => "{0..100000}"),
  "braces that give 10,000,000 characters": globbing(() => `{10000..19999}${"x".repeat(995)}`),
  "braces that give 100,000 wildcards": globbing(() => "{1..100000}*"),
  "groups 64 deep": globbing(() => nested(64)),
  "groups 65 deep": globbing(() => nested(65)),
  "100,000 literal paths": globbing(() =>
    times(100_000, (i) => `src/p${i % 97}/d${i}/file${i}.ts`)
  ),
  "100,000 paths to ignore": (api) =>
    globbing(() => "**", { ignore: times(100_000, (i) => `src/p${i % 97}/d${i}/file${i}.ts`) })(
      api,
    ),
  "1,000 absolute paths": globbing(() => times(1000, (i) => `/src/p${i}/d7/file7.ts`)),
  "a rule file of 10 MiB": ignoring(() => padded(10 * MIB)),
  "a rule file of 10 MiB and a byte": ignoring(() => padded(10 * MIB + 1)),
  "ignoreRules of 10 MiB": (api) => globbing(() => "*", { ignoreRules: padded(10 * MIB) })(api),
  "100,000 rules": ignoring(() => times(100_000, (i) => `cache-${i}-*.tmp`).join("\n")),
  "10 MiB of rules": ignoring(() => times(500_000, (i) => `cache-${i}-*.tmp`).join("\n")),
  "a tree 1,000 deep": globbing(() => "**/z", {}, () => ({ [`${"d/".repeat(1000)}z`]: "" })),
  "a directory of 10,001 entries": globbing(() => "*", { stats: true }, () => many(10_001)),
};

function outcomeOf(input, api) {
  try {
    return [...input(api)].map(({ path }) => path).sort();
  } catch (error) {
    return error.code ?? error.name;
  }
}

for (const release of oracles()) {
  const skip = noHistory(release);
  const apis = skip ? [] : [await load(release), await load(candidate())];
  for (const [name, input] of Object.entries(INPUTS)) {
    test(`${name}, as in ${release}`, () => {
      const [old, now] = apis.map((api) => outcomeOf(input, api));
      // What a release refused may work now.
      if (typeof old !== "string" || typeof now === "string") assert.deepEqual(now, old);
      else assert.ok(now.length > 0);
    }, skip || (isIntendedName(release, name) && "differences.ts lists it"));
  }
}
