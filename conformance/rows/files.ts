// The optional calls that read a file or a link.

import assert from "node:assert/strict";
import type { FileHandle } from "../../lib/core/backend.ts";
import { glob, globSync } from "../../lib/glob/mod.ts";
import { call, entriesOf, expectSame, formOf, has, outcomeOf, shown } from "../direct.ts";
import type { Context, Row } from "../row.ts";
import { NO_LINKS } from "./opening.ts";

/** Several chunks on most backends. No stretch of it repeats at a power of two. */
function contents(): Uint8Array {
  return new Uint8Array(140_000).map((_, i) => i % 251);
}

function describe(bytes: Uint8Array): string {
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== i % 251) return `${bytes.length} bytes, of which number ${i} is wrong`;
  }
  return `${bytes.length} bytes`;
}

/** The chunks are joined only after the close, which shows one whose memory was used again. */
async function readWhole(context: Context, file: FileHandle): Promise<string> {
  const chunks: Uint8Array[] = [];
  try {
    for (let chunk; (chunk = await call<Uint8Array | null>(context, file, "read")) !== null;) {
      assert.ok(chunks.push(chunk) < 1e6, `${formOf(context, "read")} of a file comes to null`);
    }
  } finally {
    await call(context, file, "close");
  }
  return describe(
    new Uint8Array(await new Blob(chunks as Uint8Array<ArrayBuffer>[]).arrayBuffer()),
  );
}

export const FILE_ROWS: readonly Row[] = [{
  id: "B12",
  rule: "openFile, readFile and readLink heed links, and agree",
  source: "POSIX open(), readlink()",
  tree: { dir: { empty: "" }, "a.log": "" },
  async run(context): Promise<void> {
    const { fixture, backend, mode, at, need, note } = context;
    const methods = ["openFile", "readFile", "readLink"].filter((it) => has(context, backend, it));
    need(methods.length > 0, "the backend reads no files or links");
    need(fixture.write, "the fixture writes no contents");
    await fixture.write!(at("dir/full"), contents());
    const whole = describe(contents());
    // For each path: openFile without and with follow, readFile, and readLink.
    const cases: Record<string, (string | undefined)[]> = {
      "dir/full": [whole, whole, whole, "fails with EINVAL"],
      "dir/empty": ["0 bytes", "0 bytes", "0 bytes"],
      dir: ["fails with EISDIR", "fails with EISDIR", undefined, "fails with EINVAL"],
      missing: new Array(4).fill("fails with ENOENT"),
    };
    if (fixture.symlink) {
      await fixture.symlink("./full", at("dir/link"));
      await fixture.symlink("dir", at("way"));
      await fixture.symlink("nowhere é", at("dangling"));
      cases["dir/link"] = ["fails with ELOOP", whole, whole, "./full"];
      cases["way/full"] = [whole, whole, whole];
      cases["way/link"] = cases["dir/link"];
      cases.dangling = ["fails with ELOOP", "fails with ENOENT", "fails with ENOENT", "nowhere é"];
    } else note(NO_LINKS);
    if (fixture.mkfifo) {
      await fixture.mkfifo(at("fifo"));
      cases.fifo = ["fails with EINVAL", "fails with EINVAL"];
    }

    const readFile = (file: FileHandle): Promise<string> => readWhole(context, file);
    const calls: [string, unknown[], (result: never) => string | Promise<string>][] = [
      ["openFile", [false], readFile],
      ["openFile", [true], readFile],
      ["readFile", [], describe],
      ["readLink", [], String],
    ];
    for (const [name, wanted] of Object.entries(cases)) {
      for (const [i, [method, rest, show]] of calls.entries()) {
        if (wanted[i] === undefined || !methods.includes(method)) continue;
        const found = await outcomeOf(
          call<never>(context, backend, method, at(name), ...rest),
          show,
        );
        assert.equal(found, wanted[i], shown(context, method, name, ...rest));
      }
    }
    const left = fixture.countDescriptors?.(at("dir/full")) ?? 0;
    assert.equal(left, 0, `the descriptors after ${formOf(context, "close")} of each file`);

    if (methods.every((it) => it === "readLink")) return;
    await fixture.write!(at("rules"), new TextEncoder().encode("*.log\n"));
    const options = { backend, cwd: fixture.root, ignoreFiles: "rules" };
    const what = "a glob with a file of ignore rules";
    const search = mode === "sync" ? globSync : glob;
    const found = await entriesOf(search("{*.log,ru*}", options), what);
    expectSame(found.map(({ name }) => name), ["rules"], what);
  },
}];
