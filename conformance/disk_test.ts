// The rows on the default backend, within one runtime. The stand-in for macOS runs this.

import assert from "node:assert/strict";
import { naming } from "../lib/testing/disk.ts";
import { test } from "../lib/testing/test.ts";
import { defaultBackend } from "../mod.ts";
import { conformanceCases, diskSubject } from "./mod.ts";

for (const { name, row, check } of conformanceCases(diskSubject(defaultBackend()))) {
  test(name, async () => {
    const { status, notes } = await check();
    if (status === "skipped") console.log(`SKIP ${name}: ${notes.join("; ")}`);
    if (row.id === "S21" && naming().ignoresNormalization) assert.match(`${notes}`, /one spelling/);
  });
}
