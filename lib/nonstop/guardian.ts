// The Guardian file system as OSS sees it under /G: its tree, and its policy.

import { type Inode, levelOf, type Policy } from "../backends/memory/inode.ts";
import type { Tree } from "../backends/memory/tree.ts";
import { oneOf, type Reading } from "../backends/memory/attribute_checks.ts";
import { fault } from "../core/dir_error.ts";
import type { GuardianFile, NonstopAttributes, NonstopDescription } from "./description.ts";
import { guardianToPath, isLegal, partOf } from "./names.ts";

type Node = Inode<NonstopAttributes>;

export const KIND: Reading = oneOf(["edit", "unstructured", "enscribe", "sql"]);
/** Marks a volume or subvolume that is there only because it is the default one. */
export const IMPLIED = Symbol("implied");
/** A process of this subtype stands in for a device. */
const DEVICE_SIMULATOR = 30;

function isListed({ attributes, links }: Node): boolean {
  if (IMPLIED in attributes) return [...links.values()].some(({ node }) => isListed(node));
  return attributes.subtype === undefined;
}

export const GUARDIAN: Policy<NonstopAttributes> = {
  key: (name, directory) => partOf(name, levelOf(directory)),
  storesKeys: true,
  cancelsByText: true,
  checkName(name: string, directory: Node): void {
    if (!isLegal(name, levelOf(directory))) throw fault("ENOENT", "that is no Guardian name");
  },
  shows: (_directory, { node }) => isListed(node),
  opening(node: Node): void {
    const { subtype } = node.attributes;
    if (subtype !== undefined) {
      throw fault(subtype === DEVICE_SIMULATOR ? "EPERM" : "ENOENT", "it is a Guardian process");
    }
    if (levelOf(node) !== 2) return;
    for (const { name, node: sibling } of node.parent!.links.values()) {
      if (sibling === node && name.startsWith("zyq")) throw fault("EPERM", "OSS keeps files there");
    }
  },
  reading({ attributes: { kind } }: Node): void {
    if (kind === "enscribe" || kind === "sql") throw fault("ENOTSUP", `it is an ${kind} object`);
  },
};

/** The entries of /G, by their paths from the root. */
export function guardianTree(
  { volumes = {}, processes = {} }: NonstopDescription,
): Tree<NonstopAttributes> {
  const tree: Tree<NonstopAttributes> = { G: {} };
  const put = (name: string, attributes: NonstopAttributes): void => {
    const path = guardianToPath(name.startsWith("$") ? name : `$${name}`);
    if (path in tree) throw new RangeError(`${name} is described twice`);
    tree[path] = { ".": attributes };
  };
  const putFile = (name: string, kind: GuardianFile): void => {
    put(name, { type: "file", kind: KIND(kind, name) as GuardianFile });
  };
  for (const [volume, contents] of Object.entries(volumes)) {
    put(volume, {});
    for (const [name, files] of Object.entries(contents)) {
      if (name.startsWith("#")) putFile(`${volume}.${name}`, files as GuardianFile);
      else if (typeof files !== "object") {
        throw new TypeError(`The subvolume ${volume}.${name} must be an object of files`);
      } else {
        put(`${volume}.${name}`, {});
        for (const [file, kind] of Object.entries(files)) {
          putFile(`${volume}.${name}.${file}`, kind);
        }
      }
    }
  }
  for (const [name, { subtype = 0 }] of Object.entries(processes)) put(name, { subtype });
  return tree;
}
