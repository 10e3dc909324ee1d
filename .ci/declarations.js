// @ts-check
// Builds the type declarations. They are CommonJS, and the ES modules' pass them on, so that a
// class is one type however it was loaded.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import process from "node:process";

/** @type {(path: string, change: (text: string) => string) => void} */
const edit = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));

/**
 * Removes the declarations that no entry point imports, even indirectly. Gives the others.
 * @param {string[]} roots
 */
function keepReachable(roots) {
  const reached = new Set(roots);
  for (const path of reached) {
    const imports = readFileSync(path, "utf8").matchAll(
      /(?:from |import\(?\s*)"(\.[^"]*)\.[jt]s"/g,
    );
    for (const [, stem] of imports) reached.add(posix.join(posix.dirname(path), `${stem}.d.ts`));
  }
  for (const name of readdirSync("dist/cjs", { recursive: true, encoding: "utf8" })) {
    const path = `dist/cjs/${name.replaceAll("\\", "/")}`;
    if (path.endsWith(".d.ts") && !reached.has(path)) rmSync(path);
  }
  return reached;
}

/**
 * JSR forbids these in the source. They let any tsconfig use the declarations.
 * @param {string} library
 */
function directive(library) {
  return `/// <reference lib="esnext.${library}" />\n`;
}

/**
 * Before 5.6, TypeScript knows no iterator helpers. So the one module that names them becomes a
 * directory, whose package.json chooses a file by TypeScript's version.
 * @param {string} stem
 */
function splitByVersion(stem) {
  const text = directive("disposable") + readFileSync(`${stem}.d.ts`, "utf8");
  const older = text.replace("IteratorObject<T, any, any>", "IterableIterator<T>");
  const manifest = { types: "index.d.ts", typesVersions: { "<5.6": { "*": ["older.d.ts"] } } };
  rmSync(`${stem}.d.ts`);
  mkdirSync(stem);
  writeFileSync(`${stem}/index.d.ts`, directive("iterator") + text);
  writeFileSync(`${stem}/older.d.ts`, older);
  writeFileSync(`${stem}/package.json`, JSON.stringify(manifest));
}

/** @param {string[]} entryPoints */
export function buildDeclarations(entryPoints) {
  const tsc = ["node_modules/typescript/bin/tsc", "--outDir", "dist/cjs"];
  execFileSync(process.execPath, tsc, { stdio: "inherit" });

  const reached = keepReachable(entryPoints.map((path) => `dist/cjs/${path.slice(2, -3)}.d.ts`));
  for (const path of reached) edit(path, (text) => text.replace(/(\/listing)\.[jt]s"/g, '$1"'));
  edit("dist/cjs/lib/stream/dir.d.ts", (text) => directive("disposable") + text);
  splitByVersion("dist/cjs/lib/stream/listing");

  for (const entryPoint of entryPoints) {
    const stem = posix.normalize(entryPoint.slice(0, -3));
    const folder = dirname(`dist/${stem}`);
    mkdirSync(folder, { recursive: true });
    const target = posix.relative(folder, `dist/cjs/${stem}.js`);
    writeFileSync(`dist/${stem}.d.ts`, `export * from "./${target}";\n`);
  }
}
