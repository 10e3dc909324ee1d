// `deno task generate:helper` writes texts.ts. Run it after a change to anything that the helpers'
// programs import. They travel as text, because no file need lie beside a module from the web or in
// a bundle, and a function's own text may have been rewritten by a coverage tool or a transpiler.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Declares a string that is an expression for one export of a file. */
function constant(name: string, exported: string, source: string): string {
  const flags = ["--bundle", "--minify", "--target=es2022", "--format=esm"];
  const code = execFileSync(beside("../../../node_modules/.bin/esbuild"), flags, {
    cwd: beside(".."),
    input: `export { ${exported} as main } from "./${source}";`,
    encoding: "utf8",
  });
  const body = code.trim().replace(/export\s*\{\s*([\w$]+)\s+as\s+main\s*\};$/, "return $1");
  // No line ends within a name, so that a search finds each.
  const lines = `(()=>{${body}})()`.match(/.{75,}?[,;]|.+/gs)!.map((line) => JSON.stringify(line));
  return `
/** An expression for \`${exported}\` of ${source}. */
// deno-fmt-ignore
export const ${name}: string =
  ${lines.join(" +\n  ")};
`;
}

export function helperModule(): string {
  return [
    "// Made by `deno task generate:helper`. Do not edit.\n",
    constant("MAIN_FOR", "mainFor", "helper/main.ts"),
    constant("NATIVE_KERNEL", "bindKernel", "native/kernel.ts"),
    constant("FS_KERNEL", "bindFsKernel", "node/kernel.ts"),
    constant("COUNTER", "serveCounts", "deno/counter.ts"),
  ].join("");
}

if (import.meta.main) writeFileSync(beside("texts.ts"), helperModule());
