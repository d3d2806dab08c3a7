// Git's status of the entries of a folder.

import { isConflict } from "../state/folder_services.ts";
import { decode } from "../text/bytes.ts";

/** Runs git in the folder, and gives its output, or null when it fails or is not installed. */
export type Git = (args: readonly string[], env: Readonly<Record<string, string>>) => Promise<Uint8Array | null>;

/** No lock or index is written, and nothing is fetched, which would run the commands that the repository names. */
const ENVIRONMENT = {
  GIT_OPTIONAL_LOCKS: "0",
  GIT_ALLOW_PROTOCOL: "",
  GIT_NO_LAZY_FETCH: "1",
  GIT_TERMINAL_PROMPT: "0",
};
const SETTINGS = ["core.fsmonitor=", "core.hooksPath=/dev/null", "status.submoduleSummary=false"];
/** How deep submodules are looked into. */
const MAX_DEPTH = 4;

/** Two status letters, and the path from the folder that they are about. */
type Change = readonly [status: string, path: string];

async function run(git: Git, settings: readonly string[], ...args: string[]): Promise<string | null> {
  const output = await git(["--no-pager", ...settings.flatMap((setting) => ["-c", setting]), ...args], ENVIRONMENT);
  return output && decode(output);
}

/** The entries that `git config -z --list` prints. The last of a name decides. */
function configOf(output: string): Map<string, string> {
  return new Map(
    output.split("\0").map((entry) => {
      const [name, ...lines] = entry.split("\n");
      return [name, lines.join("\n")];
    }),
  );
}

/** Settings that switch off each filter, which is a command that status would run; or null when one cannot be named. */
function disarmed(config: ReadonlyMap<string, string>): string[] | null {
  const keys = [...config.keys()].filter((key) => key.startsWith("filter."));
  const filters = [...new Set(keys.map((key) => key.slice(0, key.lastIndexOf("."))))];
  if (filters.some((filter) => filter.includes("="))) return null;
  return filters.flatMap((filter) => [`${filter}.clean=`, `${filter}.process=`, `${filter}.required=false`]);
}

function changesIn(output: string, prefix: string): Change[] {
  const records = output.split("\0").slice(0, -1);
  const changes: Change[] = [];
  for (let at = 0; at < records.length; at++) {
    const status = records[at].slice(0, 2);
    changes.push([status, records[at].slice(3 + prefix.length)]);
    // The name that it had before comes next.
    if (/[RC]/.test(status)) at++;
  }
  return changes;
}

/**
 * What has changed inside the submodules below the folder. Git would run their own filters to find that out, so each
 * is asked here, as a repository of its own.
 */
async function submoduleChanges(
  git: Git,
  prefix: string,
  config: ReadonlyMap<string, string>,
  depth: number,
): Promise<Change[]> {
  if (depth >= MAX_DEPTH || ![...config.keys()].some((key) => key.startsWith("submodule."))) return [];
  const file = `${"../".repeat(prefix.split("/").length - 1)}.gitmodules`;
  const modules = configOf(await run(git, [], "config", "-z", "--file", file, "--list") ?? "");
  const changes: Change[] = [];
  for (const [key, whole] of modules) {
    if (!/^submodule\..*\.path$/s.test(key) || !whole.startsWith(prefix) || /(^|\/)\.{0,2}(\/|$)/.test(whole)) continue;
    const option = key.replace(/path$/, "ignore");
    const ignored = config.get(option) ?? modules.get(option) ?? config.get("diff.ignoresubmodules");
    if (ignored === "all" || ignored === "dirty") continue;
    const path = whole.slice(prefix.length);
    const inside = await changesOf((args, env) => git(["-C", `./${path}`, ...args], env), depth + 1);
    if (inside.some(([status]) => status !== "??" && status !== "!!")) changes.push([" m", path]);
    else if (ignored !== "untracked" && inside.some(([status]) => status === "??")) changes.push([" ?", path]);
  }
  return changes;
}

async function changesOf(git: Git, depth: number): Promise<Change[]> {
  const prefix = (await run(git, SETTINGS, "rev-parse", "--show-prefix"))?.slice(0, -1);
  // A submodule that is not checked out is a plain folder of the repository around it.
  if (prefix === undefined || depth > 0 && prefix !== "") return [];
  const listed = await run(git, [], "config", "-z", "--list");
  const config = configOf(listed ?? "");
  const filters = disarmed(config);
  if (listed === null || !filters) return [];
  const untracked = /^(no|false)$/.test(config.get("status.showuntrackedfiles") ?? "") ? "no" : "normal";
  const flags = ["--porcelain", "-z", "--ignored", `--untracked-files=${untracked}`, "--ignore-submodules=dirty"];
  const status = (...more: string[]): Promise<string | null> =>
    run(git, [...SETTINGS, ...filters], "status", ...flags, ...more, "--", ".");
  // Finding renames fails in a partial clone that lacks the old contents.
  const output = await status() ?? await status("--no-renames") ?? "";
  return [...changesIn(output, prefix), ...await submoduleChanges(git, prefix, config, depth)];
}

function combined(old: string | undefined, status: string): string {
  if (!old || old === "!!" || old === "??" && status !== "!!" || isConflict(status)) return status;
  if (status === "!!" || status === "??" || isConflict(old)) return old;
  return [0, 1].map((side) =>
    old[side] === " " || old[side] === status[side] ? status[side] : status[side] === " " ? old[side] : "M"
  ).join("");
}

/** The two status letters by name. A folder sums up what is in it; the name "" stands for every entry. */
export async function gitStatus(git: Git): Promise<Map<string, string>> {
  const statuses = new Map<string, string>();
  for (const [status, path] of await changesOf(git, 0)) {
    const [name, ...below] = path.split("/");
    if (status !== "!!" || !below[0]) statuses.set(name, combined(statuses.get(name), status));
  }
  return statuses;
}

/** The folder in which git keeps the index and `HEAD`, or "" outside a repository. */
export async function gitFolder(git: Git): Promise<string> {
  return (await run(git, SETTINGS, "rev-parse", "--absolute-git-dir"))?.slice(0, -1) ?? "";
}
