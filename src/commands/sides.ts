// Two panes side by side.

import { refit } from "../actions/cursor.ts";
import { resolved } from "../actions/expansion.ts";
import { pasteInto } from "../actions/pasting.ts";
import { alignParents, changeFolder } from "../actions/places.ts";
import { changeSides } from "../actions/tabs.ts";
import { requireHighlighted, unhighlighted } from "../actions/targets.ts";
import { fail, inform, record, request } from "../state/effects.ts";
import { here, placeOf, realFolderOf, shownNames } from "../state/folders.ts";
import { allNames } from "../state/listing.ts";
import { selectRows, unselected } from "../state/selection.ts";
import { currentSide } from "../state/sides.ts";
import type { OtherSide, State } from "../state/state.ts";
import { topOf, viewAt } from "../state/views.ts";
import { plural } from "../text/format.ts";
import type { Call, Command } from "./command.ts";

function otherSide(state: State): OtherSide {
  if (!state.other) throw new Error("there is only one pane; split opens a second");
  return state.other;
}

function split(state: State, { args, context }: Call): State {
  if (state.other && args.length === 0) return alignParents(refit({ ...state, other: null }));
  const path = resolved(state, args[0] ?? ".");
  const jumps = { list: [path], index: 0 };
  const opened = (later: State): State =>
    refit({ ...later, other: { ...currentSide(later), onLeft: !later.other?.onLeft } });
  return changeFolder(state, path, { context, jumps }, opened);
}

/** The real folder of the other side. Throws when it shows a source that is no folder. */
function otherFolder(state: State): string {
  const { path } = otherSide(state);
  const kind = viewAt(state, path)?.source.kind;
  if (kind === "archive") throw new Error("the other side shows an archive, which is read-only");
  if (kind === "trash") throw new Error("the other side shows the trash");
  return realFolderOf(state, path);
}

function toOther(state: State, kind: "copy" | "move"): State {
  const into = otherFolder(state);
  return pasteInto(unhighlighted(state), kind, requireHighlighted(state), into);
}

/** Selects those of the differing names that are rows. The others are hidden or filtered out, and are only counted. */
function compared(state: State, place: string, differing: readonly string[], problems: readonly string[]): State {
  // The person may have gone elsewhere meanwhile.
  const there = { ...state, cwd: topOf(place), view: viewAt(state, place) ? place : null };
  const shown = new Set(shownNames(there));
  const rows = differing.filter((name) => shown.has(name));
  const selected = { ...state, selection: selectRows(there, rows, true).selection };
  const parts = [
    differing.length === 0
      ? "no differences"
      : `selected ${plural(rows.length, "item")}, missing or different over there`,
    ...rows.length < differing.length ? [`so are ${differing.length - rows.length} not shown`] : [],
    ...problems.length > 0 ? [`${problems.length} could not be read (see :messages)`] : [],
  ];
  return (problems.length > 0 ? fail : inform)(problems.reduce(record, selected), parts.join("; "));
}

function compare(state: State): State {
  const other = otherFolder(state);
  if (state.comparing !== 0) throw new Error("one is running already; Esc stops it");
  const id = state.serial + 1;
  const place = placeOf(state);
  const { contents, error } = here(state);
  if (!contents) throw new Error(error);
  const names = allNames(contents.listing);
  const input = { id, folder: state.cwd, other, names: Array.from(contents.sorted, (entry) => names[entry]) };
  const started = inform({ ...unselected(state), serial: id, comparing: id }, "comparing; Esc stops");
  return request(started, "walks.compare", input, {
    done(later, result) {
      const ended = { ...later, comparing: 0 };
      return result ? compared(ended, place, result.differing, result.problems) : inform(ended, "compare: stopped");
    },
    failed: (later, message) => fail({ ...later, comparing: 0 }, `compare: ${message}`),
  });
}

const listing = true;
const added = true;

/** Two panes. */
export const SIDES: readonly Command[] = [
  {
    name: "split",
    keys: "|",
    usage: "[FOLDER]",
    takes: "folders",
    summary: "Open a second pane and go there, or close the other pane.",
    added,
    run: split,
  },
  {
    name: "other-side",
    keys: "<tab>",
    summary: "Go to the other of two panes.",
    added,
    run(state, { context }) {
      otherSide(state);
      return changeSides(state, context);
    },
  },
  {
    name: "copy-to-other",
    keys: "<f-5>",
    summary: "Copy the files to the other pane's folder.",
    listing,
    added,
    run: (state) => toOther(state, "copy"),
  },
  {
    name: "move-to-other",
    keys: "<f-6>",
    summary: "Move the files to the other pane's folder.",
    listing,
    added,
    run: (state) => toOther(state, "move"),
  },
  {
    name: "compare",
    summary: "Select what the other pane lacks, or holds with other contents.",
    listing,
    added,
    run: compare,
  },
];
