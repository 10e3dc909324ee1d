// Writes tables.ts from ICU's `uconv`, which Debian has in icu-devtools.

import { writeFileSync } from "node:fs";
import { generatedHeader, icuMixedTable } from "../../testing/icu.ts";
import { MIXED_CCSIDS } from "../codecs.ts";
import { type Mapping, pack } from "./packing.ts";

const known = new Map<number, Mapping>([[0, new Map()]]);
const rows = MIXED_CCSIDS.map((ccsid) => {
  const mapping = icuMixedTable(ccsid);
  const [shortest] = [...known].map(([base, other]) => ({ base, packed: pack(mapping, other) }))
    .sort((a, b) => a.packed.length - b.packed.length);
  known.set(ccsid, mapping);
  const lines = shortest!.packed.match(/.{1,960}/g)!.map((line) => `    "${line}",\n`);
  return `  ${ccsid}: [${shortest!.base}, [\n${lines.join("")}  ]],`;
});

writeFileSync(
  new URL("tables.ts", import.meta.url),
  `${generatedHeader()}
/** Each set as another one (0 is none) and its difference from that, as packing.ts has it. */
// deno-fmt-ignore
export const MIXED_TABLES: Record<number, [base: number, packed: string[]]> = {
${rows.join("\n")}
};
`,
);
