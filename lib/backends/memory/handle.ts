import type { Batch, DirHandle, RawStats } from "../../core/backend.ts";
import { fault } from "../../core/dir_error.ts";
import { later } from "../../core/steps.ts";
import type { Clock } from "./clock.ts";
import type { Faults } from "./faults.ts";
import type { FileSystem } from "./file_system.ts";
import { type Inode, type Link, statsOf } from "./inode.ts";
import type { Attributes } from "./tree.ts";

export const BATCH_SIZE = 256;

/** The parts of a machine that its handles use. */
export interface Surroundings<A extends Attributes> {
  fs: FileSystem<A>;
  faults: Faults;
  /** The open handles, by descriptor. */
  open: Map<number, DirHandle>;
  clock: Clock;
  rules: { readonly descriptors: boolean; readonly reportsTypes: boolean };
}

export function openHandle<A extends Attributes>(
  { fs, faults, open, clock, rules }: Surroundings<A>,
  node: Inode<A>,
  path: string,
): DirHandle {
  const touch = (event: "open" | "read"): void => {
    if (node.policy.touches?.(node, event, clock.now) ?? event === "read") node.atimeMs = clock.now;
  };

  let fd = 3;
  while (open.has(fd)) fd++;
  const isAt = (at: string): boolean => at === path || fs.peek(at, true) === node;
  let links: Iterator<Link<A>> = node.links.values();

  const readSync = (): Batch | null => {
    node.policy.reading?.(node);
    const found: Link<A>[] = [];
    faults.check("readdir", isAt, (most) => {
      for (let step; found.length < Math.min(most, BATCH_SIZE) && !(step = links.next()).done;) {
        if (node.policy.shows?.(node, step.value) ?? true) found.push(step.value);
      }
      return found.length;
    });
    touch("read");
    return found.length === 0 ? null : {
      names: found.map((link) => link.name),
      types: found.map((link) => rules.reportsTypes ? link.node.type : "unknown"),
      ino: (index) => found[index]!.node.ino,
      generation: (index) => found[index]!.node.generation,
    };
  };
  const rewindSync = (): void => {
    faults.check("rewinddir", isAt);
    links = node.links.values();
  };
  const closeSync = (): void => {
    // fdopendir can put two streams on one descriptor.
    if (open.get(fd) !== handle) throw fault("EBADF");
    let isOpen = false;
    try {
      node.policy.closing?.(node);
      faults.check("closedir", isAt);
    } catch (error) {
      isOpen = (error as { code: string }).code === "ENOTSAFE";
      throw error;
    } finally {
      if (!isOpen) {
        open.delete(fd);
        node.streams--;
        fs.recycle(node);
      }
    }
  };
  const statAtSync = (name: string, follow: boolean): RawStats => {
    const found = name === "" ? node : fs.find(name, { follow, checked: true }, node);
    faults.check("stat", (at) => fs.peek(at, follow) === found);
    return statsOf(found);
  };
  const dot = (index: number): Inode<A> => index === 0 ? node : node.parent ?? node;
  const handle: DirHandle = {
    readSync,
    rewindSync,
    closeSync,
    statAtSync,
    read: () => later(readSync),
    rewind: () => later(rewindSync),
    close: () => later(closeSync),
    statAt: (name, follow) => later(() => statAtSync(name, follow)),
    dots: { ino: (index) => dot(index).ino, generation: (index) => dot(index).generation },
    ...rules.descriptors && { descriptor: () => fd },
    ...node.policy.checkThreads && { checkThreads: node.policy.checkThreads },
    ...node.policy.locale && { locale: node.policy.locale },
  };
  open.set(fd, handle);
  node.streams++;
  touch("open");
  return handle;
}
