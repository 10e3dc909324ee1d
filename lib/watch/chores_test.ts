import assert from "node:assert/strict";
import { test } from "../testing/test.ts";
import { choresFor } from "./chores.ts";
import { WatchedDirectory } from "./watched_directory.ts";

test("a pause grows with the work of a poll, and not with a stall of the program", () => {
  const top = new WatchedDirectory(undefined, "", { path: "", relativePath: ".", prefix: "" });
  const pauseAfter = (tookMs, names) => {
    const { rescan } = choresFor({}, top, undefined, undefined);
    rescan.plan(tookMs, names);
    return rescan.dueAt - performance.now();
  };
  assert.ok(pauseAfter(3000, 10) <= 100);
  assert.ok(pauseAfter(3000, 200_000) > 30_000);
});
