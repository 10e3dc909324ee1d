import * as ibmi from "../lib/ibmi/mod.ts";
import * as nonstop from "../lib/nonstop/mod.ts";
import * as main from "../mod.ts";

/** The code that the rows call. Tests swap parts of it, to prove that each row can fail. */
export type Implementation = typeof main & { ibmi: typeof ibmi; nonstop: typeof nonstop };

export const DIRSTREAM: Implementation = { ...main, ibmi, nonstop };
