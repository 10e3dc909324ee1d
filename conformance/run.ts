import assert from "node:assert/strict";
import { inspect } from "node:util";
import { ignore } from "../lib/core/steps.ts";
import { CannotOverlap, makeAll, SERIAL_FIXTURES } from "./bulk.ts";
import { contextFor, Skip, type Trail } from "./context.ts";
import type { Fixture } from "./fixture.ts";
import { DIRSTREAM, type Implementation } from "./implementation.ts";
import type { Context, Mode, Row, RowTree } from "./row.ts";
import { NO_SYNC } from "./rows/reading.ts";
import { checkShape } from "./shape.ts";
import type { Subject } from "./subject.ts";
import { ROWS } from "./table.ts";

/** The result of one row, in one mode, on one backend. */
export interface Result {
  /** The row's ID. */
  id: string;
  /** The subject's name. */
  backend: string;
  /** Whether it used the sync or the async calls. */
  mode: Mode;
  /** The outcome. */
  status: "passed" | "failed" | "skipped";
  /** Why it was skipped, or which parts were left out or weakened. */
  notes: string[];
  /** The system's own rule, if that was checked in place of the row's. */
  override?: string;
  /**
   * The check that failed, with the expected and the actual value. B19 adds the steps that lead
   * there from an empty fixture.
   */
  failure?: { check: string; expected: string; actual: string; steps?: string[] };
}

/** One row in one mode, as a test for any runner. */
export interface Case {
  /** The row. */
  row: Row;
  /** The mode. */
  mode: Mode;
  /** A title, with the backend, the row and the mode. */
  name: string;
  /** Runs it, and returns the result. A failed check does not throw. */
  run(): Promise<Result>;
  /** Runs it, and throws on a failure. */
  check(): Promise<Result>;
}

/** The options of {@linkcode conformanceCases}. */
export interface ConformanceOptions {
  /** The IDs of the rows to run. Default: all. */
  rows?: readonly string[] | undefined;
  /** Functions to test in place of dirstream's own. */
  implementation?: Implementation | undefined;
}

/** Every row that applies to a backend, in both modes. Run them one after another. */
export function conformanceCases(subject: Subject, options: ConformanceOptions = {}): Case[] {
  const { rows: ids, implementation = DIRSTREAM } = options;
  const unknown = ids?.find((id) => !ROWS.some((row) => row.id === id));
  if (unknown !== undefined) throw new RangeError(`There is no row ${unknown}`);
  const rows = ROWS.filter(({ id, vendor }) =>
    (!vendor || vendor === subject.vendor) && (!ids || ids.includes(id))
  );
  return rows.flatMap((row) =>
    (["sync", "async"] as const).map((mode) => {
      const name = `${subject.name} ${row.id} ${mode}: ${row.rule}`;
      const run = (): Promise<Result> => runRow(row, subject, mode, implementation);
      const check = async (): Promise<Result> => {
        const result = await run();
        if (!result.failure) return result;
        const { check, expected, actual, steps = [] } = result.failure;
        const lines = [name, `check: ${check}`, `expected: ${expected}`, `actual: ${actual}`];
        throw new Error([...lines, ...steps.map((it, i) => `step ${i + 1}: ${it}`)].join("\n  "));
      };
      return { row, mode, name, run, check };
    })
  );
}

/** Runs every case, and returns the results. */
export async function runConformance(
  subject: Subject,
  options: ConformanceOptions = {},
): Promise<Result[]> {
  const results: Result[] = [];
  for (const { run } of conformanceCases(subject, options)) results.push(await run());
  return results;
}

async function plant(fixture: Fixture, path: string, tree: RowTree = {}): Promise<void> {
  const files = Object.keys(tree).filter((name) => tree[name] === "");
  await makeAll(fixture, files.map((name) => `${path}/${name}`));
  for (const [name, node] of Object.entries(tree)) {
    if (node === "") continue;
    await fixture.mkdir(`${path}/${name}`);
    await plant(fixture, `${path}/${name}`, node);
  }
}

/** What stands in for a row in a mode that the backend lacks. */
async function withoutSync({ essential }: Row, context: Context): Promise<void> {
  const { need, fails, opendir, fixture, note } = context;
  need(essential, NO_SYNC);
  await fails("ENOTSUP", "a sync call on an async backend", () => opendir(fixture.root));
  note(`${NO_SYNC}, so only their refusal is checked`);
}

/** The subjects whose fixtures have proved unable to take calls that overlap. */
const SERIAL_SUBJECTS = new WeakSet<Subject>();

async function runRow(
  row: Row,
  subject: Subject,
  mode: Mode,
  api: Implementation,
): Promise<Result> {
  const trail: Trail = { notes: [], streams: [] };
  const override = subject.overrides?.[row.id];
  const result: Result = {
    id: row.id,
    backend: subject.name,
    mode,
    status: "passed",
    notes: trail.notes,
    ...override && { override: override.rule },
  };
  const job = api.ibmi.getJob();
  let fixture: Fixture | undefined;
  async function dispose(): Promise<void> {
    for (const dir of trail.streams.splice(0)) await dir.close().catch(ignore);
    const used = fixture;
    fixture = undefined;
    await used?.dispose?.();
  }
  async function renew(): Promise<Context> {
    await dispose();
    fixture = await subject.create();
    if (SERIAL_SUBJECTS.has(subject)) SERIAL_FIXTURES.add(fixture);
    return contextFor(api, fixture, mode, trail, renew);
  }
  async function attempt(): Promise<void> {
    const context = await renew();
    if (mode === "sync" && !context.backend.capabilities.sync) {
      return await withoutSync(row, context);
    }
    await plant(context.fixture, context.fixture.root, row.tree);
    await (override ?? row).run(context);
  }
  try {
    assert.ok(!(override && row.essential), `${row.id} is a row that no backend may override`);
    await attempt().catch((error) => {
      if (!(error instanceof CannotOverlap)) throw error;
      SERIAL_SUBJECTS.add(subject);
      trail.notes.length = 0;
      return attempt();
    });
  } catch (error) {
    if (error instanceof Skip && !row.essential) {
      return { ...result, status: "skipped", notes: [error.message] };
    }
    // A missing method is the cause of whatever else went wrong.
    const sync = mode === "sync" && fixture?.backend.capabilities?.sync === true;
    const cause = fixture &&
      await checkShape(fixture.backend, fixture.root, sync).catch((it) => it);
    const failure = failureOf(cause instanceof assert.AssertionError ? cause : error);
    return { ...result, status: "failed", failure };
  } finally {
    api.ibmi.setJob(job);
    await dispose();
  }
  return result;
}

function failureOf(error: unknown): NonNullable<Result["failure"]> {
  if (!(error instanceof assert.AssertionError)) {
    return { check: "the row runs to its end", expected: "no exception", actual: String(error) };
  }
  const show = (value: unknown): string =>
    inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 20 });
  const not = error.operator?.startsWith("not") ? "not " : "";
  return {
    check: error.message.split("\n")[0]!,
    expected: not + show(error.expected),
    actual: show(error.actual),
    ..."steps" in error && { steps: error.steps as string[] },
  };
}
