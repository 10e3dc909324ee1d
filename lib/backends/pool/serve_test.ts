import assert from "node:assert/strict";
import { test } from "../../testing/test.ts";
import { STATES, URGENT, WAITING } from "./layout.ts";
import { claim } from "./serve.ts";

test("a job that turns urgent while a helper reaches for it is still taken", () => {
  const words = new Int32Array(new SharedArrayBuffer(1024));
  const { compareExchange } = Atomics;
  words[STATES + 2] = WAITING;
  Atomics.compareExchange = (...args) => {
    compareExchange(words, STATES + 2, WAITING, URGENT);
    return compareExchange(...args);
  };
  try {
    assert.deepEqual([claim(words, 2, 77), words[STATES + 2], claim(words, 2, 78)], [
      true,
      77,
      false,
    ]);
  } finally {
    Atomics.compareExchange = compareExchange;
  }
});
