// Guardian names, and the /G paths that stand for them.

import { DirError } from "../core/dir_error.ts";

/** By level: what a volume, a subvolume and a file are called under /G. */
const PARTS = [
  /^[a-z][a-z0-9]{0,6}$/,
  /^(?:[a-z][a-z0-9]{0,7}|#[0-9]{4,7}|#[a-z][a-z0-9]{0,6})$/,
  /^[a-z][a-z0-9]{0,7}$/,
];

/** A component of a /G path as Guardian takes it: folded, without punctuation, and cut short. */
export function partOf(component: string, level: number): string {
  return component.replace(/[.,_-]/g, "").replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .slice(0, level === 0 ? 7 : 8);
}

/** Whether a component of a /G path can name something. */
export function isLegal(component: string, level: number): boolean {
  return /^[\w.,#-]+$/.test(component) && (PARTS[level]?.test(partOf(component, level)) ?? false);
}

/**
 * The /G path of a Guardian name. Throws a `DirError` with EINVAL for a malformed one.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { guardianToPath } from "@dirstream/dirstream/nonstop";
 *
 * assert.equal(guardianToPath("$DATA.SRC.MAIN"), "/G/data/src/main");
 * assert.equal(guardianToPath("\\EAST.$DATA"), "/E/east/G/data");
 * ```
 *
 * @param name A name that starts with its node or its volume.
 * @param localNode The local node, such as `\\EAST`. A name on that node gets no `/E` prefix.
 */
export function guardianToPath(name: string, localNode?: string): string {
  if (typeof name !== "string") throw new TypeError("A Guardian name must be a string");
  const [, node, rest] = /^(\\[a-z][a-z0-9]{0,6}\.)?\$([a-z0-9.#]+)$/i.exec(name) ?? [];
  const parts = rest?.toLowerCase().split(".");
  if (!parts?.every((part, level) => PARTS[level]?.test(part))) {
    const detail = "a Guardian name has the form [\\NODE.]$VOLUME[.SUBVOL[.FILE]]";
    throw new DirError("EINVAL", { syscall: "guardianToPath", path: name, detail });
  }
  const isLocal = !node || node.toUpperCase() === `${localNode?.toUpperCase()}.`;
  return `${isLocal ? "" : `/E/${node.slice(1, -1).toLowerCase()}`}/G/${parts.join("/")}`;
}

/**
 * The Guardian name of an absolute /G path. Throws a `DirError` with ENOENT if there is none.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { pathToGuardian } from "@dirstream/dirstream/nonstop";
 *
 * assert.equal(pathToGuardian("/G/data.volume/my-src/main.c"), "$DATAVOL.MYSRC.MAINC");
 * ```
 */
export function pathToGuardian(path: string): string {
  if (typeof path !== "string") throw new TypeError("A path must be a string");
  const components: string[] = [];
  for (const component of path.split("/")) {
    if (component === "..") components.pop();
    else if (component !== "" && component !== ".") components.push(component);
  }
  const node = components[0] === "E" ? components.splice(0, 2)[1] ?? "" : undefined;
  const [top, ...parts] = components;
  const isNamed = path.startsWith("/") && top === "G" && parts.length > 0 && parts.every(isLegal);
  if (!isNamed || (node !== undefined && !isLegal(node, 0))) {
    const detail = "it has not the form [/E/node]/G/volume[/subvol[/file]]";
    throw new DirError("ENOENT", { syscall: "pathToGuardian", path, detail });
  }
  return `${node ? `\\${partOf(node, 0)}.` : ""}$${parts.map(partOf).join(".")}`.toUpperCase();
}
