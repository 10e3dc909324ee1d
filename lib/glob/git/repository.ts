// Finds the git repository around a directory, with nothing but a backend's own calls.

import type { RawStats } from "../../core/backend.ts";
import { DirError } from "../../core/dir_error.ts";
import { namesOf, normalize } from "../../core/path_syntax.ts";
import { isSame } from "../../core/stats.ts";
import { orNothing, type Steps } from "../../core/twins.ts";
import { namesIn } from "../../core/vanished.ts";
import type { Bounds } from "./environment.ts";
import type { GitFiles } from "./files.ts";

/** Where the files of a repository are. The two differ in a linked worktree. */
export interface GitDirectories {
  readonly own: string;
  readonly common: string;
}

/** Whether HEAD names a branch or a commit. Once, it was a link. */
function* hasHead(files: GitFiles, own: string): Steps<boolean> {
  const head = files.join(own, "HEAD");
  const stats = yield* files.stat(head, false);
  if (stats?.type === "symlink") {
    return (yield* orNothing(files.io.readLink(head)))?.startsWith("refs/") === true;
  }
  return stats !== undefined &&
    /^(?:ref:\s*refs\/|[\da-f]{40})/i.test((yield* files.text(head)) ?? "");
}

/** git's test of a directory: a sound HEAD, `objects` and `refs`. */
function* directoriesOf(files: GitFiles, own: string): Steps<GitDirectories | undefined> {
  if (!(yield* hasHead(files, own))) return undefined;
  const named = (yield* files.text(files.join(own, "commondir")))?.replace(/[\0\r\n][^]*/, "");
  const common = named ? files.join(own, named) : own;
  for (const name of ["objects", "refs"]) {
    if (!(yield* files.stat(files.join(common, name), true))) return undefined;
  }
  return { own, common };
}

/**
 * The repository whose top is a directory: its `.git` is a real one, or a file that names one. As
 * for git, a file that names none is a failure only where a repository `isSought`.
 */
export function* repositoryAt(
  files: GitFiles,
  top: string,
  isSought: boolean,
): Steps<GitDirectories | undefined> {
  const marker = files.join(top, ".git");
  const stats = yield* files.stat(marker, true);
  if (!stats) return undefined;
  if (stats.type === "directory") return yield* directoriesOf(files, marker);
  const [, named] = /^gitdir: ([^\0]*?)[\r\n]*$/.exec((yield* files.text(marker)) ?? "") ?? [];
  if (!named) return undefined;
  const own = files.join(top, named);
  if (isSought && !(yield* files.stat(own, true))) {
    const detail = `the repository that it names, '${named}', is not there`;
    files.report(new DirError("ENOENT", { syscall: "read", path: marker, detail }));
  }
  return yield* directoriesOf(files, own);
}

/** A directory above the start, and the name in it that leads back down. */
export interface Ancestor {
  readonly path: string;
  readonly child: string;
}

/** The directories from the top of the repository down to the parent of `start`, if it is in one. */
export function* ancestorsInRepository(
  files: GitFiles,
  start: string,
  { ceilings, crossesDevices }: Bounds,
): Steps<Ancestor[] | undefined> {
  const { io } = files;
  const names = namesOf(normalize(io.anchor.resolve(start), io.backend), io.backend);
  const climbed: { path: string; below: RawStats; guess: string | undefined }[] = [];
  let path = start;
  let stats = yield* files.stat(path, true);
  if (!stats) return undefined;
  while (!(yield* repositoryAt(files, path, true))) {
    path = files.join(path, "..");
    const above = yield* files.stat(path, true);
    if (!above || isSame(above, stats) !== false) return undefined;
    if (above.dev !== stats.dev && !crossesDevices) return undefined;
    if (ceilings.some((ceiling) => isSame(ceiling, above))) return undefined;
    climbed.push({ path, below: stats, guess: names.pop() });
    stats = above;
  }
  const ancestors: Ancestor[] = [];
  for (const { path, below, guess } of climbed.reverse()) {
    const child = yield* files.tolerate(() => nameIn(files, path, below, guess));
    if (child === undefined) return undefined;
    ancestors.push({ path, child });
  }
  return ancestors;
}

/** The name of a subdirectory. A link on the way spoils the guess, and its inode then finds it. */
function* nameIn(
  files: GitFiles,
  path: string,
  wanted: RawStats,
  guess: string | undefined,
): Steps<string> {
  const { io } = files;
  function* isIt(name: string): Steps<boolean> {
    return isSame(yield* orNothing(io.stat(files.join(path, name), false)), wanted) === true;
  }
  if (guess !== undefined && guess !== ".." && (yield* isIt(guess))) {
    return yield* files.spellings.stored(path, guess, wanted.dev);
  }
  for (const name of yield* namesIn(io, path, (_, type) => type === "directory")) {
    if (yield* isIt(name)) return name;
  }
  const detail = "the way down from here to the start is lost, so git's rules cannot be applied";
  throw new DirError("ESTALE", { syscall: "readdir", path, detail });
}
