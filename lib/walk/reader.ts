// Makes the entries of a directory that is not plain: reads on, and finds types, links and stats.

import type { Batch, RawStats } from "../core/backend.ts";
import { caught, type Io, type Opened, type TypedBatch } from "../core/backend_calls.ts";
import { DirError } from "../core/dir_error.ts";
import { Entry, type Origin } from "../core/entry.ts";
import { toStats } from "../core/stats.ts";
import type { Steps } from "../core/twins.ts";
import { isMissing } from "../core/vanished.ts";
import { PAUSE } from "../stream/source.ts";
import type { Directory, Item } from "./directory.ts";
import type { Failures } from "./failures.ts";
import type { Reading } from "./guide.ts";
import { isWanted, type Settings } from "./options.ts";
import { sorted } from "./sort.ts";

/** A directory of up to so many entries is read to its end before the first is yielded. */
const READ_WHOLE = 10_000;

export class Reader {
  readonly #io: Io;
  readonly #settings: Settings;
  readonly #failures: Failures;

  constructor(io: Io, settings: Settings, failures: Failures) {
    this.#io = io;
    this.#settings = settings;
    this.#failures = failures;
  }

  originOf({ path }: Directory, ino: Batch["ino"]): Origin {
    const { followSymlinks, isGlob } = this.#settings;
    const follows = followSymlinks ? "contents" : "never";
    return { anchor: this.#io.anchor, parentPath: path, ino, follows, isGlob };
  }

  /** Fills the items of a directory that has none left, or none yet. */
  *read(dir: Directory): Steps<void> {
    const { sort } = this.#settings;
    const isFirst = dir.items === undefined;
    const batches: TypedBatch[] = isFirst ? [dir.takePage().toBatch()] : [];
    const enough = sort ? Infinity : isFirst ? READ_WHOLE : 0;
    const items = yield* this.#readOn(dir, batches, enough, isFirst);
    dir.items = (sort ? yield* sorted(items, sort) : items).reverse();
  }

  /** Reads the rest of a directory into memory. */
  *drain(dir: Directory): Steps<void> {
    if (!dir.isReading) return;
    const rest = yield* this.#readOn(dir, [], Infinity, false);
    dir.items = rest.reverse().concat(dir.items!);
  }

  /** Reads until there are more than `enough` entries. A failure ends the directory. */
  *#readOn(dir: Directory, batches: TypedBatch[], enough: number, isFirst: boolean): Steps<Item[]> {
    let count = batches[0]?.names.length ?? 0;
    while (dir.isReading && count <= enough) {
      const batch = yield* caught(this.#io.read(dir as Opened));
      dir.isReading = !(batch instanceof DirError || batch === null || batch.last);
      if (batch instanceof DirError) dir.failure = batch;
      else if (batch !== null) {
        batches.push(batch);
        count += batch.names.length;
      }
      if (count > READ_WHOLE) yield PAUSE;
    }
    const { path, refusal } = dir;
    const isWhole = isFirst && !dir.isReading && !refusal && !dir.failure;
    const reading: Reading = { path, batches, isFirst, isWhole, refusal };
    if (dir.guide) yield* dir.guide.amend(reading, this.#failures);
    if (reading.refusal) {
      const parentPath = dir.parent?.path ?? path;
      yield* this.#failures.reportEntry(parentPath, dir.name, reading.refusal, !dir.isRelative);
    }
    const items: Item[] = [];
    for (const batch of reading.batches) {
      yield* this.#addItems(dir, batch, items);
      if (count > READ_WHOLE) yield PAUSE;
    }
    return items;
  }

  #fail(dir: Directory, name: string, error: DirError): Steps<void> {
    return this.#failures.reportEntry(dir.path, name, error, !dir.handle?.openChild);
  }

  *#addItems(dir: Directory, given: TypedBatch, items: Item[]): Steps<void> {
    const { guide } = dir;
    const settings = this.#settings;
    const isTyped = given.failures !== undefined || !given.types.includes("unknown");
    const batch = isTyped ? given : yield* this.#io.fillTypes(dir, given);
    const { names, types, failures } = batch;
    for (const [index, failure] of failures ?? []) yield* this.#fail(dir, names[index]!, failure);
    const targets = yield* this.#targets(dir, batch);
    const origin = this.originOf(dir, batch.ino);
    const depth = dir.depth + 1;
    const made: Item[] = [];
    /** The entries that still need their stats, and the index of each in the batch. */
    const bare: Entry[] = [], indices: number[] = [];
    for (let i = 0; i < names.length; i++) {
      if (settings.stats && failures?.has(i)) continue;
      const name = names[i]!;
      const target = types[i] === "symlink" ? targets?.get(i) as RawStats | undefined : undefined;
      const isNamed = target !== undefined && !settings.followSymlinks;
      let viaSymlink = target !== undefined && !isNamed;
      const leadsOn = (target?.type ?? types[i]) === "directory";
      let isMatch = !guide || guide.matches(name, leadsOn && !isNamed, false);
      // As `link/`, a link stands for its target.
      if (!isMatch && isNamed && leadsOn) isMatch = viaSymlink = guide!.matches(name, true, true);
      const type = viaSymlink ? target!.type : types[i]!;
      const isYielded = isMatch && isWanted(settings, depth, type);
      const mayEnter = leadsOn && depth < settings.maxDepth;
      if (!isMatch && !mayEnter) continue;
      const from: Origin = viaSymlink
        ? { ...origin, ino: () => target!.ino, follows: "always" }
        : origin;
      const relativePath = dir.relativePrefix + name;
      const entry = new Entry(from, i, name, dir.prefix + name, type, depth, relativePath);
      entry.viaSymlink = viaSymlink;
      const found = mayEnter ? targets?.get(i) ?? null : undefined;
      made.push({ entry, isWanted: isYielded, found, isNamed });
      const isSeen = isMatch || settings.prune !== undefined || typeof settings.sort === "function";
      if (!settings.stats || !isSeen) continue;
      if (viaSymlink) entry.stats = toStats(target!);
      else {
        bare.push(entry);
        indices.push(i);
      }
    }
    const lost = bare.length > 0 ? yield* this.#addStats(dir, batch, bare, indices) : undefined;
    for (const item of made) if (!lost?.has(item.entry)) items.push(item);
  }

