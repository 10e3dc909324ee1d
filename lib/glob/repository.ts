// Finds the git repository around a directory, with nothing but a backend's own calls.

import type { RawStats } from "../core/backend.ts";
import type { Io } from "../core/backend_calls.ts";
import { prefixOf } from "../core/path.ts";
import { isSame } from "../core/stats.ts";
import { orNothing, type Steps } from "../core/twins.ts";

/** A directory above the start, and the name in it that leads back down. */
export interface Ancestor {
  readonly path: string;
  readonly child: string;
}

/** The directories from the top of the repository down to the parent of `start`, if any. */
export function* ancestorsInRepository(io: Io, start: string): Steps<Ancestor[]> {
  const climbed: { parent: string; stats: RawStats }[] = [];
  let path = start;
  let stats = yield* orNothing(io.stat(path, true));
  while (!(yield* orNothing(io.stat(`${prefixOf(path, io.backend)}.git`, false)))) {
    path = `${prefixOf(path, io.backend)}..`;
    const above = yield* orNothing(io.stat(path, true));
    // Like git, this stops at the edge of a file system.
    if (!stats || above?.dev !== stats.dev || isSame(above, stats)) return [];
    climbed.push({ parent: path, stats });
    stats = above;
  }
  const ancestors: Ancestor[] = [];
  for (const { parent, stats } of climbed.reverse()) {
    const child = yield* nameIn(io, parent, stats);
    if (child === undefined) return [];
    ancestors.push({ path: parent, child });
  }
  return ancestors;
}

/** The name of a subdirectory, found as `getcwd` once did: by its inode. */
function* nameIn(io: Io, path: string, wanted: RawStats): Steps<string | undefined> {
  const dir = { path, handle: yield* io.open(path, true) };
  try {
    for (let batch; (batch = yield* io.read(dir));) {
      const { names, types, last } = batch;
      const directories = names.filter((_, index) => types[index] === "directory");
      const found = yield* io.statEach(dir, directories, false);
      const index = found.findIndex((stats) => !(stats instanceof Error) && isSame(wanted, stats));
      if (index >= 0) return directories[index];
      if (last) break;
    }
    return undefined;
  } finally {
    yield* io.discard(dir);
  }
}
