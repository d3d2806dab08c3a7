// `deno task bench [GROUP...]`: times the bundle beside nnn, lf and cp. docs/performance.md has the method.

import type { Row } from "./bench/common.ts";
import { GROUPS, warmUp } from "./bench/rows.ts";
import { bundle } from "./bundler/bundle.ts";
import { runScript, withScratch } from "./lib/tools.ts";

const EMPTY_SCRIPT =
  'Deno.stdout.writeSync(new TextEncoder().encode("ready"));\nif (Deno.args[0]) await Deno.stdin.read(new Uint8Array(1));\n';

function line({ work, ours, peer, theirs, unit, limit }: Row): string {
  const figure = (value: number): string =>
    `${value < 10 && value % 1 ? value.toFixed(2) : Math.round(value)} ${unit}`.trim();
  const ratio = theirs > 0 ? `${(ours / theirs).toFixed(2)}x` : "-";
  return `| ${work} | ${figure(ours)} | ${peer}: ${figure(theirs)} | ${ratio} | ${limit}x${
    ours > limit * theirs ? ", missed" : ""
  } |`;
}

function versionOf(program: string, flag: string): string {
  try {
    const { stdout } = new Deno.Command(program, { args: [flag] }).outputSync();
    return `${program} ${/\d[\d.]*/.exec(new TextDecoder().decode(stdout))?.[0] ?? "(no version given)"}`;
  } catch {
    throw new Error(`the benchmark needs ${program}; on Debian: apt-get install nnn lf`);
  }
}

await runScript(() =>
  withScratch(async (home) => {
    const unknown = Deno.args.find((name) => !(name in GROUPS));
    if (unknown) throw new Error(`no group ${unknown}; there are ${Object.keys(GROUPS).join(", ")}`);
    const peers = [versionOf("nnn", "-V"), versionOf("lf", "-version"), versionOf("cp", "--version")];
    await bundle(`${home}/dlf.js`);
    Deno.writeTextFileSync(`${home}/empty.js`, EMPTY_SCRIPT);
    for (const name of ["run", "config"]) Deno.mkdirSync(`${home}/${name}`, { mode: 0o700 });
    const backend = Deno.env.get("DLF_BACKEND") ?? "libc";
    const env = {
      PATH: Deno.env.get("PATH")!,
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
    console.log(
      `deno ${Deno.version.deno}, ${peers.join(", ")}; ${backend} back end; ${navigator.hardwareConcurrency} cores\n`,
    );
    console.log("| Work | dlf | Peer | Ratio | Limit |\n| --- | --- | --- | --- | --- |");
    const setup = { data: Deno.env.get("DLF_BENCH_DATA") ?? `${home}/data`, home, env };
    warmUp(setup);
    try {
      for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(GROUPS)) {
        for (const row of GROUPS[name](setup)) console.log(line(row));
      }
    } finally {
      await new Deno.Command(Deno.execPath(), { args: ["run", "-A", `${home}/dlf.js`, "-remote", "quit!"], env })
        .output();
    }
  })
);
