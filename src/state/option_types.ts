import type { Word } from "../lang/ast.ts";

/** The declaration of an option. Parsing, completion, help, `-check` and the reference all come from it. */
export interface Option<T> {
  readonly type: "bool" | "int" | "string" | "[]string" | "[]int" | "words";
  readonly initial: T;
  readonly summary: string;
  /** Reads a value. Throws with the reason when it is not allowed. */
  readonly parse: (text: string, words: readonly Word[]) => T;
  /** The values to complete, and the only ones allowed. */
  readonly choices?: readonly string[];
  /** Whether `setlocal` can set it. */
  readonly local?: boolean;
  /** Whether the value is a path, or a list of them, in which `~` is expanded. */
  readonly path?: boolean;
  /** Whether dlf added it to lf's options. */
  readonly added?: boolean;
}

type Extras = Pick<Option<unknown>, "choices" | "local" | "path" | "added">;

const ON_OR_OFF = ["true", "false"];

/** Gives every option the same fields. A spread for each would add half a millisecond to a start. */
function optionOf<T>(
  type: Option<T>["type"],
  initial: T,
  summary: string,
  parse: Option<T>["parse"],
  { local, path, added }: Extras,
  choices?: readonly string[],
): Option<T> {
  return { type, initial, summary, parse, choices, local, path, added };
}

/** An option that is on or off. */
export function flag(initial: boolean, summary: string, extras: Extras = {}): Option<boolean> {
  return optionOf("bool", initial, summary, parseFlag, extras, ON_OR_OFF);
}

/** Reads the value of an option that is on or off. */
export function parseFlag(text: string): boolean {
  if (text === "" || text === "true" || text === "false") return text !== "false";
  throw new Error("the value must be empty, true or false");
}

/** Reads a whole number within bounds. */
export function parseInteger(text: string, least: number, most: number): number {
  if (/^[+-]?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Error(`'${text}' is not a whole number from ${least} to ${most}`);
}

/** An option that holds a whole number. */
export function integer(
  initial: number,
  summary: string,
  least: number = 0,
  most: number = 2 ** 31 - 1,
): Option<number> {
  return optionOf("int", initial, summary, (text) => parseInteger(text, least, most), {});
}

function chosen(text: string, choices: readonly string[] | undefined): string {
  if (!choices || choices.includes(text)) return text;
  throw new Error(`'${text}' is not one of ${choices.join(", ")}`);
}

/** An option that holds text. */
export function text(initial: string, summary: string, extras: Extras = {}): Option<string> {
  return optionOf("string", initial, summary, (value) => chosen(value, extras.choices), extras, extras.choices);
}

/** An option that holds one of a few words. The first is the default. */
export function choice(words: string, summary: string, extras: Extras = {}): Option<string> {
  const choices = words.split(" ");
  return optionOf("string", choices[0], summary, (value) => chosen(value, choices), extras, choices);
}

/** An option that holds a list, written with `:` between its items. */
export function list(initial: readonly string[], summary: string, extras: Extras = {}): Option<readonly string[]> {
  const parse = (value: string): string[] => value ? value.split(":").map((item) => chosen(item, extras.choices)) : [];
  return optionOf("[]string", initial, summary, parse, extras, extras.choices);
}

/** An option with one more rule, which throws when a value breaks it. */
export function checked<T>(option: Option<T>, rule: (value: T) => unknown): Option<T> {
  const parse: Option<T>["parse"] = (value, words) => {
    const parsed = option.parse(value, words);
    rule(parsed);
    return parsed;
  };
  return optionOf(option.type, option.initial, option.summary, parse, option, option.choices);
}
