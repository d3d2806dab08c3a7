// Makes `lf` and `dlf` run this program in the commands that it starts.

import { makeFolders, randomId, readText, withFile } from "../files/io.ts";
import { startScript } from "../shell/start_script.ts";
import { type Environment, type Host, lookup } from "../state/host.ts";
import { digest, encode } from "../text/bytes.ts";
import type { World } from "./world.ts";

/** The scripts that pass their arguments on to `argv`, by file name. */
export function shimScripts(argv: readonly string[], windows: boolean): Record<string, string> {
  const posix = startScript(argv);
  const batch = `@${argv.map((word) => `"${word.replaceAll("%", "%%")}"`).join(" ")} %*\r\n`;
  return { lf: posix, dlf: posix, ...windows ? { "lf.cmd": batch, "dlf.cmd": batch } : {} };
}

/** The environment with the folder of the scripts first on PATH. */
export function withShims(host: Host, folder: string): Environment {
  const delimiter = host.os === "windows" ? ";" : ":";
  const name = Object.keys(host.env).find((key) => host.os === "windows" && key.toUpperCase() === "PATH") ?? "PATH";
  const others = (lookup(host, "PATH") ?? "/usr/bin:/bin").split(delimiter).filter((entry) => entry !== folder);
  return { ...host.env, [name]: [folder, ...others].join(delimiter) };
}

/** Writes the scripts where they are missing, and gives their folder; or null when no folder can hold them. */
export async function ensureShims({ host, backend: { fs }, self }: World): Promise<string | null> {
  const { paths } = host;
  for (const base of [paths.join(host.dataFolder, "dlf"), host.runtimeFolder].filter(Boolean)) {
    const folder = paths.join(base, `bin-${digest(self().join("\0")).slice(0, 8)}`);
    try {
      if (base === host.runtimeFolder) (await import("../platform/sockets.ts")).guardFolder(base, true);
      for (const [name, text] of Object.entries(shimScripts(self(), host.os === "windows"))) {
        const path = paths.join(folder, name);
        if (await readText(fs, path) === text) continue;
        await makeFolders(fs, paths, folder, 0o700);
        const staged = `${path}.${randomId()}`;
        await withFile(fs, staged, "create", (file) => file.write(encode(text)), 0o700);
        await fs.replace(staged, path);
      }
      return folder;
    } catch {
      // The data folder may be full or read-only.
    }
  }
  return null;
}
