// Writes the matrix into docs/conformance.md. Run it as root on Linux, so that no row is skipped.

import fs from "node:fs";
import { matrix } from "../command/matrix.ts";
import { EVERYTHING, gather } from "./report.ts";

const page = new URL("../../docs/conformance.md", import.meta.url);
const text = matrix(await gather(EVERYTHING, true));
fs.writeFileSync(page, fs.readFileSync(page, "utf8").replace(/(?<=```text\n)[^]*?(?=\n```)/, text));
