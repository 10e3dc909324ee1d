import type { Anchor } from "../core/anchor.ts";
import { DirError } from "../core/dir_error.ts";
import type { DirEntry, WalkEntry } from "../core/entry.ts";
import { isAbsolute, normalize, prefixOf } from "../core/path_syntax.ts";
import type { PathForm } from "./listing.ts";

/** Makes the strings of `toPaths`. */
export class Spelling {
  readonly #anchor: Anchor;
  readonly #form: PathForm | undefined;
  /** The last directory, as it was given and as it is resolved. */
  #given: string | undefined;
  #resolved = "";

  constructor(anchor: Anchor, form: PathForm | undefined) {
    if (form !== undefined && form !== "relative" && form !== "absolute") {
      throw new TypeError(`toPaths takes "relative", "absolute" or nothing, not ${String(form)}`);
    }
    this.#anchor = anchor;
    this.#form = form;
  }

  /** For a name, given what goes before it in `path` and in `relativePath`. */
  join(prefix: string, relativePrefix: string, name: string): string {
    if (this.#form === undefined) return prefix + name;
    if (this.#form === "relative") return relativePrefix + name;
    if (name === "." || name === "..") return this.#absolute(prefix + name);
    if (prefix !== this.#given) {
      this.#resolved = prefixOf(this.#absolute(prefix), this.#anchor.backend);
      this.#given = prefix;
    }
    return this.#resolved + name;
  }

  of({ name, path, depth, relativePath }: DirEntry & Partial<WalkEntry>): string {
    if (this.#form === undefined) return path;
    if (this.#form === "relative") return relativePath ?? name;
    return depth === 0 ? this.#absolute(path) : this.join(path.slice(0, -name.length), "", name);
  }

  #absolute(path: string): string {
    const { backend } = this.#anchor;
    const whole = this.#anchor.resolve(path);
    if (isAbsolute(whole, backend)) return normalize(whole, backend);
    const detail = "the backend cannot tell the working directory; give an absolute path";
    throw new DirError("ENOTSUP", { syscall: "getcwd", path, detail });
  }
}
