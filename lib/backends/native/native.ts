import type {
  DirBackend,
  DirHandle,
  FileHandle,
  PendingChild,
  RawStats,
} from "../../core/backend.ts";
import { notAFile, readToEnd } from "../../core/contents.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { type DiskBackend, THIS_COPY } from "../../core/disk_backend.ts";
import { byteLength, decodePath } from "../../core/names.ts";
import { type Steps, wait } from "../../core/steps.ts";
import { unwrappedTest } from "../../core/unwrapped.ts";
import { hasUnstableInodes } from "../host/devices.ts";
import { builtin, hasSystemDescriptors, host } from "../host/runtime.ts";
import { hostFault, linuxFault } from "../host/errors.ts";
import { bothForms } from "../host/path_calls.ts";
import { runtimeBackend } from "../runtime_backend.ts";
import { checked, Syscall } from "../pool/syscall.ts";
import { OPEN, PATH_MAX, READ_LINK } from "../pool/layout.ts";
import { NoHelperError } from "../pool/pool.ts";
import { AT_FDCWD, O_CLOEXEC, O_NOCTTY, O_NONBLOCK, O_PATH, SEEK_CUR } from "./abi.ts";
import { orRuntime } from "./fallback.ts";
import { NativeFile } from "./file.ts";
import { directoryFlags, NativeHandle, statCall } from "./handle.ts";
import type { NativeContext } from "./context.ts";
import { checkRead, missingReadFlag } from "./permissions.ts";
import { NativeScanner } from "./scanner.ts";
import { theContext } from "./support.ts";

function* perform(call: Syscall, sync: boolean, signal?: AbortSignal): Steps<Syscall> {
  return checked(yield* wait(theContext().pool.run(call, sync, signal)));
}

/** Makes a call on a path of any length, such as the walker makes, by opening it in pieces. */
function* performOnPath(
  path: string,
  sync: boolean,
  callFor: (fd: number, rest: string) => Syscall,
  signal?: AbortSignal,
): Steps<Syscall> {
  checkRead(path);
  const { pool } = theContext();
  let fd = AT_FDCWD;
  try {
    // A UTF-16 unit takes three bytes at most.
    const piece = PATH_MAX / 4;
    while (path.length > piece && (path.length >= PATH_MAX || byteLength(path) >= PATH_MAX)) {
      const cut = path.lastIndexOf("/", piece) + 1;
      if (cut === 0) break;
      const step = new Syscall(OPEN, fd, path.slice(0, cut), O_PATH | O_CLOEXEC);
      fd = (yield* perform(step, sync, signal)).opened;
      pool.close(step.fd);
      path = path.slice(cut).replace(/^\/+/, "") || ".";
    }
    return yield* perform(callFor(fd, path), sync, signal);
  } finally {
    pool.close(fd);
  }
}

function* open(path: string, once: boolean, sync: boolean, signal?: AbortSignal): Steps<DirHandle> {
  checkRead(path);
  const context = theContext();
  const call = new Syscall(OPEN, AT_FDCWD, path, directoryFlags(context, true));
  return new NativeHandle(context, (yield* perform(call, sync, signal)).opened, once);
}

function* stat(
  path: string,
  follow: boolean,
  sync: boolean,
  signal?: AbortSignal,
): Steps<RawStats> {
  const call = yield* performOnPath(path, sync, (fd, rest) => statCall(fd, rest, follow), signal);
  return call.output as RawStats;
}

function* readLink(path: string, sync: boolean): Steps<string> {
  const call = yield* performOnPath(path, sync, (fd, rest) => new Syscall(READ_LINK, fd, rest));
  return decodePath(call.output as Uint8Array);
}

