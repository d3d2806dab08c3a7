// Which colour and icon a file gets.

import { extension } from "../text/path.ts";
import { restyle, type Style } from "../text/style.ts";
import type { Environment } from "./host.ts";
import { type Details, FOLDER, LINK, typeOf } from "./listing.ts";

/** An icon, with its own style when the icons file gives one. */
export interface Icon {
  readonly text: string;
  readonly style?: Style;
}

/** Colours (as SGR parameters) and icons by lf's patterns. The value `target` for `ln` means "as the target". */
export interface Theme {
  readonly colors: ReadonlyMap<string, string>;
  readonly icons: ReadonlyMap<string, Icon>;
}

const COLORS = "ln=01;36:or=31;01:tw=01;34:ow=01;34:st=01;34:di=01;34:pi=33:so=01;35:bd=33;01:cd=33;01:" +
  "su=01;32:sg=01;32:ex=01;32:fi=00";
const ICONS = "ln=l:or=l:tw=t:ow=d:st=t:di=d:pi=p:so=s:bd=b:cd=c:su=u:sg=g:ex=x:fi=-";

function pairs(text: string | undefined): string[][] {
  return (text ?? "").split(":").map((entry) => entry.split("=")).filter((pair) => pair.length === 2);
}

function bsdPairs(text: string | undefined): string[][] {
  if (!text || !/^[a-hA-Hx]{22}$/.test(text)) return [];
  const code = (letter: string, base: number): string =>
    letter === "x" ? "" : `;${base + letter.toLowerCase().charCodeAt(0) - 97}`;
  return "di ln so pi ex bd cd su sg tw ow".split(" ").map((key, i) => [
    key,
    (text[2 * i] < "a" ? "1" : "0") + code(text[2 * i], 30) + code(text[2 * i + 1], 40),
  ]);
}

/** The theme with more colour rules, each a pattern and its SGR parameters. */
export function withColors(
  theme: Theme,
  rows: readonly (readonly string[])[],
  expand: (path: string) => string,
): Theme {
  const colors = new Map(theme.colors);
  for (const [key, value] of rows) colors.set(expand(key), value);
  return { ...theme, colors };
}

/** The theme with more icon rules, each a pattern, an icon and a colour. A pattern alone removes its rule. */
export function withIcons(theme: Theme, rows: readonly (readonly string[])[], expand: (path: string) => string): Theme {
  const icons = new Map(theme.icons);
  for (const [key, text, color] of rows) {
    if (text === undefined) icons.delete(expand(key));
    else icons.set(expand(key), { text, style: color === undefined ? undefined : restyle("", color) });
  }
  return { ...theme, icons };
}

/** lf's defaults, overlaid with what the environment sets. */
export function themeOf(env: Environment, expand: (path: string) => string): Theme {
  const colors = [...pairs(COLORS), ...bsdPairs(env.LSCOLORS), ...pairs(env.LS_COLORS), ...pairs(env.LF_COLORS)];
  const empty: Theme = { colors: new Map(), icons: new Map() };
  return withIcons(withColors(empty, colors, expand), [...pairs(ICONS), ...pairs(env.LF_ICONS)], expand);
}

/** A file, as far as its look depends on it. */
export interface Subject {
  readonly path: string;
  readonly name: string;
  readonly kind: number;
  readonly details: Details | undefined;
}

const SPECIAL: Readonly<Record<string, string>> = {
  "FIFO": "pi",
  "socket": "so",
  "block device": "bd",
  "character device": "cd",
};

function typeKey({ kind, details }: Subject, asTarget: boolean): string {
  if (kind & LINK && details?.error) return "or";
  if (kind & LINK && !asTarget) return "ln";
  const mode = details?.stat?.mode ?? 0;
  if (kind & FOLDER) return mode & 0o1000 ? (mode & 2 ? "tw" : "st") : mode & 2 ? "ow" : "di";
  const special = details?.stat ? SPECIAL[typeOf(details.stat)] : undefined;
  return special ?? (mode & 0o4000 ? "su" : mode & 0o2000 ? "sg" : mode & 0o111 ? "ex" : "");
}

function rule<T>(rules: ReadonlyMap<string, T>, subject: Subject, asTarget: boolean): T | undefined {
  const { name } = subject;
  const folder = subject.kind & FOLDER;
  const ending = folder ? "" : extension(name);
  return rules.get(subject.path) ?? (folder ? rules.get(`${name}/`) : undefined) ??
    rules.get(typeKey(subject, asTarget)) ?? rules.get(`${name}*`) ?? rules.get(`*${name}`) ??
    rules.get(`${name.slice(0, name.length - ending.length)}.*`) ?? rules.get(`*${ending.toLowerCase()}`) ??
    rules.get("fi");
}

/** The style of a file's name. */
export function styleOf(theme: Theme, subject: Subject): Style {
  return restyle("", rule(theme.colors, subject, theme.colors.get("ln") === "target") ?? "");
}

/** The icon of a file. */
export function iconOf(theme: Theme, subject: Subject): Icon {
  return rule(theme.icons, subject, theme.icons.get("ln")?.text === "target") ?? { text: " " };
}
