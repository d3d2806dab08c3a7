// Go's text/template, for ruler files.

import { messageOf } from "../text/thrown.ts";
import { type Functions, STANDARD } from "./template_functions.ts";
import {
  entriesOf,
  field,
  type Fields,
  Float,
  isRecord,
  show,
  truthy,
  typeName,
  unquote,
  type Value,
} from "./template_values.ts";

/** A template that is ready to be rendered. */
export type Template = (data: Fields, functions: Functions) => string;

/** One rendering of a template. */
interface Run {
  readonly functions: Functions;
  output: string;
  /** The rounds of loops and the calls of templates so far. */
  steps: number;
}

interface Scope {
  readonly dot: Value;
  readonly variables: Map<string, { value: Value }>;
  readonly run: Run;
  /** How many templates have called each other to get here. */
  readonly depth: number;
}

type Expression = (scope: Scope) => Value;
/** Writes to the output, and says whether the loop around it is to end, or to go on with its next round. */
type Render = (scope: Scope) => "break" | "continue" | void;
type Chunk = { readonly text: string } | { readonly tokens: string[]; readonly line: number };

const ACTION = /\{\{(-\s)?((?:"(?:\\.|[^"\\])*"|`[^`]*`|'(?:\\.|[^'\\])+'|\/\*[^]*?\*\/|[^"`'])*?)(\s-)?\}\}/g;
const TOKEN = /\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|`[^`]*`|'(?:\\.|[^'\\])+'|:=|\)[\w.]*|[(|,=]|[^\s()|,=:]+|\S/g;
const MAX_NESTING = 100;
/** A ruler is drawn for every key, so one that would run on is stopped. */
const MAX_STEPS = 100_000;
const MAX_TEXT = 1_000_000;

function step({ run, depth }: Scope): void {
  if (++run.steps > MAX_STEPS) throw new Error(`loops and templates take more than ${MAX_STEPS} steps`);
  if (depth > MAX_NESTING) throw new Error(`templates call each other more than ${MAX_NESTING} deep`);
}

function bounded<T extends Value>(value: T): T {
  if (typeof value === "string" && value.length > MAX_TEXT) throw new Error(`a text exceeds ${MAX_TEXT} characters`);
  return value;
}

function write({ run }: Scope, text: string): void {
  run.output = bounded(run.output + text);
}

function numberOf(token: string): number | Float | null {
  const digits = token.replace(/^[+-]|_/g, "").replace(/^0(?=\d+$)/, "0o");
  const value = Number(digits) * (token[0] === "-" ? -1 : 1);
  if (Number.isNaN(value)) return null;
  return /^[\d.]*[.e]/i.test(digits) ? new Float(value) : value;
}

function* itemsOf(value: Value): Iterable<[key: Value, item: Value]> {
  if (typeof value === "number") { for (let i = 0; i < value; i++) yield [i, i]; }
  else if (Array.isArray(value)) yield* value.entries();
  else if (isRecord(value)) yield* entriesOf(value);
  else if (value !== null && value !== undefined) throw new Error(`range cannot iterate over ${show(value)}`);
}

function loop(scope: Scope, value: Value, names: readonly string[], body: Render): "empty" | "ran" {
  let outcome: "empty" | "ran" = "empty";
  for (const [key, dot] of itemsOf(value)) {
    step(scope);
    outcome = "ran";
    names.forEach((name, i) => scope.variables.set(name, { value: i === names.length - 1 ? dot : key }));
    if (body({ ...scope, dot }) === "break") break;
  }
  return outcome;
}

class Compiler {
  private at = 0;
  private line = 1;
  private depth = 0;
  private loops = 0;
  /** The variables that are declared here. */
  private variables = ["$"];
  private readonly templates = new Map<string, Render>();

  constructor(private readonly chunks: readonly Chunk[], private readonly known: readonly string[]) {}

  private refuse(message: string): never {
    throw new Error(`line ${this.line}: ${message}`);
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) this.refuse(`actions nest more than ${MAX_NESTING} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  private declared(name: string): string {
    return this.variables.includes(name) ? name : this.refuse(`undefined variable "${name}"`);
  }

  private operand(tokens: string[]): Expression {
    const token = tokens.shift() ?? this.refuse("a value is missing");
    const { line } = this;
    const member = (value: Value, name: string): Value => {
      if (isRecord(value) || value === null || value === undefined) return field(value, name);
      throw new Error(`line ${line}: a ${typeName(value)} has no field ${name}`);
    };
    const chain = (start: Expression, path: string): Expression => (scope) =>
      path.split(".").filter(Boolean).reduce(member, start(scope));
    if (token === "(") {
      const inner = this.nested(() => this.pipeline(tokens));
      return chain(inner, tokens[0]?.startsWith(")") ? tokens.shift()!.slice(1) : this.refuse("a ( is never closed"));
    }
    if (/^[+-]?\.?\d/.test(token)) {
      const value = numberOf(token) ?? this.refuse(`${token} is no number`);
      return () => value;
    }
    if (token[0] === ".") return chain((scope) => scope.dot, token);
    if (token[0] === "$") {
      const name = this.declared(token.split(".")[0]);
      return chain((scope) => scope.variables.get(name)?.value, token.slice(name.length));
    }
    if (token === "true" || token === "false" || token === "nil") {
      return () => token === "nil" ? null : token === "true";
    }
    if (this.known.includes(token)) return this.call(token, []);
    if (token.length < 2 || !"\"`'".includes(token[0])) this.refuse(`function "${token}" is not defined`);
    const text = token[0] === "`" ? token.slice(1, -1) : unquote(token);
    return () => token[0] === "'" ? text.codePointAt(0) : text;
  }

  private call(name: string, args: readonly Expression[]): Expression {
    const { line } = this;
    if (name === "and" || name === "or") {
      return (scope) => {
        let value: Value;
        for (const arg of args) if (truthy(value = arg(scope)) === (name === "or")) break;
        return value;
      };
    }
    return (scope) => {
      const values = args.map((arg) => arg(scope) as never);
      const callee = scope.run.functions[name];
      try {
        if (values.length < callee.length) throw new Error(`it takes ${callee.length} arguments`);
        return bounded(callee(...values));
      } catch (error) {
        throw new Error(`line ${line}: ${name}: ${messageOf(error)}`);
      }
    };
  }

  private pipeline(tokens: string[]): Expression {
    if (tokens[0]?.[0] === "$" && (tokens[1] === ":=" || tokens[1] === "=")) {
      const [name, sign] = tokens.splice(0, 2);
      const source = this.nested(() => this.pipeline(tokens));
      this.variables.push(sign === ":=" ? name : this.declared(name));
      return (scope) => {
        const value = source(scope);
        if (sign === ":=" || !scope.variables.has(name)) scope.variables.set(name, { value });
        return scope.variables.get(name)!.value = value;
      };
    }
    let result: Expression | null = null;
    do {
      const name = this.known.includes(tokens[0]) ? tokens.shift()! : null;
      const args: Expression[] = name ? [] : [this.operand(tokens)];
      while (name && tokens.length > 0 && tokens[0] !== "|" && tokens[0][0] !== ")") args.push(this.operand(tokens));
      if (result) args.push(name ? result : this.refuse("only a function can follow a |"));
      result = name ? this.call(name, args) : args[0];
    } while (tokens[0] === "|" && tokens.shift());
    return result;
  }

  private whole(tokens: string[]): Expression {
    const expression = this.pipeline(tokens);
    return tokens.length > 0 ? this.refuse(`unexpected ${tokens[0]}`) : expression;
  }

  /** Reads up to the `{{end}}` of a keyword. */
  private closed(keyword: string): Render {
    const [render, stop] = this.sequence();
    return stop?.[0] === "end" ? render : this.refuse(`${keyword} has no {{end}}`);
  }

  private control(keyword: string, tokens: string[]): Render {
    const outerVariables = this.variables.length;
    const isLoop = keyword === "range";
    const names = isLoop && tokens[0]?.[0] === "$" && [",", ":="].includes(tokens[1])
      ? tokens.splice(0, tokens.indexOf(":=") + 1).filter((name) => name[0] === "$")
      : [];
    const subject = this.whole(tokens);
    this.variables.push(...names);
    this.loops += Number(isLoop);
    const [body, stop] = this.sequence();
    this.loops -= Number(isLoop);
    let otherwise: Render = () => {};
    if (!stop) this.refuse(`${keyword} has no {{end}}`);
    else if (stop[1] === "if" || stop[1] === "with") {
      otherwise = this.nested(() => this.control(stop[1], stop.slice(2)));
    } else if (stop.length > 1) this.refuse(`unexpected ${stop[1]}`);
    else if (stop[0] === "else") otherwise = this.closed(keyword);
    this.variables.length = outerVariables;
    return (outer) => {
      const scope = { ...outer, variables: new Map(outer.variables) };
      const value = subject(scope);
      if (isLoop) return loop(scope, value, names, body) === "empty" ? otherwise(scope) : undefined;
      if (!truthy(value)) return otherwise(scope);
      return body(keyword === "with" ? { ...scope, dot: value } : scope);
    };
  }

  /** Reads `define`, `template`, or `block`, which is both. */
  private named(keyword: string, [quotedName = "", ...tokens]: string[]): Render {
    if (!/^["`]/.test(quotedName)) this.refuse(`${keyword} needs a name in quotes`);
    const name = unquote(quotedName);
    const { line, loops, variables } = this;
    const argument = tokens.length > 0 ? this.whole(tokens) : null;
    if (keyword !== "template") {
      Object.assign(this, { loops: 0, variables: ["$"] });
      const body = this.closed(keyword);
      Object.assign(this, { loops, variables });
      this.templates.set(name, body);
    }
    if (keyword === "define") return () => {};
    return (outer) => {
      const dot = argument?.(outer);
      const scope = { dot, variables: new Map([["$", { value: dot }]]), run: outer.run, depth: outer.depth + 1 };
      step(scope);
      const body = this.templates.get(name);
      if (!body) throw new Error(`line ${line}: template "${name}" is not defined`);
      body(scope);
    };
  }

  private action(tokens: string[]): Render {
    const [first, ...rest] = tokens;
    if (first === "if" || first === "with" || first === "range") return this.nested(() => this.control(first, rest));
    if (first === "define" || first === "template" || first === "block") {
      return this.nested(() => this.named(first, rest));
    }
    if (first === "break" || first === "continue") {
      return this.loops > 0 && rest.length === 0 ? () => first : this.refuse(`{{${first}}} outside {{range}}`);
    }
    const expression = this.whole(tokens);
    const assigns = rest[0] === ":=" || rest[0] === "=";
    return (scope) => {
      const value = expression(scope);
      if (!assigns) write(scope, value === undefined ? "<no value>" : show(value));
    };
  }

  /** Reads up to an `else` or `end`, whose tokens it gives back, or up to the end of the text. */
  sequence(): [Render, string[] | null] {
    const parts: Render[] = [];
    const render: Render = (scope) => {
      for (const part of parts) {
        const jump = part(scope);
        if (jump) return jump;
      }
    };
    while (this.at < this.chunks.length) {
      const chunk = this.chunks[this.at++];
      if ("text" in chunk) {
        parts.push((scope) => write(scope, chunk.text));
        continue;
      }
      this.line = chunk.line;
      const [first] = chunk.tokens;
      if (first === "else" || first === "end") {
        return this.depth > 0 ? [render, chunk.tokens] : this.refuse(`unexpected {{${first}}}`);
      }
      if (first !== undefined) parts.push(this.action(chunk.tokens));
    }
    return [render, null];
  }
}

function chunksOf(source: string): Chunk[] {
  const chunks: Chunk[] = [];
  let at = 0;
  let line = 1;
  let trims = false;
  const addText = (end: number, trimEnd: boolean): void => {
    const raw = source.slice(at, end);
    if (raw.includes("{{")) {
      throw new Error(`line ${line + raw.split("{{")[0].split("\n").length - 1}: a {{ is never closed`);
    }
    line += raw.split("\n").length - 1;
    const text = trims ? raw.trimStart() : raw;
    chunks.push({ text: trimEnd ? text.trimEnd() : text });
  };
  for (const match of source.matchAll(ACTION)) {
    addText(match.index, Boolean(match[1]));
    chunks.push({ tokens: (match[2].match(TOKEN) ?? []).filter((token) => !token.startsWith("/*")), line });
    line += match[0].split("\n").length - 1;
    at = match.index + match[0].length;
    trims = Boolean(match[3]);
  }
  addText(source.length, false);
  return chunks;
}

/** Compiles a template that may call the functions in `names`. Throws with the line when it is malformed. */
export function compileTemplate(source: string, names: readonly string[]): Template {
  const [render] = new Compiler(chunksOf(source), ["and", "or", ...Object.keys(STANDARD), ...names]).sequence();
  return (data, functions) => {
    const run = { functions: { ...STANDARD, ...functions }, output: "", steps: 0 };
    render({ dot: data, variables: new Map([["$", { value: data }]]), run, depth: 0 });
    return run.output;
  };
}
