/**
 * A test suite for any backend, under any test runner. It checks the rules that the IBM i and
 * NonStop manuals give for directory streams, and those of the backend interface.
 *
 * ```ts
 * import { conformanceCases, memorySubject } from "@dirstream/dirstream/conformance";
 *
 * for (const { name, check } of conformanceCases(memorySubject(), { rows: ["S7", "S8"] })) {
 *   console.log(name, (await check()).status);
 * }
 * ```
 *
 * @module
 */

export type { Implementation } from "./implementation.ts";
export type { Calls, Context, Mode, Row, RowTree } from "./row.ts";
export {
  type Case,
  conformanceCases,
  type ConformanceOptions,
  type Result,
  runConformance,
} from "./run.ts";
export type { Awaitable, Fixture } from "./fixture.ts";
export type { Subject } from "./subject.ts";
export { diskSubject } from "./subjects/disk.ts";
export { ibmiSubject, memorySubject, nonstopSubject } from "./subjects/models.ts";
export { ROWS } from "./table.ts";
