// Backends as someone else would write them, with the optional members that open ahead. Each wraps a
// backend that lacks them, and notes every breach of the contract by its caller.

import type { Child, ChildRequest, DirBackend, DirHandle, PendingChild } from "../core/backend.ts";
import { fault } from "../core/dir_error.ts";
import { ignore, run, runSync, type Steps, wait } from "../core/steps.ts";

export interface ForeignBackend extends DirBackend {
  /** What the caller has done that the contract rules out. */
  readonly breaches: string[];
  /** How many children were asked for, and have been neither taken nor cancelled. */
  pending: number;
  /** The handles that are open, and the most that ever were. */
  openCount: number;
  peak: number;
}

export function foreignBackend(
  inner: DirBackend,
  member: "openChild" | "openAhead",
): ForeignBackend {
  function adopt(handle: DirHandle, path: string): DirHandle {
    let isOpen = true;
    const check = (call: string): void => {
      if (!isOpen) backend.breaches.push(`${call} on ${path}, which is closed`);
    };
    const closeSync = (): void => {
      check("close");
      isOpen = false;
      backend.openCount--;
      handle.closeSync!();
    };
    const openChild = (request: ChildRequest): PendingChild => {
      check("openChild");
      if (request.path !== `${path.replace(/\/$/, "")}/${request.name}`) {
        backend.breaches.push(`${request.path} is not ${request.name} in ${path}`);
      }
      if (request.name.includes("/")) backend.breaches.push(`${request.name} is not one name`);
      return begin(request, () => check("an open"));
    };
    backend.openCount++;
    backend.peak = Math.max(backend.peak, backend.openCount);
    return {
      ...handle,
      closeSync,
      close: () => Promise.resolve().then(closeSync),
      ...member === "openChild" && { openChild },
    };
  }

  function* open(request: ChildRequest, checkParent: () => void): Steps<Child> {
    const { path, follow, read, sync } = request;
    const { type } = yield* wait(sync ? inner.statSync!(path, follow) : inner.stat(path, follow));
    checkParent();
    if (type !== "directory") throw fault("ENOTDIR");
    const handle = adopt(inner.openSync!(path, true), path);
    try {
      return {
        handle,
        batch: read ? yield* wait(sync ? handle.readSync!() : handle.read()) : null,
      };
    } catch (error) {
      handle.closeSync!();
      throw error;
    }
  }

  function begin(request: ChildRequest, checkParent: () => void): PendingChild {
    const child = request.sync ? undefined : run(open(request, checkParent));
    let isUsed = false;
    const use = (): void => {
      if (isUsed) backend.breaches.push(`${request.path} was taken or cancelled twice`);
      isUsed = true;
      backend.pending--;
    };
    backend.pending++;
    child?.catch(ignore);
    return {
      take(): Child | Promise<Child> {
        use();
        return child ?? runSync(open(request, checkParent));
      },
      cancel(): Promise<void> | undefined {
        use();
        return child?.then(({ handle }) => handle?.close()).catch(ignore);
      },
    };
  }

  const backend: ForeignBackend = {
    ...inner,
    name: member,
    capabilities: { ...inner.capabilities, relativeOpen: member === "openChild" },
    breaches: [],
    pending: 0,
    openCount: 0,
    peak: 0,
    open: async (path, once) => adopt(await inner.open(path, once), path),
    openSync: (path, once) => adopt(inner.openSync!(path, once), path),
    ...member === "openAhead" && { openAhead: (request: ChildRequest) => begin(request, ignore) },
  };
  return backend;
}
