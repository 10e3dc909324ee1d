// @ts-check
// Respells a built file in ways that mean the same, and that a user's minifier makes more of.

import ts from "typescript-5";

/** esbuild gives each constant a `var` of its own, so only the capitals tell it from a variable. */
const NUMERIC_CONSTANT = /^var ([A-Z_\d]+ = -?[\d.e]+;)$/;

/**
 * @param {ts.Node} node
 * @returns {boolean}
 */
function usesThis(node) {
  if (node.kind === ts.SyntaxKind.ThisKeyword) return true;
  return ts.forEachChild(node, usesThis) === true;
}

/**
 * An arrow is not hoisted. If it is used before its place, the file throws as it loads.
 * @param {ts.Statement} statement
 * @returns {statement is ts.FunctionDeclaration}
 */
function mayBeArrow(statement) {
  return ts.isFunctionDeclaration(statement) && !statement.asteriskToken && !usesThis(statement);
}

/**
 * An arrow takes the name of its constant, so a stack trace reads as before.
 * @param {ts.FunctionDeclaration} declaration
 */
function asArrow({ modifiers, name, parameters, body }) {
  const list = parameters.map((parameter) => parameter.getText()).join(", ");
  return `const ${name?.text} = ${modifiers ? "async " : ""}(${list}) => ${body?.getText()};`;
}

/**
 * Functions become arrows. Numeric constants go to the top, where a minifier inlines them.
 * @param {string} code
 */
export function compact(code) {
  const file = ts.createSourceFile("built.js", code, ts.ScriptTarget.Latest, true);
  let constants = "";
  let rest = "";
  for (const statement of file.statements) {
    const [, constant] = NUMERIC_CONSTANT.exec(statement.getText()) ?? [];
    const comments = code.slice(statement.pos, statement.getStart());
    if (constant) {
      constants += `const ${constant}\n`;
      rest += comments.replace(/\n$/, "");
    } else {
      rest += comments + (mayBeArrow(statement) ? asArrow(statement) : statement.getText());
    }
  }
  return `${constants}${rest}\n`;
}
