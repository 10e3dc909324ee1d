import {
  bunBackend,
  denoBackend,
  type DirBackend,
  nativeBackend,
  nodeBackend,
} from "../../lib/backends/mod.ts";
import { many } from "../../lib/testing/disk.ts";
import { noOddFs, withOddTree } from "../../lib/testing/oddfs.ts";
import {
  diskSubject,
  type Fixture,
  ibmiSubject,
  memorySubject,
  nonstopSubject,
  type Subject,
} from "../mod.ts";
import type { BackendName } from "./runtimes.ts";

/** Directories of the test file system, which fail at once, early and after several batches. */
const FAILURES = {
  "fail-5-0": "EIO",
  "fail-116-10": "ESTALE",
  "fail-110-1500": "ETIMEDOUT",
} as const;

/** `diskSubject`, with the failures of the test file system too where that can be mounted. */
export function onDisk(backend: DirBackend): Subject {
  const subject = diskSubject(backend);
  return {
    ...subject,
    async create(): Promise<Fixture> {
      const fixture = await subject.create();
      if (!fixture.withUnreadable) return fixture;
      return {
        ...fixture,
        async withUnreadable(body): Promise<void> {
          await fixture.withUnreadable!(body);
          if (await noOddFs()) return;
          const tree = {
            "fail-5-0": many(3),
            "fail-116-10": many(20),
            "fail-110-1500": many(1600),
          };
          await withOddTree(tree, async (mount) => {
            for (const [name, code] of Object.entries(FAILURES)) {
              await body(`${mount}/plain/${name}`, code);
            }
          });
        },
      };
    },
  };
}

export const SUBJECTS: Record<BackendName, () => Subject> = {
  native: () => onDisk(nativeBackend()),
  deno: () => onDisk(denoBackend()),
  bun: () => onDisk(bunBackend()),
  node: () => onDisk(nodeBackend()),
  memory: memorySubject,
  ibmi: ibmiSubject,
  nonstop: nonstopSubject,
};
