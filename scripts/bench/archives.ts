// The rows about archives.

import { dlf, exists, ready, type Row, row, type Setup, target } from "./common.ts";
import { inTurns, Run, sample, TOP } from "./subjects.ts";
import { sourceTree } from "./walks.ts";

/** The folders of Linux's source that are packed: about 17,000 files and 210 MB. */
const PARTS = "Documentation fs include net";

/** An archive in a folder of its own, which a script writes to `$0` unless it is there already. */
function made({ data, env }: Setup, name: string, cwd: string, script: string): { folder: string; path: string } {
  const folder = `${data}/archives/${name}`;
  const path = `${folder}/${name}`;
  if (!exists(path)) {
    Deno.mkdirSync(folder, { recursive: true });
    const args = ["-ec", `${script}; mv "$0" "$1"`, `${data}/archives/part-${name}`, path];
    if (!new Deno.Command("sh", { args, cwd, env }).outputSync().success) throw new Error(`${script} failed`);
  }
  return { folder, path };
}

/** The time that a peer's command takes, which gets the archive as `$0`. */
function peer({ env }: Setup, cwd: string, command: string, archive: string): number {
  using run = new Run(["sh", "-c", `echo ready; read line; ${command} && echo Done`, archive], cwd, env);
  run.patience = 120_000;
  run.until(["ready"]);
  run.drain(700);
  return run.press("\n", ["Done"]);
}

function entering(setup: Setup): Row[] {
  const { folder, path } = made(setup, "many.zip", sample(setup.data, 100_000).path, 'zip -qr1 "$0" .');
  const [ours, theirs] = inTurns(7, () => {
    using run = dlf(setup, folder);
    // The preview has the first names in the archive's own order, so `TOP` shows only in the sorted listing.
    run.until(["zip archive"]);
    run.drain(700);
    return run.press("l", TOP);
  }, () => peer(setup, folder, 'unzip -l "$0" >/dev/null', path));
  return [row("enter a zip of 100,000 entries", ours, "unzip -l", theirs, 2)];
}

function extracting(setup: Setup): Row[] {
  const { path: start } = sample(setup.data, 100);
  const cases = [
    ["source.zip", `zip -qry "$0" ${PARTS}`, "unzip -q"],
    ["source.tar.gz", `tar -czf "$0" ${PARTS}`, "tar -xf"],
  ];
  const rows = cases.map(([name, script, command]) => {
    const { path } = made(setup, name, sourceTree(setup), script);
    const [ours, theirs] = inTurns(3, () => {
      using run = ready(dlf(setup, start), `:toggle ${path}; cd ${target(setup)}\r`);
      run.patience = 120_000;
      return run.press("X", ["Extracted"]);
    }, () => peer(setup, target(setup), `${command} "$0"`, path));
    return row(`extract part of Linux's source from ${name.replace("source.", "")}`, ours, command, theirs, 2);
  });
  target(setup);
  return rows;
}

/** The peak memory while one large member is extracted. It levels off where the garbage collector keeps up. */
function memory(setup: Setup): Row[] {
  const { path: start } = sample(setup.data, 100);
  const scripts = { zip: 'zip -q1 "$0" zeros', "tar.gz": 'tar -czf "$0" zeros' };
  const rows = Object.entries(scripts).map(([ending, script]) => {
    const { path } = made(setup, `zeros2048.${ending}`, target(setup), `truncate -s 2G zeros; ${script}`);
    using run = ready(dlf(setup, start), `:toggle ${path}; cd ${target(setup)}\r`);
    run.patience = 120_000;
    run.press("X", ["Extracted"]);
    return row(`peak memory, extracting 2 GiB from ${ending}`, run.status("VmHWM") / 1024, "budget", 300, 1, "MB");
  });
  target(setup);
  return rows;
}

/** The groups, by the name that selects them. */
export const ARCHIVES_GROUPS: Readonly<Record<string, (setup: Setup) => Row[]>> = {
  entering,
  extracting,
  "archive-memory": memory,
};
