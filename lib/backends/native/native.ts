import type { DirBackend, DirHandle, FileHandle, RawStats } from "../../core/backend.ts";
import { notAFile, readToEnd } from "../../core/contents.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { byteLength, decodePath } from "../../core/names.ts";
import { run, runSync, type Steps, wait } from "../../core/twins.ts";
import { builtin, hasSystemDescriptors, host } from "../host.ts";
import { hostFault, linuxFault } from "../host_error.ts";
import { checked, Job } from "../threads/job.ts";
import { OPEN, PATH_MAX, READ_LINK } from "../threads/layout.ts";
import { unwrappedTest } from "../unwrapped.ts";
import { AT_FDCWD, O_CLOEXEC, O_NOCTTY, O_NONBLOCK, O_PATH, SEEK_CUR } from "./abi.ts";
import { NativeFile } from "./file.ts";
import { directoryFlags, NativeHandle, statJob } from "./handle.ts";
import type { Link } from "./link.ts";
import { checkRead } from "./permissions.ts";
import { theLink } from "./support.ts";

function* call(job: Job, signal?: AbortSignal): Steps<Job> {
  return checked(yield* wait(theLink().pool.run(job, signal)));
}

/** Runs a job on a path of any length, such as the walker makes, by opening it in pieces. */
function* callOnPath(
  path: string,
  sync: boolean,
  job: (fd: number, rest: string) => Job,
  signal?: AbortSignal,
): Steps<Job> {
  checkRead(path);
  const { pool } = theLink();
  let fd = AT_FDCWD;
  try {
    // A UTF-16 unit takes three bytes at most.
    const piece = PATH_MAX / 4;
    while (path.length > piece && (path.length >= PATH_MAX || byteLength(path) >= PATH_MAX)) {
      const cut = path.lastIndexOf("/", piece) + 1;
      if (cut === 0) break;
      const parent = fd;
      fd = (yield* call(new Job(OPEN, sync, fd, path.slice(0, cut), O_PATH | O_CLOEXEC), signal))
        .opened;
      pool.close(parent);
      path = path.slice(cut).replace(/^\/+/, "") || ".";
    }
    return yield* call(job(fd, path), signal);
  } finally {
    pool.close(fd);
  }
}

function* open(path: string, once: boolean, sync: boolean, signal?: AbortSignal): Steps<DirHandle> {
  checkRead(path);
  const link = theLink();
  const { opened } = yield* call(
    new Job(OPEN, sync, AT_FDCWD, path, directoryFlags(link, true)),
    signal,
  );
  return new NativeHandle(link, opened, once, 0n);
}

function* stat(
  path: string,
  follow: boolean,
  sync: boolean,
  signal?: AbortSignal,
): Steps<RawStats> {
  const job = yield* callOnPath(path, sync, (fd, rest) => statJob(sync, fd, rest, follow), signal);
  return job.result as RawStats;
}

function* readLink(path: string, sync: boolean): Steps<string> {
  const job = yield* callOnPath(path, sync, (fd, rest) => new Job(READ_LINK, sync, fd, rest));
  return decodePath(job.result as Uint8Array);
}

function* openFile(path: string, follow: boolean, sync: boolean): Steps<FileHandle> {
  const link = theLink();
  const flags = O_NONBLOCK | O_NOCTTY | O_CLOEXEC | (follow ? 0 : link.libc.abi.O_NOFOLLOW);
  const { opened } = yield* callOnPath(
    path,
    sync,
    (fd, rest) => new Job(OPEN, sync, fd, rest, flags),
  );
  try {
    const { type } = (yield* call(statJob(sync, opened, "", true))).result as RawStats;
    if (type !== "file") throw notAFile(type);
    // A link may have led to a place that Deno guards.
    if (host.Deno) {
      const { result } = link.pool.runSync(
        new Job(READ_LINK, true, AT_FDCWD, `/proc/self/fd/${opened}`),
      );
      if (result) checkRead(decodePath(result as Uint8Array));
    }
    return new NativeFile(link, opened);
  } catch (error) {
    link.pool.close(opened);
    throw error;
  }
}

function* readFile(path: string, sync: boolean): Steps<Uint8Array> {
  return yield* readToEnd(yield* openFile(path, true, sync), sync);
}

/** A descriptor from the caller, which the runtime may have on its own books. */
class AdoptedHandle extends NativeHandle {
  override closeSync(): void {
    if (!hasSystemDescriptors()) return super.closeSync();
    try {
      builtin<typeof import("node:fs")>("node:fs").closeSync(this.fd);
    } catch (error) {
      // Deno closes only what it opened.
      if (codeOf(error) !== "EBADF") throw hostFault(error);
      super.closeSync();
    }
  }
}

function adoptSync(fd: number): DirHandle {
  checkRead("/");
  const handle = new AdoptedHandle(theLink(), fd, false);
  if (handle.statAtSync("", true).type !== "directory") throw fault("ENOTDIR");
  // Gives EBADF for O_PATH, which cannot be read.
  const position = theLink().libc.seek(fd, 0n, SEEK_CUR);
  if (position < 0n) throw linuxFault(Number(-position));
  handle.midway = position !== 0n;
  return handle;
}

/** Asks the link something where a failure to load is left for the listing's first call to report. */
function ask<T>(question: (link: Link) => T): T | undefined {
  try {
    return question(theLink());
  } catch {
    return undefined;
  }
}

const NATIVE: DirBackend = {
  name: "native",
  capabilities: {
    sync: true,
    losslessNames: true,
    constantMemory: true,
    lazyRead: true,
    rewindAfterRename: true,
    descriptors: true,
    relativeOpen: true,
  },
  open: (path, once, signal) => run(open(path, once, false, signal)),
  openSync: (path, once) => runSync(open(path, once, true)),
  stat: (path, follow, signal) => run(stat(path, follow, false, signal)),
  statSync: (path, follow) => runSync(stat(path, follow, true)),
  readFile: (path) => run(readFile(path, false)),
  readFileSync: (path) => runSync(readFile(path, true)),
  openFile: (path, follow) => run(openFile(path, follow, false)),
  openFileSync: (path, follow) => runSync(openFile(path, follow, true)),
  readLink: (path) => run(readLink(path, false)),
  readLinkSync: (path) => runSync(readLink(path, true)),
  adoptSync,
  processDescriptors: () => ask((link) => link.descriptorLimit()),
  // The rest are the caller's, who may well open each file that the walk gives.
  spareDescriptors: () =>
    ask((link) => Math.min(192, (link.descriptorLimit() ?? 0) >> 2) || undefined),
  relativeBase(): string | undefined {
    return isUnwrapped(this) ? ask((link) => link.cwd()) : undefined;
  },
};
const isUnwrapped = unwrappedTest(NATIVE);

/**
 * Linux's `openat` and `getdents64`, through the runtime's own FFI. Its async calls run on helper
 * threads. Its calls fail with EACCES without FFI and unrestricted reading, and with ENOTSUP on a
 * machine that it cannot serve.
 */
export function nativeBackend(): DirBackend {
  return NATIVE;
}
