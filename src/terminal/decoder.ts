// From the terminal's bytes to keys.

import { streamDecoder } from "../text/bytes.ts";
import { type Input, keyName } from "../text/keys.ts";

const BY_LETTER: Readonly<Record<string, string>> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  E: "center",
  G: "center",
  H: "home",
  F: "end",
  M: "enter",
  P: "f-1",
  Q: "f-2",
  R: "f-3",
  S: "f-4",
  Z: "backtab",
};

/** Whole sequences, without their escape, that mean something else than their last letter does in xterm. */
const BY_SEQUENCE: Readonly<Record<string, string>> = {
  // rxvt's arrows with Shift and with Ctrl.
  "[a": "s-up",
  "[b": "s-down",
  "[c": "s-right",
  "[d": "s-left",
  "Oa": "c-up",
  "Ob": "c-down",
  "Oc": "c-right",
  "Od": "c-left",
  // The keypad, when a program has left it in application mode.
  "On": "delete",
  "Op": "insert",
  "Oq": "end",
  "Or": "down",
  "Os": "pgdn",
  "Ot": "left",
  "Ou": "center",
  "Ov": "right",
  "Ow": "home",
  "Ox": "up",
  "Oy": "pgup",
  // st's editing keys, when it is not in that mode.
  "[P": "delete",
  "[2K": "s-delete",
  "[M": "c-delete",
  "[4h": "insert",
  "[4l": "s-insert",
  "[L": "c-insert",
  "[2J": "s-home",
  "[K": "s-end",
  "[J": "c-end",
  // The Linux console.
  "\t": "backtab",
};

/** The modifiers that rxvt tells by the last character of `CSI n`, as masks. */
const RXVT_MASKS: Readonly<Record<string, number>> = { "$": 1, "^": 4, "@": 5 };

/** The keys that are sent as `CSI n ~`, by n. */
const BY_NUMBER =
  ",home,insert,delete,end,pgup,pgdn,home,end,,,f-1,f-2,f-3,f-4,f-5,,f-6,f-7,f-8,f-9,f-10,,f-11,f-12,f-13,f-14,,f-15,f-16,,f-17,f-18,f-19,f-20"
    .split(",");

const CONTROLS: Readonly<Record<string, string>> = {
  "\0": "<c-space>",
  "\b": "<backspace>",
  "\t": "<tab>",
  "\r": "<enter>",
  "\x1b": "<esc>",
  "\x7f": "<backspace>",
};

const BUTTONS: Readonly<Record<number, string>> = {
  0: "1",
  1: "3",
  2: "2",
  64: "up",
  65: "down",
  66: "left",
  67: "right",
  128: "5",
  129: "4",
  130: "6",
  131: "7",
};

const PASTE_END = "\x1b[201~";
const MAX_PASTE = 1 << 20;
const MAX_SEQUENCE = 4096;

