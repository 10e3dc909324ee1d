import { expectKeys } from "../core/arguments.ts";
import { codecFor } from "./codecs.ts";

/** The national language settings of a job. Each thread has a job of its own. */
export interface Job {
  /** The CCSID of names and of paths in bytes. 65535 means `defaultCcsid`. Initially 1208. */
  readonly ccsid: number;
  /**
   * The CCSID that is used when `ccsid` is 65535. A path structure's CCSID 0 means it too, unless
   * `ccsid` is an EBCDIC one. Initially 37.
   */
  readonly defaultCcsid: number;
  /** The country or region, in two letters. Initially `"US"`. */
  readonly countryId: string;
  /** The language, in three letters. Initially `"ENU"`. */
  readonly languageId: string;
}

const NO_CONVERSION = 65535;

let job: Job = Object.freeze({ ccsid: 1208, defaultCcsid: 37, countryId: "US", languageId: "ENU" });

/** Returns the job's current settings. Pass them to `setJob` to restore them. */
export function getJob(): Job {
  return job;
}

/** Changes some settings of the job. Open streams keep theirs. Nothing changes if it throws. */
export function setJob(changes: Partial<Job>): void {
  if (typeof changes !== "object" || changes === null) {
    throw new TypeError("setJob takes an object, such as { ccsid: 37 }");
  }
  expectKeys(changes, Object.keys(job));
  const {
    ccsid = job.ccsid,
    defaultCcsid = job.defaultCcsid,
    countryId = job.countryId,
    languageId = job.languageId,
  } = changes;
  if (ccsid !== NO_CONVERSION) codecFor(ccsid);
  codecFor(defaultCcsid);
  expectId("countryId", countryId, 2);
  expectId("languageId", languageId, 3);
  job = Object.freeze({ ccsid, defaultCcsid, countryId, languageId });
}

/** The CCSID that `opendir` uses now. */
export function jobCcsid(): number {
  return job.ccsid === NO_CONVERSION ? job.defaultCcsid : job.ccsid;
}

export function isId(id: unknown, length: number): id is string {
  return typeof id === "string" && id.length === length && /^[a-z0-9]+$/i.test(id);
}

export function expectId(name: string, id: unknown, length: number): void {
  if (!isId(id, length)) {
    throw new RangeError(`${name} must be ${length} letters, not ${JSON.stringify(id)}`);
  }
}

/**
 * What IBM calls the job's default CCSID, which a path structure means by 0. It is the job's own
 * CCSID wherever that can be, and it is always an EBCDIC one.
 */
export function jobDefaultCcsid(): number {
  const EBCDIC_SLASH = 0x61;
  const ccsid = jobCcsid();
  return codecFor(ccsid).encode("/")?.[0] === EBCDIC_SLASH ? ccsid : job.defaultCcsid;
}
