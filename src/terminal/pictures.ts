// Keeps the pictures on the screen in step with the frames. A picture is large, so it is sent apart from its frame:
// when the keys have paused and the terminal has taken in the picture before.

import { after } from "../platform/runtime.ts";
import type { Grid, Picture } from "../view/grid.ts";
import type { Passthrough } from "./graphics.ts";
import { Placement } from "./placement.ts";

/** How long the keys must pause after a single one, and after one of a quick run. */
const PAUSE_MS = 60;
const RUN_PAUSE_MS = 180;
/** How long a terminal may take to receive a picture before the next is sent anyway. */
const RECEIVE_MS = 15_000;

/** What pictures need of the screen. */
export interface Canvas {
  /** When the last two keys came, the later first. */
  readonly keyTimes: readonly [number, number];
  /** Writes output that draws, and ends when the terminal has taken it in, or after `ms`. */
  paint(output: string, ms: number): Promise<unknown>;
}

function samePictures(a: readonly Picture[], b: readonly Picture[]): boolean {
  return a.length === b.length && a.every(({ x, y, data }, i) => x === b[i].x && y === b[i].y && data === b[i].data);
}

/** Whether a test holds for some cell under a picture. */
function under({ x, y, width, height }: Picture, grid: Grid, test: (at: number) => boolean): boolean {
  for (let row = y; row < Math.min(grid.height, y + height); row++) {
    for (let column = x; column < Math.min(grid.width, x + width); column++) {
      if (test(row * grid.width + column)) return true;
    }
  }
  return false;
}

/** The pictures of one screen. */
export class Pictures {
  private placement = new Placement(null);
  private shown: readonly Picture[] = [];
  private wanted: readonly Picture[] = [];
  private sending = false;
  private damaged = false;
  private notBefore = 0;
  /** Counts the times that the terminal may have changed: the screen was drawn anew, or got the focus. */
  epoch = 0;
  /** Runs before a picture is sent, and gives its way to the terminal. */
  route: () => Promise<Passthrough | null> = () => Promise.resolve(null);

  constructor(private readonly canvas: Canvas) {}

  /**
   * Takes note of a frame, and gives the output that must come before its cells. A picture that another will replace
   * stays until then. The cells that removing one blanks are blanked in `before` too.
   */
  update(before: Grid | null, grid: Grid): string {
    const { shown } = this;
    const { cells, styles, pictures } = grid;
    const inTheWay = samePictures(shown, pictures)
      ? (at: number) => cells[at] !== before?.cells[at] || styles[at] !== before.styles[at]
      : (at: number) => pictures.length === 0 || cells[at] !== " " || styles[at] !== "";
    const removes = shown.some((picture) => under(picture, grid, inTheWay));
    const output = removes ? this.hide() : "";
    for (const { x, y, width, height } of removes ? shown : []) {
      for (let row = y; row < y + height; row++) before?.clear(x, row, x + width);
    }
    this.wanted = pictures;
    if (!this.sending) this.send();
    return output;
  }

  /** The output that goes before the screen is cleared or left. Pictures are sent anew after that. */
  forget(): string {
    const output = this.placement.drop(0);
    this.shown = [];
    this.wanted = [];
    this.epoch++;
    return output;
  }

  /** Takes note that the focus is back. The pane may have moved meanwhile, and tmux may have drawn over it. */
  refresh(): void {
    this.epoch++;
    if (!this.placement.passthrough) return;
    this.damaged = true;
    if (!this.sending) this.send();
  }

  /** Sends nothing for a while. */
  hold(ms: number): void {
    this.notBefore = performance.now() + ms;
  }

  private hide(): string {
    const output = this.shown.map((picture) => this.placement.hide(picture)).join("");
    this.shown = [];
    return output;
  }

  private remainingPause(): number {
    const [last, previous] = this.canvas.keyTimes;
    const pause = last - previous < RUN_PAUSE_MS ? RUN_PAUSE_MS : PAUSE_MS;
    return Math.max(last + pause, this.notBefore) - performance.now();
  }

  private async send(): Promise<void> {
    const due = (): boolean => this.wanted.length > 0 && (this.damaged || !samePictures(this.shown, this.wanted));
    this.sending = true;
    while (due()) {
      const { epoch } = this;
      const passthrough = await this.route();
      // Even the shortest wait lets the frame go out first, and a change of font take its pictures out of the state.
      await new Promise<void>((resolve) => after(Math.max(1, Math.ceil(this.remainingPause())), resolve));
      if (this.remainingPause() > 0 || epoch !== this.epoch || !due()) continue;
      let output = this.hide();
      if (JSON.stringify(passthrough) !== JSON.stringify(this.placement.passthrough)) {
        output += this.placement.drop(0);
        this.placement = new Placement(passthrough);
      }
      this.shown = this.wanted;
      this.damaged = false;
      await this.canvas.paint(output + this.shown.map((picture) => this.placement.show(picture)).join(""), RECEIVE_MS);
    }
    this.sending = false;
  }
}
