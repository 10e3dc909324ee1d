// A sound fixture of any kind passes the conformance suite, as it did in a release.

import assert from "node:assert/strict";
import { memoryBackend } from "../../lib/backends/mod.ts";
import { test } from "../../lib/testing/test.ts";
import { load, noHistory } from "./checkout.ts";
import { candidate, oracles } from "./list.ts";

/** A fixture with only the required members, on a disk whose names have at most so many bytes. */
function fixtureWith(nameMax) {
  const disk = memoryBackend({ test: {} });
  const checked = (call) => (path, ...rest) => {
    if (path.split("/").some((name) => new TextEncoder().encode(name).length > nameMax)) {
      throw Object.assign(new Error(`${path} is too long`), { code: "ENAMETOOLONG" });
    }
    return call(path, ...rest);
  };
  const openSync = checked(disk.openSync);
  return {
    backend: { ...disk, openSync, open: (path) => Promise.resolve(path).then(openSync) },
    root: "/test",
    nameMax,
    mkdir: checked((path) => disk.add(path, {})),
    touch: checked((path) => disk.add(path, "")),
    remove: disk.remove,
    rename: disk.rename,
  };
}

async function failedRows(api, nameMax) {
  const results = await api.runConformance({ name: "mine", create: () => fixtureWith(nameMax) });
  assert.ok(results.some(({ status }) => status === "passed"));
  return results.filter(({ status }) => status === "failed").map(({ id }) => id);
}

for (const nameMax of [255, 100, 32]) {
  let now;
  for (const release of oracles()) {
    test(`a fixture with nameMax: ${nameMax} passes, as in ${release}`, async () => {
      now ??= await failedRows(await load(candidate()), nameMax);
      const old = candidate() === "today" ? [] : await failedRows(await load(release), nameMax);
      assert.deepEqual(now.filter((id) => !old.includes(id)), []);
    }, noHistory(release));
  }
}
