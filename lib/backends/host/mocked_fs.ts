// A test may replace the module `fs`, by `jest.mock` or by Bun's `mock.module`. Its program then
// expects the mock's files. `getBuiltinModule` never gives a mock, and the runner's `require` does.

import { builtin, host } from "./runtime.ts";

interface Listings {
  readdir?: unknown;
  readdirSync?: unknown;
}

/** The runner's `require`, or null outside of a test, where it would cost time to load. */
let load: ((id: string) => Listings) | null | undefined;

function isUnderTest(): boolean {
  // Deno has no such mocks, and would ask for leave to read the environment.
  const env = host.Deno ? undefined : host.process?.env;
  return env?.JEST_WORKER_ID !== undefined || (host.Bun !== undefined && env?.NODE_ENV === "test");
}

/** The mock of `fs`, if a test has put one in place that lists directories in its own way. */
export function mockedFs(): object | undefined {
  if (load === undefined) {
    load = isUnderTest()
      ? builtin<typeof import("node:module")>("node:module").createRequire("/")
      : null;
  }
  if (load === null) return undefined;
  const real = builtin<Listings>("node:fs");
  const isReplaced = (fs: Listings, name: keyof Listings): boolean =>
    typeof fs[name] === "function" && fs[name] !== real[name];
  return ["fs", "node:fs"].map((id) => load!(id)).find((fs) =>
    isReplaced(fs, "readdirSync") || isReplaced(fs, "readdir")
  );
}
