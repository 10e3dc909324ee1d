// Takes the place of node:test on Windows, where the tests run as one script, and adds the rows.

import { conformanceCases, diskSubject } from "../../conformance/mod.ts";
import { defaultBackend } from "../../mod.ts";

const declared: [string, { skip: boolean }, (context: { skip(): void }) => Promise<void>][] = [];

export function test(...test: typeof declared[number]): void {
  declared.push(test);
}

export async function runAll(): Promise<void> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const tell = (status: keyof typeof counts, name: string, why: unknown): void => {
    counts[status]++;
    if (status !== "passed") console.log(status, `${name}:`, why);
  };
  for (const { name, run } of conformanceCases(diskSubject(defaultBackend()))) {
    const { status, notes, failure } = await run();
    tell(status, name, failure ?? notes.join("; "));
  }
  for (const [name, { skip }, body] of declared) {
    // One that is skipped has printed its reason.
    let isSkipped = skip;
    try {
      if (!skip) await body({ skip: () => isSkipped = true });
      counts[isSkipped ? "skipped" : "passed"]++;
    } catch (error) {
      tell("failed", name, error);
    }
  }
  console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
}
