// Finds the problems in a config without running any of it.

import { homeExpander } from "../actions/expansion.ts";
import { STOCK_COMMANDS } from "../actions/stock.ts";
import { argumentProblem, builtin, BUILTINS, OVERRIDABLE, yields } from "../commands/registry.ts";
import type { Diagnostic, Position, Statement } from "../lang/ast.ts";
import { MAX_DEPTH, parse } from "../lang/parser.ts";
import { expand } from "../lang/words.ts";
import { dialectOf, shellName } from "../shell/template.ts";
import { type Host, lookup } from "../state/host.ts";
import { defaultOptions, type Options } from "../state/options.ts";
import { checkLocal, readSetting } from "../state/settings.ts";
import { splitKeys } from "../text/keys.ts";
import { nearest } from "../text/nearest.ts";
import { messageOf } from "../text/thrown.ts";

/** Reads a config file: its text and real path, or why it cannot be read, or null when it does not exist. */
export type ConfigReader = (path: string) => Promise<{ text: string; real: string } | { error: string } | null>;

const KEY_NAME =
  /^<([csa]-)?(.|space|lt|gt|enter|tab|backtab|esc|backspace|delete|insert|up|down|left|right|home|end|pgup|pgdn|print|pause|f-\d+|m-([1-8]|up|down|left|right))>$/u;

/** Where a POSIX shell would split an unquoted `$f`, or -1. */
function unquotedFile(text: string): number {
  const tokens =
    /\\[^]|'[^']*'|"(?:\\[^]|\$\((?:[^()]|\([^()]*\))*\)|[^"\\])*"|(?<!\S)#.*|\[\[.*?\]\]|(?:=|\bcase\s+)\$\{?f\b|(\$(?:f\b|\{f\}))/g;
  return [...text.matchAll(tokens)].find((token) => token[1])?.index ?? -1;
}

/** Goes through configs as the start would, and collects their problems. */
export class Checker {
  private readonly problems: Diagnostic[] = [];
  private readonly defined = new Set(STOCK_COMMANDS);
  /** The calls in bindings and commands, which can be judged only when everything is defined. */
  private readonly deferred: (Statement & { kind: "call" })[] = [];
  private readonly splitFiles: Position[] = [];
  /** The options as the config has set them so far. */
  options: Options;

  constructor(private readonly host: Host, private readonly read: ConfigReader) {
    this.options = defaultOptions(host.os);
  }

  private report(at: Position, message: string, warning: boolean = false): void {
    this.problems.push({ at, message, warning });
  }

  /** Checks a file, and gives whether it exists. `files` are the ones that source it. */
  async file(
    path: string,
    files: readonly string[] = [],
    at: Position = { file: path, line: 1, column: 1 },
  ): Promise<boolean> {
    const file = await this.read(path);
    if (!file) return false;
    if ("error" in file) this.report(at, file.error);
    else if (files.includes(file.real)) this.report(at, `source: ${path} is already being read, which would loop`);
    else if (files.length >= MAX_DEPTH) this.report(at, `source: files nest more than ${MAX_DEPTH} deep`);
    else {
      const { statements, errors } = parse(file.text, path);
      this.problems.push(...errors);
      for (const statement of statements) await this.statement(statement, [...files, file.real], true);
    }
    return true;
  }

  private async source({ args, at }: Statement & { kind: "call" }, files: readonly string[]): Promise<void> {
    const { host } = this;
    const scope = {
      variable: (name: string) => lookup(host, name),
      home: (user: string) => user === "" ? host.home : undefined,
    };
    const typed = homeExpander(host)(expand(args[0], scope));
    const candidates = new Set(
      [at.file, files.at(-1)!].map((file) => host.paths.resolve(host.paths.parent(file), typed)),
    );
    for (const path of candidates) if (await this.file(path, files, at)) return;
    this.report(at, `source: ${[...candidates][0]}: no such file or directory`);
  }

  private set({ name, values, folder, at }: Statement & { kind: "set" }, now: boolean): void {
    try {
      // What a key sets later may rest on other options being different by then.
      const setting = readSetting(
        name,
        values,
        now ? this.options : { ...this.options, preview: false, ratios: [1, 1] },
        homeExpander(this.host),
      );
      if (folder) checkLocal(name, setting);
      else if (now) this.options = { ...this.options, ...setting.changes };
      if (setting.retired) {
        this.report(at, `${name} is retired and does nothing: ${setting.retired.replaceAll("`", "")}`, true);
      }
    } catch (error) {
      this.report(at, messageOf(error));
    }
  }

  private call({ name, args, at }: Statement & { kind: "call" }, warning: boolean): void {
    const command = builtin(name);
    if (this.defined.has(name) && (yields(name) || OVERRIDABLE.includes(name))) return;
    const guess = command ? "" : nearest(name, [...BUILTINS.keys(), ...this.defined, "set", "map", "cmd"]);
    const problem = command
      ? argumentProblem(command, args.map((word) => word.text))
      : `unknown command: ${name}${guess ? `; did you mean ${guess}?` : ""}`;
    if (problem) this.report(at, problem, warning);
  }

  /** `now` tells a statement that runs as the file is read from one that waits for a key or a call. */
  private async statement(statement: Statement, files: readonly string[], now: boolean): Promise<void> {
    const { at } = statement;
    if (statement.kind === "set") this.set(statement, now);
    else if (statement.kind === "list") { for (const item of statement.items) await this.statement(item, files, now); }
    else if (statement.kind === "shell") {
      const offset = unquotedFile(statement.text);
      const before = statement.text.slice(0, offset).split("\n");
      if (offset >= 0) {
        this.splitFiles.push(
          before.length > 1 ? { ...at, line: at.line + before.length - 1, column: before.at(-1)!.length + 1 } : at,
        );
      }
    } else if (statement.kind === "call") {
      if (!now) this.deferred.push(statement);
      else if (statement.name === "source" && statement.args.length === 1) await this.source(statement, files);
      else this.call(statement, false);
    } else {
      if (statement.kind === "cmd") this.defined.add(statement.name);
      if (
        statement.kind === "cmd" && statement.body && !yields(statement.name) && !OVERRIDABLE.includes(statement.name)
      ) {
        this.report(at, `${statement.name} is built in, so this command is never run`, true);
      }
      const unknown = statement.kind === "map" &&
        splitKeys(statement.keys).find((key) => key.length > 2 && !KEY_NAME.test(key));
      if (unknown) this.report(at, `no key is called ${unknown}`, true);
      if (statement.body) await this.statement(statement.body, files, false);
    }
  }

  /** Every problem, by file and line. */
  finish(): Diagnostic[] {
    for (const call of this.deferred.splice(0)) this.call(call, true);
    const { shell } = this.options;
    const splits = dialectOf(shell) === "posix" && shellName(shell) !== "zsh";
    for (const at of this.splitFiles.splice(0)) {
      if (splits) this.report(at, 'an unquoted $f is split and globbed; write "$f"', true);
    }
    const files = [...new Set(this.problems.map(({ at }) => at.file))];
    return this.problems.toSorted((a, b) =>
      files.indexOf(a.at.file) - files.indexOf(b.at.file) || a.at.line - b.at.line || a.at.column - b.at.column
    );
  }
}
