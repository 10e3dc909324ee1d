// Draws a sequence of steps. Each is chosen when those before it have run, from what the model then
// holds. Around each change come the questions that it bears on: once before, and twice after.

import { encodePath } from "../../lib/core/names.ts";
import { has } from "../direct.ts";
import { Random } from "../random.ts";
import type { Context } from "../row.ts";
import { Alphabet } from "./alphabet.ts";
import { type Contents, runOf } from "./changes.ts";
import { Inquirer } from "./inquirer.ts";
import { ask, change, failure, stream } from "./recipes.ts";
import { askTop } from "./top.ts";
import { type Inode, join, split } from "./tree.ts";
import type { Step, Trial } from "./trial.ts";

type Steps = Generator<Step, void>;

/** How often a backend meets every move. If it has sync calls, each mode has half of that. */
const PASSES = 4;
/** Keeps every path well within NonStop's and macOS's limit, however directories move. */
const LONGEST_DIRECTORY = 120;
/** Whatever these do, all may still read, and the owner may write. */
const MODES = { file: [0o4755, 0o664], directory: [0o1777, 0o775] };
/** Codes that a backend is apt to take for the end, or for a reason to try again. */
const CODES = ["EIO", "ENOENT", "ECONNRESET", "EACCES", "ETIMEDOUT"] as const;

class Sequence {
  readonly #trial: Trial;
  readonly #context: Context;
  readonly #random: Random;
  readonly #alphabet: Alphabet;
  readonly #inquirer: Inquirer;
  readonly #mode: Record<keyof typeof MODES, () => number>;
  readonly #code: () => typeof CODES[number];
  /** The paths that were once in use, where a cache may still hold something. */
  readonly #abandoned: string[] = [];
  #streamCount = 0;