  /** Gives those whose stat failed. */
  *#addStats(dir: Directory, batch: Batch, bare: Entry[], indices: number[]): Steps<Set<Entry>> {
    const lost = new Set<Entry>();
    const results = yield* this.#io.lstatAll(dir, batch, indices);
    for (let i = 0; i < bare.length; i++) {
      const stats = results[i]!;
      if (stats instanceof DirError) {
        lost.add(bare[i]!);
        yield* this.#fail(dir, bare[i]!.name, stats);
      } else bare[i]!.stats = toStats(stats);
    }
    return lost;
  }

  /** By index: what each link that matters leads to, and each directory that has to be checked. */
  *#targets(
    dir: Directory,
    { names, types }: Batch,
  ): Steps<Map<number, RawStats | DirError> | undefined> {
    const { followSymlinks, sameFileSystem, maxDepth } = this.#settings;
    const checks = ((followSymlinks && dir.mayLoop) || sameFileSystem) && dir.depth + 1 < maxDepth;
    if (!followSymlinks && !checks && !dir.guide) return undefined;
    const wanted = [...names.keys()].filter((i) =>
      types[i] === "symlink"
        ? followSymlinks || dir.guide?.passes(names[i]!)
        : checks && types[i] === "directory"
    );
    const results = yield* this.#io.statEach(dir, wanted.map((i) => names[i]!), true);
    const targets = new Map<number, RawStats | DirError>();
    for (const [n, result] of results.entries()) {
      const i = wanted[n]!;
      if (types[i] !== "symlink" || !(result instanceof DirError)) targets.set(i, result);
      else if (result.code === "ELOOP") this.#failures.remark(result);
      else if (!isMissing(result)) this.#failures.report(result);
      // A link that leads nowhere looks like one whose whole tree has moved.
      else if (!dir.handle?.openChild) yield* this.#failures.checkRoot();
    }
    return targets;
  }
}
