import type { Area } from "./area.ts";
import type { Options } from "./options.ts";
import type { State } from "./state.ts";

/** Where the panes are. */
export interface Layout {
  /** The panes of the parents and, last, of the current folder. */
  readonly folders: readonly Area[];
  readonly preview: Area | null;
  /** The pane of the other side, when there are two. Each then has its title in the row above it. */
  readonly other: Area | null;
  /** The row of the prompt line, which the tab bar pushes down. */
  readonly top: number;
  /** The rows in a pane, and at least 1. */
  readonly rows: number;
  readonly outline: boolean;
  readonly separators: boolean;
}

/** From this width on there is room for a preview beside two sides, or beside a picker. */
const WIDE = { sides: 120, picker: 80 };

/** How many sides there are, and which is current. */
type Sides = "one" | "left" | "right";

function compute(options: Options, width: number, height: number, top: number, sides: Sides): Layout {
  const { drawbox, borderstyle } = options;
  const split = sides !== "one";
  const previews = options.preview && (!split || width >= WIDE.sides);
  const ratios = split ? [1, 1, ...previews ? [1] : []] : options.ratios;
  const outline = drawbox && borderstyle !== "separators";
  const edge = Number(outline);
  const room = Math.max(0, width - (ratios.length - 1) - 2 * edge);
  const total = ratios.reduce((sum, ratio) => sum + ratio);
  const rows = height - 2 - top - 2 * edge - Number(split);
  let share = 0;
  let used = 0;
  const panes = ratios.map((ratio, i): Area => {
    const start = used;
    used = Math.round((share += ratio) * room / total);
    return { x: edge + start + i, y: 1 + top + edge + Number(split), width: used - start, height: Math.max(0, rows) };
  });
  const preview = previews ? panes.pop()! : null;
  const other = sides === "left" ? panes.pop()! : sides === "right" ? panes.shift()! : null;
  const separators = drawbox && !borderstyle.endsWith("outline");
  return { folders: panes, preview, other, top, rows: Math.max(1, rows), outline, separators };
}

const known = new WeakMap<Options, { readonly key: number; readonly layout: Layout }>();

/** The layout of a state. */
export function layoutOf({ options, width, height, tabs, other }: State): Layout {
  const top = Number(tabs.length > 1);
  const sides = other ? (other.onLeft ? "right" : "left") : "one";
  const key = ((width * 65536 + height) * 2 + top) * 3 + (other ? 1 + Number(other.onLeft) : 0);
  if (known.get(options)?.key !== key) known.set(options, { key, layout: compute(options, width, height, top, sides) });
  return known.get(options)!.layout;
}

/** Where a preview is shown: in its pane, or beside a picker of files. */
export function previewArea(state: State): Area | null {
  const { picker, width, height, options } = state;
  if (!picker) return layoutOf(state).preview;
  if (!picker.previews || !options.preview || width < WIDE.picker) return null;
  const x = (width >> 1) + 1;
  return { x, y: 1, width: width - x, height: Math.max(0, height - 2) };
}
