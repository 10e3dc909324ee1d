// Runs rows on one backend in this process, and prints each result as a line of JSON.
// Arguments: the backend, and the IDs of the rows if not all.

import process from "node:process";
import { conformanceCases } from "../mod.ts";
import type { BackendName } from "./runtimes.ts";
import { SUBJECTS } from "./subjects.ts";

const [backend, ...rows] = process.argv.slice(2);
const subject = SUBJECTS[backend as BackendName]();
for (const { run } of conformanceCases(subject, rows.length > 0 ? { rows } : {})) {
  console.log(JSON.stringify(await run()));
}
