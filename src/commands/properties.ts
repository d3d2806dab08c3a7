import { openPicker } from "../actions/picker.ts";
import { requireHighlighted } from "../actions/targets.ts";
import { ask, fail, inform, noted, request } from "../state/effects.ts";
import { currentFile } from "../state/folders.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import type { Properties, Usage } from "../state/opening_services.ts";
import type { PickerRow } from "../state/picker_rows.ts";
import { selectedCount } from "../state/selection.ts";
import { currentArchive } from "../state/sources.ts";
import type { State } from "../state/state.ts";
import { humanize, permissions, plural } from "../text/format.ts";
import { formatTime } from "../text/time_layout.ts";
import type { Command } from "./command.ts";

const LABEL_WIDTH = 13;
const TIME_LAYOUT = "2006-01-02 15:04:05 -0700";

/** Puts lines on the system's clipboard. `noun` says what each one is. */
function copyLines(state: State, lines: readonly string[], noun: string): State {
  const unfit = lines.find((line) => !line.isWellFormed() || lines.length > 1 && line.includes("\n"));
  if (unfit) throw new Error(`the clipboard holds lines of text, and this ${noun} is not one: ${unfit}`);
  return request(state, "terminal.copyText", lines.join("\n"), {
    done: (later) => inform(later, `sent ${plural(lines.length, noun)} to the terminal's clipboard`),
  });
}

function copyFolderPath(state: State): State {
  if (!currentFile(state) && selectedCount(state) === 0) return copyLines(state, [state.cwd], "folder path");
  return copyLines(state, [...new Set(requireHighlighted(state).map(state.host.paths.parent))], "folder path");
}

function sizeText(state: State, bytes: number): string {
  const exact = plural(bytes, "byte").replace(/\B(?=(\d{3})+ )/g, ",");
  return bytes < 1000 ? exact : `${humanize(bytes, state.options.sizeunits)} (${exact})`;
}

function typeText({ details, own, content }: Properties): string {
  const kind = details.stat && !details.error ? content || typeOf(details.stat) : "";
  if (typeOf(own) !== "link") return kind;
  return kind ? `symbolic link to: ${kind}` : "broken symbolic link";
}

/** The number that `ls -i` gives. The libc back end has it as two halves with a dot between them. */
function inodeNumber({ inode }: Stat): string {
  const [, high, low] = /^(\d+)\.(\d+)$/.exec(inode) ?? [];
  return high ? String((BigInt(high) << 32n) + BigInt(low)) : inode;
}

function account(name: string, id: number): string {
  return id < 0 || name === "" ? "" : name === String(id) ? name : `${name} (${id})`;
}

/** The labels and values. A value that is "" is not known or does not apply. */
function facts(state: State, path: string, found: Properties, total: string): [string, string][] {
  const { details, real, mimeType } = found;
  const stat: Stat = details.stat ?? found.own;
  const isFolder = typeOf(stat) === "folder";
  // An entry of an archive is on no disk of its own.
  const stored = (value: string): string => currentArchive(state) ? "" : value;
  const entries = details.count === null ? "" : details.count < 0 ? "cannot be read" : plural(details.count, "item");
  const time = (value: number): string => value ? formatTime(value, TIME_LAYOUT) : "";
  return [
    ["Name", state.host.paths.name(path)],
    ["Path", path],
    ["Type", typeText(found)],
    ["MIME type", mimeType],
    ["Link target", details.target ?? ""],
    ["Real path", real === path ? "" : real],
    ["Problem", details.error],
    ["Contains", entries],
    ["Pixels", found.pixels?.join(" x ") ?? ""],
    ["Size", isFolder ? "" : sizeText(state, stat.size)],
    ["On disk", stored(isFolder ? total : sizeText(state, stat.allocated))],
    ["Permissions", `${permissions(stat.mode)} (${(stat.mode & 0o7777).toString(8).padStart(4, "0")})`],
    ["Owner", account(details.user, stat.uid)],
    ["Group", account(details.group, stat.gid)],
    ["Modified", time(stat.time)],
    ["Accessed", stored(time(stat.atime))],
    ["Changed", stored(time(stat.ctime))],
    ["Created", stored(time(stat.btime))],
    ["Hard links", isFolder ? "" : stored(String(stat.links))],
    ["Inode", stored(`${inodeNumber(stat)} on device ${stat.device}`)],
    ["Attributes", found.attributes?.join(" ") ?? ""],
    ["Tag", state.tags.get(path) ?? ""],
  ];
}

function usageText(state: State, { bytes, unread }: Usage, own: Stat): string {
  return sizeText(state, bytes + own.allocated) + (unread > 0 ? `, without ${unread} that could not be read` : "");
}

function show(state: State, path: string, found: Properties): State {
  const id = state.serial + 1;
  const addsUp = found.details.count !== null;
  const rows = (now: State): PickerRow[] =>
    facts(now, path, found, now.latest.usage ?? "adding up...").filter(([, value]) => value !== "")
      .map(([label, value]) => ({ text: label.padEnd(LABEL_WIDTH) + value, value, indent: LABEL_WIDTH }));
  const close = (later: State): State => addsUp ? request(later, "walks.drop", id) : later;
  const opened = openPicker(noted({ ...state, serial: id }, "usage", undefined), {
    title: "properties: Enter copies a value, Esc closes",
    wraps: true,
    rows,
    cancelled: close,
    choose(later, item) {
      if (!item) return close(later);
      return item.value.isWellFormed()
        ? copyLines(close(later), [item.value], "value")
        : fail(close(later), `the clipboard holds text, and this is not valid UTF-8: ${item.value}`);
    },
  });
  if (!addsUp) return opened;
  const note = (later: State, text: string): State =>
    later.prompt?.cancelled === opened.prompt!.cancelled ? noted(later, "usage", text) : later;
  return request(opened, "opening.usage", { id, root: found.real || path }, {
    done: (later, usage) => usage ? note(later, usageText(later, usage, found.details.stat!)) : later,
    failed: note,
  });
}

function properties(state: State): State {
  const file = currentFile(state);
  const path = file?.path ?? state.cwd;
  if (file?.details?.stat && currentArchive(state)) {
    const details = { ...file.details, count: null };
    return show(state, path, { details, own: file.details.stat, real: "", content: "", mimeType: "" });
  }
  return ask(state, "opening.properties", path, (later, found) => show(later, path, found), { subject: path });
}

const listing = true;
const added = true;

/** Telling about files. */
export const PROPERTIES: readonly Command[] = [
  {
    name: "properties",
    keys: "I",
    summary: "Show the current file's type, size, permissions, owner and times.",
    listing,
    added,
    run: properties,
  },
  {
    name: "copy-path",
    keys: "Y",
    summary: "Copy the files' paths to the system clipboard.",
    listing,
    added,
    run: (state) => copyLines(state, requireHighlighted(state), "path"),
  },
  {
    name: "copy-name",
    keys: "gy",
    summary: "Copy the files' names to the system clipboard.",
    listing,
    added,
    run: (state) => copyLines(state, requireHighlighted(state).map(state.host.paths.name), "name"),
  },
  {
    name: "copy-folder-path",
    keys: "gY",
    summary: "Copy the path of the files' folder to the system clipboard.",
    listing,
    added,
    run: copyFolderPath,
  },
];
