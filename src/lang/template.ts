// The part of Go's text/template that a ruler file can use.

/** A value in a template. A function in a field is called when the field is read, so that unused ones cost nothing. */
export type Value = string | number | boolean | null | undefined | readonly Value[] | Fields | (() => Value);

/** A record with named fields. */
export interface Fields {
  readonly [name: string]: Value;
}

/** Functions that a template can call. */
export type Functions = Readonly<Record<string, (...args: never[]) => Value>>;

/** A template that is ready to be rendered. */
export type Template = (data: Fields, functions: Functions) => string;

interface Scope {
  readonly dot: Value;
  readonly variables: Map<string, { value: Value }>;
  readonly functions: Functions;
}

type Expression = (scope: Scope) => Value;
type Render = (scope: Scope) => string;
type Chunk = { readonly text: string } | { readonly tokens: string[]; readonly line: number };

const ACTION = /\{\{(- )?((?:"(?:\\.|[^"\\])*"|`[^`]*`|\/\*[^]*?\*\/|[^"`])*?)(\s-)?\}\}/g;
const TOKEN = /\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|`[^`]*`|'(?:\\.|[^'\\])+'|:=|\)[\w.]*|[(|,=]|[^\s()|,=:]+|\S/g;
const MAX_NESTING = 100;

function truthy(value: Value): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function show(value: Value): string {
  return Array.isArray(value) ? `[${value.map(show).join(" ")}]` : String(value ?? "");
}

function printf(format: string, ...args: Value[]): string {
  return format.replace(
    /%([-+ 0#]*)(\d*|\*)(?:\.(\d+))?([a-zA-Z%])/g,
    (_, flags: string, size: string, precision: string | undefined, verb: string) => {
      if (verb === "%") return "%";
      const cells = Math.min(1000, Number(size === "*" ? args.shift() : size));
      const value = args.shift();
      const radix = { x: 16, o: 8, b: 2 }[verb];
      let text = verb === "f"
        ? Number(value).toFixed(Number(precision ?? 6))
        : radix
        ? Number(value).toString(radix)
        : show(value);
      if (verb === "q") text = JSON.stringify(text);
      if (verb === "c") text = String.fromCodePoint(Number(value));
      if (verb === "s" && precision) text = [...text].slice(0, Number(precision)).join("");
      const fill = (flags.includes("0") ? "0" : " ").repeat(Math.max(0, cells - [...text].length));
      return flags.includes("-") ? text + fill : fill + text;
    },
  );
}

const STANDARD: Functions = {
  and: (...args: Value[]) => args.find((arg, i) => !truthy(arg) || i === args.length - 1),
  or: (...args: Value[]) => args.find((arg, i) => truthy(arg) || i === args.length - 1),
  not: (value: Value) => !truthy(value),
  len: (value: string | Value[]) => value?.length ?? Object.keys(value ?? {}).length,
  index: (value: Value, ...keys: string[]) => keys.reduce(field, value),
  slice: (value: string | Value[], from?: number, to?: number) => value.slice(from, to),
  eq: (a: Value, ...others: Value[]) => others.includes(a),
  ne: (a: Value, b: Value) => a !== b,
  lt: (a: number, b: number) => a < b,
  le: (a: number, b: number) => a <= b,
  gt: (a: number, b: number) => a > b,
  ge: (a: number, b: number) => a >= b,
  print: (...args: Value[]) =>
    args.map((arg, i) => (i > 0 && typeof arg !== "string" && typeof args[i - 1] !== "string" ? " " : "") + show(arg))
      .join(""),
  println: (...args: Value[]) => args.map(show).join(" "),
  printf,
};

function field(value: Value, name: string): Value {
  const found = value && typeof value === "object" && Object.hasOwn(value, name) ? (value as Fields)[name] : undefined;
  return typeof found === "function" ? found() : found;
}

function unquote(token: string): string {
  const named: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", a: "\x07" };
  return token.slice(1, -1).replace(/\\([0-7]{3}|x\w{2}|u\w{4}|U\w{8}|.)/g, (_, body: string) => {
    if (body.length === 1) return named[body] ?? body;
    return String.fromCodePoint(/^\d/.test(body) ? parseInt(body, 8) : parseInt(body.slice(1), 16));
  });
}

class Compiler {
  private at = 0;
  private line = 1;
  private depth = 0;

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

  private operand(tokens: string[]): Expression {
    const token = tokens.shift() ?? this.refuse("a value is missing");
    const chain = (start: Expression, path: string): Expression => (scope) =>
      path.split(".").filter(Boolean).reduce(field, start(scope));
    if (token === "(") {
      const inner = this.nested(() => this.pipeline(tokens));
      return chain(inner, tokens[0]?.startsWith(")") ? tokens.shift()!.slice(1) : this.refuse("a ( is never closed"));
    }
    if (/^-?\.?\d/.test(token)) return () => Number(token);
    if (token[0] === ".") return chain((scope) => scope.dot, token);
    const name = token.split(".")[0];
    if (token[0] === "$") return chain((scope) => scope.variables.get(name)?.value, token.slice(name.length));
    if (token === "true" || token === "false" || token === "nil") {
      return () => token === "nil" ? null : token === "true";
    }
    if (this.known.includes(token)) return (scope) => scope.functions[token]();
    if (token.length < 2 || !"\"`'".includes(token[0])) this.refuse(`function "${token}" is not defined`);
    const text = token[0] === "`" ? token.slice(1, -1) : unquote(token);
    return () => token[0] === "'" ? text.codePointAt(0) : text;
  }

  private pipeline(tokens: string[]): Expression {
    if (tokens[0]?.[0] === "$" && (tokens[1] === ":=" || tokens[1] === "=")) {
      const [name, sign] = tokens.splice(0, 2);
      const source = this.nested(() => this.pipeline(tokens));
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
      if (result) args.push(result);
      result = name ? (scope) => scope.functions[name](...args.map((arg) => arg(scope) as never)) : args[0];
    } while (tokens[0] === "|" && tokens.shift());
    return result;
  }

  private whole(tokens: string[]): Expression {
    const expression = this.pipeline(tokens);
    return tokens.length > 0 ? this.refuse(`unexpected ${tokens[0]}`) : expression;
  }

  private block(keyword: string, tokens: string[]): Render {
    const names = keyword === "range" && tokens.includes(":=")
      ? tokens.splice(0, tokens.indexOf(":=") + 1).filter((name) => name[0] === "$")
      : [];
    const subject = this.whole(tokens);
    const [body, stop] = this.sequence();
    let otherwise: Render = () => "";
    if (stop?.[0] === "else" && stop.length > 1) otherwise = this.nested(() => this.block(stop[1], stop.slice(2)));
    else if (stop?.[0] === "else") {
      const [rest, end] = this.sequence();
      otherwise = end?.[0] === "end" ? rest : this.refuse(`${keyword} has no {{end}}`);
    } else if (!stop) this.refuse(`${keyword} has no {{end}}`);
    return (outer) => {
      const scope = { ...outer, variables: new Map(outer.variables) };
      const value = subject(scope);
      if (!truthy(value)) return otherwise(scope);
      if (keyword !== "range") return body(keyword === "with" ? { ...scope, dot: value } : scope);
      const items = typeof value === "number"
        ? Array.from({ length: Math.min(value, 1000) }, (_, i) => i)
        : value as Value[];
      return Object.keys(items).map((key) => {
        const dot = field(items, key);
        names.forEach((name, i) =>
          scope.variables.set(name, { value: i === names.length - 1 ? dot : Array.isArray(items) ? Number(key) : key })
        );
        return body({ ...scope, dot });
      }).join("");
    };
  }

  /** Reads up to an `else` or `end`, whose tokens it gives back, or up to the end of the text. */
  sequence(): [Render, string[] | null] {
    const parts: Render[] = [];
    const render: Render = (scope) => parts.map((part) => part(scope)).join("");
    while (this.at < this.chunks.length) {
      const chunk = this.chunks[this.at++];
      if ("text" in chunk) {
        parts.push(() => chunk.text);
        continue;
      }
      this.line = chunk.line;
      const [first, ...rest] = chunk.tokens;
      if (first === "else" || first === "end") {
        return this.depth > 0 ? [render, chunk.tokens] : this.refuse(`unexpected {{${first}}}`);
      }
      if (first === "if" || first === "with" || first === "range") {
        parts.push(this.nested(() => this.block(first, rest)));
      } else if (first !== undefined) {
        const expression = this.whole(chunk.tokens);
        parts.push(
          (scope) => {
            const value = expression(scope);
            return rest[0] === ":=" || rest[0] === "=" ? "" : show(value);
          },
        );
      }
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
export function compileTemplate(
  source: string,
  names: readonly string[],
): Template {
  const [render] = new Compiler(chunksOf(source), [...Object.keys(STANDARD), ...names]).sequence();
  return (data, functions) =>
    render({ dot: data, variables: new Map([["$", { value: data }]]), functions: { ...STANDARD, ...functions } });
}
