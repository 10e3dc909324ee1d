// Finds the functions that can stand in the stack trace of an error that a user gets.

import ts from "typescript-5";

/** Adds the nodes below `node`, and itself, to a list. */
export function allNodes(node: ts.Node, list: ts.Node[] = []): ts.Node[] {
  list.push(node);
  ts.forEachChild(node, (child) => {
    allNodes(child, list);
  });
  return list;
}

/** Whether JavaScript itself has it, and not a runtime. */
export function isInLanguage(declaration: ts.Node): boolean {
  return /\/lib\.es[^/]*$/.test(declaration.getSourceFile().fileName);
}

/** The declarations of what a node runs. One is undefined if nothing is known of it. */
function calleesOf(checker: ts.TypeChecker, node: ts.Node): (ts.Node | undefined)[] {
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
    // A function that is only mentioned is most likely passed on to be called.
    const declarations = checker.getTypeAtLocation(node).getNonNullableType().getCallSignatures()
      .map(({ declaration }) => declaration);
    const getters = checker.getSymbolAtLocation(node)?.declarations?.filter(ts.isGetAccessor);
    return [...declarations, ...getters ?? []];
  }
  const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
  return isCall ? [checker.getResolvedSignature(node)?.declaration] : [];
}

function mayFail(checker: ts.TypeChecker, node: ts.Node): boolean {
  // A step of a generator runs code that its type does not show.
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
    const name = checker.getTypeAtLocation(node).getNonNullableType().getSymbol()?.name;
    return name === "Generator" || name === "Iterable" || name === "Iterator";
  }
  if (ts.isNewExpression(node)) return node.expression.getText().endsWith("Error");
  return ts.isThrowStatement(node) || ts.isYieldExpression(node) || ts.isAwaitExpression(node);
}

/**
 * Whether a function, or any that it leads to, throws, makes an error, waits, or calls code that the
 * types do not show, such as a callback, a backend or the runtime.
 */
export function mayBeTraced(checker: ts.TypeChecker, start: ts.Node): boolean {
  const reached = new Set<ts.Node | undefined>([start]);
  for (const declaration of reached) {
    if (declaration && isInLanguage(declaration)) continue;
    const body = (declaration as ts.FunctionLikeDeclaration | undefined)?.body;
    if (!body) return true;
    for (const node of allNodes(body)) {
      if (mayFail(checker, node)) return true;
      for (const callee of calleesOf(checker, node)) reached.add(callee);
    }
  }
  return false;
}
