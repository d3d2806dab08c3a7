// What the bundler has to know about a program before it moves anything.

import type { AnyNode } from "acorn";
import { childrenOf, importedBy, type Module, type Program } from "./modules.ts";

/** Whether a node is a function of any kind. */
export function isFunction(node: AnyNode): node is AnyNode & { body: AnyNode } {
  return /Function(Expression|Declaration)$/.test(node.type);
}

function* walk(node: AnyNode): Generator<AnyNode> {
  yield node;
  if (!importedBy(node)) { for (const child of childrenOf(node)) yield* walk(child); }
}

/** The nodes and all that is below them, apart from dynamic imports. */
export function allOf(nodes: readonly AnyNode[]): AnyNode[] {
  return nodes.flatMap((node) => [...walk(node)]);
}

function namesIn(nodes: readonly AnyNode[]): string[] {
  return allOf(nodes).flatMap((node) => node.type === "Identifier" ? [node.name] : []);
}

/** The names that a node itself assigns to. */
export function targetsOf(node: AnyNode): string[] {
  const target = node.type === "AssignmentExpression" ? node.left : node.type === "UpdateExpression" && node.argument;
  return target && target.type !== "MemberExpression" ? namesIn([target]) : [];
}

const expressionOf = (node: AnyNode): AnyNode => node.type === "ExpressionStatement" ? node.expression : node;

/** The names and values of a statement such as `A = 1` or `[A, B] = [1, 2]`, which assigns nothing but numbers. */
function numbersOf(statement: AnyNode): [string, string][] {
  const node = expressionOf(statement);
  if (node.type !== "AssignmentExpression") return [];
  const { left, right } = node;
  const many = left.type === "ArrayPattern" && right.type === "ArrayExpression";
  const [names, values] = many ? [left.elements, right.elements] : [[left], [right]];
  const pairs = names.flatMap((name, i): [string, string][] => {
    const value = values[i];
    const fits = name?.type === "Identifier" && value?.type === "Literal" && typeof value.value === "number";
    return fits ? [[name.name, value.raw!]] : [];
  });
  return pairs.length === names.length ? pairs : [];
}

/** The facts about a program's top-level names. */
export class Survey {
  readonly owners: Map<string, Module> = new Map();
  /** The modules whose names a module uses. */
  readonly imports: Map<Module, Module[]> = new Map();
  /** The constants that are numbers, which are written in place. */
  readonly numbers: Map<string, string> = new Map();
  /** For each function, its module, the top-level name that it is in, and its place among the functions there. */
  readonly labels: Map<AnyNode, string> = new Map();

  constructor({ modules }: Program) {
    for (const module of modules) {
      for (const name of module.variables) this.owners.set(name, module);
      for (const { id } of module.functions) this.owners.set(id.name, module);
    }
    for (const module of modules) {
      const parts = [...module.functions, ...module.statements];
      const used = new Set(
        namesIn([...parts, ...module.namespace?.exports.map(([, value]) => value) ?? []])
          .map((name) => this.owners.get(name)),
      );
      this.imports.set(module, modules.filter((other) => other !== module && used.has(other)));
      const assigned = allOf(parts).flatMap(targetsOf);
      for (const pairs of module.statements.map(numbersOf)) {
        if (pairs.some(([name]) => assigned.indexOf(name) !== assigned.lastIndexOf(name))) continue;
        for (const [name, value] of pairs) this.numbers.set(name, value);
      }
      for (const part of parts) {
        const name = part.type === "FunctionDeclaration" ? part.id!.name : targetsOf(expressionOf(part))[0] ?? "top";
        allOf([part]).filter(isFunction).forEach((node, i) => this.labels.set(node, `${labelOf(module, name)}#${i}`));
      }
    }
  }
}

/** A top-level name as the profile has it. The bundler tells equal names apart by numbers, which come and go. */
export function labelOf({ path }: Module, name: string): string {
  return `${path} ${name.replace(/\d+$/, "")}`;
}
