// How paths are spelled: with slashes, or as on Windows, where both slashes separate and a path
// may start at a drive (`C:\`, or `C:` for its working directory), at a share (`\\host\share\`),
// at a device (`\\.\C:\`), at the current drive (`\`), or verbatim (`\\?\C:\`).

import type { DirBackend } from "./backend.ts";

export type Syntax = Pick<DirBackend, "separator">;

const WINDOWS_ROOT =
  /^(?:[\\/]{2}(?:[?.][\\/](?:UNC[\\/][^\\/]+[\\/]+)?|[^\\/]+[\\/]+)[^\\/]+[\\/]?|[a-z]:[\\/]?|[\\/])/i;
const VERBATIM = "\\\\?\\";

export function isWindows({ separator }: Syntax): boolean {
  return separator === "\\";
}

/** The part of a path before its first name. Empty for a plain relative path. */
export function rootOf(path: string, syntax: Syntax): string {
  if (isWindows(syntax)) return WINDOWS_ROOT.exec(path)?.[0] ?? "";
  return path.startsWith("/") ? "/" : "";
}

/** Whether a path means the same wherever the working directory is. */
export function isAbsolute(path: string, syntax: Syntax): boolean {
  return isWindows(syntax) ? rootOf(path, syntax).length > 2 : path.startsWith("/");
}

/** The names of a path after its root. */
export function namesOf(path: string, syntax: Syntax): string[] {
  return path.slice(rootOf(path, syntax).length).split(isWindows(syntax) ? /[\\/]/ : "/")
    .filter((name) => name !== "");
}

/** What goes before a name in the directory `path`. */
export function prefixOf(path: string, syntax: Syntax): string {
  if (path.endsWith("/")) return path;
  if (!isWindows(syntax)) return `${path}/`;
  return /\\$|^[a-z]:$/i.test(path) ? path : `${path}\\`;
}

/** The last component of a path, or the path itself for a root. */
export function baseName(path: string, syntax: Syntax): string {
  return namesOf(path, syntax).at(-1) ?? path;
}

function isSeparator(character: string, syntax: Syntax): boolean {
  return character === "/" || (character === "\\" && isWindows(syntax));
}

/** The path without the separators at its end. A root keeps its own. */
export function withoutFinalSeparator(path: string, syntax: Syntax): string {
  const least = rootOf(path, syntax).length;
  let end = path.length;
  while (end > least && isSeparator(path[end - 1]!, syntax)) end--;
  return path.slice(0, end);
}

/** The path without its last component. A root is its own parent. */
export function parentOf(path: string, syntax: Syntax): string {
  const least = rootOf(path, syntax).length;
  let end = withoutFinalSeparator(path, syntax).length;
  while (end > least && !isSeparator(path[end - 1]!, syntax)) end--;
  return withoutFinalSeparator(path.slice(0, end), syntax) || ".";
}

/** What a path means in the directory `base`. Nothing is normalised but what Windows would. */
export function resolve(base: string, path: string, syntax: Syntax): string {
  const root = rootOf(path, syntax);
  if (!isWindows(syntax)) return root ? path : prefixOf(base, syntax) + path;
  if (isAbsolute(path, syntax)) return path;
  const baseRoot = rootOf(base, syntax);
  // Another drive has a working directory of its own.
  if (root.length === 2 && baseRoot.slice(0, 2).toUpperCase() !== root.toUpperCase()) return path;
  const whole = prefixOf(root.length === 1 ? baseRoot : base, syntax) + path.slice(root.length);
  return base.startsWith(VERBATIM) ? normalize(whole, syntax) : whole;
}

/** A path with `.` and `..` worked out by text alone, and with the backend's own separator. */
export function normalize(path: string, syntax: Syntax): string {
  const { separator = "/" } = syntax;
  const root = rootOf(path, syntax).replaceAll("/", separator);
  const names: string[] = [];
  for (const name of namesOf(path, syntax)) {
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== "." && (name !== ".." || !isAbsolute(path, syntax))) names.push(name);
  }
  return (root && names.length > 0 ? prefixOf(root, syntax) : root) + names.join(separator) || ".";
}

/** An absolute Windows path in the form in which the system changes nothing and has no limit. */
export function verbatim(path: string): string {
  const whole = normalize(path, { separator: "\\" });
  if (/^\\\\[?.]\\/.test(whole)) return whole;
  return whole.startsWith("\\\\") ? `${VERBATIM}UNC${whole.slice(1)}` : VERBATIM + whole;
}

/** The inverse of `verbatim`. */
export function withoutVerbatim(path: string): string {
  return path.replace(/^[\\/]{2}[?.][\\/](UNC[\\/]|(?=[a-z]:))/i, (_, unc) => unc && "\\\\");
}
