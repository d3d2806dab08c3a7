import { quote } from "../lang/words.ts";
import { ARCHIVES } from "./archives.ts";
import { CLIPBOARD } from "./clipboard.ts";
import { arity, type Command } from "./command.ts";
import { COMPLETION } from "./completion.ts";
import { CONFIG } from "./config.ts";
import { CREATING } from "./creating.ts";
import { EDITING } from "./editing.ts";
import { FILES } from "./files.ts";
import { FUZZY } from "./fuzzy.ts";
import { HELP } from "./help.ts";
import { LINES } from "./lines.ts";
import { MARKS } from "./marks.ts";
import { MOVEMENT } from "./movement.ts";
import { NAVIGATION } from "./navigation.ts";
import { OPENING } from "./opening.ts";
import { PREVIEWS } from "./previews.ts";
import { PROPERTIES } from "./properties.ts";
import { RENAMING } from "./renaming.ts";
import { SCREEN } from "./screen.ts";
import { SEARCHING } from "./searching.ts";
import { SELECTING } from "./selecting.ts";
import { SHELL } from "./shell.ts";
import { SIDES } from "./sides.ts";
import { TABS } from "./tabs.ts";
import { TASKS } from "./tasks.ts";
import { TRASH } from "./trash.ts";
import { VIEWS } from "./views.ts";

/** Every command, under the headings of the reference. */
export const FAMILIES: Readonly<Record<string, readonly Command[]>> = {
  "Moving": [...MOVEMENT, ...NAVIGATION, ...PREVIEWS, ...TABS],
  "Searching": [...SEARCHING, ...FUZZY],
  "Views and two panes": [...VIEWS, ...SIDES],
  "Selecting": SELECTING,
  "Marks and tags": MARKS,
  "Files": [
    ...OPENING,
    ...CREATING,
    ...CLIPBOARD,
    ...RENAMING,
    ...TRASH,
    ...FILES,
    ...ARCHIVES,
    ...PROPERTIES,
    ...TASKS,
  ],
  "Running commands": [...LINES, ...SHELL, ...CONFIG],
  "Screen and help": [...SCREEN, ...HELP],
  "Editing the prompt": [...EDITING, ...COMPLETION],
};

/** Every command by name. */
export const BUILTINS: ReadonlyMap<string, Command> = new Map(
  Object.values(FAMILIES).flat().map((command) => [command.name, command]),
);

/** lf's commands that do their own work unless a `cmd` of their name exists. */
export const OVERRIDABLE: readonly string[] = ["open", "paste", "rename", "delete"];

/** The commands that dlf calls when they are defined. */
export const HOOKS: readonly string[] =
  "pre-cd on-cd on-load on-focus-gained on-focus-lost on-init on-select on-redraw on-quit".split(" ");

/** The command with a name, which may be one from an earlier lf. */
export function builtin(name: string): Command | undefined {
  return BUILTINS.get(name) ?? [...BUILTINS.values()].find((command) => command.formerly?.includes(name));
}

/** Whether a person's own command of this name runs in place of the built-in one. */
export function yields(name: string): boolean {
  return BUILTINS.get(name)?.added ?? !BUILTINS.has(name);
}

/** Why a command cannot take these arguments, or "". */
export function argumentProblem(command: Command, args: readonly string[]): string {
  if (args.length === 0 && !command.usage) return "";
  const [least, most] = arity(command);
  if (args.length < least) return `usage: ${command.name} ${command.usage}`;
  if (args.length <= most) return "";
  if (most === 0) return `${command.name} takes no arguments`;
  const kept = [...args.slice(0, most - 1), args.slice(most - 1).join(" ")];
  return `too many words; write ${command.name} ${kept.map(quote).join(" ")}`;
}
