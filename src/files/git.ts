// Git's status of the entries of a folder.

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

function combined(old: string | undefined, status: string): string {
  if (!old || old === "!!" || old === "??" && status !== "!!") return status;
  if (status === "!!" || status === "??") return old;
  return [0, 1].map((side) =>
    old[side] === " " || old[side] === status[side] ? status[side] : status[side] === " " ? old[side] : "M"
  ).join("");
}

/** The two status letters by name. A folder sums up what is in it; the name "" stands for every entry. */
export async function gitStatus(git: Git): Promise<Map<string, string>> {
  const statuses = new Map<string, string>();
  const run = async (settings: readonly string[], ...args: string[]): Promise<string | null> => {
    const output = await git(["--no-pager", ...settings.flatMap((setting) => ["-c", setting]), ...args], ENVIRONMENT);
    return output && decode(output);
  };
  const prefix = (await run(SETTINGS, "rev-parse", "--show-prefix"))?.slice(0, -1);
  const keys = prefix === undefined ? null : await run([], "config", "-z", "--name-only", "--list");
  if (prefix === undefined || keys === null) return statuses;
  // Status passes changed files through their filters, which are commands. Each is switched off by name.
  const filters = new Set(
    keys.split("\0").filter((key) => key.startsWith("filter.")).map((key) => key.slice(0, key.lastIndexOf("."))),
  );
  if ([...filters].some((filter) => filter.includes("="))) return statuses;
  const disarmed = [...filters].flatMap((
    filter,
  ) => [`${filter}.clean=`, `${filter}.process=`, `${filter}.required=false`]);
  const flags = [
    "--porcelain",
    "-z",
    "--ignored",
    "--untracked-files=normal",
    "--no-renames",
    "--ignore-submodules=all",
  ];
  for (
    const record of (await run([...SETTINGS, ...disarmed], "status", ...flags, "--", ".") ?? "").split("\0").slice(
      0,
      -1,
    )
  ) {
    const [name, ...below] = record.slice(3 + prefix.length).split("/");
    const status = record.slice(0, 2);
    if (status !== "!!" || !below[0]) statuses.set(name, combined(statuses.get(name), status));
  }
  return statuses;
}
