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
}

/** A process to start. */
export interface Launch {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string;
  /** Whether the arguments go to Windows as they are, joined by spaces, as cmd needs them. */
  readonly raw?: boolean;
}
