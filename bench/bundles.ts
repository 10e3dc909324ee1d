// How much of the built package a bundler keeps.

import { buildSync } from "esbuild";
import { Table } from "./tables.ts";

/** A name to import, and its entry point. */
const IMPORTS = { printable: "", listDirSync: "", walk: "", glob: "/glob" };

/** `app` is a project that has the package installed. */
export function bundleSizes(app: string): Table {
  const table = new Table("What a bundler keeps, for");
  for (const [name, entryPoint] of Object.entries(IMPORTS)) {
    const contents = `export { ${name} } from "@dirstream/dirstream${entryPoint}";`;
    const [bundle] = buildSync({
      stdin: { contents, resolveDir: app },
      bundle: true,
      minify: true,
      format: "esm",
      platform: "node",
      write: false,
    }).outputFiles;
    table.set("Size", `\`${name}\``, `${(bundle!.contents.length / 1000).toFixed(1)} KB`);
  }
  return table;
}
