// The directories that are measured. They take minutes to make, so they are kept.

import fs from "node:fs";

export type FixtureName = "flat-100k" | "flat-1m" | "tree" | "tree-10x" | "tiny";

function touch(path: string): void {
  fs.closeSync(fs.openSync(path, "w"));
}

function flat(root: string, count: number): void {
  for (let i = 0; i < count; i++) touch(`${root}/file-${String(i).padStart(7, "0")}.dat`);
}

/** The shape of /usr: 15,000 directories, most of them small leaves, and 115,000 files. */
function usr(root: string, seed: number): void {
  const random = (): number => (seed = seed * 48271 % 0x7fffffff) / 0x7fffffff;
  const name = (index: number): string => `${"abcdefghijklmnop".slice(random() * 14)}-${index}`;
  const directories = [root];
  const parents = [root];
  while (directories.length < 15_000) {
    const path = `${parents[Math.floor(random() * parents.length)]}/${name(directories.length)}`;
    fs.mkdirSync(path, { recursive: true });
    directories.push(path);
    if (random() < 0.3) parents.push(path);
  }
  for (let i = 0; i < 115_000; i++) {
    const directory = directories[Math.floor(random() ** 3 * directories.length) * 7919 % 15_000];
    touch(`${directory}/${name(i)}.${["h", "js", "py", "gz", "so"][i % 5]}`);
  }
}

const MAKERS: Record<FixtureName, (root: string) => void> = {
  "tiny": (root) => flat(root, 10),
  "flat-100k": (root) => flat(root, 100_000),
  "flat-1m": (root) => flat(root, 1_000_000),
  "tree": (root) => usr(root, 1),
  "tree-10x": (root) => [...Array(10).keys()].forEach((i) => usr(`${root}/usr${i}`, i + 1)),
};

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
