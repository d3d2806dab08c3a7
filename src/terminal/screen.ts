// The terminal as dlf's screen: taking it, drawing on it, reading from it, and handing it back.

import { after } from "../platform/runtime.ts";
import type { Tty } from "../platform/system.ts";
import { encode } from "../text/bytes.ts";
import type { Input } from "../text/keys.ts";
import type { Grid, Picture } from "../view/grid.ts";
import { Decoder } from "./decoder.ts";
import { diff, moveTo } from "./diff.ts";

/** The alternate screen, no line wrap, bracketed paste and focus reports. */
const TAKE = "\x1b[?1049h\x1b[?7l\x1b[?2004h\x1b[?1004h\x1b[?25l";
const RELEASE = "\x1b[0m\x1b[?1004l\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
const MOUSE = ["\x1b[?1006l\x1b[?1000l", "\x1b[?1000h\x1b[?1006h"];
const DELETE_KITTY_PICTURES = "\x1b_Ga=d,d=A,q=2\x1b\\";
const ESCAPE_DELAY_MS = 50;

/** What a frame needs beside its cells. `shape` is the parameter of DECSCUSR. */
export interface Modes {
  readonly mouse: boolean;
  readonly shape: number;
}

const PLAIN: Modes = { mouse: false, shape: 0 };

function samePictures(a: readonly Picture[], b: readonly Picture[]): boolean {
  return a.length === b.length && a.every(({ x, y, data }, i) => x === b[i].x && y === b[i].y && data === b[i].data);
}

/** The screen. */
export class Screen {
  private readonly decoder = new Decoder();
  private shown: Grid | null = null;
  private modes = PLAIN;
  private reads = 0;
  /** Output that goes out with the next write. */
  private held = "";
  private replies: ((text: string) => void) | null = null;
  /** Whether dlf has the terminal. */
  taken = false;

  /** `receive` gets the inputs, and null when the terminal is gone. */
  constructor(
    readonly tty: Tty,
    private readonly colors: boolean,
    private readonly receive: (inputs: Input[] | null) => void,
  ) {}

  write(text: string): void {
    this.tty.write(encode(this.held + text));
    this.held = "";
  }

  /** Takes the terminal, which shows with the next write. Keys wait until `listen` is called. */
  prepare(): void {
    this.tty.setRaw(true);
    this.held = TAKE;
    this.taken = true;
    this.shown = null;
    this.modes = PLAIN;
  }

  /** Takes the terminal and reads keys. The next frame is drawn whole. */
  take(): void {
    this.prepare();
    this.write("");
    this.listen();
  }

  /** Reads keys, if dlf has the terminal. */
  listen(): void {
    if (this.taken) this.tty.listen((bytes) => this.read(bytes));
  }

  /** Leaves the terminal as it was found. */
  release(): void {
    if (!this.taken) return;
    this.taken = false;
    this.tty.listen(null);
    this.write(this.erasePictures() + this.switchModes(PLAIN) + RELEASE);
    this.tty.setRaw(false);
  }

  /** Has the next frame drawn whole. */
  forget(): void {
    if (this.taken) this.write(this.erasePictures());
    this.shown = null;
  }

  /** Draws a frame with one write, or with none when nothing changed. */
  draw(grid: Grid, modes: Modes): void {
    const before = this.shown;
    const keeps = samePictures(before?.pictures ?? [], grid.pictures) && before?.width === grid.width &&
      before.height === grid.height;
    // Only clearing the screen removes a picture in every protocol.
    const wipes = !keeps && before !== null && before.pictures.length > 0;
    let out = (wipes ? this.erasePictures() : "") + diff(wipes ? null : before, grid, this.colors);
    if (!keeps) out += grid.pictures.map(({ x, y, data }) => moveTo(x, y) + data).join("");
    const { cursor } = grid;
    if (cursor && (out !== "" || cursor.x !== before?.cursor?.x)) out += moveTo(cursor.x, cursor.y);
    if (!cursor !== !before?.cursor || !before && !cursor) out = cursor ? `${out}\x1b[?25h` : `\x1b[?25l${out}`;
    out += this.switchModes(modes);
    this.shown = grid;
    if (out !== "") this.write(wipes ? `\x1b[?2026h${out}\x1b[?2026l` : out);
  }

  /** Sends queries, followed by one that every terminal answers, and gives the replies up to that answer. */
  query(text: string, ms: number): Promise<string> {
    return new Promise((resolve) => {
      let all = "";
      this.replies = (reply) => {
        all += reply;
        if (/^\x1b\[\?[\d;]*c$/.test(reply)) resolve(all);
      };
      this.write(`${text}\x1b[c`);
      after(ms, () => resolve(all));
    });
  }

  /** Waits for a key while the terminal is released. */
  anyKey(): Promise<void> {
    return new Promise((resolve) => {
      this.tty.setRaw(true);
      this.tty.listen(() => {
        this.tty.listen(null);
        this.tty.setRaw(false);
        resolve();
      });
    });
  }

  private erasePictures(): string {
    return this.shown?.pictures.some(({ data }) => data.startsWith("\x1b_G")) ? DELETE_KITTY_PICTURES : "";
  }

  private switchModes(modes: Modes): string {
    const old = this.modes;
    this.modes = modes;
    return (old.mouse === modes.mouse ? "" : MOUSE[Number(modes.mouse)]) +
      (old.shape === modes.shape ? "" : `\x1b[${modes.shape} q`);
  }

  private read(bytes: Uint8Array | null): void {
    if (!bytes) return this.receive(null);
    const read = ++this.reads;
    this.deliver(this.decoder.feed(bytes));
    if (!this.decoder.undecided) return;
    after(ESCAPE_DELAY_MS, () => {
      if (read === this.reads) this.deliver(this.decoder.flush());
    });
  }

  private deliver(inputs: Input[]): void {
    for (const input of inputs) if (input.kind === "reply") this.replies?.(input.text);
    if (inputs.length > 0) this.receive(inputs);
  }
}
