import { callOf, type Diagnostic, type Position, type ShellPrefix, type Statement, type Word } from "./ast.ts";
import { resumeAfter, scanBlock } from "./blocks.ts";
import { scanWord } from "./words.ts";

/** The deepest that statements, commands and `source` may nest. */
export const MAX_DEPTH = 100;

/** The size of the largest config file that is read. */
export const MAX_CONFIG_BYTES = 4 << 20;

const MAX_ERRORS = 100;
const [TAB, NEWLINE, RETURN, SPACE, HASH, SEMICOLON, CLOSING_BRACE] = [9, 10, 13, 32, 35, 59, 125];
/** Most words have no quote or escape, and need no more than this. */
const PLAIN_WORD = /[\w<>~/.:!,=+-]+(?=[ \n;])/y;
const RAW = /[^ \t\n\r\v\f]*/y;

/** The statements that could be read, and the problems with the rest. */
export interface Parsed {
  readonly statements: readonly Statement[];
  readonly errors: readonly Diagnostic[];
}

class Broken {
  constructor(readonly offset: number, readonly message: string, readonly resume: number = -1) {}
}

class Parser {
  readonly errors: Diagnostic[] = [];
  private at = 0;
  /** Whether a statement ends at `at`. */
  private ended = false;
  private line = 0;
  private lineStart = 0;
  private nextLine = 0;
  private blocks = 0;
  private depth = 0;

  constructor(private readonly source: string, private readonly file: string) {}

  /** Reads statements up to the end of the file, or of the `:{{` block that was opened with `braces` braces. */
  sequence(braces: number, open: number): Statement[] {
    const items: Statement[] = [];
    const errors = this.errors.length;
    for (this.skipTo(this.at); this.errors.length < MAX_ERRORS;) {
      if (this.at >= this.source.length) {
        if (braces > 0) throw this.unclosed(open, braces);
        break;
      }
      const next = this.source[this.at];
      if (next === "\n" || next === ";") this.skipTo(this.at + 1);
      else if (braces > 0 && this.source.startsWith("}".repeat(braces), this.at)) {
        this.at += braces;
        break;
      } else this.attempt(items, braces > 0);
    }
    if (braces > 0 && this.errors.length > errors) throw new Broken(open, "", this.at);
    return items;
  }

  private attempt(items: Statement[], nested: boolean): void {
    const { blocks, depth, at } = this;
    try {
      items.push(this.statement());
    } catch (error) {
      if (!(error instanceof Broken) || nested && error.resume >= this.source.length) throw error;
      if (error.message) this.errors.push({ at: this.position(error.offset), message: error.message });
      [this.blocks, this.depth] = [blocks, depth];
      this.skipTo(Math.max(at + 1, error.resume >= 0 ? error.resume : this.lineEnd(error.offset)));
    }
  }

  private unclosed(open: number, braces: number): Broken {
    const message = `this block is never closed with ${"}".repeat(braces)}`;
    return new Broken(open, message, resumeAfter(this.source, open));
  }

  private position(offset: number): Position {
    if (offset < this.lineStart) this.line = this.nextLine = 0;
    for (; offset >= this.nextLine; this.line++) {
      this.lineStart = this.nextLine;
      this.nextLine = this.source.indexOf("\n", this.lineStart) + 1 || this.source.length + 2;
    }
    return { file: this.file, line: this.line, column: offset - this.lineStart + 1 };
  }

  private lineEnd(from: number): number {
    const end = this.source.indexOf("\n", from);
    return end < 0 ? this.source.length : end;
  }

  /** Goes on at `at`, or after the blanks and the comment there. Every token ends with this. */
  private skipTo(at: number): void {
    const { source } = this;
    let code = NEWLINE;
    for (; at < source.length; at++, code = NEWLINE) {
      code = source.charCodeAt(at);
      if (code > HASH || code === NEWLINE) break;
      if (code === HASH) at = this.lineEnd(at) - 1;
      else if (code !== SPACE && (code < TAB || code > RETURN)) break;
    }
    this.at = at;
    this.ended = code === NEWLINE || code === SEMICOLON ||
      code === CLOSING_BRACE && this.blocks > 0 && source[at + 1] === "}";
  }

  /** The text up to `end`. */
  private take(end: number): string {
    const text = this.source.slice(this.at, end);
    this.skipTo(end);
    return text;
  }

  private word(): Word {
    PLAIN_WORD.lastIndex = this.at;
    if (PLAIN_WORD.test(this.source)) return { text: this.take(PLAIN_WORD.lastIndex) };
    const { word, end, open } = scanWord(this.source, this.at);
    if (open >= 0) throw new Broken(open, `this ${this.source[open]} quote is never closed`);
    this.skipTo(end);
    return word;
  }

