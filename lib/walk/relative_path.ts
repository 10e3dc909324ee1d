import { DirError } from "../core/dir_error.ts";
import { isWindows, prefixOf, type Syntax, withoutFinalSeparator } from "../core/path_syntax.ts";

/** A directory from which relative paths are counted. */
export interface Base {
  readonly path: string;
  readonly relativePath: string;
}

/** A path that was made from that of `base`, as a relative one. Any other stays whole. */
export function relativePathOf(path: string, base: Base, syntax: Syntax): string {
  const isBase = path === base.path || path === withoutFinalSeparator(base.path, syntax);
  if (isBase) return base.relativePath;
  const prefix = prefixOf(base.path, syntax);
  const isBelow = path.startsWith(prefix);
  const rest = isBelow ? path.slice(prefix.length) : path;
  const slashed = isWindows(syntax) ? rest.replaceAll("\\", "/") : rest;
  if (!isBelow) return slashed;
  if (slashed === "") return base.relativePath;
  return base.relativePath === "." ? slashed : prefixOf(base.relativePath, {}) + slashed;
}

/** Gives a `DirError` its `relativePath`, unless it has one. */
export function locate<T>(error: T, base: Base, syntax: Syntax): T {
  if (!(error instanceof DirError) || error.relativePath !== undefined) return error;
  return Object.assign(error, { relativePath: relativePathOf(error.path, base, syntax) });
}
