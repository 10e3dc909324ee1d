// Names what a backend lacks, before a row trips over it with an error that says nothing.

import assert from "node:assert/strict";
import type { Batch, DirBackend } from "../lib/core/backend.ts";
import { ENTRY_TYPES } from "../lib/walk/options.ts";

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

function mistakeIn(batch: Batch): string | undefined {
  if (typeof batch !== "object") return `read gave ${batch}; the end is null`;
  const { names, types } = batch;
  if (!Array.isArray(names)) return "it has no array `names`";
  if (!Array.isArray(types)) return "it has no array `types`";
  if (names.length !== types.length) {
    return `it has ${names.length} names and ${types.length} types`;
  }
  for (const [i, name] of names.entries()) {
    if (typeof name !== "string" || name === "") return `${JSON.stringify(name)} is no name`;
    if (name === "." || name === "..") return `it has the dot entry "${name}", which the core adds`;
    if (/[/\0]/.test(name)) return `the name ${JSON.stringify(name)} holds a slash or a NUL`;
    if (!ENTRY_TYPES.includes(types[i])) {
      return `the type ${JSON.stringify(types[i])} is none of ${ENTRY_TYPES.join(", ")}`;
    }
  }
  return undefined;
}

/** `what` names the call that gave the batch. */
export function checkBatch(batch: Batch, what: string): void {
  const mistake = mistakeIn(batch);
  assert.equal(mistake, undefined, `a malformed batch from ${what}: ${mistake}`);
}
