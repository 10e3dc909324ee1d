// `deno task generate:helper`: writes helper_text.ts from helper_main.ts.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export function helperModule(): string {
  const code = execFileSync(beside("../../node_modules/.bin/esbuild"), [
    beside("helper_main.ts"),
    ...["--bundle", "--minify", "--target=es2022", "--global-name=helper", "--line-limit=90"],
  ], { encoding: "utf8" });
  const lines = `(()=>{${code.trim()}return helper.main})()`.split("\n");
  return `// Made by \`deno task generate:helper\` from helper_main.ts. Do not edit.

/** An expression for its \`main\`. */
// deno-fmt-ignore
export const HELPER_TEXT: string = [
${lines.map((line) => `  ${JSON.stringify(line)},`).join("\n")}
].join("\\n");
`;
}

if (import.meta.main) writeFileSync(beside("helper_text.ts"), helperModule());
