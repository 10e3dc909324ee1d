// `deno task test:machines`: the rows on other kinds of Linux, through qemu-user and musl, and on
// the oldest runtimes. Needs root on x64 Debian. A kind whose native backend passes here belongs in
// its `PROVEN`.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import process from "node:process";
import { buildSync } from "esbuild";
import { EVERYTHING, runBackend } from "../conformance/cli/report.ts";
import type { BackendName, Installed } from "../conformance/cli/runtimes.ts";
import { makeTempDir, wipe } from "../conformance/subjects/disk.ts";
import type { Runtime } from "../lib/backends/host/runtime.ts";
import { execute, REPOSITORY } from "../lib/testing/child.ts";
import { installNode } from "./install_node.js";
import { unpackNpm } from "./unpack_npm.js";

const home = makeTempDir();
const { config, devDependencies } = JSON.parse(
  fs.readFileSync(`${REPOSITORY}package.json`, "utf8"),
);
// With `-L`, qemu would show a directory of libraries as `/`. So SET_UP links each loader into /lib.
const ARM64 = ["qemu-aarch64", "-E", "LD_LIBRARY_PATH=/usr/aarch64-linux-gnu/lib"];
const S390X = ["qemu-s390x", "-E", "LD_LIBRARY_PATH=/usr/s390x-linux-gnu/lib"];
const MUSL = ["env", `LD_LIBRARY_PATH=${home}`];

/** Fetches a runtime, and gives the path of its program. */
type Source = (name: Runtime, version: string) => string;

const npm = (spec: string): Source => (name, version) =>
  `${unpackNpm(home, `${spec}@${version}`)}/${name === "deno" ? "" : "bin/"}${name}`;
const node = (platform: string): Source => (_, version) => installNode(home, version, platform);

/** The runtime, the kind of machine, where it is from, what runs it, and a version of its own. */
const MACHINES: [Runtime, string, Source, string[], string?][] = [
  ["deno", "arm64 glibc", npm("@deno/linux-arm64-glibc"), ARM64],
  ["bun", "arm64 glibc", npm("@oven/bun-linux-aarch64"), ARM64],
  ["node", "arm64 glibc", node("linux-arm64"), ARM64, config.node],
  ["bun", "x64 musl", npm("@oven/bun-linux-x64-musl"), MUSL],
  ["node", "s390x glibc", node("linux-s390x"), S390X, "20.11.0"],
  ["deno", "x64 glibc", npm("@deno/linux-x64-glibc"), [], "2.0.6"],
  ["deno", "x64 glibc", npm("@deno/linux-x64-glibc"), [], "2.8.3"],
  ["bun", "x64 glibc", npm("@oven/bun-linux-x64"), [], "1.2.23"],
  ["node", "x64 glibc", node("linux-x64"), [], "20.16.0"],
];

const SET_UP = `
  apt-get update -qq
  apt-get install -qy --no-install-recommends qemu-user musl g++ libc6-arm64-cross \
    libstdc++6-arm64-cross libgcc-s1-arm64-cross libatomic1-arm64-cross \
    libc6-s390x-cross libstdc++6-s390x-cross libatomic1-s390x-cross
  for loader in /usr/aarch64-linux-gnu/lib/ld-linux-aarch64.so.1 /usr/s390x-linux-gnu/lib/ld64.so.1
  do [ -e "/lib/$(basename $loader)" ] || ln -s $loader /lib
  done
  gcc -shared -fPIC -nostdlib -o libstdc++.so.6 "${REPOSITORY}.ci/musl_shim.c" \
    -Wl,--whole-archive "$(gcc -print-file-name=libstdc++.a)" -Wl,--no-whole-archive -lgcc_eh -lgcc`;
execFileSync("sh", ["-ec", SET_UP], { cwd: home, stdio: ["ignore", "ignore", "inherit"] });

// The rows do not reach the default's choice, the flag that keeps a walk out of links, or the
// time-out after which a break gives up on a directory that hangs.
const PROBE = `
  import { defaultBackend, listDir } from "${REPOSITORY}mod.ts";
  import { nativeBackend } from "${REPOSITORY}lib/backends/mod.ts";
  const parent = nativeBackend().openSync("${home}");
  const open = (follow) => parent.openChild({ name: "link", path: "link", follow, sync: false }).take();
  await open(true);
  const refusal = await (async () => await open(false))().catch((error) => error.code);
  const read = async () => ({ names: ["a"], types: ["file"] });
  const hung = { ...nativeBackend(), open: async () => ({ read, close: () => new Promise(() => {}) }) };
  for await (const _ of listDir("/", { backend: hung })) break;
  console.log(defaultBackend().name, refusal, nativeBackend().spareDescriptors() > 0);`;
fs.writeFileSync(`${home}/probe.mjs`, PROBE);
fs.symlinkSync(".", `${home}/link`);

// Node 20 runs no TypeScript, and npm's last build for s390x is older than `getBuiltinModule`.
const BUNDLE = `${home}/worker.mjs`;
buildSync({
  entryPoints: [`${REPOSITORY}conformance/cli/worker.ts`],
  outfile: BUNDLE,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  define: { "import.meta.url": JSON.stringify(new URL("../lib/testing/", import.meta.url)) },
});
fs.writeFileSync(`${home}/builtins.cjs`, "process.getBuiltinModule ??= require;");

const totals = { passed: 0, failed: 0, skipped: 0 };
const named = process.argv.slice(2);
for (const [name, kind, source, under, version = devDependencies[name]] of MACHINES) {
  const title = `${name} ${version} on ${kind}`;
  if (!named.every((word) => title.includes(word))) continue;
  const isNode20 = name === "node" && version.startsWith("20.");
  const own = {
    deno: ["run", "-A", "--no-config"],
    bun: [],
    node: ["--no-warnings", "--require", `${home}/builtins.cjs`],
  }[name];
  const [path = "", ...flags] = [...under, source(name, version), ...own];
  const runtime: Installed = { name, version, path, flags };
  for (const backend of (isNode20 ? [name] : ["native", name]) as BackendName[]) {
    // That version's readDir hides a failed read, and a name that is not UTF-8. Its readFile takes
    // a dangling link for a loop.
    const gaps = backend === "deno" && version === "2.0.6"
      ? ["S11", "S21", "B12", "B14", "B19"]
      : [];
    for (const id of gaps) console.log(`SKIP ${id} for ${title}, deno backend: a known gap`);
    const results = await runBackend(
      runtime,
      backend,
      EVERYTHING.rows.filter((id) => !gaps.includes(id)),
      isNode20 ? BUNDLE : undefined,
    );
    const others = results.filter(({ status }) => status !== "passed");
    for (const { status } of results) totals[status]++;
    console.log(
      `${title}, ${backend} backend: ${results.length - others.length} of ${results.length}`,
    );
    for (const result of others) console.log(JSON.stringify(result));
  }
  if (isNode20) continue;
  const { stdout, stderr } = await execute([path, ...flags, `${home}/probe.mjs`]);
  const isRight = stdout === `${name === "node" ? "node" : "native"} ENOTDIR true\n`;
  totals[isRight ? "passed" : "failed"]++;
  if (!isRight) console.log(`${title}: the probe gave ${stdout}${stderr}`);
}
wipe(home);
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 ? 1 : 0;
