import type { Awaitable, Fixture } from "./fixture.ts";
import type { Row } from "./row.ts";

/** A backend to test. */
export interface Subject {
  /** Its name in reports. */
  name: string;
  /** Makes a fresh fixture, once for each row and mode. */
  create(): Awaitable<Fixture>;
  /** By row ID, a rule of the system's own that holds in place of the row's. */
  overrides?: Readonly<Record<string, Pick<Row, "rule" | "run">>>;
  /** The vendor whose model this is, which adds that vendor's rows. */
  vendor?: "ibmi" | "nonstop";
}