  private words(): Word[] {
    // A list that grows from nothing takes room for 17, and most hold one.
    const words = this.ended ? [] : [this.word()];
    while (!this.ended) words.push(this.word());
    return words;
  }

  private required(keyword: string, what: string): Word {
    if (this.ended) throw new Broken(this.at, `${keyword} needs ${what}`);
    return this.word();
  }

  /** Reads key notation, in which quotes and backslashes are keys like any other. */
  private raw(): string {
    RAW.lastIndex = this.at;
    RAW.test(this.source);
    return this.take(RAW.lastIndex);
  }

  private body(): Statement | null {
    return this.ended ? null : this.statement();
  }

  private statement(): Statement {
    if (++this.depth > MAX_DEPTH) {
      throw new Broken(this.at, `statements nest more than ${MAX_DEPTH} deep`, this.source.length);
    }
    const at = this.position(this.at);
    const first = this.source[this.at];
    if (first === "{" || first === "}") this.refuseBraces();
    const statement = first === ":" ? this.list(at) : "$%!&/?".includes(first) ? this.prefixed(at) : this.command(at);
    this.depth--;
    return statement;
  }

  private refuseBraces(): void {
    if (this.source.startsWith("}}", this.at)) throw new Broken(this.at, "}} closes no block");
    if (this.source.startsWith("{{", this.at)) {
      const resume = scanBlock(this.source, this.at)?.end ?? resumeAfter(this.source, this.at);
      throw new Broken(this.at, "a block needs one of : $ % ! & before its {{", resume);
    }
  }

  private command(at: Position): Statement {
    const name = this.word().text;
    switch (name) {
      case "set":
      case "setlocal": {
        const folder = name === "set" ? null : this.required(name, "a folder and an option");
        return { kind: "set", folder, name: this.required(name, "an option").text, values: this.words(), at };
      }
      case "map":
      case "nmap":
      case "vmap":
      case "cmap": {
        // As in lf, a semicolon in this place is the key.
        const keys = this.source[this.at] === ";" ? this.take(this.at + 1) : this.required(name, "a key").text;
        return { kind: "map", keyword: name, keys, body: this.body(), at };
      }
      case "cmd":
        return { kind: "cmd", name: this.required(name, "a name").text, body: this.body(), at };
    }
    const raw = name === "push" && !this.ended && !`"'`.includes(this.source[this.at]);
    return { kind: "call", name, args: raw ? [{ text: this.raw() }, ...this.words()] : this.words(), at };
  }

  private list(at: Position): Statement {
    this.skipTo(this.at + 1);
    const items: Statement[] = [];
    if (this.source.startsWith("{{", this.at)) {
      const open = this.at;
      while (this.source[this.at] === "{") this.at++;
      this.blocks++;
      const inner = this.sequence(this.at - open, open);
      this.blocks--;
      this.skipTo(this.at);
      return { kind: "list", items: inner, at };
    }
    while (!this.ended || this.source[this.at] === ";") {
      if (this.ended) this.skipTo(this.at + 1);
      else items.push(this.statement());
    }
    return { kind: "list", items, at };
  }

  private prefixed(at: Position): Statement {
    const prefix = this.source[this.at++];
    if (prefix === "/" || prefix === "?") {
      return { ...callOf(prefix === "/" ? "search" : "search-back", [this.take(this.lineEnd(this.at)).trim()]), at };
    }
    const afterPrefix = this.at;
    while (this.at < this.source.length && this.source[this.at].trim() === "") this.at++;
    const open = this.at;
    if (!this.source.startsWith("{{", open)) {
      // An unindented next line is the next statement, which was not meant for the shell.
      if (open >= this.source.length || this.source[open - 1] === "\n") {
        throw new Broken(afterPrefix - 1, `${prefix} needs a shell command`);
      }
      return { kind: "shell", prefix: prefix as ShellPrefix, text: this.take(this.lineEnd(open)), at };
    }
    const block = scanBlock(this.source, open);
    if (!block) throw this.unclosed(open, /^\{+/.exec(this.source.slice(open, open + 64))![0].length);
    this.skipTo(block.end);
    if (!this.ended) {
      const message = "text follows the }} that ends this block; open it with {{{ and close it with }}}";
      throw new Broken(this.at, message, resumeAfter(this.source, open));
    }
    return { kind: "shell", prefix: prefix as ShellPrefix, text: block.text, at };
  }
}

/** Parses lfrc text. It never throws: a broken statement becomes an error, and reading goes on after it. */
export function parse(source: string, file: string = ""): Parsed {
  const parser = new Parser(source, file);
  return { statements: parser.sequence(0, 0), errors: parser.errors };
}
