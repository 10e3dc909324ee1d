// An IBM i machine as plain data.

import type { Attributes, Tree } from "../backends/memory/tree.ts";

/** An authority: the permissions of a profile on an object. `*USE` is the same as `*RX`. */
export type Authority =
  | "*ALL"
  | "*CHANGE"
  | "*USE"
  | "*RWX"
  | "*RW"
  | "*RX"
  | "*WX"
  | "*R"
  | "*W"
  | "*X"
  | "*EXCLUDE";

/** Authorities by user or group profile. `"*PUBLIC"` stands for all others. */
export type Authorities = Readonly<Record<string, Authority>>;

/** The file systems of the model. `"UDFS"` is a user-defined one. */
export type FileSystemName =
  | "root"
  | "QOpenSys"
  | "UDFS"
  | "QNTC"
  | "QSYS.LIB"
  | "QDLS"
  | "QOPT"
  | "NFS"
  | "QFileSvr.400";

/** The attributes of an object, under the key `"."` of a tree. */
export interface IbmiAttributes extends Attributes {
  /**
   * Mounts a file system here. Those with fixed names, such as `/QDLS`, are mounted automatically.
   * So is the `QSYS.LIB` of an independent ASP, as in `/IASP1/QSYS.LIB`.
   */
  fileSystem?: FileSystemName;
  /** The profile that has `*ALL`, unless `authority` says otherwise. */
  owner?: string;
  /** Its authorities. The public has `*USE`, or what `mode` gives to others if that is set. */
  authority?: Authorities;
  /** For a volume in `/QOPT`: its media format. Default: `"UDF"`. */
  format?: "UDF" | "ISO 9660" | "HPOFS";
  /** For a volume in `/QOPT`: its authorization list. The public has `*USE` by default. */
  authorizationList?: Authorities;
  /** For an NFS mount: how long the client caches attributes, in ms. Default: 60,000. */
  cacheMs?: number;
}

/** A user profile. */
export interface UserProfile {
  /** The special authority `*ALLOBJ`. */
  allObjects?: boolean;
  /** Its group profiles. */
  groups?: readonly string[];
}

/** The settings of a model that you can also change after it is made. */
export interface IbmiSettings {
  /** The profile that the job runs under. Default: `"QUSER"`. */
  user: string;
  /** The user profiles. `QSECOFR`, with `*ALLOBJ`, and `QUSER` are there unless replaced. */
  users: Record<string, UserProfile>;
  /** Profiles whose authority the program adopts. As on IBM i, directory calls ignore it. */
  adopted: readonly string[];
  /** The number of threads in the job. Default: 1. */
  threads: number;
  /** The job's `OPEN_MAX`. One more open fails with EMFILE. Default: 200. */
  openMax: number;
  /** The system's limit on open files. One more open fails with ENFILE. Default: no limit. */
  systemOpenMax: number;
}

/** The argument of `ibmiSystem`: the machine to model. */
export interface IbmiDescription extends Partial<IbmiSettings> {
  /** The tree of files. Default: a small one, with the root directory of IBM's example program. */
  objects?: Tree<IbmiAttributes>;
  /** The system's country, which names in QDLS carry. Default: `"US"`. */
  countryId?: string;
  /** The system's language, which names in QDLS carry. Default: `"ENU"`. */
  languageId?: string;
  /** The initial time of the model's clock. Default: the present. */
  now?: number | Date;
}

export const SAMPLE_OBJECTS: Tree<IbmiAttributes> = {
  "QSYS.LIB": {
    "QGPL.LIB": { "QCSRC.FILE": { "HELLO.MBR": "" }, "HELLO.PGM": "" },
    "QSECOFR.USRPRF": { ".": { type: "file", authority: { "*PUBLIC": "*EXCLUDE" } } },
    "QUSER.USRPRF": { ".": { type: "file", owner: "QUSER", authority: { "*PUBLIC": "*EXCLUDE" } } },
  },
  QDLS: { LETTERS: { "WELCOME.DOC": "" } },
  QOpenSys: { usr: { bin: { sh: "" } } },
  QOPT: { VOLUME1: { "README.TXT": "" } },
  home: { QUSER: { ".": { owner: "QUSER" }, "notes.txt": "" } },
};
