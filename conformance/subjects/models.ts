// Subjects for the three machines in memory.

import assert from "node:assert/strict";
import type { Machine } from "../../lib/backends/memory/machine.ts";
import { memoryBackend } from "../../lib/backends/memory/memory.ts";
import { symlink } from "../../lib/backends/memory/tree.ts";
import { ibmiSystem } from "../../lib/ibmi/system.ts";
import { nonstopSystem } from "../../lib/nonstop/system.ts";
import type { Fixture } from "../fixture.ts";
import { checkNames } from "../rows/entries.ts";
import type { Subject } from "../subject.ts";

const ROOT = "/home/test";
const NOBODY = { uid: 65534, gid: 65534 };

/** Gives a function that runs its argument with some settings of a machine changed. */
function setting<M extends object>(
  machine: M,
  changes: Partial<M>,
): (body: () => Promise<void>) => Promise<void> {
  return async (body) => {
    const before = Object.keys(changes).map((key) => [key, machine[key as keyof M]]);
    Object.assign(machine, changes);
    await body().finally(() => Object.assign(machine, Object.fromEntries(before)));
  };
}

function fixtureOn(backend: Machine): Fixture {
  backend.add(ROOT, {});
  return {
    backend,
    root: ROOT,
    takesAnyName: true,
    mkdir: (path) => backend.add(path, {}),
    touch: (path) => backend.add(path, ""),
    remove: backend.remove,
    rename: backend.rename,
    link: backend.link,
    symlink: (target, path) => backend.add(path, symlink(target)),
    mkfifo: (path) => backend.add(path, { ".": { type: "fifo" } }),
    mknod: (path, type) => backend.add(path, { ".": { type } }),
    write: (path, bytes) => backend.add(path, bytes),
    chmod: (path, mode) => backend.set(path, { mode }),
    setAccessTime: (path, atimeMs) => backend.set(path, { atimeMs }),
    countDescriptors: () => backend.openCount,
    openDescriptor: (path) => backend.openSync!(path, false).descriptor!(),
    failRead(path, code): void {
      const call = backend.statSync(path, true).type === "directory" ? "readdir" : "read";
      backend.fail({ call, path, code, times: 1 });
    },
  };
}

/** The memory backend as a subject. */
export function memorySubject(): Subject {
  return {
    name: "memory",
    create(): Fixture {
      const backend = memoryBackend();
      return {
        ...fixtureOn(backend),
        unprivileged: setting(backend, { user: NOBODY }),
        withFewDescriptors: setting(backend, { descriptorLimit: 4 }),
      };
    },
  };
}

/** The IBM i model as a subject. The stream rows run in its root file system. */
export function ibmiSubject(): Subject {
  return {
    name: "ibmi",
    vendor: "ibmi",
    create(): Fixture {
      const backend = ibmiSystem({ user: "QSECOFR" });
      return {
        ...fixtureOn(backend),
        unprivileged: setting(backend, { user: "QUSER" }),
        withFewDescriptors: setting(backend, { openMax: 4 }),
      };
    },
    overrides: {
      S21: {
        rule: "IBM i stores names as UTF-16, and its root finds them in any case",
        async run(context): Promise<void> {
          const { at, list, opendir, fails } = context;
          await checkNames(context);
          assert.deepEqual(await list(at("C")), await list(at("c")), "a name in the other case");
          await fails("ECONVERT", "a name that is not Unicode", () => opendir(at("\udce9")));
        },
      },
    },
  };
}

/** The NonStop model as a subject. The stream rows run in its OSS file system. */
export function nonstopSubject(): Subject {
  return {
    name: "nonstop",
    vendor: "nonstop",
    create(): Fixture {
      const backend = nonstopSystem();
      return {
        ...fixtureOn(backend),
        nameMax: 248,
        unprivileged: setting(backend, { user: NOBODY }),
        withFewDescriptors: setting(backend, { streamLimit: 1 }),
      };
    },
    overrides: {
      S6: {
        rule: "NonStop streams use no descriptor, and one too many gives ENOMEM",
        async run({ api, fixture, open, opendir, closedir, fails }): Promise<void> {
          const dir = await open();
          await fails("ENOTSUP", "dirfd", () => api.dirfd(dir));
          await fixture.withFewDescriptors!(async () => {
            await fails("ENOMEM", "opendir at the limit", () => opendir(fixture.root));
            await closedir(dir);
            await open();
          });
        },
      },
    },
  };
}
