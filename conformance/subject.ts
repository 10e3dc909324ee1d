import type { Awaitable, Fixture } from "./fixture.ts";
import type { Row } from "./row.ts";

/** A backend to test. */
export interface Subject {
  /** Its name in reports. */
  name: string;
  /** Makes a fresh fixture, once for each row and mode, and again for each replay of a case. */
  create(): Awaitable<Fixture>;
  /** Rules of your system that replace the suite's, by row ID. */
  overrides?: Readonly<Record<string, Pick<Row, "rule" | "run">>>;
  /** The vendor whose model this is, which adds that vendor's rows. */
  vendor?: "ibmi" | "nonstop";
}
