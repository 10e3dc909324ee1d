// What is timed. A script is a whole program as a user would write it. It finds its directory in
// `root`, and leaves in `n` a number on which all contestants of a job must agree. One that
// times a part of itself leaves that in `ms`.

import type { Runtime } from "../lib/backends/host/runtime.ts";

export interface Contestant {
  readonly name: string;
  readonly script?: string;
  /** A shell command in its place, which prints the number. `$0` is the directory. */
  readonly command?: string;
  /** The program that the command needs. */
  readonly needs?: string;
  readonly only?: Runtime;
  /** What goes before the script, in place of every permission. */
  readonly flags?: readonly string[];
}

export type Mode = "sync" | "async";

const PACKAGE = "@dirstream/dirstream";
const FS = 'import fs from "node:fs";';
const RECURSIVE = "{ recursive: true, withFileTypes: true }";
const PATTERN = '"**/*.{js,h}"';

const twin = (name: string, mode: Mode): string => mode === "sync" ? `${name}Sync` : name;
const loop = (mode: Mode): string => mode === "sync" ? "for" : "for await";

/** One of our calls, with `each` run for every entry `e`. */
function ours(
  name: string,
  from: string,
  mode: Mode,
  args: string,
  each: string,
  before = "",
): Contestant {
  const call = twin(name, mode);
  return {
    name: call,
    script: `import { ${call} } from "${PACKAGE}${from}"; ${before} ${
      loop(mode)
    } (const e of ${call}(${args})) ${each};`,
  };
}