  constructor(trial: Trial, seed: number) {
    this.#trial = trial;
    this.#context = trial.context;
    this.#random = new Random(seed);
    this.#alphabet = new Alphabet(trial.context.fixture, this.#random);
    this.#inquirer = new Inquirer(trial, this.#random);
    this.#mode = {
      file: this.#random.deck(MODES.file),
      directory: this.#random.deck(MODES.directory),
    };
    this.#code = this.#random.deck(CODES);
  }

  /** The path of any object that suits. */
  #pick(suits: (inode: Inode, path: string) => boolean): string | undefined {
    const suitable = [...this.#trial.tree.within("")].filter(([path, it]) => suits(it, path));
    return this.#random.pick(suitable)?.[0];
  }

  #pickBelowRoot(...types: Inode["type"][]): string | undefined {
    return this.#pick(({ type }, path) =>
      path !== "" && (types.length === 0 || types.includes(type))
    );
  }

  #directory(): string {
    return this.#pick(({ type }, path) =>
      type === "directory" && encodePath(path).length < LONGEST_DIRECTORY
    )!;
  }

  /** A path where nothing is: one that was in use, or a new name, often near an open stream. */
  #vacancy(): string {
    const { tree, streams } = this.#trial;
    const old = this.#random.pick(this.#abandoned.filter((path) => tree.isVacant(path)));
    if (old !== undefined && this.#random.oneIn(3)) return old;
    const watched = this.#random.pick([...streams.values()])?.path;
    const directory = watched !== undefined && this.#random.oneIn(3) ? watched : this.#directory();
    const sibling = this.#random.pick([...tree.at(directory)!.children.keys()]);
    return join(directory, this.#alphabet.name(sibling && [...sibling].slice(0, 30).join("")));
  }

  #contents(): Contents {
    return this.#random.oneIn(3) ? this.#alphabet.text() : this.#alphabet.size();
  }

  *#around(step: Step, ...paths: string[]): Steps {
    const questions = this.#inquirer.about(paths);
    yield* this.#inquirer.round(questions);
    yield step;
    yield* this.#inquirer.round(questions);
    yield* this.#inquirer.round(this.#inquirer.about(paths));
    if (this.#random.oneIn(3)) yield stream.countOpen(this.#random.pick(["", ...paths])!);
  }

  *#make(stepFor: (path: string) => Step, path: string = this.#vacancy()): Steps {
    yield* this.#around(stepFor(path), path);
  }

  *#rewrite(): Steps {
    const path = this.#pick(({ type, links }) => type === "file" && links === 1);
    if (path !== undefined) yield* this.#around(change.write(path, this.#contents()), path);
  }

  *#symlink(kind: "directory" | "file" | "symlink" | "itself" | "nothing"): Steps {
    const path = this.#vacancy();
    const [directory, name] = split(path);
    const up = directory === "" ? "" : "../".repeat(directory.split("/").length);
    let target = name;
    if (kind === "nothing") {
      target = this.#random.pick(["/", "./", ""]) + this.#alphabet.name();
    } else if (kind !== "itself") {
      let goal = this.#pickBelowRoot(kind) ?? ".";
      // memfs, which cannot move a link, also lets `..` in a target cancel one.
      if (this.#trial.movesLinks && kind === "file") goal = this.#inquirer.respell(goal);
      target = up + goal + (kind === "directory" ? this.#random.pick(["", "/", "/."]) : "");
    }
    yield* this.#around(change.symlink(target, path), path);
  }

  *#link(): Steps {
    const existing = this.#pickBelowRoot("file");
    if (existing === undefined) return;
    const path = this.#vacancy();
    yield* this.#around(change.link(existing, path), existing, path);
  }

  /** A path, and one below it, which moves or goes with it. */
  #withDescendant(path: string): string[] {
    const below = this.#random.pick([...this.#trial.tree.within(path)].slice(1));
    return below ? [path, below[0]] : [path];
  }

  *#rename(...types: Inode["type"][]): Steps {
    const from = this.#pickBelowRoot(...types);
    if (from === undefined) return;
    const to = this.#vacancy();
    const before = this.#withDescendant(from);
    const lengths = [...this.#trial.tree.within(from)].map(([path]) => encodePath(path).length);
    if (Math.max(...lengths) + encodePath(to).length > 5 * LONGEST_DIRECTORY) return;
    this.#abandoned.push(...before);
    yield* this.#around(change.rename(from, to), ...before, to + before.at(-1)!.slice(from.length));
  }

  *#remove(...types: Inode["type"][]): Steps {
    const path = this.#pickBelowRoot(...types);
    if (path === undefined) return;
    const paths = this.#withDescendant(path);
    this.#abandoned.push(...paths);
    yield* this.#around(change.remove(path), ...paths);
  }

  /** Puts a file where a directory was, or the reverse. */
  *#replace(): Steps {
    const path = this.#pick(({ children }, path) => path !== "" && children.size < 2);
    if (path === undefined) return;
    const make = this.#trial.tree.at(path)!.type === "directory" ? change.touch : change.mkdir;
    const questions = this.#inquirer.about([path]);
    yield* this.#inquirer.round(questions);
    yield change.remove(path);
    yield make(path);
    yield* this.#inquirer.round(questions);
  }

  *#chmod(type: "file" | "directory"): Steps {
    const path = this.#pickBelowRoot(type) ?? this.#vacancy();
    // This does nothing if the object is there.
    yield type === "file" ? change.touch(path) : change.mkdir(path);
    yield* this.#around(change.chmod(path, this.#mode[type]()), path);
  }

  *#forbid(type: "file" | "directory"): Steps {
    const path = this.#pickBelowRoot(type);
    if (path === undefined) return;
    const questions = this.#inquirer.byPath(this.#withDescendant(path));
    yield* this.#inquirer.round(questions);
    yield failure.withoutRights(path, questions);
    yield* this.#inquirer.round(questions);
    yield stream.countOpen("");
  }

  *#age(): Steps {
    const path = this.#directory();
    const ms = (1_000_000 + this.#random.below(1_000_000)) * 1000;
    yield change.withAccessTime(path, ms, ask.stat(this.#context, path, false));
  }

  *#failListing(path: string = this.#directory(), isLate: boolean = this.#random.oneIn(2)): Steps {
    yield failure.failListing(this.#context, path, this.#code(), isLate);
    yield ask.list(this.#context, path, true);
    yield stream.countOpen(path);
  }

  *#failFile(way: Parameters<typeof failure.failFile>[3]): Steps {
    const path = join(this.#directory(), `failing-${this.#random.below(1e6)}`);
    yield change.write(path, 300_000);
    yield failure.failFile(this.#context, path, this.#code(), way);
    yield stream.countOpen(path);
    yield change.remove(path);
  }

  #newStream(): string {
    return `handle${++this.#streamCount}`;
  }

  /** Opens a stream, or takes an open one a stage further. */
  *#useStream(): Steps {
    const context = this.#context;
    const open = [...this.#trial.streams.keys()];
    if (open.length === 0 || (open.length === 1 && this.#random.oneIn(2))) {
      const id = this.#newStream();
      yield stream.openStream(context, id, this.#directory());
      if (this.#random.oneIn(2)) yield stream.readStream(context, id);
      return;
    }
    const id = this.#random.pick(open)!;
    if (this.#random.oneIn(2)) yield stream.finishStream(context, id);
    yield stream.rewindStream(context, id);
    if (this.#random.oneIn(3)) return;
    yield stream.finishStream(context, id);
    if (this.#random.oneIn(2)) yield stream.closeStream(context, id);
  }

  /** Removes more than a page of 1,000 names, from just behind a stream to far ahead of it. */
  *#longRun(): Steps {
    const context = this.#context;
    const [path, id] = ["many", this.#newStream()];
    const names = runOf(0, 2200);
    yield change.mkdir(path);
    yield change.touchRun(path, names);
    // These sort among the files, and before or after each other as a key ends in a slash or not.
    for (const name of ["f0998x", "f2150x", "f2150x-"]) yield change.mkdir(join(path, name));
    yield change.touch(join(path, "f2150x/inner"));
    yield ask.list(context, path, true);
    yield ask.openChild(context, "openChild", path, { follow: false, stats: "all" });
    yield ask.statsAt(context, path, ["missing", ...names.slice(0, 300)], false, true);
    if (context.fixture.failRead) yield* this.#failListing(path, true);
    yield stream.openStream(context, id, path);
    yield stream.readStream(context, id);
    yield stream.rewindStream(context, id);
    yield stream.readStream(context, id);
    yield change.removeRun(path, runOf(20, 2100));
    yield stream.finishStream(context, id);
    yield* this.#inquirer.round(this.#inquirer.about([path]));
    yield change.remove(path);
  }

  *#everyName(): Steps {
    const context = this.#context;
    const paths = this.#alphabet.everyName().map((name) => join("names", name));
    yield change.mkdir("names");
    for (const path of paths) yield change.touch(path);
    const stats = paths.map((path) => ask.stat(context, path, false));
    yield* this.#inquirer.round([ask.list(context, "names", true), ...stats]);
    yield change.remove("names");
  }

  /** Directories that differ only in where they are. */
  *#namesakes(): Steps {
    const outer = join(this.#directory(), "twin");
    for (const path of [outer, join(outer, "twin")]) yield* this.#make(change.mkdir, path);
  }

  /** Names that are not UTF-8. They come last, since a fixture need not move or remove them. */
  *#bytes(): Steps {
    const { takesAnyName, write, symlink } = this.#context.fixture;
    const directory = join(this.#directory(), this.#alphabet.name());
    const odd = (parent: string): string => join(parent, this.#alphabet.nameOfBytes());
    const [empty, full, inner] = [odd(directory), odd(directory), odd(directory)];
    const [innermost, link] = [odd(inner), join(directory, "link")];
    yield change.mkdir(directory);
    yield change.touch(empty);
    // Where a disk refuses such names, its answers about them are its own affair.
    if (!this.#trial.tree.at(empty)) return;
    yield change.mkdir(inner);
    yield change.touch(innermost);
    if (takesAnyName && write) yield change.write(full, "text");
    if (takesAnyName && symlink) yield change.symlink(split(inner)[1], link);
    yield* this.#inquirer.round(this.#inquirer.about([empty, full, inner, innermost, link]));
  }

  /** What the fixture and the backend can do, each as often as it should come in a pass. */
  #moves(): (() => Steps)[] {
    const context = this.#context;
    const { fixture, backend } = context;
    const when = (isPossible: unknown, ...moves: (() => Steps)[]): (() => Steps)[] =>
      isPossible ? moves : [];
    const times = (count: number, move: () => Steps): (() => Steps)[] => Array(count).fill(move);
    const kinds = ["directory", "directory", "file", "symlink", "itself", "nothing"] as const;
    const types = ["file", "directory"] as const;
    return [
      ...times(4, () => this.#make(change.mkdir)),
      ...times(fixture.write ? 1 : 5, () => this.#make(change.touch)),
      ...when(
        fixture.write,
        ...times(5, () => this.#make((path) => change.write(path, this.#contents()))),
        ...times(2, () => this.#rewrite()),
      ),
      ...when(fixture.symlink, ...kinds.map((kind) => () => this.#symlink(kind))),
      ...when(fixture.link, () => this.#link()),
      () => this.#rename(),
      () => this.#rename("directory"),
      () => this.#remove("file"),
      () => this.#remove(),
      () => this.#replace(),
      ...times(5, () => this.#useStream()),
      ...when(
        fixture.chmod && fixture.unprivileged,
        ...types.flatMap((type) => [() => this.#chmod(type), () => this.#forbid(type)]),
      ),
      ...when(fixture.setAccessTime, () => this.#age()),
      ...when(fixture.failRead, ...times(2, () => this.#failListing())),
      ...when(
        fixture.failRead && fixture.write,
        ...when(
          has(context, backend, "openFile"),
          () => this.#failFile("first read"),
          () => this.#failFile("second read"),
        ),
        ...when(has(context, backend, "readFile"), () => this.#failFile("readFile")),
      ),
    ];
  }

  /** What is slow, or would crowd out the rest, and so comes once. */
  *#rareMoves(): Steps {
    const { fixture } = this.#context;
    yield* this.#make(change.touch, join(this.#directory(), this.#alphabet.longestName()));
    if (fixture.mkfifo) yield* this.#make(change.mkfifo);
    // A socket takes only a short path.
    for (const type of fixture.mknod ? ["socket", "block-device", "char-device"] as const : []) {
      yield* this.#make((path) => change.mknod(path, type), type);
    }
    yield* this.#everyName();
    yield* this.#namesakes();
    // The slowest by far, so it keeps to the mode that every backend has.
    if (this.#context.mode === "async") yield* this.#longRun();
  }

  *steps(): Steps {
    const { tree, streams } = this.#trial;
    const { backend, fixture } = this.#context;
    yield askTop(this.#context);
    if (fixture.symlink) yield change.tryLinks();
    const moves = this.#moves();
    const nextMove = this.#random.deck(moves);
    const passes = backend.capabilities.sync ? PASSES / 2 : PASSES;
    for (let pass = 1; pass <= passes; pass++) {
      for (const _ of moves) yield* nextMove()();
      if (pass === 1) yield* this.#rareMoves();
    }
    if (!fixture.holdsOnlyUnicode && backend.separator !== "\\") yield* this.#bytes();
    for (const id of [...streams.keys()]) yield stream.closeStream(this.#context, id);
    // A change may have spoiled an answer that it had no bearing on.
    for (const [path] of tree.within("")) {
      yield* this.#inquirer.round(this.#inquirer.byPath([path]));
    }
    yield stream.countOpen("");
  }
}

export function drawSequence(trial: Trial, seed: number): Iterable<Step> {
  return new Sequence(trial, seed).steps();
}
