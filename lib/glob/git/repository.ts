// Finds the git repository around a directory, with nothing but a backend's own calls.

import type { RawStats } from "../../core/backend.ts";
import { DirError } from "../../core/dir_error.ts";
import { namesOf, normalize } from "../../core/path_syntax.ts";
import { isSame } from "../../core/stats.ts";
import { orNothing, type Steps } from "../../core/twins.ts";
import { namesIn } from "../../core/vanished.ts";
import type { GitFiles } from "./files.ts";

/** Where the files of a repository are. The two differ in a linked worktree. */
export interface GitDirectories {
  readonly own: string;
  readonly common: string;
}

/** The repository whose top is a directory, if it has `.git`: a directory, or a file that names one. */
export function* repositoryAt(files: GitFiles, top: string): Steps<GitDirectories | undefined> {
  const marker = files.join(top, ".git");
  const stats = yield* files.stat(marker, true);
  if (!stats) return undefined;
  let own = marker;
  if (stats.type !== "directory") {
    const [, named] = /^gitdir: ([^\0]*?)[\r\n]*$/.exec((yield* files.text(marker)) ?? "") ?? [];
    if (!named) return undefined;
    own = files.join(top, named);
    if (!(yield* files.stat(own, true))) {
      const detail = `the repository that it names, '${named}', is not there`;
      files.report(new DirError("ENOENT", { syscall: "read", path: marker, detail }));
    }
  }
  const common = (yield* files.text(files.join(own, "commondir")))?.replace(/[\0\r\n][^]*/, "");
  return { own, common: common ? files.join(own, common) : own };
}

/** A directory above the start, and the name in it that leads back down. */
export interface Ancestor {
  readonly path: string;
  readonly child: string;
}

/** The directories from the top of the repository down to the parent of `start`, if any. */
export function* ancestorsInRepository(files: GitFiles, start: string): Steps<Ancestor[]> {
  const { io } = files;
  const names = namesOf(normalize(io.anchor.resolve(start), io.backend), io.backend);
  const climbed: { path: string; below: RawStats; guess: string | undefined }[] = [];
  let path = start;
  let stats = yield* files.stat(path, true);
  while (stats && !(yield* files.stat(files.join(path, ".git"), true))) {
    const above = yield* files.stat(path = files.join(path, ".."), true);
    // Like git, this stops at the edge of a file system.
    if (above?.dev !== stats.dev || isSame(above, stats) !== false) return [];
    climbed.push({ path, below: stats, guess: names.pop() });
    stats = above;
  }
  const ancestors: Ancestor[] = [];
  for (const { path, below, guess } of climbed.reverse()) {
    const child = yield* files.tolerate(() => nameIn(files, path, below, guess));
    if (child === undefined) return [];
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
  if (guess !== undefined && guess !== ".." && (yield* isIt(guess))) return guess;
  for (const name of yield* namesIn(io, path, (_, type) => type === "directory")) {
    if (yield* isIt(name)) return name;
  }
  const detail = "the way down from here to the start is lost, so git's rules cannot be applied";
  throw new DirError("ESTALE", { syscall: "readdir", path, detail });
}
