import { scrollPreview } from "../actions/previews.ts";
import { layoutOf } from "../state/layout.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

function scroll(state: State, { count }: Call, direction: number): State {
  return scrollPreview(state, direction * count * Math.max(1, layoutOf(state).rows >> 1));
}

/** Scrolling the preview. */
export const PREVIEWS: readonly Command[] = [
  {
    name: "preview-down",
    keys: "J",
    summary: "Scroll the preview down half a page.",
    listing: true,
    added: true,
    run: (state, call) => scroll(state, call, 1),
  },
  {
    name: "preview-up",
    keys: "K",
    summary: "Scroll the preview up half a page.",
    listing: true,
    added: true,
    run: (state, call) => scroll(state, call, -1),
  },
];
