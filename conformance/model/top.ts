// The top of the file system, whose key in a store is empty. It lies outside the fixture, so the
// model knows only that it is a directory, and that the way to the fixture begins there.

import assert from "node:assert/strict";
import type { RawStats } from "../../lib/core/backend.ts";
import { batchesOf, call, namesIn, outcomeOf, withHandle } from "../direct.ts";
import type { Context } from "../row.ts";
import { checkBatch } from "../shape.ts";
import { callText } from "./questions.ts";
import type { Step, Trial } from "./trial.ts";

export function askTop(context: Context): Step {
  const [stat, open] = ["stat", "open"].map((it) => callText(context, it, "/", true));
  async function run({ context, notes }: Trial): Promise<void> {
    const { backend, fixture: { root } } = context;
    const name = root.split("/")[1];
    if (!root.startsWith("/") || !name) return;
    const typeAt = (path: string): Promise<string> =>
      outcomeOf(call<RawStats>(context, backend, "stat", path, true), ({ type }) => type);
    const type = await typeAt("/");
    const listing = withHandle(context, "/", true, (handle) => batchesOf(context, handle));
    const outcome = await outcomeOf(listing, () => "directory");
    const isShut = /EACCES|EPERM|EILSEQ/.test(outcome) || outcome === type;
    if (outcome !== "directory" && isShut) {
      notes.add(`the backend does not list "/", which ${outcome}`);
      return;
    }
    assert.deepEqual([type, outcome], ["directory", "directory"], `${stat} and ${open}`);
    for (const batch of await listing) checkBatch(batch, open!);
    if (await typeAt(`/${name}`) !== "directory") return;
    const found = namesIn(await listing).filter((it) => it === name);
    assert.deepEqual(found, [name], `the way to the fixture among the names from ${open}`);
  }
  return { text: `${stat} and ${open}, at the top of the file system`, run };
}
