import assert from "node:assert/strict";
import fs from "node:fs";
import { posix } from "node:path";
import { walkSync } from "../../mod.ts";
import { REPOSITORY } from "./child.ts";
import { test } from "./test.ts";

const sources = new Map(
  ["lib", "conformance"].flatMap((top) => [
    ...walkSync(REPOSITORY + top, { types: ["file"], prune: (it) => it.name === "testing" }),
  ])
    .map((entry) => entry.path.slice(REPOSITORY.length))
    .filter((path) => !/_test\.ts$|\/generate_/.test(path))
    .concat("mod.ts")
    .map((path) => [
      path,
      fs.readFileSync(REPOSITORY + path, "utf8").replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, ""),
    ]),
);

function importsOf(path) {
  return [...sources.get(path).matchAll(/^(?:import|export) [^;]*?from "(.+)";/gm)]
    .map(([, it]) => it.startsWith(".") ? posix.join(posix.dirname(path), it) : it);
}

test("only a backend touches the runtime", () => {
  const touching = [...sources].filter(([path, code]) =>
    !path.startsWith("conformance/") &&
    /\b(?:Deno|Bun|navigator)\b|\bprocess\??[.[]|"(?:node|bun):|backends\/host\/runtime/.test(code)
  );
  assert.ok(touching.length > 0);
  assert.deepEqual(touching.map(([path]) => path).filter((it) => !it.includes("/backends/")), []);
});

test("the main entry point loads no third-party code, table or model", () => {
  const loaded = new Set(["mod.ts"]);
  for (const path of loaded) if (sources.has(path)) importsOf(path).forEach((it) => loaded.add(it));
  assert.ok(loaded.has("lib/backends/native/kernel.ts"));
  const strays = [...loaded].filter((it) =>
    (!sources.has(it) && !it.startsWith("node:")) || /ibmi|nonstop|glob|memory|watch|hints/.test(it)
  );
  assert.deepEqual(strays, []);
});

test("imports point down", () => {
  const LAYERS = [
    /^lib.core|^node:/,
    /^lib.backends/,
    /^lib.stream/,
    /^lib.(posix|walk)/,
    /^lib|^mod/,
    /^conformance/,
  ];
  const layerOf = (path) => LAYERS.findIndex((layer) => layer.test(path));
  const upward = [...sources.keys()].flatMap((path) =>
    importsOf(path).filter((it) => layerOf(it) > layerOf(path)).map((it) => `${path} → ${it}`)
  );
  assert.deepEqual(upward, []);
});

test("no import, even of a type, leads back to where it began", () => {
  const done = new Set();
  const follow = (path, trail) => {
    assert.ok(!trail.includes(path), [...trail, path].join(" → "));
    if (done.has(path) || !sources.has(path)) return;
    for (const next of importsOf(path)) follow(next, [...trail, path]);
    done.add(path);
  };
  for (const path of sources.keys()) follow(path, []);
  assert.ok(done.size > 50);
});

test("lib holds directories alone", () => {
  assert.deepEqual([...sources.keys()].filter((path) => /^lib\/[^/]*$/.test(path)), []);
});