function* openFile(path: string, follow: boolean, sync: boolean): Steps<FileHandle> {
  const context = theContext();
  const flags = O_NOCTTY | O_CLOEXEC | (follow ? 0 : context.libc.abi.O_NOFOLLOW);
  const openWith = (more: number): Steps<Syscall> =>
    performOnPath(path, sync, (fd, rest) => new Syscall(OPEN, fd, rest, flags | more));
  let opened: number;
  try {
    ({ opened } = yield* openWith(O_NONBLOCK));
  } catch (error) {
    // A socket cannot be opened at all, nor can a device that has no driver.
    if (codeOf(error) === "ENXIO") throw fault("EINVAL", "it is not a regular file");
    // Only a regular file can be under a lease, and its holder has now been asked to let go.
    if (codeOf(error) !== "EAGAIN" || error instanceof NoHelperError) throw error;
    ({ opened } = yield* openWith(0));
  }
  try {
    const { type } = (yield* perform(statCall(opened, "", true), sync)).output as RawStats;
    if (type !== "file") throw notAFile(type);
    // A link may have led to a place that Deno guards.
    if (host.Deno) {
      const { output } = context.pool.runSync(
        new Syscall(READ_LINK, AT_FDCWD, `/proc/self/fd/${opened}`),
      );
      if (output) checkRead(decodePath(output as Uint8Array));
    }
    return new NativeFile(context, opened);
  } catch (error) {
    context.pool.close(opened);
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
  const handle = new AdoptedHandle(theContext(), fd, false);
  if (handle.statAtSync("", true).type !== "directory") throw fault("ENOTDIR");
  // Gives EBADF for O_PATH, which cannot be read.
  const position = theContext().libc.seek(fd, 0n, SEEK_CUR);
  if (position < 0n) throw linuxFault(Number(-position));
  handle.midway = position !== 0n;
  return handle;
}

/** Asks the link something where a failure to load is left for the listing's first call to report. */
function ask<T>(question: (context: NativeContext) => T): T | undefined {
  try {
    return question(theContext());
  } catch {
    return undefined;
  }
}

function create(): DirBackend {
  const backend: DiskBackend = {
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
    ...bothForms({
      open: (path, once, sync, signal) =>
        orRuntime(open(path, once, sync, signal), "open", sync, path, once),
      stat: (path, follow, sync, signal) =>
        orRuntime(stat(path, follow, sync, signal), "stat", sync, path, follow),
      openFile: (path, follow, sync) =>
        orRuntime(openFile(path, follow, sync), "openFile", sync, path, follow),
      readFile: (path, sync) => orRuntime(readFile(path, sync), "readFile", sync, path),
      readLink: (path, sync) => orRuntime(readLink(path, sync), "readLink", sync, path),
    }),
    adoptSync,
    hasUnstableInodes,
    disk: {
      isFor: (it) => isUnwrapped(it) && it.openAhead === backend.openAhead,
      createBulkScanner: (settings, copy) =>
        copy === THIS_COPY ? ask((context) => new NativeScanner(context, settings)) : undefined,
    },
    processDescriptors: () => ask((context) => context.descriptorLimit()),
    // The rest are the caller's, who may well open each file that the walk gives.
    spareDescriptors: () =>
      ask((context) => Math.min(192, (context.descriptorLimit() ?? 0) >> 2) || undefined),
    relativeBase(): string | undefined {
      return isUnwrapped(this) ? ask((context) => context.cwd()) : undefined;
    },
    openAhead(request): PendingChild | undefined {
      const isUnavailable = !request.sync && isUnwrapped(this) &&
        ask((context) => context.pool.helpers.isUnavailable);
      return isUnavailable && !missingReadFlag() ? runtimeBackend().openAhead!(request) : undefined;
    },
  };
  const isUnwrapped = unwrappedTest(backend);
  return backend;
}

let native: DirBackend | undefined;

/**
 * Linux's `openat` and `getdents64`, through the runtime's own FFI. Its async calls run on helper
 * threads. Its calls fail with EACCES without FFI and unrestricted reading, and with ENOTSUP on a
 * machine that it cannot serve.
 */
export function nativeBackend(): DirBackend {
  return native ??= create();
}
