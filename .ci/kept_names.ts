// Finds out from the types which names of properties the build must keep. It shortens by name
// alone, so a name must be the package's own affair in every place where it stands.

import ts from "typescript-5";
import { allNodes, isInLanguage, mayBeTraced } from "./traced_functions.ts";

/** Notes why a name must stay as it is. */
type Keep = (name: string, reason: string) => void;

const isOurs = (node: ts.Node): boolean => !node.getSourceFile().isDeclarationFile;

function isPrivate(declaration: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) !== 0;
}

/** The given types, and all that one can come to from them. */
function typesBehind(checker: ts.TypeChecker, first: ts.Type[]): Set<ts.Type> {
  const typeOf = (symbol: ts.Symbol): ts.Type => checker.getTypeOfSymbol(symbol);
  const types = new Set(first);
  for (const type of types) {
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()]
      .filter(({ declaration }) =>
        !declaration || (isOurs(declaration) && !isPrivate(declaration))
      );
    const next = [
      ...type.isUnionOrIntersection() ? type.types : [],
      ...type.aliasTypeArguments ?? [],
      ...(type as ts.TypeReference).target
        ? checker.getTypeArguments(type as ts.TypeReference)
        : [],
      checker.getBaseConstraintOfType(type) ?? type,
      ...checker.getIndexInfosOfType(type).map((index) => index.type),
      ...ownProperties(type).map(typeOf),
      ...signatures.flatMap((it) => [...it.parameters.map(typeOf), it.getReturnType()]),
    ];
    for (const it of next) types.add(it);
  }
  return types;
}

/** That of the value, and that of the type of the same name. */
function typesOfExport(checker: ts.TypeChecker, exported: ts.Symbol): ts.Type[] {
  const isAlias = (exported.flags & ts.SymbolFlags.Alias) !== 0;
  const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
  return [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)];
}

function ownProperties(type: ts.Type): ts.Symbol[] {
  const isOwn = ({ name, declarations }: ts.Symbol): boolean =>
    !name.startsWith("#") && declarations?.some(isOurs) === true;
  return type.getProperties().filter(isOwn);
}

function membersOf(type: ts.Type): ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The types with which a node describes an object that the compiler knows nothing of. */
function claimsIn(node: ts.Node): readonly ts.TypeNode[] {
  const isLoad = ts.isCallExpression(node) && node.expression.getText() === "builtin";
  if (isLoad) return node.typeArguments ?? [];
  if (!ts.isAsExpression(node)) return [];
  const isUnchecked = /^globalThis$| as unknown$/.test(node.expression.getText());
  return isUnchecked || allNodes(node.type).some(ts.isTypeLiteralNode) ? [node.type] : [];
}

/** If a node names a property: that name, and the type that is taken to have it. */
function useIn(checker: ts.TypeChecker, node: ts.Node): [ts.Node, ts.Type | undefined] | undefined {
  if (ts.isPropertyAccessExpression(node)) {
    return [node.name, checker.getTypeAtLocation(node.expression)];
  }
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
    return [node.propertyName ?? node.name, checker.getTypeAtLocation(node.parent)];
  }
  if (ts.isObjectLiteralElement(node) && ts.isObjectLiteralExpression(node.parent) && node.name) {
    return [node.name, checker.getContextualType(node.parent)];
  }
  return undefined;
}

/** If a node looks a property up by a string: the expression for that. */
function keyIn(node: ts.Node): ts.Expression | undefined {
  if (ts.isElementAccessExpression(node)) return node.argumentExpression;
  if (ts.isComputedPropertyName(node)) return node.expression;
  const isTest = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword;
  return isTest ? node.left : undefined;
}

/** The function that takes its name from a member of a class or an object, if there is one. */
function functionNamedBy(member: ts.Node): ts.Node | undefined {
  if (ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) return member.body && member;
  if (!ts.isPropertyAssignment(member) && !ts.isPropertyDeclaration(member)) return undefined;
  return member.initializer && ts.isFunctionLike(member.initializer)
    ? member.initializer
    : undefined;
}

