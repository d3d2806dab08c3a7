// The sequences that put a picture on the screen and take it off again, in each protocol and through tmux.

import type { Picture } from "../view/grid.ts";
import { moveTo } from "./diff.ts";
import type { Passthrough } from "./graphics.ts";
import { passedThrough } from "./tmux.ts";

/** So many of kitty's pictures stay in the terminal's memory, to be shown again without being sent. */
const STORED = 8;
const PLACEHOLDER = "\u{10eeee}";
/** The marks that number a placeholder's row and column in kitty's protocol, as ranges of code points. */
const MARKS = "305 30d-30e 310 312 33d-33f 346 34a-34c 350-352 357 35b 363-36f 483-487 592-595 597-599 59c-5a1 " +
  "5a8-5a9 5ab-5ac 5af 5c4 610-617 657-65b 65d-65e 6d6-6dc 6df-6e2 6e4 6e7-6e8 6eb-6ec 730 732-733 735-736 73a 73d " +
  "73f-741 743 745 747 749-74a 7eb-7f1 7f3 816-819 81b-823 825-827 829-82d";

function marks(): string[] {
  return MARKS.split(" ").flatMap((range) => {
    const [first, last = first] = range.split("-").map((code) => parseInt(code, 16));
    return Array.from({ length: last - first + 1 }, (_, i) => String.fromCharCode(first + i));
  });
}

function isKitty({ data }: Picture): boolean {
  return data.startsWith("\x1b_G");
}

function kitty(keys: string): string {
  return `\x1b_G${keys},q=2\x1b\\`;
}

/** A text for each row of a picture, at its place. */
function byRows({ x, y, height }: Picture, left: number, top: number, text: (row: number) => string): string {
  return Array.from({ length: height }, (_, row) => moveTo(left + x, top + y + row) + text(row)).join("");
}

/** The placeholders of a picture. The id's low byte is their colour; the first of a row has the row and the high byte. */
function placeholders(picture: Picture, id: number): string {
  const numbers = marks();
  const rest = PLACEHOLDER.repeat(picture.width - 1);
  const rowText = (row: number): string => PLACEHOLDER + numbers[row] + numbers[0] + numbers[id >> 24] + rest;
  const fitting = { ...picture, height: Math.min(picture.height, numbers.length) };
  return `\x1b[38;5;${id & 255}m${byRows(fitting, 0, 0, rowText)}\x1b[0m`;
}

/** Places pictures on one terminal. */
export class Placement {
  /** The ids of the pictures that kitty has, by their data, the one that was shown last at the end. */
  private readonly ids = new Map<string, number>();
  /** The panes of tmux share a terminal, so each dlf begins somewhere else. */
  private serial = Math.floor(Math.random() * 20_000);

  constructor(readonly passthrough: Passthrough | null) {}

  /** Draws a picture, and leaves the cursor anywhere. */
  show(picture: Picture): string {
    const { x, y, width, height, data } = picture;
    if (!isKitty(picture)) return this.placed((left, top) => moveTo(left + x, top + y) + data);
    const known = this.ids.get(data);
    const id = known ?? this.nextId();
    this.ids.delete(data);
    const dropped = this.drop(STORED - 1);
    this.ids.set(data, id);
    // It lies below text, since it stays when tmux shows another window.
    const place = this.placed((left, top) => moveTo(left + x, top + y) + kitty(`a=p,i=${id},C=1,z=-1`));
    if (!this.passthrough) return known ? place : dropped + moveTo(x, y) + data.replace(";", `,i=${id};`);
    // tmux may move the cursor between two pieces, so the picture is placed when it has all arrived.
    const pieces = known ? [] : data.replace("a=T", `a=t,i=${id}`).split(/(?=\x1b_G)/);
    const sent = dropped + pieces.map(passedThrough).join("");
    if (!this.passthrough.placeholders) return sent + place;
    return sent + passedThrough(kitty(`a=p,U=1,i=${id},p=1,c=${width},r=${height}`)) + placeholders(picture, id);
  }

  /** Takes a picture off the screen. The cells that it covered may be blank afterwards. */
  hide(picture: Picture): string {
    // Some terminals drop a picture when it is written over, and tmux only when it is erased.
    const blank = `\x1b[${picture.width}X${" ".repeat(picture.width)}`;
    const blanks = (left: number, top: number): string => byRows(picture, left, top, () => blank);
    if (!isKitty(picture)) return this.placed(blanks);
    return this.passthrough?.placeholders ? blanks(0, 0) : this.sent(kitty(`a=d,d=i,i=${this.ids.get(picture.data)}`));
  }

  /** Has kitty forget all but the last `kept` pictures. */
  drop(kept: number): string {
    return [...this.ids].slice(0, Math.max(0, this.ids.size - kept)).map(([data, id]) => {
      this.ids.delete(data);
      return this.sent(kitty(`a=d,d=I,i=${id}`));
    }).join("");
  }

  /** An id that a placeholder can name with one of 256 colours and one mark. */
  private nextId(): number {
    const serial = this.serial++;
    return 1 + Math.floor(serial / 240) % 100 << 24 | 16 + serial % 240;
  }

  private sent(sequence: string): string {
    return this.passthrough ? passedThrough(sequence) : sequence;
  }

  /** Output with positions in it. Past tmux they are those of the whole terminal, whose cursor is put back. */
  private placed(output: (left: number, top: number) => string): string {
    const { passthrough } = this;
    return passthrough ? passedThrough(`\x1b7\x1b[0m${output(passthrough.left, passthrough.top)}\x1b8`) : output(0, 0);
  }
}
