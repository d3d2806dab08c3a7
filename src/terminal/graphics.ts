import type { TtySize } from "../platform/system.ts";
import type { Environment } from "../state/host.ts";

/** How a terminal shows pictures. */
export interface Graphics {
  readonly protocol: "kitty" | "iterm" | "sixel" | "blocks";
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly trueColor: boolean;
}

/** What to ask the terminal: the size of a cell, and whether it knows kitty's protocol. */
export function graphicsQuery(env: Environment): string {
  // tmux and screen would take kitty's query for a title, and Apple's Terminal would print it.
  const careful = env.TMUX || env.STY || env.TERM_PROGRAM === "Apple_Terminal" || env.TERM === "linux";
  return `\x1b[16t${careful ? "" : "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\"}`;
}

/** The best that a terminal can do, from its replies to `graphicsQuery` and its device attributes. */
export function graphicsOf(replies: string, env: Environment, size: TtySize): Graphics {
  const [, high, wide] = /\x1b\[6;(\d+);(\d+)t/.exec(replies) ?? [];
  const sixel = /\x1b\[\?([\d;]*)c/.exec(replies)?.[1].split(";").slice(1).includes("4");
  const iterm = !env.TMUX && /iTerm|WezTerm|mintty/.test(`${env.TERM_PROGRAM} ${env.LC_TERMINAL}`);
  const cellWidth = Math.min(100, Number(wide) || Math.floor(size.pixelWidth / size.width));
  // tmux claims sixel whatever the terminal around it is, but knows a cell's size only when that one draws pixels.
  const draws = sixel && (!env.TMUX || size.pixelWidth > 0 && size.pixelWidth !== 16 * size.width);
  return {
    protocol: iterm ? "iterm" : replies.includes("\x1b_Gi=31;OK") ? "kitty" : draws ? "sixel" : "blocks",
    cellWidth: cellWidth || 8,
    cellHeight: Math.min(200, Number(high) || Math.floor(size.pixelHeight / size.height)) || 16,
    trueColor: /truecolor|24bit/.test(env.COLORTERM ?? "") || Boolean(env.WT_SESSION || env.TMUX),
  };
}
