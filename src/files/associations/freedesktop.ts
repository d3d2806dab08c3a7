// The programs for a MIME type on Linux: desktop entries, in the order that `mimeapps.list` gives them.

import { allNames, FOLDER } from "../../state/listing.ts";
import { FILE, FILES, type Program } from "../../state/opening_services.ts";
import { compareText } from "../../text/format.ts";
import { type Desktop, showsWindows, xdgFolders } from "./context.ts";
import { withRelatives } from "./mime_types.ts";

/** The keys and values under one heading of a file in the desktop entries' format. */
type Group = ReadonlyMap<string, string>;

const MAX_DEPTH = 3;
const ESCAPES: Readonly<Record<string, string>> = { s: " ", n: "\n", t: "\t", r: "\r", "\\": "\\" };

function groupIn(text: string, heading: string): Group {
  const group = new Map<string, string>();
  let inside = false;
  for (const line of text.split("\n").map((raw) => raw.trim())) {
    if (line.startsWith("[")) inside = line === `[${heading}]`;
    const [, key, value] = inside && /^([^#=]+?)\s*=\s*(.*)$/.exec(line) || [];
    if (key) group.set(key, value.replace(/\\([sntr\\])/g, (_, letter: string) => ESCAPES[letter]));
  }
  return group;
}

function listIn(group: Group, key: string): string[] {
  return (group.get(key) ?? "").split(";").map((item) => item.trim()).filter(Boolean);
}

/** The argv in an entry's `Exec`, with its field codes filled in or dropped. */
function argvOf(entry: Group, path: string): string[] {
  const words = (entry.get("Exec")?.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|[^\s"'])+/gs) ?? []).map((word) =>
    word.replace(
      /"((?:\\.|[^"\\])*)"|'([^']*)'/gs,
      (_, double?: string, single?: string) => single ?? double!.replace(/\\(["`$\\])/g, "$1"),
    )
  );
  const fields: Readonly<Record<string, string>> = { "%": "%", c: entry.get("Name") ?? "", k: path };
  const argv = words.flatMap((word) => {
    if (word === "%F" || word === "%U") return [FILES];
    if (word === "%i") return entry.get("Icon") ? ["--icon", entry.get("Icon")!] : [];
    const filled = word.replace(/%(.)/g, (_, code: string) => /[fu]/i.test(code) ? FILE : fields[code] ?? "");
    return filled === "" && word !== "" ? [] : [filled];
  });
  return argv.length === 0 || argv.some((word) => word === FILES || word.includes(FILE)) ? argv : [...argv, FILE];
}

/** The path of each desktop entry by its id. An earlier folder hides the same id in a later one. */
async function entryPaths(desktop: Desktop): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const visit = async (folder: string, prefix: string, depth: number): Promise<void> => {
    const listing = await desktop.fs.list(folder).catch(() => null);
    for (const [i, name] of listing ? allNames(listing).entries() : []) {
      if (listing!.kinds[i] & FOLDER) {
        if (depth < MAX_DEPTH) await visit(`${folder}/${name}`, `${prefix}${name}-`, depth + 1);
      } else if (name.endsWith(".desktop") && !found.has(prefix + name)) found.set(prefix + name, `${folder}/${name}`);
    }
  };
  for (const folder of xdgFolders(desktop.host, "DATA")) await visit(`${folder}/applications`, "", 0);
  return found;
}

/** The texts of the `mimeapps.list` files, the one that counts most first. */
function preferenceFiles(desktop: Desktop): Promise<string[]> {
  const { host } = desktop;
  const sessions = (host.env.XDG_CURRENT_DESKTOP ?? "").toLowerCase().split(":").filter(Boolean);
  const names = [...sessions.map((session) => `${session}-mimeapps.list`), "mimeapps.list"];
  const folders = [...xdgFolders(host, "CONFIG"), ...xdgFolders(host, "DATA").map((data) => `${data}/applications`)];
  return Promise.all(folders.flatMap((folder) => names.map((name) => desktop.read(`${folder}/${name}`))));
}

/** The ids for one type: the defaults, those that were added, and then those whose entries list it. */
function idsFor(type: string, preferences: readonly string[], entries: ReadonlyMap<string, Group>): string[] {
  const listed = (text: string, heading: string): string[] => listIn(groupIn(text, heading), type);
  const ids = preferences.flatMap((text) => listed(text, "Default Applications"));
  const removed = new Set<string>();
  for (const text of preferences) {
    ids.push(...listed(text, "Added Associations").filter((id) => !removed.has(id)));
    for (const id of listed(text, "Removed Associations")) removed.add(id);
  }
  const declaring = [...entries].filter(([id, entry]) => !removed.has(id) && listIn(entry, "MimeType").includes(type));
  return [...ids, ...declaring.map(([id]) => id).sort(compareText)];
}

async function programOf(desktop: Desktop, id: string, entry: Group, path: string): Promise<Program | null> {
  const argv = argvOf(entry, path);
  const needsTerminal = entry.get("Terminal") === "true";
  if (entry.get("Hidden") === "true" || argv.length === 0) return null;
  if (!needsTerminal && !showsWindows(desktop.host)) return null;
  // A name in the middle of a shell's script would be read as code.
  if (argv.some((word) => word.includes(FILE) && /\s/.test(word))) return null;
  if (!await desktop.isInstalled(entry.get("TryExec") || argv[0])) return null;
  return { id, name: entry.get("Name") || id, argv, needsTerminal };
}

/** The installed programs that open a type. Without a desktop, only those for the terminal are given. */
export async function freedesktopPrograms(desktop: Desktop, mimeType: string): Promise<Program[]> {
  const [paths, preferences, types] = await Promise.all([
    entryPaths(desktop),
    preferenceFiles(desktop),
    withRelatives(desktop, mimeType),
  ]);
  const entries = new Map<string, Group>();
  for (const [id, path] of paths) entries.set(id, groupIn(await desktop.read(path), "Desktop Entry"));
  const ids = [...new Set(types.flatMap((type) => idsFor(type, preferences, entries)))].filter((id) => entries.has(id));
  const programs = await Promise.all(ids.map((id) => programOf(desktop, id, entries.get(id)!, paths.get(id)!)));
  return programs.filter((program) => program !== null);
}
