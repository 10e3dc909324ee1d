// The steps that change the fixture, and the model with it.

import { makeAll, removeAll } from "../bulk.ts";
import type { Awaitable, Fixture } from "../fixture.ts";
import { bytesOfSize } from "./alphabet.ts";
import { CONTENTS, EVERY_FIELD, STATUS } from "./stats.ts";
import { closeWithin, touchName } from "./streams.ts";
import { Inode, isWithin, join, split } from "./tree.ts";
import { quoted, type Step, type Trial } from "./trial.ts";

/** The text of a file, or its length. */
export type Contents = string | number;

/** A store of keys may work out a directory's stats from all that lies below it. */
function forgetAbove({ tree }: Trial, path: string): void {
  while (path !== "") {
    path = split(path)[0];
    tree.at(path)!.forget(CONTENTS);
  }
}

function attach(trial: Trial, path: string, inode: Inode): void {
  const [parent, name] = split(path);
  const directory = trial.tree.at(parent)!;
  directory.children.set(name, inode);
  touchName(trial, directory, name);
  forgetAbove(trial, path);
}

function detach(trial: Trial, path: string): void {
  const [parent, name] = split(path);
  const directory = trial.tree.at(parent)!;
  directory.children.delete(name);
  touchName(trial, directory, name);
  forgetAbove(trial, path);
}

function addName(trial: Trial, path: string, inode: Inode): void {
  inode.links++;
  inode.linksMade++;
  inode.forget([...STATUS, "nlink"]);
  attach(trial, path, inode);
}

function dropName(trial: Trial, path: string): void {
  for (const [, inode] of trial.tree.within(path)) {
    inode.links--;
    inode.forget([...STATUS, "nlink"]);
  }
  detach(trial, path);
}

/** Whether there is something at a path that the fixture can move and remove. */
function isMovable({ tree, movesLinks }: Trial, path: string): boolean {
  const inode = tree.at(path);
  return inode !== undefined && (inode.type !== "symlink" || movesLinks);
}

/** Finds out whether the fixture's `rename` and `remove` take a link for its target, as memfs does. */
export function tryLinks(): Step {
  async function run(trial: Trial): Promise<void> {
    const { fixture, backend, at } = trial.context;
    const [target, link, moved] = ["target", "link", "moved"].map((name) => at(`trial/${name}`));
    await fixture.mkdir(at("trial"));
    await fixture.touch(target!);
    await fixture.symlink!("target", link!);
    try {
      await fixture.rename(link!, moved!);
      await fixture.remove(moved!);
      await backend.stat(target!, false);
    } catch {
      trial.movesLinks = false;
      trial.notes.add("the fixture cannot move or remove a link");
    }
    await fixture.remove(at("trial"));
  }
  const text = 'mkdir("trial"), touch("trial/target"), symlink("target", "trial/link"), ' +
    'rename("trial/link", "trial/moved"), remove("trial/moved"), stat("trial/target", false), ' +
    'remove("trial")';
  return { text, run };
}

/** A fixture may refuse a name that its disk cannot hold. */
async function isAccepted(trial: Trial, change: () => Awaitable<void>): Promise<boolean> {
  try {
    await change();
    return true;
  } catch {
    trial.notes.add("the fixture refuses some names");
    return false;
  }
}

function making(
  text: string,
  path: string,
  inodeFor: (trial: Trial) => Inode | undefined,
  make: (fixture: Fixture, path: string, trial: Trial) => Awaitable<void>,
): Step {
  async function run(trial: Trial): Promise<void> {
    const inode = inodeFor(trial);
    if (!inode || !trial.tree.isVacant(path)) return;
    const change = (): Awaitable<void> => make(trial.context.fixture, trial.whole(path), trial);
    if (await isAccepted(trial, change)) addName(trial, path, inode);
  }
  return { text, run };
}

export function mkdir(path: string): Step {
  const inode = (): Inode => new Inode("directory");
  return making(`mkdir(${quoted(path)})`, path, inode, (fixture, it) => fixture.mkdir(it));
}

export function touch(path: string): Step {
  const inode = (): Inode => new Inode("file");
  return making(`touch(${quoted(path)})`, path, inode, (fixture, it) => fixture.touch(it));
}

export function mkfifo(path: string): Step {
  const inode = (): Inode => new Inode("fifo");
  return making(`mkfifo(${quoted(path)})`, path, inode, (fixture, it) => fixture.mkfifo!(it));
}

export function mknod(path: string, type: "socket" | "block-device" | "char-device"): Step {
  const text = `mknod(${quoted(path)}, "${type}")`;
  return making(text, path, () => new Inode(type), (fixture, it) => fixture.mknod!(it, type));
}

export function symlink(target: string, path: string): Step {
  return making(
    `symlink(${quoted(target)}, ${quoted(path)})`,
    path,
    () => Object.assign(new Inode("symlink"), { target }),
    (fixture, it) => fixture.symlink!(target, it),
  );
}

