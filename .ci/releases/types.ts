// Compares the type declarations of two packages. What a program was given must still fit where
// it put that, and what it passed must still be taken.

import fs from "node:fs";
import ts from "typescript-5";
import { packageOf } from "./checkout.ts";
import type { Release } from "./list.ts";

/** The types of what a program makes itself. It is only given values of the others. */
const MADE_BY_PROGRAMS = new RegExp(
  "(?:Options|Description|Attributes)$|^(?:DirBackend|DirHandle|FileHandle|Batch|Capabilities|" +
    "Child|PendingChild|RawStats|Fixture|Subject|Row|RowTree|Tree|TreeNode|FaultRule|User|FsLike|" +
    "PathLike|PathForm|ErrorCode|EntryType)$",
);

const OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  strict: true,
  types: [],
};

function declarationsOf(version: Release | "today"): Map<string, string> {
  const home = packageOf(version);
  const { exports } = JSON.parse(fs.readFileSync(`${home}/package.json`, "utf8"));
  const typed = Object.entries<{ types?: string }>(exports).filter(([, { types }]) => types);
  return new Map(typed.map(([key, { types }]) => [key, `${home}/${types!.slice(2)}`]));
}

/**
 * Two kinds of difference break no program, and are taken out: a class's private members, by which
 * each package's class is a type of its own; and errno names, of which there may be more.
 */
function readComparable(path: string): string | undefined {
  return ts.sys.readFile(path)
    ?.replace(/^ *(?:#private;|private (?!constructor).*)$/gm, "")
    .replace(/(?<=type ErrorCode = ).*/, "`E${string}`;");
}

/** The exports of a release that are gone from the other version, or no longer fit. */
export function brokenTypes(release: Release, version: Release | "today"): string[] {
  const [oldFiles, newFiles] = [declarationsOf(release), declarationsOf(version)];
  const host = { ...ts.createCompilerHost(OPTIONS) };
  host.getSourceFile = (path, options) => ts.createSourceFile(path, readComparable(path)!, options);
  const program = ts.createProgram([...oldFiles.values(), ...newFiles.values()], OPTIONS, host);
  const checker = program.getTypeChecker();

  function exportsOf(path: string): Map<string, ts.Symbol> {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path)!)!;
    const resolve = (symbol: ts.Symbol): ts.Symbol =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return new Map(checker.getExportsOfModule(module).map((it) => [it.name, resolve(it)]));
  }

  function fits(name: string, old: ts.Symbol, now: ts.Symbol): boolean {
    if (old.flags & ts.SymbolFlags.Value) {
      return checker.isTypeAssignableTo(checker.getTypeOfSymbol(now), checker.getTypeOfSymbol(old));
    }
    const [oldType, newType] = [old, now].map((it) => checker.getDeclaredTypeOfSymbol(it));
    const keys = newType!.getProperties().map((it) => it.name);
    if (!oldType!.getProperties().every((it) => keys.includes(it.name))) return false;
    // Two generic types cannot be compared until they are used, as they are in the functions.
    if (ts.getEffectiveTypeParameterDeclarations(old.declarations![0] as never).length > 0) {
      return true;
    }
    return MADE_BY_PROGRAMS.test(name)
      ? checker.isTypeAssignableTo(oldType!, newType!)
      : checker.isTypeAssignableTo(newType!, oldType!);
  }

  const broken: string[] = [];
  for (const [key, path] of oldFiles) {
    const current = exportsOf(newFiles.get(key)!);
    for (const [name, old] of exportsOf(path)) {
      const now = current.get(name);
      if (!now || !fits(name, old, now)) broken.push(`${name} of ${key}`);
    }
  }
  return broken;
}
