const ALIASES: Readonly<Record<string, string>> = {
  " ": "<space>",
  "<": "<lt>",
  ">": "<gt>",
  "<backspace2>": "<backspace>",
  "<bs>": "<backspace>",
  "<bs2>": "<backspace>",
  "<a-backspace2>": "<a-backspace>",
};

const TYPED: Readonly<Record<string, string>> = { "<space>": " ", "<lt>": "<", "<gt>": ">" };

/** The name of the key that types a character. */
export function keyName(character: string): string {
  return ALIASES[character] ?? character;
}

/** Splits key notation such as `g<c-a>` into keys, each under its current name. */
export function splitKeys(notation: string): string[] {
  return (notation.match(/<[^<>]+>|[^]/gu) ?? []).map(keyName);
}

/** Key notation with each key under its current name. */
export function normalKeys(notation: string): string {
  return /<b|<a-b| |^[<>]$/.test(notation) ? splitKeys(notation).join("") : notation;
}

/** The character that a key types, or null for a special key. */
export function typedBy(key: string): string | null {
  return TYPED[key] ?? (key.startsWith("<") ? null : key);
}

/** What the terminal reports. */
export type Input =
  | { readonly kind: "key"; readonly key: string }
  | { readonly kind: "mouse"; readonly key: string; readonly x: number; readonly y: number }
  | { readonly kind: "paste"; readonly text: string }
  | { readonly kind: "focus"; readonly gained: boolean }
  | { readonly kind: "reply"; readonly text: string };
