/** The operating systems whose rules dlf knows. */
export type Os = "linux" | "darwin" | "windows";

/** How one system spells paths. Every function but `resolve` and `isAbsolute` takes clean, absolute paths. */
export interface Paths {
  readonly separator: string;
  isAbsolute(path: string): boolean;
  /** The clean, absolute form of `path`, seen from the folder `base`. */
  resolve(base: string, path: string): string;
  join(folder: string, name: string): string;
  /** The folder above; the root is its own parent. */
  parent(path: string): string;
  name(path: string): string;
  /** Whether `path` is `folder` or lies below it, by spelling alone. */
  contains(folder: string, path: string): boolean;
  /** Where the last name begins in a path as typed. */
  nameStart(typed: string): number;
  /** Why a new file cannot have this name, or "". */
  problem(name: string): string;
}

/** The top of the tree. On Windows it is the list of drives. */
export const ROOT = "/";

function collapse(parts: readonly string[]): string[] {
  const kept: string[] = [];
  for (const part of parts) {
    if (part === "..") kept.pop();
    else if (part !== "" && part !== ".") kept.push(part);
  }
  return kept;
}

function commonProblem(name: string): string {
  if (name === "" || name === "." || name === "..") return "that is not a name";
  return /[/\0]/.test(name) ? "a name cannot hold / or NUL" : "";
}

/** The rules of Linux and macOS. */
export const posixPaths: Paths = {
  separator: "/",
  isAbsolute: (path) => path.startsWith("/"),
  resolve: (base, path) => "/" + collapse((path.startsWith("/") ? path : `${base}/${path}`).split("/")).join("/"),
  join: (folder, name) => folder === ROOT ? `/${name}` : `${folder}/${name}`,
  parent: (path) => path.slice(0, path.lastIndexOf("/")) || ROOT,
  name: (path) => path.slice(path.lastIndexOf("/") + 1) || ROOT,
  contains: (folder, path) => folder === ROOT || path === folder || path.startsWith(`${folder}/`),
  nameStart: (typed) => typed.lastIndexOf("/") + 1,
  problem: commonProblem,
};

/** The drive (`C:`) or share (`\\server\share`) that a path begins with, or "". */
function volume(path: string): string {
  return /^(?:[A-Za-z]:|\\\\[^\\]+\\[^\\]+)/.exec(path)?.[0] ?? "";
}

/** The rules of Windows. */
export const windowsPaths: Paths = {
  separator: "\\",
  isAbsolute: (path) => /^(?:[A-Za-z]:[\\/]|[\\/]{2}[^\\/])/.test(path),
  resolve(base, typed) {
    const path = typed.replaceAll("/", "\\").replace(/^\\\\\?\\UNC\\/i, "\\\\").replace(/^\\\\\?\\/, "");
    const own = volume(path);
    const root = own || volume(base);
    if (root === "") return ROOT;
    const rest = path.slice(own.length);
    const relative = !rest.startsWith("\\") &&
      (own === "" || rest !== "" && base.toUpperCase().startsWith(own.toUpperCase()));
    const parts = collapse((relative ? `${base.slice(root.length)}\\${rest}` : rest).split("\\"));
    return `${root.length === 2 ? root.toUpperCase() : root}\\${parts.join("\\")}`;
  },
  join: (folder, name) => folder === ROOT ? `${name}\\` : folder.endsWith("\\") ? folder + name : `${folder}\\${name}`,
  parent(path) {
    const top = volume(path).length + 1;
    return path.length <= top ? ROOT : path.slice(0, Math.max(top, path.lastIndexOf("\\")));
  },
  name: (path) => path.endsWith("\\") ? path.slice(0, -1) : path.slice(path.lastIndexOf("\\") + 1),
  contains(folder, path) {
    const outer = folder.toUpperCase().replace(/\\$/, "");
    return folder === ROOT || `${path.toUpperCase()}\\`.startsWith(`${outer}\\`);
  },
  nameStart: (typed) => Math.max(typed.lastIndexOf("/"), typed.lastIndexOf("\\")) + 1,
  problem(name) {
    if (commonProblem(name)) return commonProblem(name);
    if (/[<>:"\\|?*\0-\x1f]/.test(name)) return 'Windows allows none of < > : " \\ | ? * in a name';
    if (/[. ]$/.test(name)) return "Windows drops a dot or space at the end of a name";
    return /^(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)/i.test(name) ? "Windows reserves this name for a device" : "";
  },
};

/** The path rules of a system. */
export function pathsOf(os: Os): Paths {
  return os === "windows" ? windowsPaths : posixPaths;
}

/** The `\\?\` form, with which Windows reaches long paths, reserved names and names that end in a dot. */
export function verbatim(path: string): string {
  if (path.startsWith("\\\\")) return `\\\\?\\UNC${path.slice(1)}`;
  return volume(path) ? `\\\\?\\${path}` : path;
}

/** Whether Windows would have cmd run this program. */
export function isBatchFile(path: string): boolean {
  return /\.(cmd|bat)$/i.test(path);
}

/** The extension with its dot; a name like `.profile` has none. */
export function extension(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot > 0 ? name.slice(dot) : "";
}

/** Replaces a leading `~` with the home folder. */
export function expandHome(path: string, home: string, paths: Paths): string {
  const tilde = path === "~" || path.startsWith("~/") || path.startsWith(`~${paths.separator}`);
  return tilde ? home + path.slice(1) : path;
}

/** Writes the home folder as `~`. */
export function abbreviateHome(path: string, home: string, paths: Paths): string {
  return home.length > 1 && paths.contains(home, path) ? `~${path.slice(home.length)}` : path;
}

/** A name or path as a disk that ignores case and the composition of accents compares it. */
export function caseless(path: string): string {
  return path.normalize().toUpperCase();
}
