// How each IBM i file system differs from a plain one.

import type { Clock } from "../backends/memory/clock.ts";
import { type Inode, levelOf, type Policy } from "../backends/memory/inode.ts";
import { fault } from "../core/dir_error.ts";
import { isUnicode } from "../core/names.ts";
import { READ, rightsOf, SEARCH, USE } from "./authority.ts";
import type { FileSystemName, IbmiAttributes, IbmiSettings } from "./description.ts";

type Node = Inode<IbmiAttributes>;
type IbmiPolicy = Policy<IbmiAttributes>;

/** What a policy knows of its machine. */
export interface Site {
  readonly settings: IbmiSettings;
  readonly clock: Clock;
  readonly locale: { countryId: string; languageId: string };
}

const DAY_MS = 86_400_000;

export function permits(
  { settings }: Site,
  attributes: IbmiAttributes,
  right: "read" | "search" | "use",
): boolean {
  const needed = { read: READ, search: SEARCH, use: USE }[right];
  return (rightsOf(settings, attributes) & needed) === needed;
}

/** Names are UTF-16, of at most 255 units. */
function qopensys(): IbmiPolicy {
  return {
    checkName(name: string): void {
      if (name.length > 255) throw fault("ENAMETOOLONG");
      if (!isUnicode(name)) throw fault("ECONVERT", "names are stored as UTF-16");
    },
  };
}

/** Case is kept, and ignored on look-up. */
function root(): IbmiPolicy {
  // A character folds to one character, so that ß and ss stay two names.
  const fold = (character: string): string => {
    const upper = character.toUpperCase();
    return upper.length === character.length ? upper : character;
  };
  return { ...qopensys(), key: (name) => name.replace(/./gsu, fold) };
}

function qsysLib({ settings }: Site): IbmiPolicy {
  // Only /QSYS.LIB hides profiles, and not the QSYS.LIB of an independent pool.
  const isSystemLibrary = (library: Node): boolean =>
    levelOf(library) === 0 && !library.parent?.parent;
  return {
    ...root(),
    shows: (library, { name, node }) =>
      !isSystemLibrary(library) || !/\.USRPRF$/i.test(name) ||
      rightsOf(settings, node.attributes) !== 0,
    touches: (library, event, now) => event === "read" && now - library.atimeMs >= DAY_MS,
  };
}

function qdls(site: Site): IbmiPolicy {
  const refuseThreads = (): void => {
    const { threads } = site.settings;
    if (threads > 1) throw fault("ENOTSAFE", `QDLS serves no job with ${threads} threads`);
  };
  return {
    ...root(),
    opening: refuseThreads,
    closing: refuseThreads,
    checkThreads: refuseThreads,
    shows: (folder, { node }) => levelOf(folder) > 0 || permits(site, node.attributes, "use"),
    touches: (_folder, event) => event === "open",
    locale: site.locale,
  };
}

function qopt(site: Site): IbmiPolicy {
  return {
    ...root(),
    touches: () => false,
    waivesPath: (directory) =>
      levelOf(directory) === 1 && (directory.attributes.format ?? "UDF") !== "UDF",
    allows(directory: Node, right: "read" | "search"): boolean {
      let volume = directory;
      while (levelOf(volume) > 1) volume = volume.parent!;
      const { format = "UDF", authorizationList = {} } = volume.attributes;
      return permits(site, { authority: authorizationList }, "use") &&
        (format !== "UDF" || permits(site, directory.attributes, right));
    },
  };
}

/** A change to the model happens at the server, and the client sees it `cacheMs` later. */
function nfs(site: Site, { cacheMs = 60_000 }: IbmiAttributes): IbmiPolicy {
  const cached = new WeakMap<Node, { attributes: IbmiAttributes; until: number }>();
  const deleted = new WeakMap<Node, Map<string, number>>();
  const { clock } = site;
  const known = (node: Node): IbmiAttributes => {
    const copy = cached.get(node);
    return copy && clock.now < copy.until ? copy.attributes : node.attributes;
  };
  const stale = (): Error => fault("ESTALE", "it was deleted at the server");
  const refuseDeleted = (node: Node): void => {
    if (node.nlink === 0) throw stale();
  };
  return {
    ...qopensys(),
    allows: (directory, right) => permits(site, known(directory), right),
    changing(node: Node): void {
      if (known(node) !== node.attributes) return;
      cached.set(node, { attributes: node.attributes, until: clock.now + cacheMs });
    },
    removed(directory: Node, name: string): void {
      deleted.set(directory, (deleted.get(directory) ?? new Map()).set(name, clock.now + cacheMs));
    },
    missing(directory: Node, name: string): void {
      if (clock.now < (deleted.get(directory)?.get(name) ?? -Infinity)) throw stale();
    },
    reading: refuseDeleted,
    closing: refuseDeleted,
  };
}

export const POLICIES: Record<FileSystemName, (site: Site, mount: IbmiAttributes) => IbmiPolicy> = {
  root,
  QOpenSys: qopensys,
  UDFS: root,
  QNTC: root,
  "QSYS.LIB": qsysLib,
  QDLS: qdls,
  QOPT: qopt,
  NFS: nfs,
  "QFileSvr.400": root,
};
