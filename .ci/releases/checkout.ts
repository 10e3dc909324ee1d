// Takes a release from git's history, builds its npm package with its own script, and loads it.

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { findRuntime } from "../../conformance/cli/runtimes.ts";
import { makeTempDir, wipe } from "../../conformance/subjects/disk.ts";
import { REPOSITORY } from "../../lib/testing/child.ts";
import type { Release } from "./list.ts";

export const NAME = "@dirstream/dirstream";
export const CACHE = `${REPOSITORY}node_modules/.cache`;

/** The names of all entry points in one object, and compat's apart. Older releases lack some. */
export type Api =
  & typeof import("../../mod.ts")
  & typeof import("../../lib/glob/mod.ts")
  & typeof import("../../lib/watch/mod.ts")
  & typeof import("../../lib/backends/mod.ts")
  & typeof import("../../conformance/mod.ts")
  & { compat: typeof import("../../lib/compat/mod.ts") | undefined };

/** Why a release cannot be had, or false if it can. */
export function noHistory(release: Release): string | false {
  const { status } = spawnSync("git", ["cat-file", "-e", `${release}^{commit}`], {
    cwd: REPOSITORY,
  });
  return status !== 0 && `this clone's history lacks ${release}; try git fetch --unshallow`;
}

let scratch: string | undefined;

/** A new directory, which is removed when the process ends. */
function scratchDirectory(): string {
  if (scratch === undefined) {
    scratch = makeTempDir();
    process.on("exit", () => wipe(scratch!));
  }
  return fs.mkdtempSync(`${scratch}/`);
}

/** Writes the files of a version into a new directory. It borrows this checkout's node_modules. */
export function checkOut(version: Release | "today"): string {
  const home = scratchDirectory();
  const archive = version === "today"
    ? "tar -c --exclude=./node_modules --exclude=./.git --exclude=./dist ."
    : `git archive ${version}`;
  execFileSync("sh", ["-c", `${archive} | tar -x -C "$0"`, home], { cwd: REPOSITORY });
  fs.symlinkSync(`${REPOSITORY}node_modules`, `${home}/node_modules`);
  return home;
}

function build(version: Release | "today", target: string): void {
  const home = checkOut(version);
  execFileSync(findRuntime("node")!.path, [".ci/prepare.js"], { cwd: home });
  const { files } = JSON.parse(fs.readFileSync(`${home}/package.json`, "utf8"));
  for (const name of ["package.json", ...files]) {
    fs.cpSync(`${home}/${name}`, `${target}/${name}`, { recursive: true });
  }
}

let builtToday: string | undefined;

/** The directory of a version's npm package. That of a release is kept for later runs. */
export function packageOf(version: Release | "today"): string {
  if (version === "today") {
    if (builtToday === undefined) {
      builtToday = scratchDirectory();
      build(version, builtToday);
    }
    return builtToday;
  }
  const home = `${CACHE}/release-${version}`;
  if (fs.existsSync(home)) return home;
  const draft = fs.mkdtempSync(`${home}-`);
  build(version, draft);
  try {
    fs.renameSync(draft, home);
  } catch (error) {
    // Another test process may have built it meanwhile.
    wipe(draft);
    if (!fs.existsSync(home)) throw error;
  }
  return home;
}

/** Makes a project that has a version installed. */
export function projectWith(version: Release | "today"): string {
  const home = scratchDirectory();
  fs.cpSync(packageOf(version), `${home}/node_modules/${NAME}`, { recursive: true });
  // The first release depends on the first two, and examples use the others.
  for (const name of ["ignore", "picomatch", "memfs", "ssh2", "@types"]) {
    fs.symlinkSync(`${REPOSITORY}node_modules/${name}`, `${home}/node_modules/${name}`);
  }
  const manifest = { type: "module", dependencies: { [NAME]: "*", memfs: "*" } };
  fs.writeFileSync(`${home}/package.json`, JSON.stringify(manifest));
  return home;
}

/** The URL of each entry point, by its key in `exports`. Today's are those of the source. */
export function entryPointsOf(version: Release | "today"): Record<string, string> {
  const isSource = version === "today";
  const home = isSource ? REPOSITORY : `${packageOf(version)}/`;
  const manifest = fs.readFileSync(home + (isSource ? "deno.json" : "package.json"), "utf8");
  const entryPoints: Record<string, string> = {};
  const { exports } = JSON.parse(manifest);
  for (const [key, target] of Object.entries<string | { default: string }>(exports)) {
    const path = typeof target === "string" ? target : target.default;
    if (key !== "./package.json") entryPoints[key] = pathToFileURL(home + path).href;
  }
  return entryPoints;
}

export async function load(version: Release | "today"): Promise<Api> {
  const urls = entryPointsOf(version);
  const keys = [".", "./glob", "./backends", "./conformance", "./watch"].filter((key) =>
    key in urls
  );
  const modules = await Promise.all(keys.map((key) => import(urls[key]!)));
  const compat = urls["./compat"] === undefined ? undefined : await import(urls["./compat"]);
  return Object.assign({ compat }, ...modules);
}
