// Builds a backend on a runtime's own calls.

import type {
  Capabilities,
  DirBackend,
  DirHandle,
  FileHandle,
  PendingChild,
} from "../../core/backend.ts";
import { notAFile } from "../../core/contents.ts";
import { codeOf, fault } from "../../core/dir_error.ts";
import { type DiskBackend, THIS_COPY } from "../../core/disk_backend.ts";
import { ignore, later, run, runSync, type Steps } from "../../core/steps.ts";
import { hasUnstableInodes } from "../host/devices.ts";
import { mayRead, separator } from "../host/environment.ts";
import { bothForms } from "../host/path_calls.ts";
import { hasSystemDescriptors, machine } from "../host/runtime.ts";
import { unwrappedTest } from "../../core/unwrapped.ts";
import { checkDescriptors, DESCRIPTORS, PathHandle } from "./path_handle.ts";
import type { Driver, OpenFile } from "./driver.ts";
import { openAhead, statHandle } from "./open_ahead.ts";
import { withPosixErrors } from "./windows.ts";

const CHUNK_BYTES = 128 << 10;

function* open(driver: Driver, path: string, once: boolean, sync: boolean): Steps<PathHandle> {
  const pass = yield* driver.begin(path, once, sync);
  try {
    return new PathHandle(
      driver,
      path,
      pass,
      once ? undefined : yield* driver.stat(path, true, sync),
    );
  } catch (error) {
    yield* pass.close(sync);
    throw error;
  }
}

function adopt(driver: Driver, fd: number): DirHandle {
  checkDescriptors();
  if (!driver.seesDescriptors()) throw fault("ENOTSUP", `fdopendir needs to read ${DESCRIPTORS}`);
  const path = `${DESCRIPTORS}/${fd}`;
  try {
    const identity = runSync(driver.stat(path, true, true));
    if (identity.type !== "directory") throw fault("ENOTDIR");
    const handle = new PathHandle(driver, path, runSync(driver.begin(path, true, true)), identity);
    handle.fd = fd;
    return handle;
  } catch (error) {
    throw codeOf(error) === "ENOENT" ? fault("EBADF") : error;
  }
}

function handleOver(bytes: Uint8Array): FileHandle {
  const chunks = bytes.length > 0 ? [bytes] : [];
  const readSync = (): Uint8Array | null => chunks.pop() ?? null;
  return { readSync, read: () => later(readSync), closeSync: ignore, close: () => later(ignore) };
}

function* openFile(
  driver: Driver,
  path: string,
  follow: boolean,
  sync: boolean,
): Steps<FileHandle> {
  // Not every runtime and system can open without following a link, or without waiting for a FIFO.
  const before = yield* driver.stat(path, follow, sync);
  if (before.type !== "file") throw notAFile(before.type);
  let file: OpenFile;
  try {
    file = yield* driver.openFile(path, follow, sync);
  } catch (error) {
    // A file that Bun has embedded can be read, and not opened.
    if (codeOf(error) !== "ENOENT" || before.ino !== 0n) throw error;
    return handleOver(yield* driver.readFile(path, sync));
  }
  try {
    const { type, ino } = yield* file.stat(sync);
    if (type !== "file") throw notAFile(type);
    const now = follow || ino === before.ino ? before : yield* driver.stat(path, false, sync);
    if (now.type !== "file") throw notAFile(now.type);
  } catch (error) {
    yield* file.close(sync);
    throw error;
  }
  // A small file takes a small buffer. Some, as in /proc, hold more than their size says.
  let capacity = Math.min(CHUNK_BYTES, Math.max(4096, before.size + 1));
  function* read(sync: boolean): Steps<Uint8Array | null> {
    const buffer = new Uint8Array(capacity);
    const length = yield* file.read(buffer, sync);
    if (length === capacity) capacity = CHUNK_BYTES;
    return length === 0 ? null : buffer.subarray(0, length);
  }
  return {
    read: () => run(read(false)),
    readSync: () => runSync(read(true)),
    close: () => run(file.close(false)),
    closeSync: () => runSync(file.close(true)),
  };
}

export type Traits = Pick<Capabilities, "losslessNames" | "constantMemory" | "lazyRead">;

export function portableBackend(name: string, given: Driver, traits: Traits): DirBackend {
  const isWindows = machine().os === "win32";
  const driver = isWindows ? withPosixErrors(given) : given;
  const backend: DiskBackend = {
    name,
    separator: separator(),
    ignoresNormalization: driver.isReal && machine().os === "darwin",
    get capabilities(): Capabilities {
      const descriptors = driver.seesDescriptors();
      return {
        sync: true,
        ...traits,
        // FindFirstFile opens and reads in one call.
        lazyRead: traits.lazyRead && !isWindows,
        rewindAfterRename: descriptors,
        descriptors: descriptors && hasSystemDescriptors(),
        relativeOpen: false,
      };
    },
    ...bothForms({
      ...driver,
      open: (path, once, sync) => open(driver, path, once, sync),
      openFile: (path, follow, sync) => openFile(driver, path, follow, sync),
    }),
    adoptSync: (fd) => adopt(driver, fd),
    ...driver.isReal && { hasUnstableInodes },
    relativeBase(): string | undefined {
      return isUnwrapped(this) ? driver.cwd() : undefined;
    },
    // libc gives the path within another mount namespace as if it were one here.
    isBaseInDoubt: (base) => machine().os === "linux" && mayRead(base),
    openAhead(request): PendingChild | undefined {
      return isUnwrapped(this) ? openAhead(driver, request) : undefined;
    },
    disk: {
      isFor: (it) => isUnwrapped(it) && it.openAhead === ownOpenAhead,
      createBulkScanner: (settings, copy) =>
        copy === THIS_COPY
          ? driver.threads?.createBulkScanner(settings, (path) => statHandle(driver, path))
          : undefined,
    },
  };
  const isUnwrapped = unwrappedTest(backend);
  const { openAhead: ownOpenAhead } = backend;
  return backend;
}
