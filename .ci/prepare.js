// @ts-check
// npm runs this after it installs a checkout, and before it packs one.

import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { compact } from "./compact.js";
import { buildDeclarations } from "./declarations.js";
import { SHORT_NAMES } from "./short_names.js";

// `deno task` takes all that is in .bin for a script, and cannot parse the binary that the deno
// package links there. The package's launcher script serves both it and a shell.
const link = "node_modules/.bin/deno";
if (process.platform !== "win32" && existsSync("node_modules/deno/bin.cjs")) {
  rmSync(link, { force: true });
  symlinkSync("../deno/bin.cjs", link);
}

/** @type {string[]} */
const entryPoints = Object.values(JSON.parse(readFileSync("deno.json", "utf8")).exports);
rmSync("dist", { recursive: true, force: true });
buildDeclarations(entryPoints);

const GLOB = resolve("lib/glob/mod.ts");
const WATCH = resolve("lib/watch");
/** Stands for the built file until it is known which chunks import it. */
const BUILT_GLOB = "dirstream:glob";
const others = entryPoints.filter((path) => path !== "./mod.ts").map((path) => resolve(path));

/**
 * With every entry point on top of the main one, all of that falls into one chunk.
 * @type {import("esbuild").Plugin}
 */
const oneCore = {
  name: "one core",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /\.ts$/ }, ({ path, resolveDir, importer, pluginData }) => {
      const resolved = resolve(resolveDir, path);
      // compat imports glob's entry point as it is built, and copies what else it needs of its files.
      // A chunk in common would be a file more for it to load. watch needs nearly all, and shares one.
      const isInGlob = (/** @type {string} */ path) => path.startsWith(dirname(GLOB));
      const isOutside = importer && !isInGlob(importer) && !importer.startsWith(WATCH);
      const mayCopy = isOutside || pluginData?.isCopy;
      if (mayCopy && isInGlob(resolved)) {
        if (resolved === GLOB) return { path: BUILT_GLOB, external: true };
        return { path: resolved, suffix: "?copy" };
      }
      // Else an entry point would take only the files that it uses, and the chunk would fall apart.
      return { path: resolved, sideEffects: true };
    });
    onLoad({ filter: /\.ts$/ }, ({ path, suffix }) => {
      // What a copy imports of glob's files is copied too.
      if (suffix) {
        return { loader: "ts", contents: readFileSync(path), pluginData: { isCopy: true } };
      }
      if (!others.includes(path)) return undefined;
      const contents = `${readFileSync(path, "utf8")}import ${JSON.stringify(resolve("mod.ts"))};`;
      return { loader: "ts", contents };
    });
  },
};

// There are no source maps, which would double the package. The code keeps its lines, and a
// function that can stand in a stack trace keeps its name.
/** @type {import("esbuild").BuildOptions} */
const common = { platform: "node", target: "es2022", logLevel: "warning" };

// A few files load in a sixth of the time that one for each module takes. What entry points share
// goes into common chunks, so that there is one `errno`, one of each class and one pool.
const { metafile } = await build({
  ...common,
  entryPoints,
  plugins: [oneCore],
  outbase: ".",
  outdir: "dist",
  chunkNames: "shared/[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  mangleProps: new RegExp(`^(?:${SHORT_NAMES.join("|")})$`),
  metafile: true,
});
const built = Object.keys(metafile.outputs).filter((path) => path.endsWith(".js"));
for (const path of built) {
  const toGlob = posix.relative(posix.dirname(path), "dist/lib/glob/mod.js");
  writeFileSync(path, compact(readFileSync(path, "utf8").replaceAll(BUILT_GLOB, toGlob)));
}

// CommonJS is the same files, converted one by one, and so shares in the same way. Few loaders need
// it, so it is packed tight. Its names stay, for stack traces.
await build({
  ...common,
  entryPoints: built,
  outbase: "dist",
  outdir: "dist/cjs",
  format: "cjs",
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 100,
  define: { "import.meta.main": "false" },
});
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');

// `require` takes the ES module wherever the loader can, so that a program which also imports us
// has one copy. No export condition tells that truly to every runtime, bundler and tracer, so the
// loader is tried. A tracer can work out the path of the CommonJS copy, and a bundler leaves it out.
for (const entryPoint of entryPoints) {
  const stem = entryPoint.slice(2, -3);
  const toCopy = posix.relative(posix.dirname(stem), `cjs/${stem}.js`);
  // A test may spy on the exports of tinyglobby, so those of compat must be writable.
  const copy = stem.includes("compat") ? "module.exports = { ...module.exports };\n" : "";
  const code = `try {
  module.exports = require("./mod.js");
} catch {
  module.exports = require(__dirname + "/${toCopy}");
}
${copy}`;
  writeFileSync(`dist/${stem}.cjs`, code);
}

writeFileSync(
  "dist/conformance/command/bin.js",
  '#!/usr/bin/env node\nimport { main } from "./mod.js";\nmain();\n',
  { mode: 0o755 },
);
