// Writes lib/ibmi/ccsid_tables.ts from ICU's `uconv`, which Debian has in icu-devtools.

import { writeFileSync } from "node:fs";
import { generatedHeader, icuTable, SINGLE_BYTE_CCSIDS } from "../testing/icu.ts";

const LATIN1 = String.fromCharCode(...Array(256).keys());
/** A run is cut here, so that its line stays short. */
const LONGEST_RUN = 72;

function literal(text: string): string {
  // What an editor could hide, join or reorder is written as an escape.
  const isPlain =
    /^(?!\p{M})[ -~\xa1-\xac\xae-\u02af\u0384-\u052f\u2010-\u2027\u20ac\u2500-\u25ff]$/u;
  return [...text].map((character) =>
    isPlain.test(character)
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`
  ).join("");
}

/** The runs of characters in which `table` differs from `base`, as source text. */
function difference(base: string, table: string): string {
  const runs: [number, string][] = [];
  for (let byte = 0, end = -1; byte < 256; byte++) {
    if (base[byte] === table[byte]) continue;
    if (byte !== end || runs.at(-1)![1].length >= LONGEST_RUN) runs.push([byte, ""]);
    runs.at(-1)![1] += literal(table[byte]!);
    end = byte + 1;
  }
  const lines = ["   "];
  for (const [byte, text] of runs) {
    const run = ` 0x${byte.toString(16).padStart(2, "0")}: "${text}",`;
    if (lines.at(-1)!.length + run.length > 100) lines.push("   ");
    lines[lines.length - 1] += run;
  }
  return runs.length === 0 ? "{}" : `{\n${lines.join("\n")}\n  }`;
}

const known = new Map([[0, LATIN1]]);
const rows = SINGLE_BYTE_CCSIDS.map((ccsid) => {
  const table = icuTable(ccsid);
  const [shortest] = [...known]
    .map(([base, text]) => `  ${ccsid}: [${base}, ${difference(text, table)}],`)
    .sort((a, b) => a.length - b.length);
  known.set(ccsid, table);
  return shortest;
});

writeFileSync(
  new URL("./ccsid_tables.ts", import.meta.url),
  `${generatedHeader()}
/**
 * Each single-byte set as another one (0 is ISO 8859-1) and the runs of characters that differ, by
 * their first byte. U+FFFF marks a byte that does not convert both ways.
 */
// deno-fmt-ignore
export const TABLES: Record<number, [base: number, runs: Record<number, string>]> = {
${rows.join("\n")}
};
`,
);
