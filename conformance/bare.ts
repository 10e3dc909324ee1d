// A backend without its optional members, which also checks that the core keeps its side of the
// contract. Whatever the optional members answer must equal what this answers.

import type { Batch, DirBackend, DirHandle } from "../lib/core/backend.ts";

function watched(handle: DirHandle, path: string, breaches: string[]): DirHandle {
  let state: "idle" | "busy" | "at its end" | "closed" = "idle";
  function begin(method: string): void {
    const isAllowed = state === "idle" || (state === "at its end" && method !== "read");
    if (!isAllowed) breaches.push(`${method} of ${path}, which is ${state}`);
    state = method === "close" ? "closed" : "busy";
  }
  function received(batch: Batch | null): Batch | null {
    state = batch === null || batch.last ? "at its end" : "idle";
    // A frozen batch shows a core that would change one.
    return batch &&
      {
        names: Object.freeze([...batch.names]),
        types: Object.freeze([...batch.types]),
        last: batch.last === true,
      };
  }
  return {
    async read(): Promise<Batch | null> {
      begin("read");
      return received(await handle.read());
    },
    readSync(): Batch | null {
      begin("read");
      return received(handle.readSync!());
    },
    async rewind(): Promise<void> {
      begin("rewind");
      await handle.rewind();
      state = "idle";
    },
    rewindSync(): void {
      begin("rewind");
      handle.rewindSync!();
      state = "idle";
    },
    close(): Promise<void> {
      begin("close");
      return handle.close();
    },
    closeSync(): void {
      begin("close");
      handle.closeSync!();
    },
  };
}

/** `breaches` gets each call that the contract rules out. */
export function bareBackend(backend: DirBackend, breaches: string[]): DirBackend {
  function checked(path: string): string {
    if (path === "" || path.includes("\0")) breaches.push(`the path ${JSON.stringify(path)}`);
    return path;
  }
  return {
    name: backend.name,
    separator: backend.separator ?? "/",
    capabilities: { ...backend.capabilities, relativeOpen: false },
    open: async (path) => watched(await backend.open(checked(path), false), path, breaches),
    openSync: (path) => watched(backend.openSync!(checked(path), false), path, breaches),
    stat: (path, follow) => backend.stat(checked(path), follow),
    statSync: (path, follow) => backend.statSync!(checked(path), follow),
  };
}
