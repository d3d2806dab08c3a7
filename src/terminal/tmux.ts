// What tmux knows of the terminal around it, and how to get a sequence past tmux to that terminal.

/** tmux drops a longer sequence. */
export const MAX_SEQUENCE = 1_000_000;

const FIELDS = [
  "allow-passthrough",
  "pane_active",
  "window_active",
  "pane_left",
  "pane_top",
  "status",
  "status-position",
  "client_cell_width",
  "client_cell_height",
  "client_termfeatures",
  "client_termtype",
];

/** A pane of tmux, and the terminal that shows it. */
export interface Pane {
  readonly passes: boolean;
  /** Whether the terminal's replies would come to this pane, and not be typed into another. */
  readonly focused: boolean;
  readonly left: number;
  readonly top: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  /** Whether tmux has found that the terminal draws sixel. */
  readonly sixel: boolean;
  /** The terminal's name and version, or "". */
  readonly terminal: string;
}

/** The command that describes a pane. */
export function paneCommand(pane: string | undefined): string[] {
  return ["tmux", "display-message", "-p", ...pane ? ["-t", pane] : [], FIELDS.map((name) => `#{${name}}`).join("|")];
}

/** Reads the output of `paneCommand`, or gives null. */
export function parsePane(output: string): Pane | null {
  const values = output.trimEnd().split("|");
  if (values.length < FIELDS.length) return null;
  const [passthrough, pane, window, left, top, status, position, cellWidth, cellHeight, features, terminal] = values;
  const statusRows = position === "top" ? Number(status) || Number(status === "on") : 0;
  return {
    // Before 3.3 there is no such option, and everything passes.
    passes: passthrough !== "0" && passthrough !== "off",
    focused: pane === "1" && window === "1",
    left: Number(left),
    top: Number(top) + statusRows,
    cellWidth: Number(cellWidth),
    cellHeight: Number(cellHeight),
    sixel: features.split(",").includes("sixel"),
    terminal,
  };
}

/** Wraps output so that tmux hands it on as it is. */
export function passedThrough(text: string): string {
  return `\x1bPtmux;${text.replaceAll("\x1b", "\x1b\x1b")}\x1b\\`;
}
