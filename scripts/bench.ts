// `deno task bench [GROUP...]`: times the bundle on both back ends beside its peers. docs/performance.md has the method.

import type { Row, Setup } from "./bench/common.ts";
import { GROUPS, warmUp } from "./bench/rows.ts";
import { bundle } from "./bundler/bundle.ts";
import { ROOT, runScript, withScratch } from "./lib/tools.ts";

const EMPTY_SCRIPT =
  'Deno.stdout.writeSync(new TextEncoder().encode("ready"));\nif (Deno.args[0]) await Deno.stdin.read(new Uint8Array(1));\n';

/** The first release, whose start later ones are held against. */
const FIRST_RELEASE = "a0d2537";

const PATH = `${Deno.env.get("DLF_TOOLS") ?? `${ROOT}/.ci/tools`}/bin:${Deno.env.get("PATH")}`;

function figure(value: number, unit: string): string {
  return `${value < 10 && value % 1 ? value.toFixed(2) : Math.round(value)} ${unit}`.trim();
}

function withRatio({ ours, theirs, unit }: Row): string {
  return theirs > 0 ? `${figure(ours, unit)}, ${(ours / theirs).toFixed(2)}x` : figure(ours, unit);
}

/** One line of the table, from the same row on each back end. */
function line(rows: readonly Row[]): string {
  const { work, peer, theirs, unit } = rows[0];
  return `| ${work} | ${peer}: ${figure(theirs, unit)} | ${rows.map(withRatio).join(" | ")} |`;
}

/** A peer's version. Throws when it is missing, or older than `least`. */
function versionOf(program: string, flag: string, least: number = 0): string {
  const { stdout } = new Deno.Command("sh", { args: ["-c", `${program} ${flag}`], env: { PATH } }).outputSync();
  const version = /\d[\d.]*/.exec(new TextDecoder().decode(stdout))?.[0];
  if (version && parseInt(version) >= least) return `${program} ${version}`;
  throw new Error(`the benchmark needs ${program} ${least || ""}; bash .ci/peers.sh installs it`);
}

/** Bundles the first release from git's history, where there is one. */
async function bundleFirstRelease(home: string): Promise<void> {
  const script = 'mkdir first && git -C "$0" archive "$1" | tar -xC first && cd first && "$2" task -q bundle && ' +
    "mv dist/dlf.js ../first.js";
  const args = ["-c", script, ROOT, FIRST_RELEASE, Deno.execPath()];
  const { success } = await new Deno.Command("sh", { args, cwd: home }).output();
  if (!success) console.log(`commit ${FIRST_RELEASE} could not be bundled, so its row is left out`);
}

function setupOf(home: string, backend: string): Setup {
  const env = {
    PATH,
    HOME: home,
    USER: "bench",
    XDG_CONFIG_HOME: `${home}/config`,
    XDG_DATA_HOME: `${home}/share`,
    XDG_RUNTIME_DIR: `${home}/run`,
    TERM: "xterm-256color",
    LANG: "C.UTF-8",
    DENO_NO_UPDATE_CHECK: "1",
    DLF_BACKEND: backend,
  };
  return { data: Deno.env.get("DLF_BENCH_DATA") ?? `${home}/data`, home, env };
}

/** Prints the rows of some groups, and then those that are past their limits. */
function printTable(setups: readonly Setup[], groups: readonly string[]): void {
  const backends = setups.map(({ env }) => env.DLF_BACKEND);
  console.log(`| Work | Peer | ${backends.join(" | ")} |\n| --- | --- |${" --- |".repeat(setups.length)}`);
  const missed: string[] = [];
  for (const name of groups) {
    const columns = setups.map(GROUPS[name]);
    for (const { work, peer } of columns[0]) {
      const rows = columns.flatMap((column) => column.filter((row) => row.work === work && row.peer === peer));
      console.log(line(rows));
      rows.forEach((row, i) => {
        if (row.ours > row.limit * row.theirs) missed.push(`${backends[i]}: ${work}: past ${row.limit}x of ${peer}`);
      });
    }
  }
  console.log(`\n${missed.join("\n") || "No row is past its limit."}`);
}

await runScript(() =>
  withScratch(async (home) => {
    const unknown = Deno.args.find((name) => !(name in GROUPS));
    if (unknown) throw new Error(`no group ${unknown}; there are ${Object.keys(GROUPS).join(", ")}`);
    const groups = Deno.args.length > 0 ? Deno.args : Object.keys(GROUPS).filter((name) => name !== "million");
    const peers = [versionOf("nnn", "-V", 5), versionOf("lf", "-version", 42), versionOf("cp", "--version")];
    await bundle(`${home}/dlf.js`);
    if (groups.includes("start")) await bundleFirstRelease(home);
    Deno.writeTextFileSync(`${home}/empty.js`, EMPTY_SCRIPT);
    for (const name of ["run", "config"]) Deno.mkdirSync(`${home}/${name}`, { mode: 0o700 });
    const only = Deno.env.get("DLF_BACKEND");
    const setups = (only ? [only] : ["libc", "portable"]).map((backend) => setupOf(home, backend));
    console.log(`deno ${Deno.version.deno}, ${peers.join(", ")}; ${navigator.hardwareConcurrency} cores\n`);
    warmUp(setups[0]);
    try {
      printTable(setups, groups);
    } finally {
      const args = ["run", "-A", `${home}/dlf.js`, "-remote", "quit!"];
      await new Deno.Command(Deno.execPath(), { args, env: setups[0].env }).output();
    }
  })
);
