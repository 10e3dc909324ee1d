import assert from "node:assert/strict";
import fs from "node:fs";
import { posix } from "node:path";
import { walkSync } from "../mod.ts";
import { REPOSITORY } from "./testing/child.ts";
import { test } from "./testing/test.ts";

const sources = new Map(
  [...walkSync(`${REPOSITORY}lib`, { types: ["file"], prune: (it) => it.name === "testing" })]
    .map((entry) => entry.path.slice(REPOSITORY.length))
    .filter((path) => !/_test\.ts$|std_agreement/.test(path))
    .concat("mod.ts")
    .map((path) => [
      path,
      fs.readFileSync(REPOSITORY + path, "utf8").replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, ""),
    ]),
);

function importsOf(path) {
  return [...sources.get(path).matchAll(/^(?:import|export) (?!type )[^;]*?from "(.+)";/gm)]
    .map(([, it]) => it.startsWith(".") ? posix.join(posix.dirname(path), it) : it);
}

test("only a backend touches the runtime", () => {
  const touching = [...sources].filter(([, code]) =>
    /\b(?:Deno|Bun|process)\??[.[]|"(?:node|bun):|backends\/host/.test(code)
  );
  assert.ok(touching.length > 0);
  assert.deepEqual(touching.map(([path]) => path).filter((it) => !it.includes("/backends/")), []);
});

test("the main entry point loads no third-party code, table or model", () => {
  const loaded = new Set(["mod.ts"]);
  for (const path of loaded) if (sources.has(path)) importsOf(path).forEach((it) => loaded.add(it));
  assert.ok(loaded.has("lib/backends/native/kernel.ts"));
  const strays = [...loaded].filter((it) =>
    !sources.has(it) || /ibmi|nonstop|glob|memory/.test(it)
  );
  assert.deepEqual(strays, []);
});

test("imports point down", () => {
  const layerOf = (path) =>
    /^lib\/(?:ibmi|nonstop|glob)\/|^mod/.test(path)
      ? 3
      : /^lib\/(?:posix\/|walk\/|list_dir)/.test(path)
      ? 2
      : Number(/^lib\/(?:dir|stream|cursor|io|feed|dir_entry)\.ts/.test(path));
  const upward = [...sources.keys()].flatMap((path) =>
    importsOf(path).filter((it) => layerOf(it) > layerOf(path)).map((it) => `${path} → ${it}`)
  );
  assert.deepEqual(upward, []);
});
