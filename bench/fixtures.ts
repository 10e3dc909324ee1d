// The directories that are measured. They take minutes to make, so they are kept.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { dirname } from "node:path";

export type FixtureName = keyof typeof MAKERS;

function touch(path: string): void {
  fs.closeSync(fs.openSync(path, "w"));
}

function flat(root: string, count: number, stem = "file"): void {
  for (let i = 0; i < count; i++) touch(`${root}/${stem}-${String(i).padStart(7, "0")}.dat`);
}

/** The shape of /usr: most directories are small leaves, and a few hold thousands of files. */
function usr(
  root: string,
  seed: number,
  directoryCount = 15_000,
  fileCount = 115_000,
  endings = ["h", "js", "py", "gz", "so"],
): void {
  const random = (): number => (seed = seed * 48271 % 0x7fffffff) / 0x7fffffff;
  const name = (index: number): string => `${"abcdefghijklmnop".slice(random() * 14)}-${index}`;
  const directories = [root];
  const parents = [root];
  while (directories.length < directoryCount) {
    const path = `${parents[Math.floor(random() * parents.length)]}/${name(directories.length)}`;
    fs.mkdirSync(path, { recursive: true });
    directories.push(path);
    if (random() < 0.3) parents.push(path);
  }
  for (let i = 0; i < fileCount; i++) {
    const directory =
      directories[Math.floor(random() ** 3 * directories.length) * 7919 % directoryCount];
    touch(`${directory}/${name(i)}.${endings[i % endings.length]}`);
  }
}

/** Rules of the kinds that projects have. A fifth of the tree's files match one. */
const RULES = `
  node_modules/ dist/ build/ out/ coverage/ .cache/ .next/ .nuxt/ .turbo/ .parcel-cache/ .venv/ venv/
  __pycache__/ .pytest_cache/ .mypy_cache/ .tox/ .idea/ .gradle/ target/ tmp/ logs/ vendor/bundle/
  .DS_Store Thumbs.db .env .env.local .eslintcache .npmrc .coverage tags core nohup.out
  *.log *.pid *.seed *.tgz *.tsbuildinfo *.lcov *.o *.a *.so *.dll *.exe *.class *.jar *.swp *.swo
  *.bak *.orig *.rej *.tmp *.egg *.map *.min.css *.egg-info/ *~ *.py[cod] *.sw[a-p] *.so.* .#*
  npm-debug.log* yarn-error.log* .env.*.local report.[0-9]*.json [Dd]ebug/ [Rr]elease/ cmake-build-*/
  /config.local.js /docs/_build/ /public/assets .vscode/* !.vscode/settings.json .yarn/* !.yarn/patches
  **/generated/** **/fixtures/*.out packages/*/lib/ docs/**/*.pdf !keep.log !.env.example`;

function repository(root: string): void {
  usr(root, 1);
  fs.writeFileSync(`${root}/.gitignore`, RULES.trim().replace(/\s+/g, "\n"));
  execFileSync("git", ["init", "-q", root]);
}

/** The files of the tree, as a watcher would name them, and the rules. */
function paths(root: string, of: FixtureName): void {
  const tree = fixture(dirname(root), of);
  const found = execFileSync("find", [tree, "-type", "f", "-printf", "%P\n"], {
    maxBuffer: 1 << 28,
  });
  fs.writeFileSync(`${root}/paths`, found.subarray(0, -1));
  fs.writeFileSync(`${root}/rules`, RULES.trim().replace(/\s+/g, "\n"));
}

function large(root: string): void {
  const block = new Uint8Array(1 << 20).map((_, i) => i * 31);
  for (let i = 0; i < 1024; i++) fs.appendFileSync(`${root}/large`, block);
}

const SOURCE_ENDINGS = "ts ts ts tsx js js d.ts test.ts spec.js stories.tsx json md css js.map";

const MAKERS = {
  "files-2k": (root) => usr(root, 1, 260, 2000),
  "directories-2k": (root) => usr(root, 1, 2000, 4000),
  large,
  "paths": (root): void => paths(root, "tree"),
  "sources": (root) => usr(root, 1, 15_000, 115_000, SOURCE_ENDINGS.split(" ")),
  "source-paths": (root): void => paths(root, "sources"),
  repository,
  "japanese-1m": (root) => flat(root, 1_000_000, "売上報告書"),
  "flat-11": (root) => flat(root, 11),
  "flat-100k": (root) => flat(root, 100_000),
  "flat-1m": (root) => flat(root, 1_000_000),
  "tree-12k": (root) => usr(root, 1, 1400, 10_600),
  "tree": (root) => usr(root, 1),
  "tree-10x": (root) => [...Array(10).keys()].forEach((i) => usr(`${root}/usr${i}`, i + 1)),
} satisfies Record<string, (root: string) => void>;

/** The path of a fixture, which is made if it is not there. */
export function fixture(home: string, name: FixtureName): string {
  const path = `${home}/${name}`;
  if (fs.existsSync(path)) return path;
  console.error(`Making ${path}`);
  // It gets its name only when it is whole.
  fs.mkdirSync(`${path}.partial`, { recursive: true });
  MAKERS[name](`${path}.partial`);
  fs.renameSync(`${path}.partial`, path);
  return path;
}
