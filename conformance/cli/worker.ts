// The child process of `deno task conformance`.
// Arguments: some of our backends, with commas, or the path of a module, and the IDs of the rows if not all.

import process from "node:process";
import { subjectsIn } from "../command/load.ts";
import { work } from "../command/worker.ts";
import type { BackendName } from "./runtimes.ts";
import { SUBJECTS } from "./subjects.ts";

const [name = "", ...rows] = process.argv.slice(2);
const backends = name.split(",") as BackendName[];
const isOurs = backends.every((it) => Object.hasOwn(SUBJECTS, it));
await work(() => isOurs ? backends.map((it) => SUBJECTS[it]()) : subjectsIn(name), rows);
