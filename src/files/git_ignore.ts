// What git ignores, for a walk that goes from a folder to those in it.

import type { FileSystem } from "../platform/file_system.ts";
import type { Host } from "../state/host.ts";
import type { Listing } from "../state/listing.ts";
import { encode } from "../text/bytes.ts";
import { type GitFolders, gitFoldersAt, gitSettings } from "./git_config.ts";
import { trackedPaths } from "./git_index.ts";
import { byteText, parsePatterns, Patterns } from "./ignore_patterns.ts";
import { readBytes } from "./io.ts";

const MAX_RULES_BYTES = 1 << 24;
const RULES_FILE = ".gitignore";
/** A name that only a pattern for everything matches. */
const ANY_NAME = "\x01";

/** A work tree, or the tree of a walk that lies in none. */
interface WorkTree {
  readonly ignoreCase: boolean;
  /** Whether a path from the top is tracked, or is a folder that holds one that is. */
  tracks(path: string): Promise<boolean>;
}

/** What holds for the entries of a folder. */
interface Standing {
  readonly tree: WorkTree;
  /** The folder's path from the top, ending in `/` unless it is the top. */
  readonly prefix: string;
  /** Null in an ignored folder, where nothing can be included again. */
  readonly patterns: Patterns | null;
}

/** Tells whether a folder has an entry of some name. */
export type Holds = (name: string) => boolean;

/** The rules in one folder. An entry is ignored when it `matches` and git does not track it. */
export class Scope {
  /** `texts` is what the files of rules held that were read for this folder, and `reread` reads them again. */
  constructor(
    readonly standing: Standing,
    readonly texts: string,
    private readonly reread: (() => Promise<Scope>) | null,
  ) {}

  /** Whether an entry is `.git`, or the rules exclude it. */
  matches({ bytes, starts }: Listing, entry: number, isFolder: boolean): boolean {
    const start = starts[entry];
    const end = starts[entry + 1] - 1;
    if (end - start === 4 && bytes[start] === 46 && byteText(bytes.subarray(start, end)) === ".git") return true;
    return this.standing.patterns?.ignores(bytes, start, end, isFolder) ?? true;
  }

  tracks(name: string): Promise<boolean> | false {
    return name !== ".git" && this.standing.tree.tracks(this.standing.prefix + name);
  }

  /** Whether the files of rules have changed. */
  async isOutdated(): Promise<boolean> {
    return this.reread !== null && (await this.reread()).texts !== this.texts;
  }
}

/** Reads the rules of folders. */
export class GitIgnore {
  constructor(private readonly fs: FileSystem, private readonly host: Host) {}

  /** Git follows no link to a `.gitignore`. */
  private rulesIn(path: string | null, follow: boolean): Promise<string> | string {
    if (path === null) return "";
    return readBytes(this.fs, path, MAX_RULES_BYTES, follow ? "read" : "source").then(byteText, () => "");
  }

  /** What holds at the top of a work tree before its `.gitignore`, and the text that it comes from. */
  private async atTop(top: string, git: GitFolders | null): Promise<[Standing, string]> {
    const { fs, host, host: { paths } } = this;
    const { excludesFile, ignoreCase, hashBytes } = await gitSettings(fs, host, top, git);
    const folded = (path: string): string => ignoreCase ? path.toLowerCase().normalize() : path;
    const readIndex = async (): Promise<Set<string>> => {
      const known = new Set<string>();
      for (const tracked of git ? await trackedPaths(fs, paths, git.folder, hashBytes) : []) {
        for (let path = folded(tracked); !known.has(path); path = path.slice(0, Math.max(0, path.lastIndexOf("/")))) {
          known.add(path);
        }
      }
      return known;
    };
    let index: Promise<Set<string>> | undefined;
    const tree: WorkTree = { ignoreCase, tracks: async (path) => (await (index ??= readIndex())).has(folded(path)) };
    const texts = [
      await this.rulesIn(excludesFile, true),
      await this.rulesIn(git && paths.resolve(git.common, "info/exclude"), true),
    ];
    const patterns = new Patterns(texts.flatMap((text) => parsePatterns(text, ignoreCase)));
    return [{ tree, prefix: "", patterns }, `${ignoreCase}\0${texts.join("\0")}\0`];
  }

  private below({ tree, prefix, patterns }: Standing, name: string): Standing {
    const bytes = encode(name);
    const included = patterns && !patterns.ignores(bytes, 0, bytes.length, true);
    return { tree, prefix: `${prefix}${name}/`, patterns: included ? patterns.below(bytes) : null };
  }

  /** Adds a folder's own `.gitignore`. */
  private async withOwn(standing: Standing, folder: string): Promise<[Standing, string]> {
    if (!standing.patterns) return [standing, ""];
    const text = await this.rulesIn(this.host.paths.join(folder, RULES_FILE), false);
    return [{ ...standing, patterns: standing.patterns.and(parsePatterns(text, standing.tree.ignoreCase)) }, text];
  }

  /** The rules in a subfolder. A repository there has its own, and none from above. */
  async enter(above: Scope, folder: string, holds: Holds): Promise<Scope> {
    const [hasGit, hasRules] = [holds(".git"), holds(RULES_FILE)];
    const inherited = this.below(above.standing, this.host.paths.name(folder));
    if (!hasGit && !hasRules) return new Scope(inherited, "", null);
    const git = hasGit ? await gitFoldersAt(this.fs, this.host, folder) : null;
    const [base, baseText] = git ? await this.atTop(folder, git) : [inherited, ""];
    const [standing, text] = await this.withOwn(base, folder);
    return new Scope(standing, baseText + text, () => this.enter(above, folder, () => true));
  }

  /** The rules in the folder where a walk starts. Outside a repository, that folder is taken for the top of one. */
  async start(root: string): Promise<Scope> {
    const { fs, host, host: { paths } } = this;
    const chain = [await fs.realPath(root).catch(() => root)];
    let git: GitFolders | null;
    while (!(git = await gitFoldersAt(fs, host, chain[0])) && paths.parent(chain[0]) !== chain[0]) {
      chain.unshift(paths.parent(chain[0]));
    }
    const folders = git ? chain : [root];
    let [standing, texts] = await this.atTop(folders[0], git);
    for (const [depth, folder] of folders.entries()) {
      const [next, text] = await this.withOwn(
        depth === 0 ? standing : this.below(standing, paths.name(folder)),
        folder,
      );
      standing = next;
      texts += `${text}\0`;
    }
    // Whoever searches an ignored folder wants to see what is there. So does one who searches an unpacked tree that
    // ignores all of itself, which has no index to say what belongs to it.
    const hidesAll = !standing.patterns || !git && standing.patterns.ignores(encode(ANY_NAME), 0, 1, true);
    return new Scope(hidesAll ? { ...standing, patterns: new Patterns([]) } : standing, texts, () => this.start(root));
  }
}
