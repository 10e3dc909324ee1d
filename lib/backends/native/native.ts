import type { DirBackend, DirHandle, RawStats } from "../../core/backend.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { byteLength } from "../../core/names.ts";
import { run, runSync, type Steps, wait } from "../../core/twins.ts";
import { builtin } from "../host.ts";
import { hostFault, linuxFault } from "../host_error.ts";
import { AT_FDCWD, LAYOUT as L, O_CLOEXEC, O_NONBLOCK, O_PATH, PATH_MAX } from "./abi.ts";
import { checked, NativeHandle, openJob, statJob } from "./handle.ts";
import { checkRead } from "./permissions.ts";
import { Job } from "./slots.ts";
import { thePool } from "./support.ts";

const SEEK_CUR = 1;

function* call(job: Job, sync: boolean): Steps<Job> {
  return checked(sync ? thePool().runSync(job) : yield* wait(thePool().run(job)));
}

/** Runs a job on a path of any length, such as the walker makes, by opening it in pieces. */
function* callOnPath(
  path: string,
  sync: boolean,
  job: (fd: number, rest: string) => Job,
): Steps<Job> {
  checkRead(path);
  const pool = thePool();
  let fd = AT_FDCWD;
  try {
    // A UTF-16 unit takes three bytes at most.
    const piece = PATH_MAX / 4;
    while (path.length >= PATH_MAX || byteLength(path) >= PATH_MAX) {
      const cut = path.lastIndexOf("/", piece) + 1;
      if (cut === 0) break;
      const parent = fd;
      fd = (yield* call(new Job(L.OPEN, fd, path.slice(0, cut), O_PATH | O_CLOEXEC), sync)).opened;
      pool.discard(parent);
      path = path.slice(cut).replace(/^\/+/, "") || ".";
    }
    return yield* call(job(fd, path), sync);
  } finally {
    pool.discard(fd);
  }
}

function* open(path: string, sync: boolean): Steps<DirHandle> {
  checkRead(path);
  const { opened } = yield* call(openJob(thePool(), L.OPEN, AT_FDCWD, path, true), sync);
  return new NativeHandle(thePool(), opened);
}

function* stat(path: string, follow: boolean, sync: boolean): Steps<RawStats> {
  return (yield* callOnPath(path, sync, (fd, rest) => statJob(fd, rest, follow)))
    .result as RawStats;
}

function* readFile(path: string, sync: boolean): Steps<Uint8Array> {
  const flags = O_NONBLOCK | O_CLOEXEC;
  const { opened } = yield* callOnPath(path, sync, (fd, rest) => new Job(L.OPEN, fd, rest, flags));
  try {
    const chunks: Uint8Array[] = [];
    while (chunks.at(-1)?.length !== 0) {
      chunks.push((yield* call(new Job(L.READ, opened), sync)).result as Uint8Array);
    }
    return builtin<typeof import("node:buffer")>("node:buffer").Buffer.concat(chunks);
  } finally {
    thePool().discard(opened);
  }
}

/** A descriptor from the caller, which the runtime may have on its own books. */
class AdoptedHandle extends NativeHandle {
  override closeSync(): void {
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
  const handle = new AdoptedHandle(thePool(), fd);
  if (handle.statAtSync("", true).type !== "directory") throw fault("ENOTDIR");
  // Gives EBADF for O_PATH, which cannot be read.
  const position = thePool().kernel.seek(fd, 0n, SEEK_CUR);
  if (position < 0n) throw linuxFault(Number(-position));
  handle.midway = position !== 0n;
  return handle;
}

function spareDescriptors(): number | undefined {
  try {
    // The rest are the caller's, who may well open each file that the walk gives.
    return Math.min(192, thePool().kernel.descriptorLimit() >> 2) || undefined;
  } catch {
    // The walk's first call reports it.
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
  open: (path) => run(open(path, false)),
  openSync: (path) => runSync(open(path, true)),
  stat: (path, follow) => run(stat(path, follow, false)),
  statSync: (path, follow) => runSync(stat(path, follow, true)),
  readFile: (path) => run(readFile(path, false)),
  readFileSync: (path) => runSync(readFile(path, true)),
  adoptSync,
  spareDescriptors,
};

/**
 * Linux's `openat` and `getdents64`, through the runtime's own FFI. Its async calls run on helper
 * threads. Its calls fail with EACCES without FFI and unrestricted reading, and with ENOTSUP on a
 * machine that it cannot serve.
 */
export function nativeBackend(): DirBackend {
  return NATIVE;
}
