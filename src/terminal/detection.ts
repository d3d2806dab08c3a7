// Finds out how to draw pictures, by asking the terminal, and tmux where that stands in between.

import type { Environment } from "../state/host.ts";
import { decode } from "../text/bytes.ts";
import { claimsSixel, type Graphics, graphicsOf, graphicsQuery, longestSequence, nameIn } from "./graphics.ts";
import { ATTRIBUTES } from "./queries.ts";
import type { Screen } from "./screen.ts";
import { MAX_SEQUENCE, type Pane, paneCommand, parsePane, passedThrough } from "./tmux.ts";

const BACKGROUND = "\x1b]11;?\x07";
/** Some terminals without sixel take these for an order to scroll. */
const SIXEL_LIMITS = "\x1b[?2;1;0S\x1b[?1;1;0S";
/** tmux and screen take this for a title. */
const KITTY = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";

/** Runs a program, and gives its output or null. */
export type Capture = (argv: readonly string[]) => Promise<Uint8Array | null>;

type Protocol = Graphics["protocol"];

function multiplexerOf(name: string, env: Environment): "tmux" | "screen" | null {
  // A terminal that was started from tmux has inherited its variables, and one reached through ssh or sudo has not.
  if (name !== "") return name.startsWith("tmux") ? "tmux" : /screen/i.test(name) ? "screen" : null;
  if (env.TMUX || env.TERM?.startsWith("tmux")) return "tmux";
  return env.STY || env.TERM?.startsWith("screen") ? "screen" : null;
}

/** kitty has placeholders from 0.28 on. */
function hasPlaceholders(terminal: string): boolean {
  return !/^kitty\(0\.(1\d|2[0-7])\./.test(terminal) && /^(kitty|ghostty)/.test(terminal);
}

function protocolByName(terminal: string): Protocol | undefined {
  return /^(kitty|ghostty)/.test(terminal) ? "kitty" : /^(iTerm|WezTerm|mintty)/.test(terminal) ? "iterm" : undefined;
}

/** Graphics in a tmux that cannot be asked about its pane, as at the far end of ssh. */
function inDistantTmux(found: Graphics, chosen: Protocol | undefined, draws: boolean): Graphics {
  if (chosen === "kitty") return { ...found, protocol: chosen, passthrough: { left: 0, top: 0, placeholders: true } };
  return { ...found, protocol: chosen === "sixel" || !chosen && draws ? "sixel" : "blocks" };
}

async function inTmux(
  screen: Screen,
  env: Environment,
  pane: Pane | null,
  own: string,
  chosen: Protocol | undefined,
): Promise<Graphics> {
  const size = screen.tty.size();
  const native = claimsSixel(own);
  const named = protocolByName(pane?.terminal ?? "");
  const asksOutside = pane?.passes && pane.focused && !named;
  let outside = asksOutside ? await screen.query(passedThrough(BACKGROUND + ATTRIBUTES)) : "";
  if (claimsSixel(outside)) outside += await screen.query(passedThrough(SIXEL_LIMITS + ATTRIBUTES));
  const plain = graphicsOf(own + outside, env, size);
  const length = Math.min(MAX_SEQUENCE, longestSequence(pane?.terminal ?? ""));
  const found = { ...plain, limits: { ...plain.limits, length } };
  // tmux claims sixel whatever the terminal around it is, but knows a cell's size only when that one draws pixels.
  if (!pane) return inDistantTmux(found, chosen, native && size.pixelWidth > 0 && size.pixelWidth !== 16 * size.width);
  const { left, top, cellWidth, cellHeight, passes, terminal } = pane;
  const sized = cellWidth > 0 && cellHeight > 0 ? { ...found, cellWidth, cellHeight } : found;
  const drawsSixel = native && pane.sixel;
  const protocol = chosen ?? (drawsSixel ? "sixel" : passes ? named ?? (claimsSixel(outside) ? "sixel" : null) : null);
  if (!protocol || protocol === "blocks") return { ...sized, protocol: "blocks" };
  if (protocol === "sixel" && drawsSixel) return { ...sized, protocol };
  if (!passes) return { ...sized, protocol: "blocks", advice: `${protocol} needs tmux's allow-passthrough` };
  return { ...sized, protocol, passthrough: { left, top, placeholders: hasPlaceholders(terminal) } };
}

/** How to draw pictures on a screen that dlf has taken. `wanted` is the option `imageprotocol`. */
export async function detectGraphics(
  screen: Screen,
  env: Environment,
  wanted: string,
  capture: Capture,
): Promise<Graphics> {
  const chosen = wanted === "auto" ? undefined : wanted as Protocol;
  const first = graphicsQuery(env);
  let replies = first && await screen.query(first);
  const multiplexer = multiplexerOf(nameIn(replies), env);
  if (replies !== "" && multiplexer !== "screen") {
    const limits = claimsSixel(replies) ? SIXEL_LIMITS : "";
    replies += await screen.query(BACKGROUND + limits + (multiplexer || chosen ? "" : KITTY));
  }
  if (multiplexer === "tmux") {
    const described = env.TMUX ? await capture(paneCommand(env.TMUX_PANE)) : null;
    return await inTmux(screen, env, described && parsePane(decode(described)), replies, chosen);
  }
  const found = graphicsOf(replies, env, screen.tty.size());
  return { ...found, protocol: multiplexer ? "blocks" : chosen ?? found.protocol };
}
