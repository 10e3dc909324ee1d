// A backend in memory that has every optional member, with both forms of each call.

import { BATCH_SIZE } from "../backends/memory/handle.ts";
import type {
  Batch,
  Child,
  ChildRequest,
  DirBackend,
  DirHandle,
  PendingChild,
  RawStats,
} from "../core/backend.ts";
import { fault } from "../core/dir_error.ts";
import { ignore, later } from "../core/steps.ts";

function orError(stat: () => RawStats): RawStats | Error {
  try {
    return stat();
  } catch (error) {
    return error as Error;
  }
}

export function completeBackend(memory: DirBackend): DirBackend {
  function openSync(path: string): DirHandle {
    const inner = memory.openSync!(path, false);
    let batches: Batch[] = [];
    let position = 0;
    function readSync(from?: bigint): Batch | null {
      position = Number(from ?? position);
      const batch = batches[position] ?? inner.readSync!();
      if (batch === null) return null;
      batches[position++] = batch;
      return { ...batch, next: BigInt(position), last: batch.names.length < BATCH_SIZE };
    }
    function rewindSync(): void {
      inner.rewindSync!();
      batches = [];
      position = 0;
    }
    const statManySync = (names: readonly string[], follow: boolean): (RawStats | Error)[] =>
      names.map((name) => orError(() => inner.statAtSync!(name, follow)));
    return {
      ...inner,
      readSync,
      rewindSync,
      statManySync,
      read: (from) => later(() => readSync(from)),
      rewind: () => later(rewindSync),
      statMany: (names, follow) => later(() => statManySync(names, follow)),
      openChild: begin,
      checkThreads: ignore,
      locale: { countryId: "DE", languageId: "DEU" },
      midway: false,
    };
  }

  function openChild({ path, follow, read, stats }: ChildRequest): Child {
    if (memory.statSync!(path, follow).type !== "directory") throw fault("ENOTDIR");
    const handle = openSync(path);
    try {
      const batch = read ? handle.readSync!() : null;
      if (!batch || stats !== "all") return { handle, batch };
      return { handle, batch: { ...batch, stats: handle.statManySync!(batch.names, false) } };
    } catch (error) {
      handle.closeSync!();
      throw error;
    }
  }

  /** The child is opened at once, so that `cancel` has something to free. */
  function begin(request: ChildRequest): PendingChild {
    let child: Child | undefined;
    let failure: unknown;
    try {
      child = openChild(request);
    } catch (error) {
      failure = error;
    }
    const takeSync = (): Child => {
      if (child === undefined) throw failure;
      return child;
    };
    return {
      take: request.sync ? takeSync : () => later(takeSync),
      cancel: () => child?.handle?.closeSync?.(),
    };
  }

  return {
    ...memory,
    name: "complete",
    separator: "/",
    ignoresNormalization: false,
    capabilities: { ...memory.capabilities, relativeOpen: true },
    openSync,
    open: (path) => later(() => openSync(path)),
    openAhead: begin,
    spareDescriptors: () => 16,
    processDescriptors: () => 256,
    relativeBase: () => memory.relativeBase!(),
    isBaseInDoubt: () => false,
  };
}
