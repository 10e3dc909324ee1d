// The two modes behind one face, so that a row is written once.

import type { DirBackend } from "../lib/core/backend.ts";
import { DirError } from "../lib/core/dir_error.ts";
import { later } from "../lib/core/steps.ts";
import type { Dir } from "../lib/stream/dir.ts";
import type { Implementation } from "./implementation.ts";
import type { Calls } from "./row.ts";

export function syncCalls(api: Implementation, own: DirBackend): Calls {
  return {
    opendir: (path, backend = own) => later(() => api.opendir(path, { backend })),
    readdir: (dir) => later(() => api.readdir(dir)),
    rewinddir: (dir) => later(() => api.rewinddir(dir)),
    telldir: (dir) => later(() => api.telldir(dir)),
    seekdir: (dir, position) => later(() => api.seekdir(dir, position)),
    closedir: (dir) => later(() => api.closedir(dir)),
  };
}

export function asyncCalls(api: Implementation, own: DirBackend): Calls {
  const attempt = <T, F>(failure: F, call: Promise<T>): Promise<T | F> =>
    call.catch((error) => {
      if (!(error instanceof DirError)) throw error;
      api.errno.value = error.code;
      return failure;
    });
  async function readdir(dir: Dir | null): ReturnType<Calls["readdir"]> {
    const entry = await attempt(null, dir!.read());
    return entry && {
      d_name: entry.name,
      d_type: entry.type,
      get d_fileno(): bigint {
        return entry.ino;
      },
    };
  }
  return {
    opendir: (path, backend = own) => attempt(null, api.Dir.open(path, { backend, dots: true })),
    readdir,
    rewinddir: (dir) => attempt(undefined, dir.rewind()),
    telldir: (dir) => attempt(-1, dir.tell()),
    seekdir: (dir, position) => attempt(undefined, dir.seek(position)),
    closedir: (dir) => attempt(-1 as const, dir.close().then(() => 0 as const)),
  };
}
