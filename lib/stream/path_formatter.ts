import type { Anchor } from "../core/anchor.ts";
import { DirError } from "../core/dir_error.ts";
import type { DirEntry, WalkEntry } from "../core/entry.ts";
import { isAbsolute, normalize, prefixOf } from "../core/path_syntax.ts";
import type { PathForm } from "./listing.ts";

/** Engines give the same string back for simpler ways to copy one. */
function copyOf(text: string): string {
  return [text[0], text.slice(1)].join("");
}

/** Makes the strings of `toPaths`. */
export class PathFormatter {
  /**
   * Whether each string is copied. A name is a view of its directory's whole listing, so where few
   * names are kept, views would take far more memory than the result.
   */
  copies: boolean;
  readonly #anchor: Anchor;
  readonly #form: PathForm | undefined;
  /** The last directory, as it was given and as it is resolved. */
  #given: string | undefined;
  #resolved = "";

  constructor(anchor: Anchor, form: PathForm | undefined, copies: boolean) {
    if (form !== undefined && form !== "relative" && form !== "absolute") {
      throw new TypeError(`toPaths takes "relative", "absolute" or nothing, not ${String(form)}`);
    }
    this.copies = copies;
    this.#anchor = anchor;
    this.#form = form;
  }

  /** For a name, given what goes before it in `path` and in `relativePath`. */
  join(prefix: string, relativePrefix: string, name: string): string {
    const head = this.#form === "relative" ? relativePrefix : prefix;
    const path = this.#form === "absolute" ? this.#joinAbsolute(prefix, name) : head + name;
    return this.copies ? copyOf(path) : path;
  }

  #joinAbsolute(prefix: string, name: string): string {
    if (name === "." || name === "..") return this.#absolute(prefix + name);
    if (prefix !== this.#given) {
      this.#resolved = prefixOf(this.#absolute(prefix), this.#anchor.backend);
      this.#given = prefix;
    }
    return this.#resolved + name;
  }

  of({ name, path, depth, relativePath }: DirEntry & Partial<WalkEntry>): string {
    let spelled = this.#form === "relative" ? relativePath ?? name : path;
    if (this.#form === "absolute") {
      spelled = depth === 0
        ? this.#absolute(path)
        : this.#joinAbsolute(path.slice(0, -name.length), name);
    }
    return this.copies ? copyOf(spelled) : spelled;
  }

  #absolute(path: string): string {
    const { backend } = this.#anchor;
    const whole = this.#anchor.resolve(path);
    if (isAbsolute(whole, backend)) return normalize(whole, backend);
    const detail = "the backend cannot tell the working directory; give an absolute path";
    throw new DirError("ENOTSUP", { syscall: "getcwd", path, detail });
  }
}
