import assert from "node:assert/strict";
import { test } from "../../testing/test.ts";
import { hostFault } from "./errors.ts";

test("each system's errors get the errno name that Linux would give", () => {
  const codeOf = (os, message, fields) =>
    hostFault(Object.assign(new Error(message), fields), os).code;
  assert.equal(codeOf("linux", "Stale file handle (os error 116)"), "ESTALE");
  assert.equal(codeOf("linux", "", { code: "Unknown system error -116", errno: -116 }), "ESTALE");
  for (const os of ["aix", "os400"]) {
    assert.equal(codeOf(os, "", { code: "Unknown system error -52", errno: -52 }), "ESTALE");
  }
  assert.equal(codeOf("darwin", "(os error 62)"), "ELOOP");
  assert.equal(codeOf("darwin", "", { code: "ENOENT", errno: -2 }), "ENOENT");
  assert.equal(codeOf("win32", "The directory name is invalid. (os error 267)"), "ENOTDIR");
  assert.equal(codeOf("win32", "", { code: "EPERM", errno: -4048 }), "EACCES");
});
