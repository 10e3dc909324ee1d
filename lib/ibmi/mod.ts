/**
 * IBM i's directory calls: the job's CCSID and the Qlg calls on any backend, and a model of its
 * file systems. It follows IBM's manual, and was not checked on a real machine.
 *
 * ```ts
 * import { closedir, ibmiSystem, QlgOpendir, qlgPathName, QlgReaddir } from "@dirstream/dirstream/ibmi";
 *
 * const dir = QlgOpendir(qlgPathName("/", { ccsid: 37 }), { backend: ibmiSystem() });
 * for (let entry; (entry = QlgReaddir(dir)) !== null;) console.log(entry.d_lg_name.bytes);
 * closedir(dir);
 * ```
 *
 * @module
 */

export { closedir, dirfd, rewinddir, seekdir, telldir } from "../posix/calls.ts";
export { errno, lastError, perror } from "../posix/errno.ts";
export {
  DT_BLK,
  DT_CHR,
  DT_DIR,
  DT_FIFO,
  DT_LNK,
  DT_REG,
  DT_SOCK,
  DT_UNKNOWN,
} from "../posix/dirent.ts";
export {
  S_ISBLK,
  S_ISCHR,
  S_ISDIR,
  S_ISFIFO,
  S_ISLNK,
  S_ISREG,
  S_ISSOCK,
  type Stat,
} from "../posix/stat.ts";
export {
  alphasort,
  fdopendir,
  lstat,
  type Named,
  opendir,
  QlgOpendir,
  type QlgOpendirOptions,
  QlgReaddir,
  QlgReaddir_r,
  readdir,
  readdir_r,
  scandir,
  stat,
} from "./calls.ts";
export { type Codec, codecFor, knownCcsids, registerCodec } from "./codecs.ts";
export type {
  Authorities,
  Authority,
  FileSystemName,
  IbmiAttributes,
  IbmiDescription,
  IbmiSettings,
  UserProfile,
} from "./description.ts";
export type { Dirent, DirentLg, NlsInfo } from "./dirent.ts";
export { ERRNO_NUMBERS, strerror } from "./errno_numbers.ts";
export { getJob, type Job, setJob } from "./job.ts";
export type { NlsOptions } from "./open.ts";
export {
  QLG_CHAR_DOUBLE,
  QLG_CHAR_SINGLE,
  QLG_PTR_DOUBLE,
  QLG_PTR_SINGLE,
  type QlgPathName,
  qlgPathName,
  type QlgPathNameOptions,
} from "./path_name.ts";
export { readQlgPathName, writeQlgPathName } from "./path_name_bytes.ts";
export { type IbmiSystem, ibmiSystem } from "./system.ts";
