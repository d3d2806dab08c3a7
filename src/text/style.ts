/** A cell's look as SGR parameters in one fixed order, such as `1;34`. The default look is "". */
export type Style = string;

const ATTRIBUTES = 10;
const [FOREGROUND, BACKGROUND, UNDERLINE] = [10, 11, 12];
const SWITCHED_OFF: Readonly<Record<number, readonly number[]>> = {
  22: [1, 2],
  23: [3],
  24: [4],
  25: [5, 6],
  27: [7],
  28: [8],
  29: [9],
  39: [FOREGROUND],
  49: [BACKGROUND],
  59: [UNDERLINE],
};

function read(slots: string[], parameters: string): void {
  const list = parameters.split(";");
  for (let i = 0; i < list.length; i++) {
    const [code, ...sub] = list[i].split(":").map(Number);
    if (code === 0) slots.fill("");
    else if (code === 4 && sub.length) slots[4] = sub[0] > 0 && sub[0] < 6 ? `4:${sub[0]}` : "";
    else if (code < ATTRIBUTES) slots[code] = String(code);
    else if (code in SWITCHED_OFF) SWITCHED_OFF[code].forEach((slot) => slots[slot] = "");
    else if (code === 38 || code === 48 || code === 58) {
      const mode = sub.length ? sub[0] : Number(list[++i]);
      const count = mode === 5 ? 1 : 3;
      const values = sub.length ? sub.slice(1).slice(-count) : list.slice(i + 1, (i += count) + 1).map(Number);
      const valid = (mode === 5 || mode === 2) && values.length === count && values.every((value) => value < 256);
      if (valid) slots[FOREGROUND + (code - 38) / 10] = [code, mode, ...values].join(";");
    } else if (code >= 30 && code < 38 || code >= 90 && code < 98) slots[FOREGROUND] = String(code);
    else if (code >= 40 && code < 48 || code >= 100 && code < 108) slots[BACKGROUND] = String(code);
  }
}

function slotsOf(style: Style): string[] {
  const slots = new Array<string>(UNDERLINE + 1).fill("");
  read(slots, style);
  return slots;
}

const known = new Map<string, Style>();

/** The style after SGR parameters were applied to it. Whatever is not a known parameter is dropped. */
export function restyle(style: Style, parameters: string): Style {
  const key = `${style}|${parameters}`;
  let result = known.get(key);
  if (result === undefined) {
    const slots = slotsOf(style);
    if (/^[\d;:]*$/.test(parameters)) read(slots, parameters);
    if (known.size > 4096) known.clear();
    known.set(key, result = slots.filter(Boolean).join(";"));
  }
  return result;
}

/** The style after the sequences of a format option such as `\033[7m`, up to its `%s`. */
export function formatStyle(style: Style, format: string): Style {
  for (const piece of format.split("%s")[0].split("\x1b[").slice(1)) {
    style = restyle(style, piece.slice(0, piece.indexOf("m")));
  }
  return style;
}

/** Text wrapped in a format option, which may place it with `%s`. */
export function formatted(format: string, text: string): string {
  const whole = format.includes("%s") ? format : `${format}%s\x1b[0m`;
  return whole.replace(/%[s%]/g, (verb) => verb === "%s" ? text : "%");
}

/** Whether a format option does nothing but set one style for its text. */
export function onlyStyles(format: string): boolean {
  return /^(\x1b\[[\d;:]*m)*(%s(\x1b\[[\d;:]*m)*)?$/.test(format);
}

/** The style without its colours, for NO_COLOR. */
export function withoutColor(style: Style): Style {
  return restyle(style, "39;49;59");
}

/** Any escape sequence: CSI, a string (OSC, DCS, APC…), or a short one. Group 1 holds the parameters of an SGR. */
export const SEQUENCE = /\x1b(?:\[([\d;:]*)m|\[[0-?]*[ -/]*[@-~]|[\]P_^X][^\x07\x1b]*(?:\x07|\x1b\\)|[()][0-9A-Z])/g;

/** Text without its escape sequences. */
export function stripSequences(text: string): string {
  return text.includes("\x1b") ? text.replace(SEQUENCE, "") : text;
}
