/** A place in a config file, counted from 1. `file` is "" for a typed or sent command. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A stretch of a word. Only unquoted stretches are expanded. */
export interface Piece {
  readonly text: string;
  readonly quoted: boolean;
}

/** A word without its quotes. `pieces` is there when some of it was quoted or escaped. */
export interface Word {
  readonly text: string;
  readonly pieces?: readonly Piece[];
}

/** How a shell command runs: on the terminal, on the status line, waiting for a key, or in the background. */
export type ShellPrefix = "$" | "%" | "!" | "&";

/** The key tables: normal, visual and command-line. */
export type MapMode = "n" | "v" | "c";

/** One statement of lfrc. */
export type Statement =
  & {
    readonly at: Position;
    /** Marks a default binding: `added` to lf's and yielding to the person's own, or following the `shell`. */
    readonly stock?: "added" | "shell";
    /** Marks the call of a hook, which leaves the message line alone. */
    readonly hook?: boolean;
  }
  & (
    | { readonly kind: "set"; readonly folder: Word | null; readonly name: string; readonly values: readonly Word[] }
    | { readonly kind: "map"; readonly keyword: string; readonly keys: string; readonly body: Statement | null }
    | { readonly kind: "cmd"; readonly name: string; readonly body: Statement | null }
    | { readonly kind: "call"; readonly name: string; readonly args: readonly Word[] }
    | { readonly kind: "shell"; readonly prefix: ShellPrefix; readonly text: string }
    | { readonly kind: "list"; readonly items: readonly Statement[] }
  );

/** A problem in a config. */
export interface Diagnostic {
  readonly at: Position;
  readonly message: string;
  readonly warning?: boolean;
}

/** The position of statements that come from no file. */
export const NOWHERE: Position = { file: "", line: 1, column: 1 };

/** The tables that each map keyword writes to. */
export const MAP_MODES: Readonly<Record<string, readonly MapMode[]>> = {
  map: ["n", "v"],
  nmap: ["n"],
  vmap: ["v"],
  cmap: ["c"],
};

/** The words that begin a definition. */
export const KEYWORDS: readonly string[] = ["set", "setlocal", "map", "nmap", "vmap", "cmap", "cmd"];

/** A word that is taken as it is. */
export function literalWord(text: string): Word {
  return { text, pieces: [{ text, quoted: true }] };
}

/** A call with literal arguments. */
export function callOf(name: string, args: readonly string[] = []): Statement {
  return { kind: "call", name, args: args.map(literalWord), at: NOWHERE };
}

/** A message with its place in front, when it has one. */
export function located(at: Position, message: string): string {
  return at.file === "" ? message : `${at.file}:${at.line}:${at.column}: ${message}`;
}

/** A statement on one line, as menus and queries show it. */
export function describe(statement: Statement): string {
  const join = (...words: (string | undefined)[]): string => words.filter(Boolean).join(" ");
  const body = "body" in statement && statement.body ? describe(statement.body) : "";
  switch (statement.kind) {
    case "set": {
      const values = statement.values.map((word) => word.text);
      return join(statement.folder ? "setlocal" : "set", statement.folder?.text, statement.name, ...values);
    }
    case "map":
      return join(statement.keyword, statement.keys, body);
    case "cmd":
      return join("cmd", statement.name, body);
    case "call":
      return join(statement.name, ...statement.args.map((word) => word.text));
    case "shell": {
      const lines = statement.text.trim().split("\n");
      return `${statement.prefix}{{ ${lines[0]}${lines.length > 1 ? " ..." : ""} }}`;
    }
    case "list":
      return `:{{ ${statement.items.map((item) => `${describe(item)}; `).join("")}}}`;
  }
}
