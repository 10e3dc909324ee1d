// @ts-check
// npm runs this after it installs a checkout, and before it packs one.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import process from "node:process";

// `deno task` takes all that is in .bin for a script, and cannot parse the binary that the deno
// package links there. The package's launcher script serves both it and a shell.
const link = "node_modules/.bin/deno";
if (process.platform !== "win32" && existsSync("node_modules/deno/bin.cjs")) {
  rmSync(link, { force: true });
  symlinkSync("../deno/bin.cjs", link);
}

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

// JSR forbids this directive in the source. It lets any tsconfig use the declarations.
for (const path of ["dist/lib/stream/dir.d.ts", "dist/lib/stream/listing.d.ts"]) {
  writeFileSync(path, `/// <reference lib="esnext.disposable" />\n${readFileSync(path, "utf8")}`);
}
