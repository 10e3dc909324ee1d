// Names what a backend lacks, before a row trips over it with an error that says nothing.

import assert from "node:assert/strict";
import type { DirBackend } from "../lib/core/backend.ts";

function expectMethods(what: string, object: unknown, names: readonly string[]): void {
  const methods = Object(object) as Record<string, unknown>;
  const missing = names.filter((name) => typeof methods[name] !== "function");
  assert.deepEqual(missing, [], `${what} lacks ${missing.join(", ")}`);
}

/** The sync forms too, where the backend declares them. */
export async function checkShape(backend: DirBackend, root: string, sync: boolean): Promise<void> {
  expectMethods("the backend", backend, ["open", "stat"]);
  if (!sync) {
    const handle = await backend.open(root, false);
    try {
      expectMethods("the handle from open", handle, ["read", "rewind", "close"]);
    } finally {
      await handle?.close?.();
    }
    return;
  }
  expectMethods("the backend declares sync, and", backend, ["openSync", "statSync"]);
  const handle = backend.openSync!(root, false);
  try {
    const twins = ["readSync", "rewindSync", "closeSync"];
    expectMethods("the backend declares sync, and the handle from openSync", handle, twins);
  } finally {
    if (handle?.closeSync) handle.closeSync();
    else await handle?.close?.();
  }
}

export async function checkFileShape(
  backend: DirBackend,
  path: string,
  sync: boolean,
): Promise<void> {
  const [method, ...names] = sync
    ? ["openFileSync", "readSync", "closeSync"] as const
    : ["openFile", "read", "close"] as const;
  const handle = await backend[method]!(path, false);
  expectMethods(`${method} must give a FileHandle, not the contents; what it gave`, handle, names);
  await handle[names[1]]!();
}
