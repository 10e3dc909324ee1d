import { expectKeys } from "../core/arguments.ts";
import type { DirBackend } from "../core/backend.ts";
import { backendOf, type BackendOptions } from "../stream/options.ts";
import { codecFor } from "./codecs.ts";

/** The settings of a job. Each thread has a job of its own. */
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
  /** The backend of each call of this entry point that names none. Initially the default one. */
  readonly backend?: DirBackend | undefined;
}

const NO_CONVERSION = 65535;

const SETTINGS = ["ccsid", "defaultCcsid", "countryId", "languageId", "backend"];

let job: Job | undefined;

/** Without a backend the key is hidden, and still there, so that `setJob` restores that too. */
function frozen({ backend, ...language }: Job): Job {
  const property = { value: backend, enumerable: backend !== undefined };
  return Object.freeze(Object.defineProperty(language, "backend", property));
}

/** Returns the job's current settings. Pass them to `setJob` to restore them. */
export function getJob(): Job {
  return job ??= frozen({ ccsid: 1208, defaultCcsid: 37, countryId: "US", languageId: "ENU" });
}

/** Changes some settings of the job. Open streams keep theirs. Nothing changes if it throws. */
export function setJob(changes: Partial<Job>): void {
  if (typeof changes !== "object" || changes === null) {
    throw new TypeError("setJob takes an object, such as { ccsid: 37 }");
  }
  expectKeys(changes, SETTINGS);
  const old = getJob();
  const {
    ccsid = old.ccsid,
    defaultCcsid = old.defaultCcsid,
    countryId = old.countryId,
    languageId = old.languageId,
  } = changes;
  if (ccsid !== NO_CONVERSION) codecFor(ccsid);
  codecFor(defaultCcsid);
  expectId("countryId", countryId, 2);
  expectId("languageId", languageId, 3);
  const { backend } = "backend" in changes ? changes : old;
  if (backend !== undefined) backendOf({ backend });
  job = frozen({ ccsid, defaultCcsid, countryId, languageId, backend });
}

/** The options of a call, with the job's backend if they name none. */
export function inJob<T extends BackendOptions>(options: T): T {
  const { backend } = getJob();
  const isObject = typeof options === "object" && options !== null;
  return backend && isObject && options.backend === undefined ? { ...options, backend } : options;
}

/** The CCSID that `opendir` uses now. */
export function jobCcsid(): number {
  const { ccsid, defaultCcsid } = getJob();
  return ccsid === NO_CONVERSION ? defaultCcsid : ccsid;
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
  return codecFor(ccsid).encode("/")?.[0] === EBCDIC_SLASH ? ccsid : getJob().defaultCcsid;
}