/** The same on Node's native backend. */
export function onNative({ name, script }: Contestant): Contestant {
  const withBackend = script!.replace(/\{ (\/\*options\*\/)/, "{ backend: nativeBackend(),");
  return {
    name: `${name}, native`,
    only: "node",
    script: `import { nativeBackend } from "${PACKAGE}/backends"; ${withBackend}`,
  };
}

const options = (text = ""): string => `{ /*options*/ ${text} }`;
const counting = (path: string): string => `n += Number(${path}.length > 0)`;

export const list = (mode: Mode): Contestant =>
  ours("listDir", "", mode, `root, ${options()}`, counting("e.name"));
export const paths = (mode: Mode): Contestant =>
  ours("walk", "", mode, `root, ${options()}`, counting("e.path"), "n--;");
/** The walk with more options, under another name. */
export const pathsWith = (mode: Mode, text: string): Contestant => ({
  ...ours("walk", "", mode, `root, ${options(text)}`, counting("e.path"), "n--;"),
  name: `${twin("walk", mode)}, ${text.split(":")[0]}`,
});
export function strings(mode: Mode, text = ""): Contestant {
  const call = twin("walk", mode);
  const all = `${mode === "sync" ? "" : "await "}${call}(root, ${options(text)}).toPaths()`;
  return {
    name: `${call}, toPaths${text && `, ${text.split(":")[0]}`}`,
    script: `import { ${call} } from "${PACKAGE}"; n--; for (const path of ${all}) ${
      counting("path")
    };`,
  };
}
export const sizes = (mode: Mode): Contestant =>
  ours("walk", "", mode, `root, ${options("stats: true")}`, "n += e.depth && e.stats.size");
export const matches = (mode: Mode): Contestant =>
  ours("glob", "/glob", mode, `${PATTERN}, ${options("cwd: root")}`, counting("e.relativePath"));
export const unignored = (mode: Mode): Contestant =>
  ours(
    "glob",
    "/glob",
    mode,
    `"**", ${options('cwd: root, gitignore: true, dot: true, types: ["file"]')}`,
    counting("e.relativePath"),
  );

function fdir(mode: Mode, use: string): Contestant {
  const crawl = `new fdir().withBasePath().withDirs().crawl(root)`;
  const all = mode === "sync" ? `${crawl}.sync()` : `await ${crawl}.withPromise()`;
  return {
    name: `fdir, ${mode}`,
    script: `import { fdir } from "fdir"; const all = (${all}).slice(1); ${use}`,
  };
}

function nodelib(mode: Mode, settings: string, each: string): Contestant {
  const all = mode === "sync"
    ? `w.walkSync(root, ${settings})`
    : `await new Promise((r) => w.walk(root, ${settings}, (_, all) => r(all)))`;
  return {
    name: `@nodelib/fs.walk, ${mode}`,
    script: `import * as w from "@nodelib/fs.walk"; for (const e of ${all}) ${each};`,
  };
}

function recursive(mode: Mode, use: string): Contestant {
  const all = mode === "sync"
    ? `fs.readdirSync(root, ${RECURSIVE})`
    : `await fs.promises.readdir(root, ${RECURSIVE})`;
  return {
    name: `recursive readdir, ${mode}`,
    script: `${FS} const all = (${all}).map((e) => e.parentPath + "/" + e.name); ${use}`,
  };
}

export function pathPeers(mode: Mode): Contestant[] {
  const use = `for (const path of all) ${counting("path")};`;
  return [fdir(mode, use), nodelib(mode, "{}", counting("e.path")), recursive(mode, use)];
}

export function sizePeers(mode: Mode): Contestant[] {
  const use = mode === "sync"
    ? "for (const path of all) n += fs.lstatSync(path).size;"
    : "let left = all.length; await new Promise((r) => all.forEach((path) => fs.lstat(path, (_, s) => { n += s.size; if (--left === 0) r(); })));";
  return [
    fdir(mode, FS + use),
    nodelib(mode, "{ stats: true }", "n += e.stats.size"),
    recursive(mode, use),
  ];
}

export function globPeers(mode: Mode): Contestant[] {
  const call = twin("glob", mode);
  const each = `(const path of all) ${counting("path")};`;
  return [
    {
      name: `tinyglobby, ${mode}`,
      script:
        `import { ${call} } from "tinyglobby"; const all = await ${call}(${PATTERN}, { cwd: root }); for ${each}`,
    },
    {
      name: `Bun.Glob, ${mode}`,
      only: "bun",
      script: `const all = new Bun.Glob(${PATTERN}).${twin("scan", mode)}(root); ${
        loop(mode)
      } ${each}`,
    },
  ];
}

/** An async glob that gives strings, made so many times in one process. */
function globbing(name: string, from: string, call: string, times: number): Contestant {
  return {
    name: times > 1 ? `${name}, ${times} times` : name,
    script: `import { glob } from "${from}"; for (let i = 0; i < ${times}; i++) {
      for (const path of await ${call}) ${counting("path")}; }`,
  };
}

/** What gives tinyglobby's result, and tinyglobby. */
export function moved(times = 1): Contestant {
  const settings = options('cwd: root, types: ["file"], followSymlinks: true');
  const call = `glob(${PATTERN}, ${settings}).toPaths("relative")`;
  return globbing("glob, toPaths", `${PACKAGE}/glob`, call, times);
}
export const COMPAT: Contestant = globbing(
  "compat",
  `${PACKAGE}/compat`,
  `glob(${PATTERN}, { cwd: root })`,
  1,
);
export const tinyglobby = (times = 1): Contestant =>
  globbing("tinyglobby", "tinyglobby", `glob(${PATTERN}, { cwd: root })`, times);

/** The same on the TypeScript source, which is what Deno gets from JSR. */
export function fromSource({ name, script }: Contestant): Contestant {
  const source = new URL("../mod.ts", import.meta.url).href;
  return { name: `${name}, from source`, only: "deno", script: script!.replace(PACKAGE, source) };
}

export function withoutFfi(contestant: Contestant): Contestant {
  const flags = ["run", "--allow-read", "--allow-env"];
  return { ...contestant, name: `${contestant.name}, no FFI`, only: "deno", flags };
}

/** A loop over the manuals' calls, in a CCSID if one is given. */
export function manual(ccsid?: number): Contestant {
  const body = (open: string, read: string, name: string): string =>
    `const dir = ${open}; n = -2; for (let e; (e = ${read}(dir));) n += Number(e.${name}.length > 0);`;
  if (!ccsid) {
    return {
      name: "readdir",
      script: `import { opendir, readdir } from "${PACKAGE}"; ${
        body("opendir(root)", "readdir", "d_name")
      }`,
    };
  }
  const imports = `import * as i from "${PACKAGE}/ibmi"; ${
    ccsid === 37 ? "" : `import "${PACKAGE}/ibmi/mixed";`
  }`;
  return {
    name: `QlgReaddir, CCSID ${ccsid}`,
    script: imports +
      body(
        `i.QlgOpendir(i.qlgPathName(root, { ccsid: ${ccsid} }))`,
        "i.QlgReaddir",
        "d_lg_name.bytes",
      ),
  };
}

const SUM = "for await (const chunk of stream) n += chunk.length;";
export const STREAM: Contestant = {
  name: "entry.stream()",
  script:
    `import { listDir } from "${PACKAGE}"; const stream = (await listDir(root).toArray())[0].stream(); ${SUM}`,
};
export const OWN_STREAMS: Contestant[] = [
  {
    name: "Deno.open",
    only: "deno",
    script: `const stream = (await Deno.open(root + "/large")).readable; ${SUM}`,
  },
  {
    name: "Bun.file",
    only: "bun",
    script: `const stream = Bun.file(root + "/large").stream(); ${SUM}`,
  },
  {
    name: "fs.createReadStream",
    only: "node",
    script: `${FS} const stream = fs.createReadStream(root + "/large"); ${SUM}`,
  },
];

export const C_LIST: Contestant = { name: "C", command: '../baseline list "$0"' };
export const TOOLS: Contestant[] = [
  { name: "C, one thread", command: '../baseline walk "$0"' },
  { name: "find", needs: "find", command: 'find "$0" -mindepth 1 | wc -l' },
  { name: "fd", needs: "fdfind", command: 'fdfind -u . "$0" | wc -l' },
];
export const GIT: Contestant = {
  name: "git ls-files",
  needs: "git",
  command: 'git -C "$0" ls-files --others --exclude-standard | wc -l',
};
export const DU: Contestant = { name: "du", needs: "du", command: 'du -sk "$0" | cut -f1' };
export const DISK_USAGE: Contestant = {
  name: "examples/disk_usage.ts",
  command: '"$@" disk_usage.mjs -d 0 "$0" | cut -f1',
};

/** Times one loop over the paths in `root`, a file, and leaves that in `ms`. */
export function judging(name: string, setUp: string, test: string): Contestant {
  return {
    name,
    script: `${FS} const paths = fs.readFileSync(root + "/paths", "utf8").split("\\n");
      const rules = fs.readFileSync(root + "/rules", "utf8"); ${setUp}
      const start = performance.now(); const test = ${test};
      for (const path of paths) n += Number(test(path)); ms = performance.now() - start;`,
  };
}

const MATCHER = `import { globMatcher } from "${PACKAGE}/glob";`;
export const BY_PATTERN: [Contestant, Contestant] = [
  judging("matchesSync", MATCHER, `globMatcher(${PATTERN}).matchesSync`),
  judging("picomatch", 'import picomatch from "picomatch";', `picomatch(${PATTERN})`),
];
export const BY_RULES: [Contestant, Contestant] = [
  judging(
    "matchesSync, rules",
    MATCHER,
    'globMatcher("**", { dot: true, ignoreRules: rules }).matchesSync',
  ),
  judging(
    "ignore",
    'import ignore from "ignore";',
    "((all) => (path) => !all.ignores(path))(ignore({ ignorecase: false }).add(rules))",
  ),
];

/** A second listing in one process, when the code is compiled and the helper runs. */
export function warm(contestant: Contestant): Contestant {
  const [, imports, body] = /^(import .*?;)(.*)/s.exec(contestant.script!)!;
  return {
    name: `${contestant.name}, warm`,
    script: `${imports} for (let round = 0; round < 2; round++) {
      n = 0; const start = performance.now(); ${body} ms = performance.now() - start; }`,
  };
}

/** Both together hold the most: every name of a directory, and stats. */
export const sortedSizes = (mode: Mode): Contestant => ({
  ...ours("walk", "", mode, `root, ${options("sort: true, stats: true")}`, "n += e.stats.nlink"),
  name: `${twin("walk", mode)}, sort and stats`,
});

/** Times one listing, two seconds after an earlier one. */
function afterPause(name: string, imports: string, call: string): Contestant {
  return {
    name,
    script: `${imports} const list = async () => (await ${call}).length; await list();
      await new Promise((r) => setTimeout(r, 2000));
      const start = performance.now(); n = await list(); ms = performance.now() - start;`,
  };
}

export const PAUSED: [Contestant, Contestant] = [
  afterPause(
    "listDir, after a pause",
    `import { listDir } from "${PACKAGE}";`,
    `listDir(root, ${options()}).toArray()`,
  ),
  afterPause("readdir, after a pause", FS, "fs.promises.readdir(root, { withFileTypes: true })"),
];
