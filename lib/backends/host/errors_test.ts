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
  const DARWIN = {
    EPERM: 1,
    ENOENT: 2,
    EIO: 5,
    EDEADLK: 11,
    EACCES: 13,
    ENOTDIR: 20,
    EAGAIN: 35,
    ELOOP: 62,
  };
  for (const [code, number] of Object.entries(DARWIN)) {
    assert.equal(codeOf("darwin", `(os error ${number})`), code);
    assert.equal(codeOf("darwin", "", { code: "Unknown system error", errno: -number }), code);
  }
  for (const number of [45, 102]) assert.equal(codeOf("darwin", `(os error ${number})`), "ENOTSUP");
  assert.equal(codeOf("freebsd", "(os error 2)"), "ENOENT");
  assert.equal(codeOf("darwin", "", { code: "ENOENT", errno: -2 }), "ENOENT");
  assert.equal(codeOf("win32", "The directory name is invalid. (os error 267)"), "ENOTDIR");
  assert.equal(codeOf("win32", "", { code: "EPERM", errno: -4048 }), "EACCES");
});