export function link(existing: string, path: string): Step {
  return making(
    `link(${quoted(existing)}, ${quoted(path)})`,
    path,
    ({ tree }) => tree.at(existing)?.type === "file" ? tree.at(existing) : undefined,
    (fixture, it, trial) => fixture.link!(trial.whole(existing), it),
  );
}

/** Makes a file, or rewrites one. */
export function write(path: string, contents: Contents): Step {
  const isText = typeof contents === "string";
  const text = `write(${quoted(path)}, ${isText ? quoted(contents) : `${contents} bytes`})`;
  const bytes = isText ? new TextEncoder().encode(contents) : bytesOfSize(contents);
  const fileOf = (): Inode => Object.assign(new Inode("file"), { contents: bytes });
  const create = making(text, path, fileOf, (fixture, it) => fixture.write!(it, bytes.slice()));
  async function run(trial: Trial): Promise<void> {
    const { fixture } = trial.context;
    const old = trial.tree.at(path);
    if (!old) return await create.run(trial);
    // A fixture may put a new file in the old one's place, which another link would not show.
    if (old.type !== "file" || old.links > 1) return;
    try {
      await fixture.write!(trial.whole(path), bytes.slice());
    } catch {
      await fixture.remove(trial.whole(path));
      await fixture.write!(trial.whole(path), bytes.slice());
    }
    old.contents = bytes;
    old.forget(EVERY_FIELD);
    attach(trial, path, old);
  }
  return { text, run };
}

export function chmod(path: string, mode: number): Step {
  async function run(trial: Trial): Promise<void> {
    const inode = trial.tree.at(path);
    if (inode?.type !== "file" && inode?.type !== "directory") return;
    await trial.context.fixture.chmod!(trial.whole(path), mode);
    inode.forget(STATUS);
    inode.known.mode = mode;
    forgetAbove(trial, path);
  }
  return { text: `chmod(${quoted(path)}, 0o${mode.toString(8)})`, run };
}

/** Sets the access time of a directory, and asks a question that reads nothing. */
export function withAccessTime(path: string, ms: number, question: Step): Step {
  async function run(trial: Trial): Promise<void> {
    const inode = trial.tree.at(path);
    if (inode?.type !== "directory") return;
    await trial.context.fixture.setAccessTime!(trial.whole(path), ms);
    // To set one time, a fixture may have to set the other too.
    inode.forget(CONTENTS);
    inode.known.atimeMs = ms;
    await question.run(trial);
    inode.forget(["atimeMs"]);
  }
  return { text: `setAccessTime(${quoted(path)}, ${ms}), then ${question.text}`, run };
}

export function rename(from: string, to: string): Step {
  async function run(trial: Trial): Promise<void> {
    const { context: { fixture }, tree } = trial;
    if (!isMovable(trial, from) || !tree.isVacant(to) || isWithin(to, from)) return;
    await closeWithin(trial, from);
    if (!await isAccepted(trial, () => fixture.rename(trial.whole(from), trial.whole(to)))) return;
    const moved = tree.at(from)!;
    detach(trial, from);
    attach(trial, to, moved);
    // A store may rename by copying, and may derive an inode from a path.
    for (const [, inode] of tree.within(to)) inode.forget(EVERY_FIELD);
  }
  return { text: `rename(${quoted(from)}, ${quoted(to)})`, run };
}

export function remove(path: string): Step {
  async function run(trial: Trial): Promise<void> {
    if (!isMovable(trial, path)) return;
    await closeWithin(trial, path);
    await trial.context.fixture.remove(trial.whole(path));
    dropName(trial, path);
  }
  return { text: `remove(${quoted(path)})`, run };
}

/** The names of a long run, which sort as their numbers do. */
export function runOf(first: number, end: number): string[] {
  return Array.from({ length: end - first }, (_, i) => `f${String(first + i).padStart(4, "0")}`);
}

function runText(directory: string, names: readonly string[]): string {
  return `${quoted(join(directory, names[0]!))} to ${quoted(join(directory, names.at(-1)!))}`;
}

export function touchRun(directory: string, names: readonly string[]): Step {
  async function run(trial: Trial): Promise<void> {
    const paths = names.map((it) => join(directory, it)).filter((it) => trial.tree.isVacant(it));
    await makeAll(trial.context.fixture, paths.map((path) => trial.whole(path)));
    for (const path of paths) addName(trial, path, new Inode("file"));
  }
  return { text: `touch each of ${runText(directory, names)}`, run };
}

export function removeRun(directory: string, names: readonly string[]): Step {
  async function run(trial: Trial): Promise<void> {
    const paths = names.map((it) => join(directory, it)).filter((it) => trial.tree.at(it));
    await removeAll(trial.context.fixture, paths.map((path) => trial.whole(path)));
    for (const path of paths) dropName(trial, path);
  }
  return { text: `remove each of ${runText(directory, names)}`, run };
}
