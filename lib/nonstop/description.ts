// A NonStop machine as plain data.

import type { User } from "../backends/memory/memory.ts";
import type { Attributes, Tree } from "../backends/memory/tree.ts";

/** What a Guardian file is. OSS lists them all, but cannot read the last two. */
export type GuardianFile = "edit" | "unstructured" | "enscribe" | "sql";

/** A volume's subvolumes with their files, and its temporary files, whose names start with `#`. */
export type Volume = Readonly<
  Record<string, Readonly<Record<string, GuardianFile>> | GuardianFile>
>;

/** The attributes of an object, under the key `"."` of a tree. */
export interface NonstopAttributes extends Attributes {
  /** For a file under /G: what it is. */
  kind?: GuardianFile;
  /** Makes an entry of /G a process, of this subtype. */
  subtype?: number;
}

/** What may be changed on a running machine, at any time. */
export interface NonstopSettings {
  /** Who makes the calls. Default: user 0, who has every right. */
  user: User;
  /** The `VOLUME` of the `=_DEFAULTS` DEFINE. Default: `"$SYSTEM.SYSTEM"`. */
  defaultVolume: string;
  /** The most streams at once. Past it comes ENOMEM. Default: no limit. */
  streamLimit: number;
}

/** What `nonstopSystem` takes. Without `files`, `volumes` or `processes`, it has a few of each. */
export interface NonstopDescription extends Partial<NonstopSettings> {
  /** The OSS files: the root, apart from /G. */
  files?: Tree<NonstopAttributes>;
  /** The disk volumes by name, as in `$DATA`. */
  volumes?: Readonly<Record<string, Volume>>;
  /** The named processes, as in `$ZTNT`. The ordinary subtype is 0. */
  processes?: Readonly<Record<string, { subtype?: number }>>;
  /** Where the calling process runs. Default: `"oss"`. */
  environment?: "oss" | "guardian";
  /** Where the clock starts. Default: the present. */
  now?: number | Date;
}

export const SAMPLE: Required<Pick<NonstopDescription, "files" | "volumes" | "processes">> = {
  files: { bin: { sh: "" }, etc: { profile: "" }, home: {}, tmp: {} },
  volumes: {
    $SYSTEM: { SYSTEM: { TACL: "unstructured", TACLLOCL: "edit" } },
    $DATA: {
      SRC: { MAINC: "edit" },
      SALES: { ORDERS: "enscribe", CUSTOMER: "sql" },
      "#0001234": "unstructured",
    },
  },
  processes: { $CMON: { subtype: 0 }, $TSIM: { subtype: 30 } },
};
