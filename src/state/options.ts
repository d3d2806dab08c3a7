import { parseTemplate, templateText } from "../shell/template.ts";
import { nameDecoder } from "../text/encodings.ts";
import { globPattern } from "../text/match.ts";
import type { Os } from "../text/path.ts";
import { width } from "../text/width.ts";
import { checked, choice, flag, integer, list, type Option, parseInteger, text } from "./option_types.ts";

const local = true;
const path = true;
const added = true;

const ratios: Option<readonly number[]> = {
  type: "[]int",
  initial: [1, 2, 3],
  summary: "Widths of the panes, left to right. With `preview`, the last is the preview's.",
  parse: (value) => value.split(":").map((item) => parseInteger(item, 1, 1e6)),
};

const shell: Option<readonly string[]> = {
  type: "words",
  initial: ["sh"],
  summary: "The program, or the argv template with `$c` and `$a`, that runs shell commands. `cmd` on Windows.",
  parse: (_, words) => parseTemplate(words.map((word) => word.text)),
};

/** Every option, by name. */
export const OPTIONS = {
  anchorfind: flag(true, "`find` matches only at the start of a name."),
  archiveencoding: checked(
    text("", "Encoding of the names in old zip archives, such as `shift_jis`. Empty means cp437.", { added }),
    (label) => label !== "" && nameDecoder(label),
  ),
  autoquit: flag(true, "The server ends when its last client does."),
  borderfmt: text("\x1b[0m", "Style of the borders."),
  borderstyle: choice("box roundbox outline roundoutline separators", "Which borders `drawbox` draws."),
  cleaner: text("", "Program that removes a preview that was not cached.", { path }),
  copyfmt: text("\x1b[7;33m", "Style of the mark beside a copied file."),
  cursoractivefmt: text("\x1b[7m", "Style of the cursor in the current folder."),
  cursorparentfmt: text("\x1b[7m", "Style of the cursor in parent folders."),
  cursorpreviewfmt: text("\x1b[4m", "Style of the cursor in a previewed folder."),
  cutfmt: text("\x1b[7;31m", "Style of the mark beside a cut file."),
  dircounts: flag(false, "A folder's size is its number of entries.", { local }),
  dirfirst: flag(true, "Folders come before files.", { local }),
  dironly: flag(false, "Show only folders.", { local }),
  dirpreviews: flag(false, "Folders go to the `previewer` too."),
  drawbox: flag(false, "Draw borders around the panes."),
  dupfilefmt: checked(
    text("%f.~%n~", "Name for a pasted file in a conflict: `%f` name, `%b` base, `%e` extension, `%n` number."),
    (value) => {
      if (!value.includes("%n") || value.includes("/")) throw new Error("the value needs %n and cannot hold /");
    },
  ),
  errorfmt: text("\x1b[7;31;47m", "Style of error messages."),
  escapefmt: text("\x1b[1;35m", "Style of escapes such as `\\n` in a name.", { added }),
  filesep: text("\n", "What stands between the paths in `$fs`, `$fv` and `$fx`."),
  filtermethod: choice("text glob regex", "How filter patterns are read."),
  findlen: integer(1, "Keys that `find` reads; with 0, as many as single out one name."),
  hidden: flag(false, "Show hidden files.", { local }),
  hiddenfiles: checked(
    list([".*"], "Globs for the names or whole paths that are hidden; `!` excepts. Empty on Windows.", { path }),
    (globs) =>
      globs.forEach((glob) => {
        if (glob === "") throw new Error("a pattern is empty");
        globPattern(glob, "\\");
      }),
  ),
  history: flag(true, "Save the command history."),
  icons: flag(false, "Show an icon before each name."),
  ifs: text("", "Value of `IFS` in POSIX shells, when not empty."),
  ignorecase: flag(true, "Patterns ignore case."),
  ignoredia: flag(true, "Patterns ignore accents."),
  imageprotocol: choice("auto kitty iterm sixel blocks", "How the built-in preview draws pictures.", { added }),
  incfilter: flag(false, "Filter while the pattern is typed."),
  incsearch: flag(false, "Jump while the pattern is typed."),
  info: list([], "Columns beside each name.", {
    local,
    choices: ["size", "time", "atime", "btime", "ctime", "perm", "user", "group", "custom", "git"],
  }),
  infotimefmtnew: text("Jan _2 15:04", "Go layout for this year's times in `info`."),
  infotimefmtold: text("Jan _2  2006", "Go layout for other times in `info`."),
  matchfmt: text("\x1b[4;30;43m", "Style of what a search has matched in a name or a preview. Empty turns it off.", {
    added,
  }),
  menufmt: text("\x1b[0m", "Style of menus."),
  menuheaderfmt: text("\x1b[1m", "Style of a menu's first line."),
  menuselectfmt: text("\x1b[7m", "Style of the chosen item in a menu."),
  mergeindicators: flag(false, "Tags and selection marks share one column."),
  mouse: flag(false, "React to the mouse."),
  number: flag(false, "Show line numbers."),
  numbercursorfmt: text("", "Style of the cursor's line number, when not empty."),
  numberfmt: text("\x1b[33m", "Style of line numbers."),
  onconflict: choice("keep-both ask skip replace newer", "What `paste` does in a name conflict.", { added }),
  period: integer(0, "Seconds between checks for changes; 0 is never.", 0, 2e6),
  preload: flag(false, "Run the `previewer` ahead of time for files near the cursor."),
  preserve: list(["mode"], "What a copy keeps.", { choices: ["mode", "timestamps", "ownership", "xattr", "links"] }),
  preview: flag(true, "Show the preview pane."),
  previewer: text("", "Program whose output replaces the built-in preview.", { path }),
  promptfmt: text("\x1b[32;1m%u@%h\x1b[0m:\x1b[34;1m%d\x1b[0m\x1b[1m%f\x1b[0m", "Format of the top line."),
  ratios,
  relativenumber: flag(false, "Show line numbers as distances from the cursor."),
  reverse: flag(false, "Reverse the order.", { local }),
  rulerfile: text("", "File with a Go template for the bottom line.", { path }),
  rulerfmt: text("", "Format of the bottom right. When set, it and `statfmt` replace `rulerfile`."),
  scrolloff: integer(0, "Lines kept in view above and below the cursor."),
  searchmethod: choice("text glob regex", "How search patterns are read."),
  selectfmt: text("\x1b[7;35m", "Style of the mark beside a selected file."),
  selmode: choice("all dir", "Commands take the selection of all folders, or of the current one."),
  shell,
  shellflag: text("-c", "Flag before the command when `shell` is no template. `/c` on Windows."),
  shellopts: list([], "Arguments before `shellflag` when `shell` is no template.", { path }),
  shellrc: text("", "File that the shell loads before every command.", { path, added }),
  showbinds: flag(true, "List the bindings that can follow the keys typed so far."),
  sizeunits: choice("binary decimal", "Whether 1K is 1024 or 1000 bytes."),
  smartcase: flag(true, "A capital in the pattern overrides `ignorecase`."),
  smartdia: flag(false, "An accent in the pattern overrides `ignoredia`."),
  sortby: choice("natural name ext size time atime btime ctime custom", "What the order is based on.", { local }),
  sortignorecase: flag(true, "Sorting ignores case.", { local }),
  sortignoredia: flag(true, "Sorting ignores accents.", { local }),
  statfmt: text("\x1b[36m%p\x1b[0m| %c| %u| %g| %S| %t| -> %l", "Format of the bottom left when `rulerfmt` is set."),
  tabstop: integer(8, "Cells between tab stops.", 1, 1000),
  tagfmt: text("\x1b[31m", "Style of tags."),
  tempmarks: text("", "Marks that are neither saved nor shared. `'` always is one."),
  terminalcursor: choice("default blinkblock block blinkunderline underline blinkbar bar", "Cursor shape in prompts."),
  timefmt: text("Mon Jan _2 15:04:05 2006", "Go layout for times on the bottom line."),
  truncatechar: checked(text("~", "Stands for the part of a name that does not fit."), (value) => {
    if (width(value) !== 1) throw new Error("the value must be one cell wide");
  }),
  truncatepct: integer(100, "Percentage of a shortened name that is taken from its start.", 0, 100),
  unsafe: flag(false, "Pass `$fs`, `$fv` and `$fx` even when a name holds `filesep` or part of `ifs`.", { added }),
  visualfmt: text("\x1b[7;36m", "Style of the mark beside a file in the visual range."),
  waitmsg: text("Press any key to continue", "Shown after a `!` command."),
  watch: flag(true, "Follow changes to the folders on screen."),
  wrapscan: flag(true, "Searches go on from the other end."),
  wrapscroll: flag(false, "The cursor goes on from the other end."),
} satisfies Record<string, Option<unknown>>;

/** The name of an option. */
export type OptionName = keyof typeof OPTIONS;

/** The value of every option. */
export type Options = { readonly [Name in OptionName]: typeof OPTIONS[Name]["initial"] };

/** Whether a word names an option. */
export function isOption(name: string): name is OptionName {
  return Object.hasOwn(OPTIONS, name);
}

/** The defaults on a system. */
export function defaultOptions(os: Os): Options {
  const initial: Record<string, unknown> = {};
  for (const name in OPTIONS) initial[name] = OPTIONS[name as OptionName].initial;
  const values = initial as Options;
  return os === "windows" ? { ...values, hiddenfiles: [], shell: ["cmd"], shellflag: "/c" } : values;
}

/** An option's value as text, as `$lf_NAME` has it. */
export function optionText(options: Options, name: OptionName): string {
  if (name === "shell") return templateText(options.shell);
  if (name === "tempmarks") return `'${options.tempmarks}`;
  const value = options[name];
  return Array.isArray(value) ? value.join(":") : String(value);
}
