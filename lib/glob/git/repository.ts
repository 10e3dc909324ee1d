// Finds the git repository around a directory, with nothing but a backend's own calls.

import type { RawStats } from "../../core/backend.ts";
import { DirError } from "../../core/dir_error.ts";
import { namesOf, normalize } from "../../core/path_syntax.ts";
import { isSame, isStillSame } from "../../core/stats.ts";
import { orNothing, type Steps } from "../../core/steps.ts";
import { namesIn } from "../../core/vanished.ts";
import type { Bounds } from "./environment.ts";
import { fileError, type GitFiles } from "./files.ts";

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

/** The path in a `.git` file. */
function gitDirIn(text: string): string | undefined {
  let end = text.length;
  while (text[end - 1] === "\n" || text[end - 1] === "\r") end--;
  return /^gitdir: ([^\0]+)$/.exec(text.slice(0, end))?.[1];
}

/** Stands for the repository of a `.git` file that names none, as in a container. */
const MISSING_REPOSITORY = "missing";
type Repository = GitDirectories | typeof MISSING_REPOSITORY;

/** The repository whose top is a directory: its `.git` is a real one, or a file that names one. */
export function* repositoryAt(files: GitFiles, top: string): Steps<GitDirectories | undefined> {
  const repository = yield* examine(files, top, false);
  return repository === MISSING_REPOSITORY ? undefined : repository;
}

/** As for git, a `.git` file that names no repository is a failure only where one `isSought`. */
function* examine(
  files: GitFiles,
  top: string,
  isSought: boolean,
): Steps<Repository | undefined> {
  const marker = files.join(top, ".git");
  const stats = yield* files.stat(marker, true);
  if (!stats) return undefined;
  if (stats.type === "directory") return yield* directoriesOf(files, marker);
  const named = gitDirIn((yield* files.text(marker)) ?? "");
  if (!named) return undefined;
  const own = files.join(top, named);
  const directories = yield* directoriesOf(files, own);
  if (directories || !isSought) return directories;
  const isThere = (yield* files.stat(own, true)) !== undefined;
  const detail = `the repository that it names, '${named}', is not ${isThere ? "whole" : "there"}`;
  const error = fileError("ENOENT", marker, detail);
  if (isThere) files.notify(error);
  else files.report(error);
  return MISSING_REPOSITORY;
}

/** A directory above the start, and the name in it that leads back down. */
export interface Ancestor {
  readonly path: string;
  readonly child: string;
}

/** The way from the top of a working tree down to a directory in it. */
export interface WorkingTree {
  /** From the top down to the directory's parent. */
  readonly ancestors: readonly Ancestor[];
  readonly hasRepository: boolean;
}

export function* workingTreeAround(
  files: GitFiles,
  start: string,
  { ceilings, crossesDevices }: Bounds,
): Steps<WorkingTree | undefined> {
  const { io } = files;
  const names = namesOf(normalize(io.anchor.resolve(start), io.backend), io.backend);
  const climbed: { path: string; below: RawStats; guess: string | undefined }[] = [];
  let path = start;
  let stats = yield* files.stat(path, true);
  if (!stats) return undefined;
  let repository: Repository | undefined;
  while (!(repository = yield* examine(files, path, true))) {
    path = files.join(path, "..");
    const above = yield* files.stat(path, true);
    if (!above || isSame(above, stats) !== false) return undefined;
    if (above.dev !== stats.dev && !crossesDevices) return undefined;
    if (ceilings.some((ceiling) => isStillSame(ceiling, above, io.backend))) return undefined;
    climbed.push({ path, below: stats, guess: names.pop() });
    stats = above;
  }
  const ancestors: Ancestor[] = [];
  for (const { path, below, guess } of climbed.reverse()) {
    const child = yield* files.tolerate(() => nameIn(files, path, below, guess));
    if (child === undefined) return undefined;
    ancestors.push({ path, child });
  }
  return { ancestors, hasRepository: repository !== MISSING_REPOSITORY };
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
    const stats = yield* orNothing(io.stat(files.join(path, name), false));
    return stats !== undefined && isStillSame(wanted, stats, io.backend) === true;
  }
  if (guess !== undefined && guess !== ".." && (yield* isIt(guess))) {
    return yield* files.storedNames.stored(path, guess, wanted.dev);
  }
  for (const name of yield* namesIn(io, path, (_, type) => type === "directory")) {
    if (yield* isIt(name)) return name;
  }
  const detail = "the way down from here to the start is lost, so git's rules cannot be applied";
  throw new DirError("ESTALE", { syscall: "readdir", path, detail });
}