/** A whole sequence, and the beginning of one. Strings count only as the replies that dlf or a previewer asks for. */
const WHOLE =
  /\x1b(?:\t|\[\[[A-E]|\[\d+\$|\[M[^]{3}|\[(?![[M])[0-?]*[ -/]*[@-~]|O[\d;]*[A-Za-z]|(?:_G|P[01>!]|\]\d)[^\x07\x1b]*(?:\x07|\x1b\\))/y;
const BEGUN = /\x1b(?:\[\[|\[M[^]{0,2}|\[(?!\d+\$)[0-?]*[ -/]*|O[\d;]*|[_P\]]|(?:_G|P[01>!]|\]\d)[^\x07\x1b]*\x1b?)?$/y;

function characterKey(character: string): string {
  if (character in CONTROLS) return CONTROLS[character];
  return character < " "
    ? `<c-${String.fromCharCode(character.charCodeAt(0) + 64).toLowerCase()}>`
    : keyName(character);
}

/** A key with a modifier mask, in which 1 is Shift, 2 Alt and 4 Ctrl. As in lf, only one of them counts. */
function modified(key: string, mask: number): string {
  const special = key.length > 1 && key[0] === "<";
  const name = special ? key.slice(1, -1) : key;
  const modifier = mask & 4 ? "c" : mask & 1 && special ? "s" : mask & 10 ? "a" : "";
  return modifier === "" || /^[csa]-/.test(name) ? key : `<${modifier}-${name}>`;
}

function mouse(code: number, x: number, y: number): Input | null {
  const button = BUTTONS[code & ~28];
  return button ? { kind: "mouse", key: modified(`<m-${button}>`, code >> 2 & 7), x: x - 1, y: y - 1 } : null;
}

function interpret(sequence: string): Input | null {
  const key = (name: string | undefined, mask: number = 0): Input | null =>
    name ? { kind: "key", key: modified(`<${name}>`, mask) } : null;
  const final = sequence.at(-1)!;
  const numbers = sequence.slice(2, -1).replace("<", "").split(";").map((part) => parseInt(part));
  const mask = (numbers[1] || 1) - 1;
  if (Object.hasOwn(BY_SEQUENCE, sequence.slice(1))) return key(BY_SEQUENCE[sequence.slice(1)]);
  if (sequence[1] === "O") return key(BY_LETTER[final], (numbers.at(-1) || 1) - 1);
  if (sequence[1] !== "[" || sequence[2] === "?" || final === "t" || final === "c") {
    return { kind: "reply", text: sequence };
  }
  if (sequence[2] === "[") return key(`f-${final.charCodeAt(0) - 64}`);
  if (sequence[2] === "M") {
    return mouse(...[3, 4, 5].map((at) => (sequence.charCodeAt(at) & 255) - 32) as [number, number, number]);
  }
  if (sequence[2] === "<") return final === "M" ? mouse(numbers[0], numbers[1], numbers[2]) : null;
  if (final in RXVT_MASKS) return key(BY_NUMBER[numbers[0]], RXVT_MASKS[final]);
  if (final === "I" || final === "O") return { kind: "focus", gained: final === "I" };
  const code = final === "u" ? numbers[0] : final === "~" && numbers[0] === 27 ? numbers[2] : NaN;
  if (code <= 0x10ffff) {
    return {
      kind: "key",
      key: code === 9 && mask === 1 ? "<backtab>" : modified(characterKey(String.fromCodePoint(code)), mask),
    };
  }
  return key(final === "~" ? BY_NUMBER[numbers[0]] : BY_LETTER[final], final === "Z" ? 0 : mask);
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Decodes input, however its bytes are split between reads. */
export class Decoder {
  private readonly decode = streamDecoder();
  private text = "";
  private pasted: string | null = null;

  /** Whether it holds the start of a sequence, which may turn out to be the Escape key. */
  get undecided(): boolean {
    return this.text !== "" && this.pasted === null;
  }

  /** Takes more bytes, and gives the inputs that are now whole. */
  feed(bytes: Uint8Array): Input[] {
    this.text += this.decode(bytes);
    return this.drain(false);
  }

  /** Gives what it holds, when nothing more has come for a while. */
  flush(): Input[] {
    return this.drain(true);
  }

  private drain(final: boolean): Input[] {
    const { text } = this;
    const inputs: Input[] = [];
    let at = 0;
    while (at < text.length) {
      if (this.pasted !== null) {
        const end = text.indexOf(PASTE_END, at);
        const upTo = end >= 0 ? end : Math.max(at, text.length - PASTE_END.length);
        this.pasted = (this.pasted + text.slice(at, upTo)).slice(0, MAX_PASTE);
        at = end >= 0 ? end + PASTE_END.length : upTo;
        if (end < 0) break;
        inputs.push({ kind: "paste", text: this.pasted });
        this.pasted = null;
        continue;
      }
      const escaped = text[at] === "\x1b";
      const begun = escaped && matchAt(BEGUN, text, text[at + 1] === "\x1b" ? at + 1 : at);
      if (begun && !final && text.length - at < MAX_SEQUENCE) break;
      // Some terminals send Alt as one more escape before a key's sequence.
      const doubled = escaped && /^\x1b[[O](?![<?IO]|200~)/.test(text.slice(at + 1, at + 7)) &&
        matchAt(WHOLE, text, at + 1);
      // A control sequence that breaks off is still no text to type.
      const broken = escaped && /^\x1b\[./s.test(text.slice(at, at + 3)) && matchAt(BEGUN, text, at);
      const sequence = doubled || escaped && matchAt(WHOLE, text, at) || broken;
      if (sequence) {
        at += sequence.length + (doubled ? 1 : 0);
        const input = sequence === broken && sequence !== "\x1b[M" ? null : interpret(sequence);
        if (sequence === "\x1b[200~") this.pasted = "";
        else if (input) {
          inputs.push(doubled && input.kind === "key" ? { kind: "key", key: modified(input.key, 2) } : input);
        }
        continue;
      }
      const alt = escaped && at + 1 < text.length && text[at + 1] !== "\x1b";
      const character = String.fromCodePoint(text.codePointAt(alt ? ++at : at)!);
      inputs.push({ kind: "key", key: modified(characterKey(character), alt ? 2 : 0) });
      at += character.length;
    }
    this.text = text.slice(at);
    return inputs;
  }
}
