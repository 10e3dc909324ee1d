/**
 * The form of the paths from `toPaths`. `"relative"` is each entry's `relativePath`, or for `listDir`
 * its name. `"absolute"` is its `path`, resolved as text against the working directory at the start.
 */
export type PathForm = "relative" | "absolute";

/**
 * An iterator that closes what it opened: at the end, on `break`, on failure and on abort. It has
 * the language's iterator helpers, where the runtime does.
 */
// deno-lint-ignore no-explicit-any
export interface Listing<T> extends IteratorObject<T, any, any>, Disposable {
  /** Ends the listing early. */
  return(): IteratorResult<T>;
  /** All the entries that are left. */
  toArray(): T[];
  /** The path of each entry that is left. */
  toPaths(form?: PathForm): string[];
  /** The listing itself. It can be iterated once. */
  [Symbol.iterator](): Listing<T>;
  /** Ends the listing early. */
  [Symbol.dispose](): void;
}

/** The async form of {@linkcode Listing}. Overlapping calls are served in order. */
export interface AsyncListing<T> extends AsyncIterableIterator<T>, AsyncDisposable {
  /** Ends the listing early. */
  return(): Promise<IteratorResult<T>>;
  /** All the entries that are left. Faster than a loop, which awaits each. */
  toArray(): Promise<T[]>;
  /** The path of each entry that is left. */
  toPaths(form?: PathForm): Promise<string[]>;
  /** The listing itself. It can be iterated once. */
  [Symbol.asyncIterator](): AsyncListing<T>;
}
