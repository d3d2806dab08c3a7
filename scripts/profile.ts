// `deno task profile`: notes what dlf uses up to its first frame and for a `-remote` query, for the bundler.

import { Run, sample, TOP } from "./bench/subjects.ts";
import { ROOT, runScript, withScratch } from "./lib/tools.ts";
import { bundle, PROFILE_FILE } from "./bundler/bundle.ts";

/** Each label is written to the terminal when it is first used, so the frame itself says where a start ends. */
function probe(label: string): string {
  const report = JSON.stringify(`\x01${label}\x02`);
  return `(globalThis[${report}]??=Deno.stdout.writeSync(new TextEncoder().encode(${report})))`;
}

function usedBefore(run: Run, text: string): string[] {
  const output = run.drain(1500);
  if (!output.includes(text)) {
    throw new Error(`dlf never showed ${text}: ${JSON.stringify(output.replace(/\x01.*?\x02/g, "").slice(0, 600))}`);
  }
  return [...output.split(text)[0].matchAll(/\x01(.*?)\x02/g)].map(([, line]) => line);
}

await runScript(() =>
  withScratch(async (home) => {
    await bundle(`${home}/dlf.js`, { profile: new Set(), probe });
    const { path } = sample(home, 100);
    const env = { HOME: home, USER: "profile", XDG_RUNTIME_DIR: home, TERM: "xterm-256color" };
    const dlf = (...args: string[]): Run =>
      new Run([Deno.execPath(), "run", "-A", `${home}/dlf.js`, ...args], path, env);
    using browser = dlf("-config", `${ROOT}/scripts/bundler/profile.lfrc`);
    const used = usedBefore(browser, TOP[0]);
    // One call of anything else before the frame costs a look through all the late code, so every usual start is run.
    const large = sample(home, 40_000).path;
    for (const DLF_BACKEND of ["libc", "portable"]) {
      for (const [folder, ...args] of [[path], [home, "-single", path], [large]]) {
        using run = new Run([Deno.execPath(), "run", "-A", `${home}/dlf.js`, ...args], folder, { ...env, DLF_BACKEND });
        used.push(...usedBefore(run, TOP[0]));
      }
    }
    using query = dlf("-remote", `query ${browser.pty.pid} f`);
    used.push(...usedBefore(query, TOP[0]));
    using quit = dlf("-remote", "quit!");
    quit.drain(500);
    const labels = [...new Set(used)].filter((label) => /^(src\/|main\.ts)/.test(label)).sort();
    const lines = [...Map.groupBy(labels, (label) => label.split(" ")[0])]
      .map(([module, own]) => `${module}${own.map((label) => label.slice(module.length)).join("")}\n`);
    await Deno.writeTextFile(PROFILE_FILE, `# Written by \`deno task profile\`.\n${lines.join("")}`);
    console.log(`a start reads or calls ${labels.length} things`);
  })
);
