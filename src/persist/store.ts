// The clipboard, marks, tags and history on disk. docs/formats.md describes the files.

import { readBytes, replaceText, statIfAny } from "../files/io.ts";
import { hasCode, ignoring } from "../platform/errors.ts";
import { type Clipboard, KEPT_HISTORY, type StoreChange, type Stored } from "../state/store_services.ts";
import { compareText } from "../text/format.ts";
import type { Paths } from "../text/path.ts";
import type { DataFolder } from "./data_folder.ts";
import { fitsLine, type Format, linesOf, TwinFiles } from "./twin_files.ts";

/** The things that instances share. */
export type Part = "clipboard" | "marks" | "tags";

function splitAt(record: string, colon: number): [string, string] {
  return colon < 0 ? ["", ""] : [record.slice(0, colon), record.slice(colon + 1)];
}

/** The key may be a colon itself, and so may the tag. */
const splitMark = (record: string): [string, string] => splitAt(record, record.indexOf(":", 1));
const splitTag = (record: string): [string, string] => splitAt(record, record.lastIndexOf(":", record.length - 2));

function formatOf(part: Part, paths: Paths): Format {
  if (part === "marks") {
    return {
      name: part,
      isValid: (record) => splitMark(record)[1] !== "",
      keyOf: (record) => splitMark(record)[0],
    };
  }
  if (part === "clipboard") {
    return {
      name: "files",
      isValid: (record, i) => i === 0 ? /^(copy|move)$/.test(record) : paths.isAbsolute(record),
    };
  }
  const isValid = (record: string): boolean =>
    paths.isAbsolute(splitTag(record)[0]) && !/[:/\\]./.test(splitTag(record)[1]);
  return { name: part, isValid, keyOf: (record) => splitTag(record)[0] };
}

function parsed(part: Part, records: readonly string[], paths: Paths): Omit<Stored, "problems"> {
  if (part !== "clipboard") return { [part]: new Map(records.map(part === "marks" ? splitMark : splitTag)) };
  const [mode, ...files] = records;
  // Without its first line, nobody can tell whether the files were to be copied or moved.
  if (mode !== "copy" && mode !== "move") return { clipboard: { mode: "move", paths: new Set() } };
  const clean = (path: string): string =>
    /[\\/](\.{0,2})([\\/]|$)/.test(path) || paths.separator !== "/" ? paths.resolve(path, path) : path;
  return { clipboard: { mode, paths: new Set(files.map(clean)) } };
}

/** Whether two clipboards hold the same files in the same order, for the same purpose. */
export function sameClipboard(a: Clipboard, b: Clipboard): boolean {
  const others = b.paths.values();
  return a.mode === b.mode && a.paths.size === b.paths.size &&
    a.paths.values().every((path) => path === others.next().value);
}

function recordsOf(entries: Iterable<[string, string]>): string[] {
  return [...entries].sort(([a], [b]) => compareText(a, b)).map((entry) => entry.join(":"));
}

function followed(part: Part, records: readonly string[], places: ReadonlyMap<string, string>): readonly string[] {
  if (!records.some((record) => places.has(part === "marks" ? splitMark(record)[1] : splitTag(record)[0]))) {
    return records;
  }
  if (part === "marks") return recordsOf(records.map(splitMark).map(([key, path]) => [key, places.get(path) ?? path]));
  const tags = records.map(splitTag);
  // A tag that arrives at a path wins over one that was left there.
  const arriving = tags.flatMap(([path, tag]) => places.has(path) ? [[places.get(path)!, tag] as const] : []);
  return recordsOf(new Map([...tags.filter(([path]) => !places.has(path)), ...arriving]));
}

function changed(change: StoreChange, part: Part, records: readonly string[], paths: Paths): readonly string[] {
  if (change.kind === "moved") return followed(part, records, change.places);
  if (change.kind === "clipboard") {
    const { clipboard, ifStill } = change;
    const superseded = ifStill && !sameClipboard(ifStill, parsed("clipboard", records, paths).clipboard!);
    return superseded ? records : [clipboard.mode, ...clipboard.paths];
  }
  const entries = new Map(records.map(change.kind === "mark" ? splitMark : splitTag));
  for (const key of change.kind === "mark" ? [change.key] : change.paths) {
    const value = change.kind === "mark" ? change.path : change.toggle && entries.has(key) ? null : change.tag;
    if (value === null) entries.delete(key);
    else entries.set(key, value);
  }
  return recordsOf(entries);
}

/** Reads parts of what is shared. A data folder that is missing or read-only is left as it is. */
export async function readStored(data: DataFolder, parts: readonly Part[]): Promise<Stored> {
  const { paths } = data.host;
  const read = async (writable: boolean): Promise<Stored> => {
    let stored: Stored = { problems: [] };
    for (const part of parts) {
      const files = await TwinFiles.open(data, formatOf(part, paths));
      if (writable) await files.recover();
      const { records, problems } = await files.read(writable);
      stored = { ...stored, ...parsed(part, records, paths), problems: [...stored.problems, ...problems] };
    }
    return stored;
  };
  if (!await statIfAny(data.fs, data.path())) return await read(false);
  return await data.locked("store", () => read(true)).catch((error) => {
    if (hasCode(error, "EACCES", "EROFS", "ENOSPC", "EDQUOT", "EPERM")) return read(false);
    throw error;
  });
}

const PARTS: Readonly<Record<StoreChange["kind"], readonly Part[]>> = {
  clipboard: ["clipboard"],
  mark: ["marks"],
  tag: ["tags"],
  moved: ["marks", "tags"],
};

/**
 * Applies a change to what is on disk now, so that no other instance's change is lost, and gives the result. Without
 * `reads`, the old records are known to be sound and not to matter.
 */
export function store(data: DataFolder, change: StoreChange, reads: boolean = true): Promise<Stored> {
  const { paths } = data.host;
  return data.locked("store", async () => {
    let stored: Stored = { problems: [] };
    for (const part of PARTS[change.kind]) {
      const files = await TwinFiles.open(data, formatOf(part, paths));
      await files.recover();
      const { records, problems } = reads ? await files.read(false) : { records: [], problems: [] };
      const next = changed(change, part, records, paths);
      if (next !== records) await files.write(next);
      const result = change.kind === "clipboard" && next !== records
        ? { clipboard: change.clipboard }
        : parsed(part, next, paths);
      stored = { ...stored, ...result, problems: [...stored.problems, ...problems] };
    }
    return stored;
  });
}

async function historyLines(data: DataFolder): Promise<string[]> {
  const bytes = await readBytes(data.fs, data.path("history"), 64 << 20).catch(ignoring("ENOENT", "ENOTDIR"));
  return bytes ? linesOf(bytes) : [];
}

/** The commands in the history, oldest first, each with its prefix. */
export async function readHistory(data: DataFolder): Promise<string[]> {
  return (await historyLines(data)).filter((line) => /^[:$%!&]./s.test(line));
}

/** Adds a command to the history, if a line can carry it. */
export function addHistory(data: DataFolder, line: string): Promise<void> {
  return data.locked("store", async () => {
    const lines = await historyLines(data);
    if (!fitsLine(line) || lines.at(-1) === line) return;
    const path = await data.fs.realPath(data.path("history")).catch(() => data.path("history"));
    await replaceText(data.fs, path, [...lines.slice(1 - KEPT_HISTORY), line, ""].join("\n"));
  });
}
