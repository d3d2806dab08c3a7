// The command line.

import { plainText } from "../text/escape.ts";
import { nearest } from "../text/nearest.ts";

/** Each flag's value (or "" when it takes none) and summary. */
export const FLAGS: Readonly<Record<string, readonly [value: string, summary: string]>> = {
  "config": ["FILE", "Read this file in place of the usual lfrc."],
  "command": ["TEXT", "Run a command after the config. May be repeated."],
  "print-last-dir": ["", "Print the last folder on exit."],
  "last-dir-path": ["FILE", "Write the last folder to a file on exit."],
  "print-selection": ["", "Opening a file quits and prints the selection."],
  "selection-path": ["FILE", "Opening a file quits and writes the selection to a file."],
  "0": ["", "End each printed or written record with NUL."],
  "remote": ["TEXT", "Send a command to the server. Words after -- are quoted and added."],
  "server": ["", "Run the server in the foreground."],
  "single": ["", "Run without a server."],
  "log": ["FILE", "Append errors and messages to a file."],
  "check": ["", "Report the problems in the config, without running it."],
  "doctor": ["", "Print the version, paths, shell and what the terminal supports."],
  "init": ["SHELL", "Print lfcd and completions for bash, zsh, fish, nu, pwsh or cmd."],
  "doc": ["", "Print the manual."],
  "help": ["", "Print the flags."],
  "version": ["", "Print the version."],
};

const PROFILERS: Readonly<Record<string, string>> = {
  cpuprofile: "deno run --cpu-prof -A dlf.js",
  memprofile: "deno run --inspect -A dlf.js, and take a heap snapshot",
};

/** A mistake on the command line, which ends with exit code 2. */
export class UsageError extends Error {}

/** The command line, taken apart. A flag without a value is "true" or "false". */
export interface Invocation {
  readonly flags: Readonly<Record<string, string>>;
  readonly commands: readonly string[];
  readonly operands: readonly string[];
}

/** The parts of `-NAME=VALUE`. The name is "" for an operand. A pattern would take longer to compile than all this. */
function flagOf(arg: string): { name: string; attached?: string } {
  if (arg[0] !== "-") return { name: "" };
  const equals = arg.indexOf("=");
  const head = arg.slice(1, equals < 0 ? arg.length : equals);
  const written = head[0] === "-" && head.length > 1 ? head.slice(1) : head;
  return { name: written === "h" ? "help" : written, attached: equals < 0 ? undefined : arg.slice(equals + 1) };
}

/** Reads the arguments. Flags take one dash or two, and may follow the path. */
export function parseArguments(args: readonly string[]): Invocation {
  const flags: Record<string, string> = {};
  for (const name in FLAGS) flags[name] = FLAGS[name][0] ? "" : "false";
  const commands: string[] = [];
  const operands: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { flags, commands, operands: [...operands, ...args.slice(i + 1)] };
    const { name, attached } = flagOf(args[i]);
    if (name === "") operands.push(args[i]);
    else if (Object.hasOwn(PROFILERS, name)) {
      throw new UsageError(`-${name} is Go's; with Deno, profile the bundle: ${PROFILERS[name]}`);
    } else if (!Object.hasOwn(FLAGS, name)) {
      const guess = nearest(name, Object.keys(FLAGS));
      throw new UsageError(
        `unknown flag ${plainText(args[i])}; ${guess && name.length > 1 ? `did you mean -${guess}?` : "see dlf -help"}`,
      );
    } else if (FLAGS[name][0] === "") {
      if (!["true", "false", "1", "0"].includes(attached ?? "1")) throw new UsageError(`-${name} takes no value`);
      flags[name] = String(attached !== "false" && attached !== "0");
    } else {
      const value = attached ?? args[++i];
      if (value === undefined || value === "" && (name === "remote" || name === "init")) {
        throw new UsageError(`-${name} needs ${FLAGS[name][0]}`);
      }
      if (name === "command") commands.push(value);
      else flags[name] = value;
    }
  }
  return { flags, commands, operands };
}

/** The text of `-help`. */
export function usage(): string {
  const rows = Object.entries(FLAGS).map(([name, [value, summary]]) =>
    `  ${`-${name} ${value}`.padEnd(22)} ${summary}\n`
  );
  return `dlf is a terminal file manager. Press F1 in it for its commands.\n\nUsage: dlf [FLAGS] [FOLDER or FILE]\n\n${
    rows.join("")
  }`;
}
