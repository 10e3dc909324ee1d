import { bunBackend, denoBackend, nativeBackend, nodeBackend } from "../../lib/backends/mod.ts";
import { diskSubject, ibmiSubject, memorySubject, nonstopSubject, type Subject } from "../mod.ts";
import type { BackendName } from "./runtimes.ts";

export const SUBJECTS: Record<BackendName, () => Subject> = {
  native: () => diskSubject(nativeBackend()),
  deno: () => diskSubject(denoBackend()),
  bun: () => diskSubject(bunBackend()),
  node: () => diskSubject(nodeBackend()),
  memory: memorySubject,
  ibmi: ibmiSubject,
  nonstop: nonstopSubject,
};
