import assert from "node:assert/strict";
import { test } from "../testing/test.ts";
import { pathText } from "./path.ts";
import { baseName, prefixOf } from "./path_syntax.ts";

const WINDOWS = { separator: "\\" };

test("a file URL gives its bytes", () => {
  assert.equal(pathText(new URL("file:///a%20b/caf%E9/%C3%A9"), {}), "/a b/caf\udce9/é");
  for (const url of ["https://example.com/", "file://host/a", "file:///a%2Fb"]) {
    assert.throws(() => pathText(new URL(url), {}), TypeError);
  }
});

test("Windows paths: drives, shares and separators", () => {
  assert.equal(pathText(new URL("file:///C:/a/b"), WINDOWS), "C:\\a\\b");
  assert.equal(pathText(new URL("file://host/share/a"), WINDOWS), "\\\\host\\share\\a");
  const prefixes = ["C:", "C:\\", "C:\\a", "C:/"].map((path) => prefixOf(path, WINDOWS));
  assert.deepEqual(prefixes, ["C:", "C:\\", "C:\\a\\", "C:/"]);
  assert.equal(baseName("C:\\a\\b\\", WINDOWS), "b");
  assert.equal(baseName("a\\b", {}), "a\\b");
});
