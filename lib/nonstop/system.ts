import { clockAt } from "../backends/memory/clock.ts";
import { createMachine, type Machine } from "../backends/memory/machine.ts";
import { modeAllows } from "../backends/memory/memory.ts";
import { expectCount } from "../core/arguments.ts";
import { fault } from "../core/dir_error.ts";
import {
  type NonstopAttributes,
  type NonstopDescription,
  type NonstopSettings,
  SAMPLE,
} from "./description.ts";
import {
  ANY,
  ATTRIBUTES,
  fields,
  listOf,
  NUMBER,
  objectOf,
  oneOf,
} from "../backends/memory/attribute_checks.ts";
import { GUARDIAN, guardianTree, IMPLIED, KIND } from "./guardian.ts";
import { guardianToPath } from "./names.ts";

/** A model of a NonStop machine and of one process on it. */
export interface NonstopSystem extends Machine<NonstopAttributes>, NonstopSettings {
  /** The Guardian file numbers that the process holds, with the path of each. */
  readonly fileNumbers: ReadonlyMap<number, string>;
  /** Opens a Guardian name, and returns its file number. Throws a `DirError` if it is missing. */
  FILE_OPEN_(name: string): number;
  /** Closes a file number. Returns false if it is not open, or is one of the two that OSS holds. */
  FILE_CLOSE_(fileNumber: number): boolean;
}

const OWN_ATTRIBUTES = fields({ ...ATTRIBUTES, kind: KIND, subtype: NUMBER });
const USER = fields({ uid: NUMBER, gid: NUMBER, groups: listOf(NUMBER) });
const DESCRIPTION = fields({
  ...Object.fromEntries(
    ["files", "volumes", "now", "defaultVolume", "streamLimit"].map((key) => [key, ANY]),
  ),
  user: USER,
  processes: objectOf((name) => [name, fields({ subtype: NUMBER })]),
  environment: oneOf(["oss", "guardian"]),
});

/**
 * A backend that models NonStop OSS, with the Guardian objects under /G, as its manual describes.
 *
 * ```ts
 * import { listDirSync } from "@dirstream/dirstream";
 * import { nonstopSystem } from "@dirstream/dirstream/nonstop";
 *
 * const backend = nonstopSystem({ volumes: { $DATA: { SALES: { ORDERS: "enscribe" } } } });
 * for (const entry of listDirSync("/G/data/sales", { backend })) console.log(entry.path);
 * ```
 */
export function nonstopSystem(description: NonstopDescription = {}): NonstopSystem {
  description = DESCRIPTION(description, "the description") as NonstopDescription;
  const { user = { uid: 0, gid: 0 }, defaultVolume = "$SYSTEM.SYSTEM" } = description;
  const { environment = "oss", streamLimit = Infinity } = description;
  const settings: NonstopSettings = { user, defaultVolume, streamLimit };
  expectCount("streamLimit", streamLimit, 0);
  guardianToPath(defaultVolume);
  const isDescribed = description.files || description.volumes || description.processes;
  const objects = isDescribed ? description : SAMPLE;

  const fileNumbers = new Map<number, string>();
  let heldByOss: number[] | undefined;
  const takeNumber = (path: string): number => {
    let fileNumber = 1;
    while (fileNumbers.has(fileNumber)) fileNumber++;
    fileNumbers.set(fileNumber, path);
    return fileNumber;
  };

  const machine = createMachine<NonstopAttributes>({ ...objects.files, ...guardianTree(objects) }, {
    name: "nonstop",
    losslessNames: true,
    descriptors: false,
    reportsTypes: true,
    pathMax: 1023,
    nameMax: 248,
    understand: (attributes, path) =>
      OWN_ATTRIBUTES(attributes, `the attributes of '${path}'`) as NonstopAttributes,
    mount(attributes, name, parent): typeof GUARDIAN | undefined {
      if (parent?.policy === GUARDIAN && attributes.target) {
        throw fault("EINVAL", "/G has no links");
      }
      return name === "G" && !parent?.parent ? GUARDIAN : undefined;
    },
    allows: (node, right) => modeAllows(system.user, node, right),
    admit(openCount: number): void {
      if (openCount >= system.streamLimit) throw fault("ENOMEM", "no room for another stream");
    },
    calling(): void {
      if (environment === "oss" || heldByOss) return;
      const cwd = guardianToPath(system.defaultVolume);
      // A subvolume is no more than a part of its files' names, so it need not have been there.
      for (const path of [cwd.split("/", 3).join("/"), cwd]) {
        try {
          machine.set(path, {});
        } catch {
          machine.add(path, { ".": { [IMPLIED]: true } as NonstopAttributes });
        }
      }
      machine.chdir(cwd);
      heldByOss = [takeNumber("/"), takeNumber(cwd)];
    },
  }, clockAt(description.now));

  const system: NonstopSystem = Object.assign(machine, settings, {
    fileNumbers,
    FILE_OPEN_(name: string): number {
      const path = guardianToPath(name);
      // This finds the object without being an OSS call.
      machine.set(path, {});
      return takeNumber(path);
    },
    FILE_CLOSE_: (fileNumber: number) =>
      !heldByOss?.includes(fileNumber) && fileNumbers.delete(fileNumber),
  });
  return system;
}
