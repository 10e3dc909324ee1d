// Opens a stream in a CCSID, on any backend. Names that the CCSID cannot express are taken out of
// each batch below the core, so that positions and every way of reading agree.

import { Anchor } from "../core/anchor.ts";
import { expectType } from "../core/arguments.ts";
import type { Batch, DirBackend, DirHandle } from "../core/backend.ts";
import { Io } from "../core/backend_calls.ts";
import { prefixOf } from "../core/path_syntax.ts";
import { runSync } from "../core/steps.ts";
import { type Dir, dirOf } from "../stream/dir.ts";
import type { BackendOptions } from "../stream/options.ts";
import { Stream } from "../stream/stream.ts";
import { type ExactCodec, findCodec } from "./codecs.ts";
import { NlsEntries } from "./dirent.ts";
import { filterPage } from "../core/page.ts";
import type { Job } from "./job.ts";

/** The options of the IBM i calls that open a directory. */
export interface NlsOptions extends BackendOptions {
  /**
   * Is called for each entry that is left out because the CCSID cannot express its name. That
   * happens as each batch is read. If it throws, the read fails, with that error as the cause.
   */
  onOmit?: ((name: string, path: string) => void) | undefined;
}

function expressible(batch: Batch, codec: ExactCodec, omit: (name: string) => void): Batch {
  return filterPage(batch, (name) => {
    const isKept = codec.expresses(name);
    if (!isKept) omit(name);
    return isKept;
  });
}

function filtered(handle: DirHandle, filter: (batch: Batch) => Batch): DirHandle {
  const apply = (batch: Batch | null): Batch | null => batch && filter(batch);
  return {
    read: (from) => handle.read(from).then(apply),
    readSync: (from) => apply(handle.readSync!(from)),
    rewind: () => handle.rewind(),
    rewindSync: () => handle.rewindSync!(),
    close: () => handle.close(),
    closeSync: () => handle.closeSync!(),
    ...handle.statAt && { statAt: handle.statAt.bind(handle) },
    ...handle.statAtSync && { statAtSync: handle.statAtSync.bind(handle) },
    ...handle.descriptor && { descriptor: handle.descriptor.bind(handle) },
    ...handle.checkThreads && { checkThreads: handle.checkThreads.bind(handle) },
    ...handle.dots && { dots: handle.dots },
    midway: handle.midway ?? false,
  };
}

export type Language = Pick<Job, "ccsid" | "countryId" | "languageId">;

/** Makes the stream for a handle that `open` gives. */
export function streamIn(
  { ccsid, ...language }: Language,
  backend: DirBackend,
  path: string,
  { onOmit }: NlsOptions,
  open?: () => DirHandle,
): Dir {
  expectType("onOmit", onOmit, "function");
  const codec = findCodec(ccsid)!;
  const omit = (name: string): void => onOmit?.(name, prefixOf(path, backend) + name);
  const anchor = new Anchor(backend);
  const opened = open ? open() : openHandle(anchor, path);
  const handle = filtered(opened, (batch) => expressible(batch, codec, omit));
  const stream = new Stream(anchor, { path, handle });
  const { countryId, languageId } = opened.locale ?? language;
  const info = { ccsid, country_id: countryId, language_id: languageId };
  stream.entries = new NlsEntries(stream, info, codec.encode);
  return dirOf(stream);
}

function openHandle(anchor: Anchor, path: string): DirHandle {
  const io = new Io(anchor, true);
  io.begin(path, "opendir");
  return runSync(io.open(path, false));
}
