// Running shell commands.

import type { ShellCommand } from "../shell/command.ts";

/** A shell command to run, with a number by which `input` finds it. */
export interface ShellRun extends ShellCommand {
  readonly id: number;
  readonly waitmsg: string;
}

/** The services of the family `shell`. */
export interface ShellServices {
  /** Runs a shell command. `%` commands report their latest line. */
  run(command: ShellRun, line: string): void;
  /** The argv of a command, as JSON. */
  explain(command: ShellCommand): string;
  /** Sends a line to a `%` command, or with null ends it. */
  input(input: { id: number; text: string | null }): void;
  /** The names of the programs on PATH that begin with a text. */
  programs(prefix: string): readonly string[];
}
