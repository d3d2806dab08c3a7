// What keys do, in the words that people use: for the help, and for the list that follows `g` or `z`.
// An action is a command's name, or the text of a binding that is more than a name, such as `set hidden!`.

import { describe, type Statement } from "../lang/ast.ts";
import type { State } from "../state/state.ts";
import { splitKeys } from "../text/keys.ts";
import { SHELL_MAPS } from "./bindings.ts";
import type { Command } from "./command.ts";

/** An action's few words on the key sheet, and more words by which a search finds it. */
type Wording = readonly [label: string, searched?: string];

/** The commands that have a label or search words. Any other is found by its name and summary. */
export const COMMAND_WORDS: Readonly<Record<string, Wording>> = {
  "up": ["cursor up"],
  "down": ["cursor down"],
  "top": ["go to the top", "first beginning start"],
  "bottom": ["go to the bottom", "last end"],
  "updir": ["parent folder", "back up leave"],
  "open": ["open", "enter launch run"],
  "cd": ["", "change go path"],
  "jump-prev": ["previous folder", "back history"],
  "jump-next": ["next folder", "forward history"],
  "tab-new": ["new tab", "open create"],
  "tab-next": ["next tab", "switch"],
  "tab-prev": ["previous tab", "switch"],
  "tab-close": ["close the tab"],
  "trash-view": ["browse the trash", "recycle bin"],
  "trash-empty": ["", "recycle bin purge"],
  "tab-go": ["go to that tab", "switch number"],
  "split": ["two panes", "dual side commander"],
  "other-side": ["other pane", "switch"],
  "copy-to-other": ["copy to other pane"],
  "move-to-other": ["move to other pane"],
  "compare": ["", "diff difference synchronize"],
  "search-content": ["search in files", "grep text find ripgrep rg inside"],
  "search-content-regex": ["", "grep regexp"],
  "flatten": ["list all below", "flat recursive tree branch"],
  "disk-usage": ["disk usage", "du ncdu space size largest biggest"],
  "reveal": ["go to its folder", "containing locate"],
  "archive-enter": ["", "browse zip tar"],
  "search": ["search names", "find"],
  "quick-filter": ["filter as you type", "narrow"],
  "fuzzy-find": ["find a file below", "fzf locate recursive"],
  "fuzzy-jump": ["visited folders", "recent history zoxide autojump"],
  "toggle": ["", "mark"],
  "invert": ["select all", "everything"],
  "unselect": ["unselect all", "deselect none"],
  "glob-select": ["", "pattern wildcard"],
  "visual": ["select a range"],
  "mark-save": ["set a bookmark", "add favorite favourite hotlist"],
  "mark-load": ["go to a bookmark", "favorite favourite hotlist"],
  "mark-remove": ["remove a bookmark", "delete favorite favourite"],
  "open-with": ["open with...", "application app choose"],
  "new-file": ["new file", "create make add touch"],
  "new-folder": ["new folder", "create make add mkdir"],
  "mkdir": ["", "new make"],
  "touch": ["", "new make timestamp"],
  "copy": ["copy", "yank duplicate cp"],
  "cut": ["cut", "move mv"],
  "paste": ["paste", "put conflict overwrite"],
  "clear": ["", "cancel copy cut"],
  "paste-symlink": ["", "create shortcut ln soft"],
  "paste-hardlink": ["", "create ln"],
  "rename": ["rename", "mv"],
  "bulk-rename": ["rename many", "batch multiple mass"],
  "trash": ["move to the trash", "delete remove recycle bin"],
  "trash-restore": ["restore from trash", "undelete recover recycle bin"],
  "delete": ["delete for good", "remove erase rm"],
  "undo": ["undo", "revert"],
  "chmod": ["", "permissions rights executable"],
  "extract": ["extract an archive", "unzip untar unpack decompress zip tar rar 7z"],
  "compress": ["make an archive", "zip tar pack create archive"],
  "properties": ["properties", "info details stat attributes date mime"],
  "copy-path": ["copy the path"],
  "copy-name": ["copy the name", "filename"],
  "copy-folder-path": ["copy the folder's path", "pwd"],
  "tasks": ["tasks", "jobs progress stop"],
  "read": ["type a command"],
  "shell": ["run a shell command", "execute"],
  "source": ["", "reload settings lfrc"],
  "reload": ["", "refresh"],
  "calcdirsize": ["", "du calculate"],
  "quit": ["quit", "exit close leave"],
  "help": ["help", "shortcuts keybindings"],
  "messages": ["past messages", "log"],
};

