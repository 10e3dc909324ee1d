// An IBM i machine as plain data.

import type { Attributes, Tree } from "../backends/memory/tree.ts";

/** What a profile may do with an object. `*USE` is `*RX`. */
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
   * Starts a file system here. Those with fixed names start by themselves, and so does the
   * `QSYS.LIB` of an independent ASP, as in `/IASP1/QSYS.LIB`.
   */
  fileSystem?: FileSystemName;
  /** The profile that has `*ALL`, unless `authority` says otherwise. */
  owner?: string;
  /** Who may do what. The public has `*USE`, or what `mode` gives to others if that is set. */
  authority?: Authorities;
  /** For a volume in `/QOPT`: its media format. Default: `"UDF"`. */
  format?: "UDF" | "ISO 9660" | "HPOFS";
  /** For a volume in `/QOPT`: its authorization list. The public has `*USE` by default. */
  authorizationList?: Authorities;
  /** For an NFS mount: how long the client keeps what it knows, in ms. Default: 60,000. */
  cacheMs?: number;
}

/** A user profile. */
export interface UserProfile {
  /** The special authority `*ALLOBJ`. */
  allObjects?: boolean;
  /** Its group profiles. */
  groups?: readonly string[];
}

/** What may be changed on a running machine, at any time. */
export interface IbmiSettings {
  /** The profile that the job runs under. Default: `"QUSER"`. */
  user: string;
  /** The user profiles. `QSECOFR`, with `*ALLOBJ`, and `QUSER` are there unless replaced. */
  users: Record<string, UserProfile>;
  /** Profiles whose authority the running program adopts. These calls do not use it. */
  adopted: readonly string[];
  /** The threads in the job. Default: 1. */
  threads: number;
  /** The job's `OPEN_MAX`. Past it comes EMFILE. Default: 200. */
  openMax: number;
  /** How many files the system will open for the job. Past it comes ENFILE. Default: no limit. */
  systemOpenMax: number;
}

/** What `ibmiSystem` takes. */
export interface IbmiDescription extends Partial<IbmiSettings> {
  /** The root and all in it. Default: a small machine with the root of IBM's example. */
  objects?: Tree<IbmiAttributes>;
  /** The system's country, which names in QDLS carry. Default: `"US"`. */
  countryId?: string;
  /** The system's language, which names in QDLS carry. Default: `"ENU"`. */
  languageId?: string;
  /** Where the clock starts. Default: the present. */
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
