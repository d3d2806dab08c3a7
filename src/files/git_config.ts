// Finds a repository and reads git's settings, without git.

import type { FileSystem } from "../platform/file_system.ts";
import { type Host, lookup } from "../state/host.ts";
import { typeOf } from "../state/listing.ts";
import { decode, encode } from "../text/bytes.ts";
import { expandHome, ROOT } from "../text/path.ts";
import { byteText, matchesPath } from "./ignore_patterns.ts";
import { readBytes } from "./io.ts";

/** Where a work tree's repository is. A linked work tree has a `folder` of its own, and shares the `common` one. */
export interface GitFolders {
  readonly folder: string;
  readonly common: string;
}

/** The settings that bear on what is ignored. */
export interface GitSettings {
  readonly excludesFile: string | null;
  readonly ignoreCase: boolean;
  /** The length of an object's name in the index. */
  readonly hashBytes: number;
}

const MAX_FILE_BYTES = 1 << 24;
const MAX_INCLUDE_DEPTH = 10;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", b: "\b", "\n": "" };

async function textOf(fs: FileSystem, path: string): Promise<string | null> {
  const bytes = await readBytes(fs, path, MAX_FILE_BYTES).catch(() => null);
  return bytes && decode(bytes).replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

/** The repository whose work tree begins at a folder, or null. */
export async function gitFoldersAt(fs: FileSystem, { os, paths }: Host, top: string): Promise<GitFolders | null> {
  if (os === "windows" && top === ROOT) return null;
  const dotGit = paths.join(top, ".git");
  const type = await fs.stat(dotGit, true).then(typeOf, () => null);
  const named = type === "file" ? /^gitdir: (.+)/.exec(await textOf(fs, dotGit) ?? "")?.[1] : undefined;
  if (type !== "folder" && named === undefined) return null;
  const folder = named === undefined ? dotGit : paths.resolve(await fs.realPath(top).catch(() => top), named);
  const common = await textOf(fs, paths.join(folder, "commondir"));
  return { folder, common: common ? paths.resolve(folder, common.trimEnd()) : folder };
}

/** A value without its quotes, escapes, comment and outer blanks. */
function valueOf(written: string): string {
  let value = "";
  let blanks = "";
  let quoted = false;
  for (const [piece] of written.matchAll(/\\[^]|[^]/g)) {
    if (!quoted && (piece === "#" || piece === ";")) break;
    if (!quoted && (piece === " " || piece === "\t")) {
      if (value !== "") blanks += piece;
      continue;
    }
    if (piece === '"') quoted = !quoted;
    value += blanks + (piece === '"' ? "" : piece.length > 1 ? ESCAPES[piece[1]] ?? piece[1] : piece);
    blanks = "";
  }
  return value;
}

/** The settings in a file, in order. Sections and names are in lower case, and a bare name is "true". */
function* settingsIn(text: string): Generator<[key: string, value: string], void> {
  const header = /\[([\w.-]+)(?:[ \t]+"((?:\\.|[^"\\\n])*)")?\]/;
  const setting = /([A-Za-z][\w-]*)[ \t]*(?:=((?:\\[^]|"(?:\\[^]|[^"\\\n])*"|[^\\\n"#;])*))?/;
  let section = "";
  for (
    const [, name, subsection, key, value] of text.matchAll(
      new RegExp(`[#;].*|${header.source}|${setting.source}`, "g"),
    )
  ) {
    if (name) section = name.toLowerCase() + (subsection === undefined ? "" : `.${subsection.replace(/\\(.)/g, "$1")}`);
    if (key) yield [`${section}.${key.toLowerCase()}`, value === undefined ? "true" : valueOf(value)];
  }
}

function isTrue(value: string | undefined): boolean {
  return value !== undefined && /^(true|yes|on|-?0*[1-9]\d*)$/i.test(value);
}

/** Settings, of which the one that is read last wins. */
class Config {
  readonly values = new Map<string, string>();

  constructor(private readonly fs: FileSystem, private readonly host: Host, private readonly git: GitFolders | null) {}

  get home(): string {
    return lookup(this.host, "HOME") || this.host.home;
  }

  pathOf(base: string, written: string): string {
    return this.host.paths.resolve(base, expandHome(written, this.home, this.host.paths));
  }

  /** Whether the condition of an `includeIf` in a file holds. */
  private async holds(condition: string, file: string): Promise<boolean> {
    const { fs, git, host: { paths } } = this;
    const [, kind, written] = /^(gitdir|gitdir\/i|onbranch):(.*)/.exec(condition) ?? [];
    if (!git || !kind) return false;
    const test = (glob: string, path: string): boolean => {
      const names = path.split(/[\\/]/).filter(Boolean).map(encode);
      const whole = glob.replaceAll(paths.separator, "/").replace(/\/$/, "/**").replace(/^\//, "");
      return names.length > 0 && matchesPath(byteText(encode(whole)), names, kind === "gitdir/i");
    };
    if (kind === "onbranch") {
      const head = await textOf(fs, paths.join(git.folder, "HEAD"));
      return test(written, /^ref: refs\/heads\/(.*)/.exec(head ?? "")?.[1] ?? "");
    }
    const expanded = expandHome(written, this.home, paths).replace(/^\.(?=\/)/, () => paths.parent(file));
    const glob = paths.isAbsolute(expanded) ? expanded : `**/${expanded}`;
    return test(glob, git.folder) || test(glob, await fs.realPath(git.folder).catch(() => ""));
  }

  async read(file: string, depth: number = 0): Promise<void> {
    for (const [key, value] of settingsIn(await textOf(this.fs, file) ?? "")) {
      this.values.set(key, value);
      const condition = /^includeif\.(.*)\.path$/.exec(key)?.[1];
      const includes = key === "include.path" || condition !== undefined && await this.holds(condition, file);
      if (includes && depth < MAX_INCLUDE_DEPTH) {
        await this.read(this.pathOf(this.host.paths.parent(file), value), depth + 1);
      }
    }
  }
}

/** The settings of the system, the person, the repository if there is one, and the environment. */
export async function gitSettings(
  fs: FileSystem,
  host: Host,
  top: string,
  git: GitFolders | null,
): Promise<GitSettings> {
  const { paths } = host;
  const variable = (name: string): string | undefined => lookup(host, name);
  const config = new Config(fs, host, git);
  const personal = paths.resolve(top, `${variable("XDG_CONFIG_HOME") || `${config.home}/.config`}/git`);
  const system = host.os === "windows" ? `${variable("ProgramFiles")}/Git/etc/gitconfig` : "/etc/gitconfig";
  const global = variable("GIT_CONFIG_GLOBAL");
  const files = [
    ...isTrue(variable("GIT_CONFIG_NOSYSTEM")) ? [] : [variable("GIT_CONFIG_SYSTEM") ?? system],
    ...global === undefined ? [`${personal}/config`, `${config.home}/.gitconfig`] : [global],
    ...git ? [`${git.common}/config`] : [],
  ];
  for (const file of files) await config.read(paths.resolve(top, file));
  const { values } = config;
  if (git && isTrue(values.get("extensions.worktreeconfig"))) {
    await config.read(paths.join(git.folder, "config.worktree"));
  }
  for (let i = 0; i < Number(variable("GIT_CONFIG_COUNT")) && variable(`GIT_CONFIG_KEY_${i}`); i++) {
    values.set(variable(`GIT_CONFIG_KEY_${i}`)!.toLowerCase(), variable(`GIT_CONFIG_VALUE_${i}`) ?? "");
  }
  const excludes = values.get("core.excludesfile") ?? paths.join(personal, "ignore");
  return {
    excludesFile: excludes === "" ? null : config.pathOf(top, excludes),
    ignoreCase: isTrue(values.get("core.ignorecase")),
    hashBytes: values.get("extensions.objectformat") === "sha256" ? 32 : 20,
  };
}