/** The default bindings and `cmd`s that are no built-in command, with their labels for a summary. */
export const OTHER_WORDS: Readonly<Record<string, Wording>> = {
  "$EDITOR": ["edit", "editor vim nano text"],
  "$PAGER": ["view in the pager", "read less"],
  "$SHELL": ["open a shell here", "terminal console"],
  ":{{ toggle; down; }}": ["select or unselect", "mark"],
  "cd ~": ["go home", "folder"],
  "set hidden!": ["show hidden files", "hide dotfiles toggle"],
  "set reverse!": ["reverse the order", "sort descending"],
  "set info": ["show no details", "columns"],
  "set info size": ["show sizes", "columns details"],
  "set info time": ["show times", "columns details date"],
  "set info size:time": ["show sizes and times", "columns details date"],
  ":{{ set sortby natural; set info; }}": ["sort by name", "order alphabetical"],
  ":{{ set sortby size; set info size; }}": ["sort by size", "order largest biggest"],
  ":{{ set sortby time; set info time; }}": ["sort by time", "order date modified newest"],
  ":{{ set sortby atime; set info atime; }}": ["sort by access time", "order date"],
  ":{{ set sortby btime; set info btime; }}": ["sort by creation time", "order date birth"],
  ":{{ set sortby ctime; set info ctime; }}": ["sort by change time", "order date"],
  ":{{ set sortby ext; set info; }}": ["sort by extension", "order type"],
  "doc": ["read the manual", "documentation help"],
  "maps": ["list the bindings of normal and visual mode", "keys"],
  "nmaps": ["list the bindings of normal mode", "keys"],
  "vmaps": ["list the bindings of visual mode", "keys"],
  "cmaps": ["list the bindings of the prompt", "keys"],
  "cmds": ["list the custom commands"],
  "jumps": ["list the visited folders", "history"],
};

const STOCK_ACTIONS: Readonly<Record<string, string>> = { edit: "$EDITOR", page: "$PAGER", shell: "$SHELL" };

/** The action of a binding. */
export function actionOf(keys: string, body: Statement): string {
  if (body.stock === "shell") return STOCK_ACTIONS[SHELL_MAPS[keys]];
  if (body.kind !== "call") return describe(body);
  if (body.args.length === 0 || body.stock) return body.name;
  // A binding that begins to type a command stands for that command.
  return body.name === "push" && /^:([\w-]+)<space>$/.exec(body.args[0].text)?.[1] || describe(body);
}

/** The label and the search words of an action. Both may be "". */
export function wordingOf(action: string): Required<Wording> {
  const table = [COMMAND_WORDS, OTHER_WORDS].find((words) => Object.hasOwn(words, action));
  const [label = "", searched = ""] = table?.[action] ?? [];
  return [label, searched];
}

/** A command's summary without its markup. */
export function plainSummary({ summary }: Pick<Command, "summary">): string {
  return summary.replaceAll("`", "");
}

/** A few words for an action: its label, or else the start of its command's summary. */
export function labelOf(state: State, action: string, builtins: ReadonlyMap<string, Command>): string {
  const command = builtins.get(action);
  // A person's own command may do anything under the name of one that dlf adds.
  if (command?.added && state.commands.has(action)) return action;
  const [label] = wordingOf(action);
  if (label || !command) return label || action;
  const [clause] = plainSummary(command).split(/[;:.](?: |$)/);
  return clause[0].toLowerCase() + clause.slice(1);
}

const KEY_NAMES: Readonly<Record<string, string>> = {
  lt: "<",
  gt: ">",
  pgup: "PgUp",
  pgdn: "PgDn",
  backtab: "Shift+Tab",
};
const MODIFIERS: Readonly<Record<string, string>> = { c: "Ctrl+", a: "Alt+", s: "Shift+" };

function oneKeyLabel(key: string): string {
  const [, modifier, name] = /^<(?:([cas])-)?(.+)>$/s.exec(key) ?? [];
  if (!name) return key;
  // Alt tells a capital from a small letter, and Ctrl does not.
  const kept = name.length === 1 && modifier !== "c";
  const capitalized = (kept ? name[0] : name[0].toUpperCase()) + name.slice(1).replace(/^-(?=\d)/, "");
  return (MODIFIERS[modifier] ?? "") + (Object.hasOwn(KEY_NAMES, name) ? KEY_NAMES[name] : capitalized);
}

/** Keys as a keyboard names them: `Ctrl+T` for `<c-t>`, and `F1` for `<f-1>`. */
export function keyLabel(keys: string): string {
  const labels = splitKeys(keys).map(oneKeyLabel);
  return labels.join(labels.some((label) => label.length > 2) ? "," : "");
}
