// What a terminal can do with pictures, by its own replies.

import type { TtySize } from "../platform/system.ts";
import type { Environment } from "../state/host.ts";

/** Red, green and blue, each up to 255. */
export type Color = readonly [red: number, green: number, blue: number];

/** The way of a picture through tmux to the terminal around it. */
export interface Passthrough {
  /** Where the pane is on that terminal. */
  readonly left: number;
  readonly top: number;
  /** Whether it shows kitty's pictures in placeholder characters, which tmux moves and hides as it does any text. */
  readonly placeholders: boolean;
}

/** How a terminal shows pictures. */
export interface Graphics {
  readonly protocol: "kitty" | "iterm" | "sixel" | "blocks";
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly trueColor: boolean;
  /** Null when the terminal does not tell. */
  readonly background: Color | null;
  /** The pixels and colours of a sixel picture, and the characters in one sequence. */
  readonly limits: {
    readonly width: number;
    readonly height: number;
    readonly colors: number;
    readonly length: number;
  };
  readonly passthrough: Passthrough | null;
  /** What the person could do to get the protocol that they chose. */
  readonly advice?: string;
}

/** xterm's own limit, which is assumed of a terminal that states none. */
const SIXEL_SIDE = 1000;
const GEOMETRY = /\x1b\[\?2;0;(\d+);(\d+)S/;

/** The queries that any terminal answers or ignores: its name, and the sizes of a cell and its window. */
export function graphicsQuery(env: Environment): string {
  // Apple's Terminal and the Linux console would print parts of them.
  return env.TERM_PROGRAM === "Apple_Terminal" || env.TERM === "linux" ? "" : "\x1b[>q\x1b[16t\x1b[14t";
}

/** The name and version that a terminal gave, or "". */
export function nameIn(replies: string): string {
  return /\x1bP>\|([^\x1b]*)/.exec(replies)?.[1] ?? "";
}

/** Whether the last device attributes among the replies include sixel. */
export function claimsSixel(replies: string): boolean {
  return [...replies.matchAll(/\x1b\[\?([\d;]*)c/g)].at(-1)?.[1].split(";").slice(1).includes("4") ?? false;
}

function backgroundOf(replies: string, env: Environment): Color | null {
  const reply = /\x1b\]11;rgba?:(\w\w)\w*\/(\w\w)\w*\/(\w\w)/.exec(replies);
  if (reply) return [parseInt(reply[1], 16), parseInt(reply[2], 16), parseInt(reply[3], 16)];
  if (!env.COLORFGBG) return null;
  return /;(7|15)$/.test(env.COLORFGBG) ? [255, 255, 255] : [0, 0, 0];
}

function protocolOf(replies: string, env: Environment): Graphics["protocol"] {
  const name = nameIn(replies) || `${env.TERM_PROGRAM} ${env.LC_TERMINAL}`;
  if (/iTerm|WezTerm|mintty/.test(name)) return "iterm";
  return replies.includes("\x1b_Gi=31;OK") ? "kitty" : claimsSixel(replies) ? "sixel" : "blocks";
}

/** The most characters that a terminal takes in one sequence. xterm 386 to 392 ignore a long sixel picture. */
export function longestSequence(terminal: string): number {
  return /^XTerm\((38[6-9]|39[0-2])\)/.test(terminal) ? 599_000 : Infinity;
}

function numbersIn(replies: string, pattern: RegExp): number[] {
  return pattern.exec(replies)?.slice(1).map(Number) ?? [];
}

/** The pixels of a cell: as the terminal states them, or as the size of its window implies. */
function cellOf(replies: string, size: TtySize): [width: number, height: number] {
  const [high, wide] = numbersIn(replies, /\x1b\[6;(\d+);(\d+)t/);
  const [windowHigh, windowWide] = numbersIn(replies, /\x1b\[4;(\d+);(\d+)t/);
  // xterm may refuse both of those queries. Its limit for sixel is the window, though, while that is the smaller.
  const [limitWide, limitHigh] = numbersIn(replies, GEOMETRY).map((side) => side < SIXEL_SIDE ? side : 0);
  const width = wide || Math.floor((size.pixelWidth || windowWide || limitWide) / size.width);
  const height = high || Math.floor((size.pixelHeight || windowHigh || limitHigh) / size.height);
  return [Math.min(100, width || height >> 1 || 8), Math.min(200, height || 2 * width || 16)];
}

/** The best that a terminal can do, from its replies. */
export function graphicsOf(replies: string, env: Environment, size: TtySize): Graphics {
  const [cellWidth, cellHeight] = cellOf(replies, size);
  const [width, height] = numbersIn(replies, GEOMETRY);
  const [colors] = numbersIn(replies, /\x1b\[\?1;0;(\d+)S/);
  return {
    protocol: protocolOf(replies, env),
    cellWidth,
    cellHeight,
    trueColor: /truecolor|24bit/.test(env.COLORTERM ?? "") || Boolean(env.WT_SESSION || env.TMUX),
    background: backgroundOf(replies, env),
    limits: {
      width: width || SIXEL_SIDE,
      height: height || SIXEL_SIDE,
      colors: Math.min(256, colors || 256),
      length: longestSequence(nameIn(replies)),
    },
    passthrough: null,
  };
}

/** The most pixels that a picture may have in so many cells. */
export function pixelBox(graphics: Graphics, columns: number, rows: number): { width: number; height: number } {
  const { protocol, cellWidth, cellHeight, limits } = graphics;
  if (protocol === "blocks") return { width: columns, height: 2 * rows };
  // A terminal may move its cursor below a picture, and must not scroll for that.
  const box = { width: columns * cellWidth, height: Math.max(1, rows - 1) * cellHeight };
  if (protocol !== "sixel") return box;
  // Sixel is drawn in bands of six rows, and the last band counts whole.
  const height = Math.min(box.height, limits.height);
  return { width: Math.min(box.width, limits.width), height: Math.max(1, height - height % 6) };
}
