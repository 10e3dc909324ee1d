/**
 * Registers the mixed EBCDIC sets for `./ibmi`: Japanese 930, 939, 1399, 5026 and 5035, Korean 933,
 * Simplified Chinese 935 and 1388, and Traditional Chinese 937. Each is decoded on its first use.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { codecFor } from "@dirstream/dirstream/ibmi";
 * import "@dirstream/dirstream/ibmi/mixed";
 *
 * assert.deepEqual([...codecFor(939).encode("A日")!], [0xc1, 0x0e, 0x45, 0x62, 0x0f]);
 * ```
 *
 * @module
 */

import { MIXED_CCSIDS, provideCodec } from "../codecs.ts";
import { mixedCodec } from "./codec.ts";
import { type Mapping, unpack } from "./packing.ts";
import { MIXED_TABLES } from "./tables.ts";

function mappingOf(ccsid: number): Mapping {
  const [base, lines] = MIXED_TABLES[ccsid]!;
  return unpack(lines.join(""), base === 0 ? new Map() : mappingOf(base));
}

for (const ccsid of MIXED_CCSIDS) provideCodec(ccsid, () => mixedCodec(mappingOf(ccsid)));
