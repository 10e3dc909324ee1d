// A backend for an object store, with the fixture that checks it. The store is async, has only
// keys, and lists them a page at a time. A key that ends in a slash stands for a directory.
//
//   deno run -A examples/object_store.ts

import type { Fixture, Subject } from "../conformance/mod.ts";
import type { Batch, DirBackend, DirHandle, RawStats } from "../lib/backends/mod.ts";

const PAGE_SIZE = 1000;

interface StoredObject {
  id: bigint;
  bytes: Uint8Array;
  modified: number;
}

/** The service, here in memory. */
class Bucket {
  readonly objects = new Map<string, StoredObject>();
  /** By prefix, the code with which the next listing fails. */
  readonly outages = new Map<string, string>();
  #lastId = 0n;

  put(key: string, bytes: Uint8Array = new Uint8Array()): void {
    this.objects.set(key, { id: ++this.#lastId, bytes, modified: Date.now() });
  }

  head(key: string): Promise<StoredObject | undefined> {
    return Promise.resolve(this.objects.get(key));
  }

  /** The keys one level below `prefix` that come after `after`, without the prefix. */
  list(prefix: string, after: string): Promise<{ keys: string[]; isTruncated: boolean }> {
    const outage = this.outages.get(prefix);
    if (this.outages.delete(prefix)) return Promise.reject(failure(outage!));
    const keys = [...this.objects.keys()].filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length))
      .filter((key) => key > after && !key.slice(0, -1).includes("/")).sort();
    return Promise.resolve({
      keys: keys.slice(0, PAGE_SIZE),
      isTruncated: keys.length > PAGE_SIZE,
    });
  }
}

function failure(code: string): Error {
  return Object.assign(new Error(code), { code });
}

function keyOf(path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.map((name) => `/${name}`).join("");
}

function storeBackend(bucket: Bucket): DirBackend {
  async function stat(path: string): Promise<RawStats> {
    const key = keyOf(path);
    const file = await bucket.head(key);
    const object = file ?? await bucket.head(`${key}/`);
    if (!object) {
      const isBelowFile = (await stat(key.slice(0, key.lastIndexOf("/")))).type === "file";
      throw failure(isBelowFile ? "ENOTDIR" : "ENOENT");
    }
    const { id, bytes, modified } = object;
    const times = { atimeMs: modified, mtimeMs: modified, ctimeMs: modified };
    const rest = { dev: 1n, mode: 0o755, nlink: 1, uid: 0, gid: 0, blocks: 0 };
    return { type: file ? "file" : "directory", ino: id, size: bytes.length, ...times, ...rest };
  }

  async function open(path: string): Promise<DirHandle> {
    if ((await stat(path)).type !== "directory") throw failure("ENOTDIR");
    const prefix = `${keyOf(path)}/`;
    let after = "";
    return {
      async read(): Promise<Batch> {
        const { keys, isTruncated } = await bucket.list(prefix, after);
        after = keys.at(-1) ?? after;
        const names = keys.map((key) => key.replace(/\/$/, ""));
        const types = keys.map((key) => key.endsWith("/") ? "directory" : "file");
        return { names, types, last: !isTruncated };
      },
      rewind: () => Promise.resolve(void (after = "")),
      close: () => Promise.resolve(),
    };
  }

  const capabilities = {
    sync: false,
    losslessNames: true,
    constantMemory: true,
    lazyRead: true,
    followsRename: false,
    rewindAfterRename: false,
    descriptors: false,
    relativeOpen: false,
  };
  return { name: "store", capabilities, open, stat };
}

export const store: Subject = {
  name: "store",
  create(): Fixture {
    const bucket = new Bucket();
    const { objects } = bucket;
    const keysAt = (path: string): string[] =>
      [...objects.keys()].filter((key) => key === path || key.startsWith(`${path}/`));
    bucket.put("/");
    bucket.put("/test/");
    return {
      backend: storeBackend(bucket),
      root: "/test",
      nameMax: Infinity,
      mkdir: (path) => bucket.put(`${path}/`),
      touch: (path) => bucket.put(path),
      write: (path, bytes) => bucket.put(path, bytes),
      remove: (path) => keysAt(path).forEach((key) => objects.delete(key)),
      rename(from, to): void {
        for (const key of keysAt(from)) {
          objects.set(to + key.slice(from.length), objects.get(key)!);
          objects.delete(key);
        }
      },
      failRead(path, code): void {
        bucket.outages.set(`${path}/`, code);
      },
    };
  },
};

if (import.meta.main) {
  const { conformanceCases } = await import("../conformance/mod.ts");
  for (const { name, check } of conformanceCases(store)) console.log((await check()).status, name);
}
