// Making previews.

import type { ShellCommand } from "../shell/command.ts";
import type { TextPattern } from "../text/text_pattern.ts";
import type { Area } from "./area.ts";

/** A file to preview. */
export interface PreviewRequest {
  readonly path: string;
  readonly area: Area;
  readonly offset: number;
  readonly imageprotocol: string;
  readonly sizeunits: string;
  /** The text to highlight. With it, a text file is shown as it is, so that `offset` counts its own lines. */
  readonly highlight: TextPattern | null;
  /** The format of a highlighted match. */
  readonly matchfmt: string;
  readonly tabstop: number;
  readonly archiveencoding?: string;
  /** The `previewer` and `cleaner` with their environment, or null for the built-in preview. */
  readonly external: { readonly previewer: string; readonly cleaner: string; readonly command: ShellCommand } | null;
}

/** A sequence that draws a picture at a row of the pane. */
export interface PreviewPicture {
  readonly row: number;
  readonly data: string;
  /** The cells that it covers. A previewer's picture may cover the rest of the pane. */
  readonly cells?: { readonly width: number; readonly height: number };
}

/** A file's preview. */
export interface Preview {
  /** The lines from `offset` on. They may hold colour sequences. */
  readonly lines: readonly string[];
  readonly offset: number;
  /** Whether there is more below. */
  readonly more: boolean;
  readonly pictures?: readonly PreviewPicture[];
  /** Whether long lines go on in the next row, as a message does. */
  readonly wraps?: boolean;
  /** Whether it must be made again each time. */
  readonly volatile?: boolean;
}

/** The services of the family `previews`. */
export interface PreviewServices {
  /** Gives null when the preview is no longer wanted, and may report a plainer one first. */
  show(request: PreviewRequest, early: Preview): Preview | null;
  preload(requests: readonly PreviewRequest[], news: { path: string; preview: Preview }): void;
  /** Reports whenever the pictures that were made no longer suit the terminal, as after a font zoom. */
  followGraphics(nothing: null, news: null): void;
  /** Stops a running previewer and runs the cleaner if one is due. */
  leave(next: string): void;
}
