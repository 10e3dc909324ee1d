// The calls that know the job's national language, and the Qlg calls.

import { DirError } from "../core/dir_error.ts";
import type { ErrorCode } from "../core/error_codes.ts";
import { type PathLike, pathText, withoutTerminator } from "../core/path.ts";
import * as posix from "../posix/calls.ts";
import { attempt } from "../posix/errno.ts";
import * as status from "../posix/stat.ts";
import { isBytes } from "../core/arguments.ts";
import type { DirBackend } from "../core/backend.ts";
import { compareBytes, compareNames } from "../core/names.ts";
import { scan } from "../posix/scandir.ts";
import { type Dir, streamOf } from "../stream/dir.ts";
import { backendOf, type BackendOptions } from "../stream/options.ts";
import { codecFor } from "./codecs.ts";
import { type Dirent, DIRENT_LG, type DirentLg, ensureNls, type NlsEntries } from "./dirent.ts";
import { getJob, inJob, jobCcsid, jobDefaultCcsid } from "./job.ts";
import { type Language, type NlsOptions, streamIn } from "./open.ts";
import { checked, malformed, type QlgPathName, unconvertible } from "./path_name.ts";
import { readQlgPathName } from "./path_name_bytes.ts";

function jobLanguage(): Language {
  const { countryId, languageId } = getJob();
  return { ccsid: jobCcsid(), countryId, languageId };
}

/**
 * Opens a stream whose names come in the job's CCSID as it is now. A path given as bytes is read
 * in that CCSID too. On failure it returns null and sets `errno`.
 */
export function opendir(path: PathLike, options: NlsOptions = {}): Dir | null {
  const backend = backendOf(inJob(options));
  return attempt(
    null,
    () => streamIn(jobLanguage(), backend, textOf(path, backend, "opendir"), options),
  );
}

function textOf(path: PathLike, backend: DirBackend, syscall: string): string {
  if (!isBytes(path)) return pathText(path, backend);
  const text = codecFor(jobCcsid()).decode(path);
  if (text === null) throw unconvertible(syscall, path, jobCcsid());
  return withoutTerminator(text);
}

/**
 * Fills `buffer` with the stats of a path, following links. Returns 0, or -1 and sets `errno`. A
 * path given as bytes is read in the job's CCSID.
 */
export function stat(
  path: PathLike,
  buffer: Partial<status.Stat>,
  options: BackendOptions = {},
): 0 | -1 {
  const chosen = inJob(options);
  return attempt(-1, () => status.stat(textOf(path, backendOf(chosen), "stat"), buffer, chosen));
}

/** Like {@linkcode stat}, but a link at the end of the path is not followed. */
export function lstat(
  path: PathLike,
  buffer: Partial<status.Stat>,
  options: BackendOptions = {},
): 0 | -1 {
  const chosen = inJob(options);
  return attempt(-1, () => status.lstat(textOf(path, backendOf(chosen), "lstat"), buffer, chosen));
}

/**
 * Opens a stream on a descriptor, with names in the job's CCSID. On failure it returns null and
 * sets `errno`.
 */
export function fdopendir(
  descriptor: number,
  options: NlsOptions & posix.FdopendirOptions = {},
): Dir | null {
  const { backend, path, adopt } = posix.adoption(descriptor, inJob(options));
  return attempt(null, () => streamIn(jobLanguage(), backend, path, options, adopt));
}

/** The options of {@linkcode QlgOpendir}. */
export interface QlgOpendirOptions extends NlsOptions {
  /** The path, if the structure is given as bytes and holds a pointer in place of its path. */
  path?: Uint8Array | undefined;
}

/**
 * Opens a stream whose names come in the CCSID of the path structure, which may also be given as
 * its bytes. On failure it returns null and sets `errno`; `lastError()` names a malformed field.
 */
export function QlgOpendir(
  pathName: QlgPathName | Uint8Array,
  options: QlgOpendirOptions = {},
): Dir | null {
  const backend = backendOf(inJob(options));
  return attempt(null, () => {
    if (typeof pathName !== "object" || pathName === null) {
      throw malformed("the argument", "is no structure; qlgPathName makes one");
    }
    const { ccsid, countryId, languageId, delimiter, text } = isBytes(pathName)
      ? readQlgPathName(pathName, options.path)
      : checked(pathName);
    if (delimiter !== "/" && text.includes("/")) {
      const detail = "with another delimiter a slash is part of a name, which no backend allows";
      throw new DirError("EBADNAME", { syscall: "QlgOpendir", path: text, detail });
    }
    const job = getJob();
    const language = {
      ccsid: ccsid || jobDefaultCcsid(),
      countryId: countryId || job.countryId,
      languageId: languageId || job.languageId,
    };
    return streamIn(language, backend, withoutTerminator(text.replaceAll(delimiter, "/")), options);
  });
}

/**
 * Returns the next entry, in the stream's one `Dirent`, which the next call overwrites. It returns
 * null at the end, with `errno` unchanged, and on failure, with `errno` set.
 */
export function readdir(dir: Dir | null): Dirent | null {
  ensureNls(streamOf(dir));
  return posix.readdir(dir) as Dirent | null;
}

/**
 * Reads the next entry into `entry`, which may start as `{}`, and sets `result.value` to it, or to
 * null at the end. Returns 0, or on failure the errno.
 */
export function readdir_r(
  dir: Dir | null,
  entry: Partial<Dirent>,
  result: { value: Dirent | null },
): ErrorCode | 0 {
  ensureNls(streamOf(dir));
  return posix.readInto(dir, entry, result);
}

/** Like {@linkcode readdir}, but the entry's name is a path structure, `d_lg_name`. */
export function QlgReaddir(dir: Dir | null): DirentLg | null {
  return readdir(dir) && (streamOf(dir)!.entries as NlsEntries).lg;
}

/** Like {@linkcode readdir_r}, but the entry's name is a path structure, `d_lg_name`. */
export function QlgReaddir_r(
  dir: Dir | null,
  entry: Partial<DirentLg>,
  result: { value: DirentLg | null },
): ErrorCode | 0 {
  ensureNls(streamOf(dir));
  return posix.readInto(dir, entry, result, DIRENT_LG);
}

/**
 * Reads a whole directory into `namelist.value`, with names in the job's CCSID. Returns the number
 * of entries, or -1 and sets `errno`.
 */
export function scandir(
  path: PathLike,
  namelist: { value: Dirent[] | null },
  filter?: ((entry: Dirent) => unknown) | null,
  compare?: ((a: Dirent, b: Dirent) => number) | null,
  options: NlsOptions = {},
): number {
  return scan(() => opendir(path, options), namelist, filter, compare);
}

/** An argument of {@linkcode alphasort}: a `Dirent`, a `DirentLg`, or any object with `d_name`. */
export type Named =
  & Pick<Dirent, "d_name">
  & Partial<Pick<Dirent, "d_name_bytes"> & Pick<DirentLg, "d_lg_name">>;

/** Orders entries by the bytes of their names in their CCSID. In EBCDIC, `a` < `A` < `0`. */
export function alphasort(a: Named, b: Named): number {
  const [left, right] = [a, b].map((entry) => entry.d_name_bytes ?? entry.d_lg_name?.bytes);
  return left && right ? compareBytes(left, right) : compareNames(a.d_name, b.d_name);
}
