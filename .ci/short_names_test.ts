import assert from "node:assert/strict";
import fs from "node:fs";
import ts from "typescript-5";
import { REPOSITORY } from "../lib/testing/child.ts";
import { withTree } from "../lib/testing/disk.ts";
import { test } from "../lib/testing/test.ts";
import { reasonsToKeep } from "./kept_names.ts";
import { SHORT_NAMES } from "./short_names.js";

const config = JSON.parse(fs.readFileSync(`${REPOSITORY}tsconfig.json`, "utf8"));
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, REPOSITORY);

test("each name that the build shortens is in use, and nobody else can meet it", () => {
  const reasons = reasonsToKeep(fileNames, options);
  const faults = SHORT_NAMES.flatMap((name) =>
    [...reasons.get(name) ?? ["nothing has it"]].map((reason) => `${name}: ${reason}`)
  );
  assert.deepEqual(faults, [], "rename these, declare their types, or take them off the list");
});

const SAMPLE = `
  export interface Options { nested(): { given: number } }
  interface Page extends Options { added?: number }
  interface Host { described: number }
  interface Own { data: number; keyed: number; sent: number; loose: number }
  interface Report { printed: number }
  class Worker {
    quiet(own: Own): number { return Math.abs(own.data) + own["keyed"] + own.sent; }
    thrower(): void { fail(); }
    caller(options: Options): void { options.nested(); }
    stepper(steps: Generator): void { steps.next(); }
    passer(test: () => boolean): boolean { return [1].some(test); }
  }
  function fail(): never { throw new Error("message.sent"); }
  const untyped = { loose: new Date().getTime() };
  const copy = Object.freeze({ inferred: 1 });
  JSON.stringify([] as Report[]);
  const host = globalThis as unknown as Host;`;

test("each way in which a name gets out is found", () =>
  withTree({ "sample.ts": SAMPLE }, (root) => {
    const reasons = reasonsToKeep([`${root}/sample.ts`], { ...options, types: [] });
    const wanted = {
      data: "",
      given: "users see it",
      added: "users may put their own on the same object",
      described: "a runtime has it",
      getTime: "a runtime has it",
      keyed: "it is looked up by a string",
      sent: "a text has it",
      loose: "an object of no declared type has it",
      inferred: "an object of no declared type has it",
      printed: "a runtime reads it",
      thrower: "a stack trace may show it",
      caller: "a stack trace may show it",
      passer: "a stack trace may show it",
      stepper: "a stack trace may show it",
      quiet: "",
    };
    const found = Object.keys(wanted).map((name) => [name, [...reasons.get(name) ?? []].join()]);
    assert.deepEqual(Object.fromEntries(found), wanted);
  }));
