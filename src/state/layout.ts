import type { Area } from "./area.ts";
import type { Options } from "./options.ts";
import type { State } from "./state.ts";

/** Where the panes are. */
export interface Layout {
  /** The panes of the parents and, last, of the current folder. */
  readonly folders: readonly Area[];
  readonly preview: Area | null;
  /** The row of the prompt line, which the tab bar pushes down. */
  readonly top: number;
  /** The rows in a pane, and at least 1. */
  readonly rows: number;
  readonly outline: boolean;
  readonly separators: boolean;
}

function compute(options: Options, width: number, height: number, top: number): Layout {
  const { ratios, drawbox, borderstyle } = options;
  const outline = drawbox && borderstyle !== "separators";
  const edge = Number(outline);
  const room = Math.max(0, width - (ratios.length - 1) - 2 * edge);
  const total = ratios.reduce((sum, ratio) => sum + ratio);
  const rows = height - 2 - top - 2 * edge;
  let share = 0;
  let used = 0;
  const panes = ratios.map((ratio, i): Area => {
    const start = used;
    used = Math.round((share += ratio) * room / total);
    return { x: edge + start + i, y: 1 + top + edge, width: used - start, height: Math.max(0, rows) };
  });
  const preview = options.preview ? panes.pop()! : null;
  const separators = drawbox && !borderstyle.endsWith("outline");
  return { folders: panes, preview, top, rows: Math.max(1, rows), outline, separators };
}

const known = new WeakMap<Options, { readonly key: number; readonly layout: Layout }>();

/** The layout of a state. */
export function layoutOf({ options, width, height, tabs }: State): Layout {
  const top = Number(tabs.length > 1);
  const key = (width * 65536 + height) * 2 + top;
  if (known.get(options)?.key !== key) known.set(options, { key, layout: compute(options, width, height, top) });
  return known.get(options)!.layout;
}
