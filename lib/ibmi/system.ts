import { clockAt } from "../backends/memory/clock.ts";
import type { Inode, Policy } from "../backends/memory/inode.ts";
import { createMachine, type Machine } from "../backends/memory/machine.ts";
import { expectCount } from "../core/arguments.ts";
import { fault } from "../core/dir_error.ts";
import {
  ANY,
  ATTRIBUTES,
  fields,
  listOf,
  NUMBER,
  objectOf,
  oneOf,
  TEXT,
  wordAmong,
} from "../backends/memory/attribute_checks.ts";
import { AUTHORITIES, PROFILE } from "./authority.ts";
import {
  type FileSystemName,
  type IbmiAttributes,
  type IbmiDescription,
  type IbmiSettings,
  SAMPLE_OBJECTS,
} from "./description.ts";
import { expectId } from "./job.ts";
import { permits, POLICIES, type Site } from "./policies.ts";

/** A model of an IBM i machine and of one job on it. */
export interface IbmiSystem extends Machine<IbmiAttributes>, IbmiSettings {}

const FIXED: readonly FileSystemName[] = ["QOpenSys", "QNTC", "QDLS", "QOPT", "QFileSvr.400"];

const OWN_ATTRIBUTES = fields({
  ...ATTRIBUTES,
  fileSystem: oneOf(Object.keys(POLICIES)),
  owner: TEXT,
  authority: AUTHORITIES,
  format: oneOf(["UDF", "ISO 9660", "HPOFS"]),
  authorizationList: AUTHORITIES,
  cacheMs: NUMBER,
});

const DESCRIPTION = fields({
  ...Object.fromEntries(
    ["threads", "openMax", "systemOpenMax", "objects", "countryId", "languageId", "now"].map((
      key,
    ) => [key, ANY]),
  ),
  user: TEXT,
  users: objectOf((name) => [wordAmong(["QSECOFR", "QUSER"], name) ?? name, PROFILE]),
  adopted: listOf(TEXT),
});

function fileSystemAt(name: string, parent: Inode<IbmiAttributes>): FileSystemName | undefined {
  const upper = name.toUpperCase();
  if (
    upper === "QSYS.LIB" && !parent.parent?.parent && parent.dev === (parent.parent ?? parent).dev
  ) {
    return "QSYS.LIB";
  }
  return parent.parent ? undefined : FIXED.find((fixed) => fixed.toUpperCase() === upper);
}

function settingsOf(description: IbmiDescription): IbmiSettings {
  const { user = "QUSER", adopted = [], threads = 1, openMax = 200 } = description;
  const { systemOpenMax = Infinity } = description;
  const users = { QSECOFR: { allObjects: true }, QUSER: {}, ...description.users };
  if (!wordAmong(Object.keys(users), user)) {
    throw new RangeError(`user ${user} is not among the users`);
  }
  expectCount("threads", threads, 1);
  expectCount("openMax", openMax, 0);
  expectCount("systemOpenMax", systemOpenMax, 0);
  return { user, users, adopted, threads, openMax, systemOpenMax };
}

/**
 * A backend that models IBM i's file systems as their manual describes them.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { errno, ibmiSystem, opendir } from "@dirstream/dirstream/ibmi";
 *
 * const backend = ibmiSystem({ threads: 2 });
 * assert.equal(opendir("/QDLS", { backend }), null);
 * assert.equal(errno.value, "ENOTSAFE");
 * ```
 */
export function ibmiSystem(description: IbmiDescription = {}): IbmiSystem {
  description = DESCRIPTION(description, "the description") as IbmiDescription;
  const { objects = SAMPLE_OBJECTS, countryId = "US", languageId = "ENU" } = description;
  const settings = settingsOf(description);
  expectId("countryId", countryId, 2);
  expectId("languageId", languageId, 3);
  const site: Site = {
    settings,
    clock: clockAt(description.now),
    locale: { countryId, languageId },
  };

  const machine = createMachine<IbmiAttributes>(objects, {
    name: "ibmi",
    losslessNames: false,
    descriptors: true,
    reportsTypes: true,
    pathMax: 16 << 20,
    nameMax: 255,
    understand: (attributes, path) =>
      OWN_ATTRIBUTES(attributes, `the attributes of '${path}'`) as IbmiAttributes,
    mount(attributes, name, parent): Policy<IbmiAttributes> | undefined {
      if (name.toUpperCase() === "*PUBLIC") {
        throw new TypeError(`${name} is taken for an entry; attributes belong under the key "."`);
      }
      const kind = attributes.fileSystem ?? (parent ? fileSystemAt(name, parent) : "root");
      return kind && POLICIES[kind](site, attributes);
    },
    allows: (node, right) => permits(site, node.attributes, right),
    admit(openCount: number): void {
      if (openCount >= settings.openMax) throw fault("EMFILE", `OPEN_MAX is ${settings.openMax}`);
      if (openCount >= settings.systemOpenMax) throw fault("ENFILE");
    },
  }, site.clock);
  // The settings become the machine, so that the policies see each change to them.
  return Object.defineProperties(settings, Object.getOwnPropertyDescriptors(machine)) as IbmiSystem;
}
