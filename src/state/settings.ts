// Reads a `set` statement into the change that it makes. Running a config and checking one share this.

import type { Word } from "../lang/ast.ts";
import { quote } from "../lang/words.ts";
import { messageOf } from "../text/thrown.ts";
import { nearest } from "../text/nearest.ts";
import { flag, type Option, parseFlag } from "./option_types.ts";
import { isOption, OPTIONS, type Options } from "./options.ts";

/** An option of an earlier lf. Without `apply` it is retired: accepted, with no effect. */
export interface FormerOption {
  readonly now: string;
  readonly flag: boolean;
  /** Whether it is on, for `set NAME!`. */
  readonly isOn?: (options: Options) => boolean;
  readonly apply?: (value: string, options: Options) => Partial<Options>;
}

const RULER_PARTS: Readonly<Record<string, string>> = {
  acc: "%a",
  progress: "%p",
  selection: "\x1b[7;31m %m \x1b[0m|  \x1b[7;33m %c \x1b[0m|  \x1b[7;35m %s \x1b[0m",
  filter: "\x1b[7;34m %f \x1b[0m",
  ind: "%i/%t",
  df: "%d",
};

function rulerFormat(value: string): string {
  return value.split(":").filter(Boolean).map((part) => {
    if (!Object.hasOwn(RULER_PARTS, part) && !part.startsWith("lf_")) {
      throw new Error(`'${part}' is no part of a ruler`);
    }
    return `  ${RULER_PARTS[part] ?? `%{${part}}`}`;
  }).join("|");
}

function switches(name: "searchmethod" | "filtermethod" | "borderstyle", on: string, off: string): FormerOption {
  return {
    now: `\`set ${name} ${on}\``,
    flag: true,
    isOn: (options) => options[name] === on,
    apply: (value) => ({ [name]: parseFlag(value) ? on : off }),
  };
}

/** The options of earlier lf releases. */
export const FORMER_OPTIONS: Readonly<Record<string, FormerOption>> = {
  globsearch: switches("searchmethod", "glob", "text"),
  globfilter: switches("filtermethod", "glob", "text"),
  roundbox: switches("borderstyle", "roundbox", "box"),
  ruler: { now: "`rulerfmt`", flag: false, apply: (value) => ({ rulerfmt: rulerFormat(value) }) },
  showinfo: {
    now: "`info`",
    flag: false,
    apply: (value) => ({ info: OPTIONS.info.parse(value === "none" ? "" : value, []) }),
  },
  sixel: { now: "sixel pictures from a previewer are always shown", flag: true },
  dircache: { now: "a folder is checked for changes whenever it is entered", flag: true },
  color256: { now: "all colours are always available", flag: true },
  hidecursorinactive: { now: "use `on-focus-lost` with `cursoractivefmt`", flag: true },
  locale: { now: "use `sortby custom` for another order", flag: false },
};

/** What a `set` does: changes to options, or to one `user_` option, or nothing for a retired name. */
export interface Setting {
  readonly changes: Partial<Options>;
  readonly user?: readonly [name: string, value: string];
  readonly retired?: string;
}

function known(name: string): Option<unknown> | undefined {
  if (isOption(name)) return OPTIONS[name];
  if (!Object.hasOwn(FORMER_OPTIONS, name)) return undefined;
  return FORMER_OPTIONS[name].flag
    ? flag(false, "")
    : { type: "string", initial: "", summary: "", parse: (text) => text };
}

function oneValue(name: string, values: readonly Word[]): string {
  const text = values.length === 1 ? values[0].text : values.map((word) => word.text).join(" ");
  if (values.length > 1 && name !== "shell") {
    throw new Error(`${name} takes one value; write set ${name} ${quote(text)}`);
  }
  return text;
}

/** Reads `set NAME VALUES`. `expandPath` expands `~`. Throws with the reason when it is wrong. */
export function readSetting(
  written: string,
  values: readonly Word[],
  options: Options,
  expandPath: (path: string) => string,
): Setting {
  if (written.startsWith("user_")) return { changes: {}, user: [written.slice(5), oneValue(written, values)] };
  const toggles = written.endsWith("!");
  const negates = !toggles && written.startsWith("no") && !known(written);
  const bare = toggles ? written.slice(0, -1) : negates ? written.slice(2) : written;
  const name = bare === "shellcmd" ? "shell" : bare;
  const option = known(name);
  if (!option) {
    const guess = nearest(bare, Object.keys(OPTIONS));
    throw new Error(`unknown option: ${written}${guess ? `; did you mean ${written.replace(bare, guess)}?` : ""}`);
  }
  let value = oneValue(name, values);
  if (name === "rulerfile" && (toggles || negates || value === "true" || value === "false")) {
    return { changes: { rulerfile: value === "true" || toggles && options.rulerfile === "" ? "ruler" : "" } };
  }
  const former: FormerOption | undefined = isOption(name) ? undefined : FORMER_OPTIONS[name];
  if (toggles || negates) {
    if (option.type !== "bool") throw new Error(`${name} is not an option that is on or off`);
    if (value !== "") throw new Error(`${written} takes no value`);
    value = String(toggles && !(isOption(name) ? options[name] : former?.isOn?.(options)));
  }
  try {
    const parsed = option.parse(value, values);
    if (former) return former.apply ? { changes: former.apply(value, options) } : { changes: {}, retired: former.now };
    const expanded = !option.path
      ? parsed
      : Array.isArray(parsed)
      ? parsed.map(expandPath)
      : expandPath(String(parsed));
    const changes: Partial<Options> = { [name]: expanded };
    if ((name === "preview" || name === "ratios") && (changes.preview ?? options.preview)) {
      if ((changes.ratios ?? options.ratios).length < 2) throw new Error("`preview` needs at least two `ratios`");
    }
    return { changes };
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`);
  }
}

/** Throws unless `setlocal` may make this change. */
export function checkLocal(written: string, setting: Setting): void {
  const name = Object.keys(setting.changes)[0] ?? "";
  if (!setting.retired && !(isOption(name) && (OPTIONS[name] as Option<unknown>).local)) {
    throw new Error(`${written} cannot be set for one folder`);
  }
}
