// The paths that callers give.

import { isBytes, isUrl } from "./arguments.ts";
import { fault } from "./dir_error.ts";
import { decodeName, decodePath, encodePath, isEncodable } from "./names.ts";
import { isWindows, type Syntax } from "./path_syntax.ts";

/** A path: a lossless string, a `file:` URL, or bytes. */
export type PathLike = string | URL | Uint8Array;

/** The longest path that reaches a backend, in UTF-16 units. Systems stop far sooner. */
export const MAX_PATH_LENGTH = 1 << 20;

export function pathText(path: PathLike, syntax: Syntax): string {
  if (typeof path === "string") return path;
  // One unit past the limit is enough for the refusal, and a unit takes three bytes at most.
  if (isBytes(path)) {
    const bytes = path.subarray(0, 3 * MAX_PATH_LENGTH + 3);
    return withoutTerminator(decodeName(bytes, isWindows(syntax)));
  }
  if (isUrl(path)) return fromFileUrl(path, isWindows(syntax));
  throw new TypeError(
    `A path must be a string, a URL or a Uint8Array, not ${path === null ? "null" : typeof path}`,
  );
}

/** The text of a C string's buffer, which may end in NULs. */
export function withoutTerminator(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

function fromFileUrl(url: URL, windows: boolean): string {
  const refuse = (why: string): TypeError => new TypeError(`'${url.href}' is no path: ${why}`);
  if (url.protocol !== "file:") throw refuse("only file: URLs are");
  if (url.hostname !== "" && !windows) throw refuse("it names a host");
  if ((windows ? /%2f|%5c/i : /%2f/i).test(url.pathname)) throw refuse("it escapes a separator");
  const path = url.pathname.replace(
    /(?:%[0-9a-f]{2})+/gi,
    (run) => decodePath(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))),
  );
  if (!windows) return path;
  const local = url.hostname ? `//${url.hostname}${path}` : path.replace(/^\/(?=[a-z]:)/i, "");
  return local.replaceAll("/", "\\");
}

/** Refuses what no system would take, or would quietly take as another path. */
export function checkPath(path: string, syntax: Syntax): void {
  if (path === "") throw fault("ENOENT", "the path is empty");
  if (path.length > MAX_PATH_LENGTH) {
    throw fault("ENAMETOOLONG", `the limit is ${MAX_PATH_LENGTH} characters`);
  }
  if (path.includes("\0")) throw fault("EINVAL", "the path holds a NUL");
  // Windows names are UTF-16, and may hold any surrogate.
  if (!isWindows(syntax) && !isEncodable(path)) {
    throw fault("EINVAL", "the path holds a lone surrogate that stands for no byte");
  }
}

/** The one spelling of a path that mixes escapes and characters for the same bytes. */
export function canonical(path: string): string {
  return /[\udc80-\udcff]/u.test(path) ? decodePath(encodePath(path)) : path;
}