/** The types whose names a call of the runtime reads: all of an argument's, or those that it knows. */
function typesReadBy(checker: ts.TypeChecker, node: ts.Node): ts.Type[] {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return [];
  const callee = node.expression.getText();
  const first = node.arguments?.slice(0, 1).map((it) => checker.getTypeAtLocation(it)) ?? [];
  if (callee === "JSON.stringify") return [...typesBehind(checker, first)];
  if (callee === "Object.keys" || callee === "Object.entries") return first;
  const declaration = checker.getResolvedSignature(node)?.declaration;
  if (!declaration || isOurs(declaration) || isInLanguage(declaration)) return [];
  return declaration.parameters.flatMap((it) => membersOf(checker.getTypeAtLocation(it)))
    .map((type) => checker.getApparentType(type));
}

function examine(checker: ts.TypeChecker, node: ts.Node, shown: Set<ts.Type>, keep: Keep): void {
  const named = functionNamedBy(node);
  if (named && mayBeTraced(checker, named)) {
    keep((node as ts.NamedDeclaration).name!.getText(), "a stack trace may show it");
  }
  if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) {
    // It may be a program for another thread or process.
    for (const [name] of node.text.matchAll(/(?<=\.)\w+|\w+(?=:)/g)) keep(name, "a text has it");
  }
  if (
    ts.isHeritageClause(node) && node.types.some((it) => shown.has(checker.getTypeAtLocation(it)))
  ) {
    for (const { name } of ownProperties(checker.getTypeAtLocation(node.parent))) {
      keep(name, "users may put their own on the same object");
    }
  }
  for (const { name, flags } of typesReadBy(checker, node).flatMap((it) => it.getProperties())) {
    if (flags & ts.SymbolFlags.Property) keep(name, "a runtime reads it");
  }
  const key = keyIn(node);
  for (const type of key ? membersOf(checker.getTypeAtLocation(key)) : []) {
    if (type.isStringLiteral()) keep(type.value, "it is looked up by a string");
  }
}

function examineUse(
  checker: ts.TypeChecker,
  name: string,
  holder: ts.Type | undefined,
  keep: Keep,
): void {
  const properties = (holder ? membersOf(holder) : [])
    .flatMap((type) => checker.getApparentType(type).getProperty(name) ?? []);
  // The type that a generic function infers from a literal is that of the literal itself.
  const isDeclared = ({ declarations = [] }: ts.Symbol): boolean =>
    declarations.some((it) => !ts.isObjectLiteralExpression(it.parent));
  if (!properties.some(isDeclared)) keep(name, "an object of no declared type has it");
  const isForeign = ({ declarations = [] }: ts.Symbol): boolean => !declarations.every(isOurs);
  if (properties.some(isForeign)) keep(name, "a runtime has it");
}

/** Each name of a property in the package, with the reasons why it must stay as it is, if any. */
export function reasonsToKeep(
  entryPoints: string[],
  options: ts.CompilerOptions,
): Map<string, Set<string>> {
  const program = ts.createProgram(entryPoints, options);
  const checker = program.getTypeChecker();
  const reasons = new Map<string, Set<string>>();
  const reasonsFor = (name: string): Set<string> =>
    reasons.get(name) ?? reasons.set(name, new Set()).get(name)!;
  const keep: Keep = (name, reason) => reasonsFor(name).add(reason);

  const nodes = program.getSourceFiles().filter(isOurs).flatMap((file) => allNodes(file));
  const exported = entryPoints
    .map((path) => checker.getSymbolAtLocation(program.getSourceFile(path)!)!)
    .flatMap((module) => checker.getExportsOfModule(module));
  const shown = typesBehind(checker, exported.flatMap((it) => typesOfExport(checker, it)));
  const claims = nodes.flatMap(claimsIn).map((node) => checker.getTypeFromTypeNode(node));
  for (const { name } of [...exported, ...[...shown].flatMap(ownProperties)]) {
    keep(name, "users see it");
  }
  for (const { name } of [...typesBehind(checker, claims)].flatMap(ownProperties)) {
    keep(name, "a runtime has it");
  }
  for (const node of nodes) {
    examine(checker, node, shown, keep);
    const [name, holder] = useIn(checker, node) ?? [];
    if (name && ts.isStringLiteral(name)) keep(name.text, "it is looked up by a string");
    if (name && ts.isIdentifier(name)) {
      reasonsFor(name.text);
      examineUse(checker, name.text, holder, keep);
    }
  }
  return reasons;
}
