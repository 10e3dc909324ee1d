// @ts-check
// Builds the type declarations. They are CommonJS, and the ES modules' pass them on, so that a
// class is one type however it was loaded.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import process from "node:process";

/** @type {(path: string, change: (text: string) => string) => void} */
const edit = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));

/** @param {string[]} entryPoints */
export function buildDeclarations(entryPoints) {
  const tsc = ["node_modules/typescript/bin/tsc", "--outDir", "dist/cjs"];
  execFileSync(process.execPath, tsc, { stdio: "inherit" });

  // Before 5.6, TypeScript knows no iterator helpers, and gets declarations without them.
  for (const name of ["mod.d.ts", "lib", "conformance"]) {
    cpSync(`dist/cjs/${name}`, `dist/cjs/ts5.4/${name}`, { recursive: true });
  }
  edit(
    "dist/cjs/ts5.4/lib/stream/listing.d.ts",
    (text) => text.replace(/IteratorObject<T, any, any>/, "IterableIterator<T>"),
  );

  const trees = { ".": ["disposable", "iterator"], "ts5.4": ["disposable"] };
  for (const [tree, libraries] of Object.entries(trees)) {
    // JSR forbids these directives in the source. They let any tsconfig use the declarations.
    const directives = libraries.map((it) => `/// <reference lib="esnext.${it}" />\n`).join("");
    for (const name of ["dir", "listing"]) {
      edit(`dist/cjs/${tree}/lib/stream/${name}.d.ts`, (text) => directives + text);
    }
    for (const entryPoint of entryPoints) {
      const stem = posix.join(tree, entryPoint.slice(0, -3));
      const folder = dirname(`dist/${stem}`);
      mkdirSync(folder, { recursive: true });
      const target = posix.relative(folder, `dist/cjs/${stem}.js`);
      writeFileSync(`dist/${stem}.d.ts`, `export * from "./${target}";\n`);
    }
  }
}
