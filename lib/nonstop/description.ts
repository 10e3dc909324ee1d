// A NonStop machine as plain data.

import type { User } from "../backends/memory/memory.ts";
import type { Attributes, Tree } from "../backends/memory/tree.ts";

/** The kind of a Guardian file. OSS lists all kinds, but cannot read Enscribe or SQL files. */
export type GuardianFile = "edit" | "unstructured" | "enscribe" | "sql";

/** A volume's subvolumes with their files, and its temporary files, whose names start with `#`. */
export type Volume = Readonly<
  Record<string, Readonly<Record<string, GuardianFile>> | GuardianFile>
>;

/** The attributes of an object, under the key `"."` of a tree. */
export interface NonstopAttributes extends Attributes {
  /** For a file under /G: its kind. */
  kind?: GuardianFile;
  /** Makes an entry of /G a process, of this subtype. */
  subtype?: number;
}

/** The settings of a model that you can also change after it is made. */
export interface NonstopSettings {
  /** The user who makes the calls. Default: user 0, who has every permission. */
  user: User;
  /** The `VOLUME` of the `=_DEFAULTS` DEFINE. Default: `"$SYSTEM.SYSTEM"`. */
  defaultVolume: string;
  /** The most streams that may be open at once. One more fails with ENOMEM. Default: no limit. */
  streamLimit: number;
}

/** The argument of `nonstopSystem`. Without `files`, `volumes` and `processes`, it uses samples. */
export interface NonstopDescription extends Partial<NonstopSettings> {
  /** The tree of OSS files, which is everything outside /G. */
  files?: Tree<NonstopAttributes>;
  /** The disk volumes by name, as in `$DATA`. */
  volumes?: Readonly<Record<string, Volume>>;
  /** The named processes, as in `$ZTNT`. The ordinary subtype is 0. */
  processes?: Readonly<Record<string, { subtype?: number }>>;
  /** The environment that the calling process runs in. Default: `"oss"`. */
  environment?: "oss" | "guardian";
  /** The initial time of the model's clock. Default: the present. */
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
