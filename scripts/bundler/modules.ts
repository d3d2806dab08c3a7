// Takes the output of `deno bundle` apart into modules again. In that output every top-level name is unique, and no
// inner name shadows one.

import { type AnyNode, type Expression, type FunctionDeclaration, parse } from "acorn";

/** One source file. */
export interface Module {
  readonly path: string;
  readonly functions: FunctionDeclaration[];
  readonly variables: string[];
  /** What gives the variables their values. */
  readonly statements: AnyNode[];
  /** The variable that stands for the module as a whole, and its exports. */
  namespace?: { readonly name: string; readonly exports: readonly (readonly [string, Expression])[] };
}

/** The modules, each after those that it imports. The last is `main.ts`. */
export interface Program {
  readonly source: string;
  readonly modules: readonly Module[];
}

/** The nodes right below a node, in the order of the text, without the names of properties and labels. */
export function childrenOf(node: AnyNode): AnyNode[] {
  const named = !("computed" in node && node.computed);
  return Object.entries(node)
    .filter(([key]) => !(named && ["key", "property", "label", "meta"].includes(key)))
    .flatMap(([, value]) => value)
    .filter((value): value is AnyNode => typeof value?.type === "string")
    .sort((a, b) => a.start - b.start);
}

/** The arguments, when a node calls a function whose name matches. */
function argumentsOf(node: AnyNode | null | undefined, name: RegExp): AnyNode[] | null {
  const call = node?.type === "ExpressionStatement" ? node.expression : node;
  return call?.type === "CallExpression" && call.callee.type === "Identifier" && name.test(call.callee.name)
    ? call.arguments
    : null;
}

/** The namespace that a node imports, when it is what a dynamic import became: `(init_x(), x_exports)`. */
export function importedBy(node: AnyNode): string | null {
  if (node.type !== "SequenceExpression" || !argumentsOf(node.expressions[0], /^init_/)) return null;
  return node.expressions[1].type === "Identifier" ? node.expressions[1].name : null;
}

function expect<Type extends AnyNode["type"]>(node: AnyNode, type: Type): AnyNode & { type: Type } {
  if (node.type !== type) throw new Error(`the bundler met a ${node.type} where it knows only a ${type}`);
  return node as AnyNode & { type: Type };
}

function propertiesOf(node: AnyNode): [string, Expression][] {
  return expect(node, "ObjectExpression").properties.map((property) => {
    const { key, value } = expect(property, "Property");
    return [key.type === "Literal" ? key.raw! : expect(key, "Identifier").name, value as Expression];
  });
}

function add(module: Module, node: AnyNode): void {
  const exported = argumentsOf(node, /^__export$/);
  if (node.type === "FunctionDeclaration") module.functions.push(node as FunctionDeclaration);
  else if (exported) {
    const exports = propertiesOf(exported[1])
      .map(([name, getter]) => [name, expect(getter, "ArrowFunctionExpression").body as Expression] as const);
    module.namespace = { name: expect(exported[0], "Identifier").name, exports };
  } else if (node.type !== "VariableDeclaration") module.statements.push(node);
  else {
    for (const declarator of node.declarations) {
      const { name } = expect(declarator.id, "Identifier");
      const wrapped = argumentsOf(declarator.init, /^__esm$/);
      if (wrapped) {
        const { body } = expect(propertiesOf(wrapped[0])[0][1], "FunctionExpression").body;
        module.statements.push(...body.filter((statement) => !argumentsOf(statement, /^init_/)));
        continue;
      }
      module.variables.push(name);
      if (declarator.init && !name.endsWith("_exports")) module.statements.push(declarator);
    }
  }
}

/** Reads a bundle that was neither split nor minified. A comment with its path stands before each module. */
export function programOf(source: string): Program {
  const headings: { path: string; start: number }[] = [];
  const { body } = parse(source, {
    ecmaVersion: "latest",
    sourceType: "module",
    onComment(block, text, start) {
      if (!block && source[start - 1] === "\n") headings.push({ path: text.trim(), start });
    },
  });
  const modules = new Map<string, Module>();
  for (const node of body) {
    const path = headings.findLast(({ start }) => start < node.start)?.path ?? "the bundler's helpers";
    if (!modules.has(path)) modules.set(path, { path, functions: [], variables: [], statements: [] });
    add(modules.get(path)!, node);
  }
  return { source, modules: [...modules.values()] };
}
