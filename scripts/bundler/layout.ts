// Writes the modules as one script in which a start touches only the code that it runs.
//
// A top-level function is hot when the profile names it, and the variables of a module are hot when it names one of
// them. Hot code stands at the top of the script, and each function in it that a start calls is marked so that V8
// compiles it into Deno's code cache. The rest of each module is its late part, a function that V8 does not look into
// until it is called. Hot code calls that function wherever it uses something that is not hot, so a profile that is out
// of date costs time and changes no result.
//
// This holds as long as loading a module does nothing but give its own variables their values.

import type { AnyNode, ClassExpression, FunctionDeclaration, FunctionExpression } from "acorn";
import { childrenOf, importedBy, type Module, type Program } from "./modules.ts";
import { allOf, isFunction, labelOf, Survey, targetsOf } from "./survey.ts";

/** Stands before a function in parentheses, which V8 compiles at once, until the minifier is done. */
export const EAGER = "__eager";

/** The labels of the names that a start reads and of the functions that it calls. */
export type Profile = ReadonlySet<string>;

/** For making a profile: gives an expression that reports a label. */
export type Probe = (label: string) => string;

/** Where code goes: into the late part of a module, or among the hot code. */
type Place = Module | null;

class Layout {
  private readonly survey: Survey;
  /** The names that have a value without a late part, and the modules whose variables are among them. */
  private readonly hot = new Set<string>();
  private readonly early = new Set<Module>();
  /** The other names that hot code uses, and those that another module's late part does. */
  private readonly reached = new Set<string>();
  private readonly shared = new Set<string>();

  constructor(private readonly program: Program, private readonly profile: Profile, private readonly probe?: Probe) {
    this.survey = new Survey(program);
    for (const module of program.modules) {
      const functions = module.functions.filter(({ id }) => probe || profile.has(labelOf(module, id.name)));
      for (const { id } of functions) this.hot.add(id.name);
      // What is assigned to cannot have a call before it.
      const written = allOf(functions).flatMap(targetsOf);
      if (!module.variables.some((name) => profile.has(labelOf(module, name)) || written.includes(name))) continue;
      this.early.add(module);
      for (const name of module.variables) this.hot.add(name);
    }
  }

  private earlyOf(module: Module): string {
    return `__early${this.program.modules.indexOf(module)}`;
  }

  private lateCall(module: Module): string {
    return `__late(${this.program.modules.indexOf(module)})`;
  }

  /** The calls that give a module, and all that it imports, their hot variables. */
  private earlyCalls(root: Module): string[] {
    const reached = new Set([root]);
    for (const module of reached) this.survey.imports.get(module)!.forEach((other) => reached.add(other));
    return this.program.modules.filter((module) => reached.has(module) && this.early.has(module))
      .map((module) => `${this.earlyOf(module)}()`);
  }

  /** A use of a top-level name, or with `imported` a dynamic import of it. */
  private use(name: string, place: Place, imported: boolean): string {
    const { owners, numbers } = this.survey;
    const owner = owners.get(name)!;
    if (numbers.has(name)) return `(${numbers.get(name)})`;
    const ready = !place && this.hot.has(name) && !(this.probe && owner.variables.includes(name));
    if (owner !== place) (place ? this.shared : this.reached).add(name);
    const steps = this.probe ? [this.probe(labelOf(owner, name))] : [];
    if (ready && imported) steps.push(...this.earlyCalls(owner));
    else if (!ready && (imported || !place || this.probe)) steps.push(this.lateCall(owner));
    return steps.length > 0 ? `(${steps},${name})` : name;
  }

  private isEager(node: AnyNode, place: Place): boolean {
    return !place && this.profile.has(this.survey.labels.get(node) ?? "");
  }

  /** V8 compiles no method at once, so a method that should be becomes a property that holds a function. */
  private eagerMethod(key: AnyNode, value: FunctionExpression): string {
    const head = `${value.async ? "async " : ""}function${value.generator ? "*" : ""}`;
    return `${this.program.source.slice(key.start, key.end)}:${EAGER}(${head}${this.inner(value, null)})`;
  }

  private classText(node: ClassExpression, place: Place): string {
    const methods = node.body.body.flatMap((member) =>
      member.type === "MethodDefinition" && member.kind === "method" && !member.static && !member.computed &&
        this.isEager(member.value, place)
        ? [member]
        : []
    );
    if (node.superClass || methods.length === 0) return this.inner(node, place, node.id);
    const kept = node.body.body.filter((member) => !methods.some((method) => method === member));
    // The methods may know the class by a name of its own.
    const name = node.id?.name ?? "__class";
    const type = `class{${kept.map((member) => this.text(member, null)).join("\n")}}`;
    const added = methods.map(({ key, value }) => this.eagerMethod(key, value));
    return `${EAGER}(${name}=>(Object.assign((${name}=${type}).prototype,{${added}}),${name}))()`;
  }

