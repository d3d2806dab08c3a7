// The terminal as dlf's screen: taking it, drawing on it, reading from it, and handing it back.

import { after } from "../platform/runtime.ts";
import type { Tty } from "../platform/system.ts";
import { encode } from "../text/bytes.ts";
import type { Input } from "../text/keys.ts";
import type { Grid } from "../view/grid.ts";
import { Decoder } from "./decoder.ts";
import { diff, moveTo } from "./diff.ts";
import { Pictures } from "./pictures.ts";
import { ATTRIBUTES, Queries, QUERY_MS } from "./queries.ts";

/** The alternate screen, no line wrap, bracketed paste and focus reports. */
const TAKE = "\x1b[?1049h\x1b[?7l\x1b[?2004h\x1b[?1004h\x1b[?25l";
const RELEASE = "\x1b[0m\x1b[?1004l\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
const MOUSE = ["\x1b[?1006l\x1b[?1000l", "\x1b[?1000h\x1b[?1006h"];
const ESCAPE_DELAY_MS = 50;
/** Time enough to release the terminal after `settle`. */
const RELEASE_MS = 300;

/** What a frame needs beside its cells. `shape` is the parameter of DECSCUSR. */
export interface Modes {
  readonly mouse: boolean;
  readonly shape: number;
}

const PLAIN: Modes = { mouse: false, shape: 0 };

/** Has the terminal show output all at once. */
function synchronized(output: string): string {
  return `\x1b[?2026h${output}\x1b[?2026l`;
}

/** The screen. */
export class Screen {
  private readonly decoder = new Decoder();
  private shown: Grid | null = null;
  private modes = PLAIN;
  private reads = 0;
  /** Output that goes out with the next write. */
  private held = "";
  private readonly queries = new Queries();
  private usedPictures: Pictures | undefined;
  /** When the last two keys came, the later first. */
  keyTimes: readonly [number, number] = [-Infinity, -Infinity];
  /** Whether dlf has the terminal. */
  taken = false;

  /** `receive` gets the inputs, and null when the terminal is gone. */
  constructor(
    readonly tty: Tty,
    private readonly colors: boolean,
    private readonly receive: (inputs: Input[] | null) => void,
  ) {}

  /** What keeps the pictures. Most sessions show none. */
  get pictures(): Pictures {
    return this.usedPictures ??= new Pictures(this);
  }

  write(text: string): void {
    this.tty.write(encode(this.held + text));
    this.held = "";
  }

  /** Takes the terminal, which shows with the next write. Keys wait until `listen` is called. */
  prepare(): void {
    this.tty.setRaw(true);
    this.held = this.forgetPictures() + TAKE;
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
    this.write(this.forgetPictures() + this.switchModes(PLAIN) + RELEASE);
    this.tty.setRaw(false);
  }

  /** Has the next frame drawn whole. */
  forget(): void {
    if (this.taken) this.held += this.forgetPictures();
    this.shown = null;
  }

  /** Draws a frame with one write, or with none when nothing changed. */
  draw(grid: Grid, modes: Modes): void {
    const before = this.shown;
    const pictures = grid.pictures.length > 0 ? this.pictures : this.usedPictures;
    let out = (pictures?.update(before, grid) ?? "") + diff(before, grid, this.colors);
    const { cursor } = grid;
    if (cursor && (out !== "" || cursor.x !== before?.cursor?.x)) out += moveTo(cursor.x, cursor.y);
    if (!cursor !== !before?.cursor || !before && !cursor) out = cursor ? `${out}\x1b[?25h` : `\x1b[?25l${out}`;
    out += this.switchModes(modes);
    this.shown = grid;
    if (out !== "") this.write(synchronized(out));
  }

  /** Writes output that draws over the frame, and ends when the terminal has taken it in, or after `ms`. */
  paint(output: string, ms: number): Promise<unknown> {
    const cursor = this.shown?.cursor;
    return this.query(synchronized(output + (cursor ? moveTo(cursor.x, cursor.y) : "")), ms);
  }

  /** Sends queries, followed by one that every terminal answers, and gives the replies up to that answer. */
  query(text: string, ms: number = QUERY_MS): Promise<string> {
    if (!this.taken) return Promise.resolve("");
    this.write(text.includes(ATTRIBUTES) ? text : text + ATTRIBUTES);
    return this.queries.expect(ms);
  }

  /** Ends when no reply is on its way, which would be typed into the next program that has the terminal. */
  async settle(): Promise<void> {
    this.usedPictures?.hold(RELEASE_MS);
    await this.queries.settled();
    this.usedPictures?.hold(RELEASE_MS);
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

  private forgetPictures(): string {
    return this.usedPictures?.forget() ?? "";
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
    for (const input of inputs) {
      if (input.kind === "reply") this.queries.receive(input.text);
      else if (input.kind !== "focus") this.keyTimes = [performance.now(), this.keyTimes[0]];
      else if (input.gained) this.usedPictures?.refresh();
    }
    if (inputs.length > 0) this.receive(inputs);
  }
}
