import { expectType } from "../core/arguments.ts";
import { compareNames } from "../core/names.ts";
import type { PathLike } from "../core/path.ts";
import type { Dir } from "../stream/dir.ts";
import type { BackendOptions } from "../stream/options.ts";
import { closedir, opendir, readdir_r } from "./calls.ts";
import type { Dirent } from "./dirent.ts";
import { errno } from "./errno.ts";

/**
 * Reads a whole directory, dot entries too, into `namelist.value`. Returns the number of entries,
 * or -1 with `errno`. The arguments are C's, with options after them.
 *
 * ```ts
 * import { alphasort, type Dirent, scandir } from "@dirstream/dirstream";
 *
 * const namelist = { value: [] as Dirent[] };
 * const count = scandir(".", namelist, (entry) => !entry.d_name.startsWith("."), alphasort);
 * console.log(count, namelist.value.map((entry) => entry.d_name));
 * ```
 */
export function scandir(
  path: PathLike,
  namelist: { value: Dirent[] | null },
  filter?: ((entry: Dirent) => unknown) | null,
  compare?: ((a: Dirent, b: Dirent) => number) | null,
  options: BackendOptions = {},
): number {
  return scan(() => opendir(path, options), namelist, filter, compare);
}

/** `scandir` on the stream that `open` gives. */
export function scan<E extends Dirent>(
  open: () => Dir | null,
  namelist: { value: E[] | null },
  filter?: ((entry: E) => unknown) | null,
  compare?: ((a: E, b: E) => number) | null,
): number {
  if (typeof namelist !== "object" || namelist === null) {
    throw new TypeError("namelist must be an object, such as { value: null }");
  }
  expectType("filter", filter ?? undefined, "function");
  expectType("compare", compare ?? undefined, "function");
  const dir = open();
  if (dir === null) return -1;
  const kept: E[] = [];
  const result: { value: E | null } = { value: null };
  try {
    while (true) {
      if (readdir_r(dir, {}, result) !== 0) return -1;
      if (result.value === null) break;
      if (!filter || filter(result.value)) kept.push(result.value);
    }
  } finally {
    // As in C, the outcome is that of the reading.
    const { value } = errno;
    closedir(dir);
    errno.value = value;
  }
  namelist.value = compare ? kept.sort(compare) : kept;
  return kept.length;
}

/** Orders entries as `strcoll` does in the C locale: by the bytes of their names. */
export function alphasort(a: Pick<Dirent, "d_name">, b: Pick<Dirent, "d_name">): number {
  return compareNames(a.d_name, b.d_name);
}
