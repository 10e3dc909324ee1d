// Finds the subjects that a user's module exports.

import fs from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Subject } from "../subject.ts";

function isSubject(value: unknown): value is Subject {
  const { name, create } = Object(value) as Partial<Subject>;
  return typeof value === "object" && typeof name === "string" && typeof create === "function";
}

export async function subjectsIn(path: string): Promise<Subject[]> {
  if (!fs.statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(`There is no module '${path}'.`);
  }
  const exported: Record<string, unknown> = await import(pathToFileURL(resolve(path)).href)
    .catch((error) => {
      throw new Error(`'${path}' cannot be loaded: ${error?.message ?? error}`);
    });
  // What a CommonJS module exports may be found only under `default`.
  const values = [...Object.values(exported), ...Object.values(Object(exported.default))];
  const subjects = [...new Set(values.filter(isSubject))];
  if (subjects.length === 0) {
    throw new Error(
      `'${path}' exports no subject. Export an object with a name, and a create() that makes a fixture.`,
    );
  }
  if (new Set(subjects.map(({ name }) => name)).size < subjects.length) {
    throw new Error(`'${path}' exports two subjects with one name.`);
  }
  return subjects;
}
