// Reads the file behind an entry.

import type { Anchor } from "./anchor.ts";
import type { EntryType, FileHandle } from "./backend.ts";
import { Io } from "./backend_calls.ts";
import { type Fault, fault, toDirError } from "./dir_error.ts";
import { ignore, run, type Steps } from "./steps.ts";

/** A file as an entry knows it. */
export interface FileRef {
  readonly anchor: Anchor;
  readonly path: string;
  readonly type: EntryType;
  readonly follow: boolean;
}

/** Why an object of some type has no contents to read. */
export function notAFile(type: EntryType): Fault {
  const code = type === "directory" ? "EISDIR" : type === "symlink" ? "ELOOP" : "EINVAL";
  return fault(
    code,
    `it is ${type === "unknown" ? "of no known type" : `a ${type}`}, not a regular file`,
  );
}

interface OpenFile {
  readonly handle: FileHandle;
  readonly path: string;
}

function* open(io: Io, { path, type, follow }: FileRef): Steps<OpenFile> {
  // Merely to open a device can rewind a tape, so what is known to be no file is left alone.
  if (type !== "file" && type !== "unknown") throw toDirError(notAFile(type), "open", path);
  return { path, handle: yield* io.openFile(path, follow) };
}

/** The next bytes. Closes the file at the end and on a failure. */
function* read(io: Io, file: OpenFile): Steps<Uint8Array | null> {
  const { handle, path } = file;
  let chunk: Uint8Array | null;
  try {
    chunk = yield* io.call("read", path, () => handle.readSync!(), () => handle.read());
  } catch (error) {
    yield* io.discard(file);
    throw error;
  }
  if (chunk === null) yield* io.close(file, "close");
  return chunk;
}

/** All that is left of an open file, which it closes. */
export function* readToEnd(handle: FileHandle, sync: boolean): Steps<Uint8Array> {
  const chunks: Uint8Array[] = [];
  try {
    for (
      let chunk;
      (chunk = sync ? handle.readSync!() : (yield handle.read()) as Uint8Array | null);
    ) {
      chunks.push(chunk);
    }
  } finally {
    if (sync) handle.closeSync!();
    else yield handle.close();
  }
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export function* readBytes(ref: FileRef, sync: boolean): Steps<Uint8Array> {
  const { handle, path } = yield* open(new Io(ref.anchor, sync), ref);
  try {
    return yield* readToEnd(handle, sync);
  } catch (error) {
    throw toDirError(error, "read", path);
  }
}

const dropped = /* @__PURE__ */ new FinalizationRegistry<() => unknown>((close) => close());

/** What a stream reads from. It never points at its stream, which can so be collected. */
function sourceOf(ref: FileRef): { next(): Promise<Uint8Array | null>; close(): Promise<void> } {
  const io = new Io(ref.anchor, false);
  /** Set while the file is open, and no read is under way. */
  let file: OpenFile | undefined;
  let reading: Promise<unknown> | undefined;
  function* next(): Steps<Uint8Array | null> {
    const opened = file ?? (yield* open(io, ref));
    file = undefined;
    const chunk = yield* read(io, opened);
    if (chunk) file = opened;
    return chunk;
  }
  return {
    next: () => reading = run(next()),
    async close(): Promise<void> {
      await reading?.catch(ignore);
      const opened = file;
      file = undefined;
      if (opened) await run(io.discard(opened));
    },
  };
}

export function streamOf(ref: FileRef): ReadableStream<Uint8Array> {
  const source = sourceOf(ref);
  let isCancelled = false;
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      const chunk = await source.next();
      if (isCancelled) return;
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel(): Promise<void> {
      isCancelled = true;
      return source.close();
    },
    // Nothing is opened or read before it is asked for.
  }, { highWaterMark: 0 });
  dropped.register(stream, source.close);
  return stream;
}
