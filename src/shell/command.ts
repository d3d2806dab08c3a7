import type { ShellPrefix } from "../lang/ast.ts";

/** The options that shape a shell command. */
export interface ShellSettings {
  readonly shell: readonly string[];
  readonly shellflag: string;
  readonly shellopts: readonly string[];
  readonly shellrc: string;
  readonly ifs: string;
  readonly filesep: string;
  readonly unsafe: boolean;
}

/** A shell command with all that it needs of the state. */
export interface ShellCommand {
  readonly prefix: ShellPrefix;
  readonly text: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly settings: ShellSettings;
  readonly variables: Readonly<Record<string, string>>;
  /** The current file, or "". */
  readonly file: string;
  readonly selected: readonly string[];
  readonly visual: readonly string[];
  /** The program that the command runs, when any failure is to be reported under its name, even that of `&`. */
  readonly program?: string;
}

/** Whether dlf says so when the command's program cannot start, and so needs the status 127 from any shell. */
export function reportsMissing({ prefix, program }: ShellCommand): boolean {
  return prefix === "&" || program !== undefined;
}

/** A process to start. */
export interface Launch {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string;
  /** Whether the arguments go to Windows as they are, joined by spaces, as cmd needs them. */
  readonly raw?: boolean;
}
