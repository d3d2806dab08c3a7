import type { Area } from "./area.ts";
import type { Options } from "./options.ts";
import type { State } from "./state.ts";
import { viewAt } from "./views.ts";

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

/** What the panes hold: a folder beside its parents, a list of paths that takes their room too, or two sides. */
const SHAPES = ["parents", "list", "left side current", "right side current"] as const;
type Shape = typeof SHAPES[number];

function shapeOf(state: State): Shape {
  if (state.other) return state.other.onLeft ? "right side current" : "left side current";
  const view = state.view === null ? null : viewAt(state, state.view);
  return view && view.source.kind !== "archive" ? "list" : "parents";
}

function ratiosOf({ ratios }: Options, shape: Shape, previews: boolean): readonly number[] {
  if (shape === "parents") return ratios;
  if (shape !== "list") return previews ? [1, 1, 1] : [1, 1];
  return previews ? [ratios.slice(0, -1).reduce((sum, ratio) => sum + ratio), ratios.at(-1)!] : [1];
}

function compute(options: Options, width: number, height: number, top: number, shape: Shape): Layout {
  const { drawbox, borderstyle } = options;
  const split = shape.endsWith("side current");
  const previews = options.preview && (!split || width >= WIDE.sides);
  const ratios = ratiosOf(options, shape, previews);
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
  const other = shape === "left side current" ? panes.pop()! : shape === "right side current" ? panes.shift()! : null;
  const separators = drawbox && !borderstyle.endsWith("outline");
  return { folders: panes, preview, other, top, rows: Math.max(1, rows), outline, separators };
}

const known = new WeakMap<Options, { readonly key: number; readonly layout: Layout }>();

/** The layout of a state. */
export function layoutOf(state: State): Layout {
  const { options, width, height, tabs } = state;
  const top = Number(tabs.length > 1);
  const shape = shapeOf(state);
  const key = ((width * 65536 + height) * 2 + top) * SHAPES.length + SHAPES.indexOf(shape);
  if (known.get(options)?.key !== key) known.set(options, { key, layout: compute(options, width, height, top, shape) });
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
