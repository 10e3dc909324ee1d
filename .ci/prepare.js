// @ts-check
// npm runs this after it installs a checkout, and before it packs one.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { build } from "esbuild";

// `deno task` takes all that is in .bin for a script, and cannot parse the binary that the deno
// package links there. The package's launcher script serves both it and a shell.
const link = "node_modules/.bin/deno";
if (process.platform !== "win32" && existsSync("node_modules/deno/bin.cjs")) {
  rmSync(link, { force: true });
  symlinkSync("../deno/bin.cjs", link);
}

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

// A few files load in a sixth of the time that one for each module takes. What entry points share
// goes into common chunks, so that there is one `errno`, one of each class and one pool.
/** @type {string[]} */
const entryPoints = Object.values(JSON.parse(readFileSync("deno.json", "utf8")).exports);
await build({
  entryPoints,
  // With every entry point on top of the main one, all of that falls into one chunk.
  plugins: [{
    name: "one core",
    setup({ onLoad, onResolve }) {
      // Else an entry point would take only the files that it uses, and the chunk would fall apart.
      onResolve(
        { filter: /\.ts$/ },
        ({ path, resolveDir }) => ({ path: resolve(resolveDir, path), sideEffects: true }),
      );
      const others = entryPoints.filter((path) => path !== "./mod.ts").map((path) => resolve(path));
      onLoad(
        { filter: /\.ts$/ },
        ({ path }) =>
          others.includes(path)
            ? {
              loader: "ts",
              contents: `${readFileSync(path, "utf8")}import ${JSON.stringify(resolve("mod.ts"))};`,
            }
            : undefined,
      );
    },
  }],
  outbase: ".",
  outdir: "dist",
  chunkNames: "shared/[hash]",
  bundle: true,
  splitting: true,
  sourcemap: true,
  format: "esm",
  platform: "node",
  target: "es2022",
  logLevel: "warning",
});

writeFileSync(
  "dist/conformance/command/bin.js",
  '#!/usr/bin/env node\nimport { main } from "./mod.js";\nmain();\n',
  { mode: 0o755 },
);

/** @type {(path: string, change: (text: string) => string) => void} */
const edit = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));

// Before 5.6, TypeScript knows no iterator helpers, and gets declarations without them.
const OLD_TYPES = "dist/ts5.4";
for (const name of ["mod.d.ts", "lib", "conformance"]) {
  cpSync(`dist/${name}`, `${OLD_TYPES}/${name}`, {
    recursive: true,
    filter: (path) => !/\.js(?:\.map)?$/.test(path),
  });
}
edit(
  `${OLD_TYPES}/lib/stream/listing.d.ts`,
  (text) => text.replace(/IteratorObject<T, any, any>/, "IterableIterator<T>"),
);

// JSR forbids these directives in the source. They let any tsconfig use the declarations.
for (
  const [root, libraries] of Object.entries({
    dist: ["disposable", "iterator"],
    [OLD_TYPES]: ["disposable"],
  })
) {
  const directives = libraries.map((it) => `/// <reference lib="esnext.${it}" />\n`).join("");
  for (const name of ["dir", "listing"]) {
    edit(`${root}/lib/stream/${name}.d.ts`, (text) => directives + text);
  }
}