  /** The text of a node, with all that is below it rewritten except for `kept`. */
  private inner(node: AnyNode, place: Place, kept?: AnyNode | null): string {
    const { source } = this.program;
    const member = node.type === "MethodDefinition" ||
      node.type === "Property" && (node.method || node.kind !== "init");
    let [text, at] = ["", node.start];
    for (const child of childrenOf(node).filter((child) => child !== kept)) {
      let piece = member && child === node.value ? this.inner(child, place) : this.text(child, place);
      if (this.probe && isFunction(node) && child === node.body) {
        const report = this.probe(this.survey.labels.get(node)!);
        piece = child.type === "BlockStatement" ? `{${report};${piece.slice(1)}` : `(${report},${piece})`;
      }
      text += source.slice(at, child.start) + piece;
      at = child.end;
    }
    return text + source.slice(at, node.end);
  }

  private text(node: AnyNode, place: Place): string {
    const { owners, numbers } = this.survey;
    const imported = importedBy(node);
    if (imported) return this.use(imported, place, true);
    const targets = targetsOf(node).filter((name) => owners.has(name));
    if (targets.length > 0) return numbers.has(targets[0]) ? "" : this.inner(node, place, childrenOf(node)[0]);
    switch (node.type) {
      case "Identifier":
        return owners.has(node.name) ? this.use(node.name, place, false) : node.name;
      case "VariableDeclarator":
      case "FunctionDeclaration":
        return this.inner(node, place, node.id?.type === "Identifier" ? node.id : null);
      case "ClassExpression":
        return this.classText(node, place);
      case "Property": {
        const { key, value, shorthand, method, computed } = node;
        if (shorthand && value.type === "Identifier") return `${value.name}:${this.text(value, place)}`;
        const eager = method && !computed && this.isEager(value, place);
        return eager ? this.eagerMethod(key, value as FunctionExpression) : this.inner(node, place);
      }
    }
    return this.isEager(node, place) ? `${EAGER}(${this.inner(node, place)})` : this.inner(node, place);
  }

  /** The statements that give a module's variables their values. */
  private setUp({ statements, namespace }: Module, place: Place): string {
    const exports = namespace?.exports.map(([name, value]) => `${name}:${this.text(value, place)}`);
    return statements.map((statement) => `${this.text(statement, place)};\n`).join("") +
      (namespace ? `${namespace.name}={${exports}};\n` : "");
  }

  /** Statements that give functions to the variables of their names. */
  private functions(nodes: readonly FunctionDeclaration[], place: Place): string {
    return nodes.map((node) => {
      const text = this.text(node, place).replace(` ${node.id.name}(`, " (");
      return `${node.id.name}=${this.isEager(node, place) ? `${EAGER}(${text})` : text};\n`;
    }).join("");
  }

  private hotPart(module: Module): string {
    const functions = this.functions(module.functions.filter(({ id }) => this.hot.has(id.name)), null);
    if (!this.early.has(module)) return functions;
    const name = this.earlyOf(module);
    return `${functions}var ${name}=${EAGER}(function(){${name}=__nothing;\n${this.setUp(module, null)}});\n`;
  }

  private latePart(module: Module): string {
    // A probe loads each module when it is used, and so learns which ones a start can do without.
    const before = this.probe ? [] : this.survey.imports.get(module)!;
    return before.map((other) => `${this.lateCall(other)};`).join("") +
      this.functions(module.functions.filter(({ id }) => !this.hot.has(id.name)), module) +
      (this.early.has(module) ? `${this.earlyOf(module)}();` : this.setUp(module, module));
  }

  write(): string {
    const modules = this.program.modules.slice(0, -1);
    const hot = modules.map((module) => this.hotPart(module)).join("");
    const entry = this.program.modules.at(-1)!;
    const main = `${this.earlyCalls(entry).join(";")};${this.setUp(entry, null)}`;
    const bodies = modules.map((module) => this.latePart(module));
    // Each name is declared as far inside as its uses allow, which keeps most of them out of the code cache.
    const { owners, numbers } = this.survey;
    const scopes = Map.groupBy(
      [...owners.keys()].filter((name) => !numbers.has(name)),
      (name) =>
        this.hot.has(name) || this.reached.has(name) ? "top" : this.shared.has(name) ? "late" : owners.get(name),
    );
    const declared = (scope: Module | "top" | "late"): string => scopes.has(scope) ? `var ${scopes.get(scope)};\n` : "";
    const parts = modules.map((module, i) => `function(){${declared(module)}${bodies[i]}}`).join(",\n");
    const late = `function(__first){${declared("late")}const __parts=[\n${parts}];\n` +
      "__late=(i)=>{const part=__parts[i];if(part){__parts[i]=null;part()}};__late(__first)}";
    return `${declared("top")}var __nothing=${EAGER}(()=>{});\n${hot}var __late=${late};\n${main}`;
  }
}

/** The program as one script, not yet minified. */
export function layOut(program: Program, profile: Profile, probe?: Probe): string {
  return new Layout(program, profile, probe).write();
}
