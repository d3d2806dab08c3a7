// Makes `lf` and `dlf` run this program in the commands that it starts.

import { makeFolders, randomId, readBytes, statIfAny, withFile } from "../files/io.ts";
import type { FileSystem } from "../platform/file_system.ts";
import { startScript } from "../shell/start_script.ts";
import { type Environment, type Host, lookup } from "../state/host.ts";
import { sameFile } from "../state/listing.ts";
import { digest, encode } from "../text/bytes.ts";
import type { World } from "./world.ts";

/** The programs that pass their arguments on to `argv`, by file name. */
export async function shimFiles(argv: readonly string[], windows: boolean): Promise<Record<string, Uint8Array>> {
  if (!windows) return { lf: encode(startScript(argv)), dlf: encode(startScript(argv)) };
  const program = (await import("../platform/windows/launcher.ts")).launcher(argv);
  return { "lf.exe": program, "dlf.exe": program };
}

/** The environment with the folder of those programs first on PATH. */
export function withShims(host: Host, folder: string): Environment {
  const delimiter = host.os === "windows" ? ";" : ":";
  const name = Object.keys(host.env).find((key) => host.os === "windows" && key.toUpperCase() === "PATH") ?? "PATH";
  const others = (lookup(host, "PATH") ?? "/usr/bin:/bin").split(delimiter).filter((entry) => entry !== folder);
  return { ...host.env, [name]: [folder, ...others].join(delimiter) };
}

/** Puts a file in place whole, since another instance may be about to run it. */
async function publish(fs: FileSystem, path: string, make: (staged: string) => Promise<void>): Promise<void> {
  const staged = `${path}.${randomId()}`;
  await make(staged);
  await fs.replace(staged, path).catch(async (error) => {
    await fs.unlink(staged);
    throw error;
  });
}

/** Gives the binary a second name, and says whether that could be done. */
async function linkBinary(fs: FileSystem, binary: string, path: string): Promise<boolean> {
  const [own, there] = [await fs.stat(binary, true), await statIfAny(fs, path)];
  if (there && sameFile(own, there) && own.size === there.size && own.time === there.time) return true;
  return await publish(fs, path, (staged) => fs.link(binary, staged)).then(() => true, () => false);
}

async function writeShims({ host, backend: { fs }, self }: World, folder: string): Promise<void> {
  const windows = host.os === "windows";
  await makeFolders(fs, host.paths, folder, 0o700);
  for (const [name, bytes] of Object.entries(await shimFiles(self(), windows))) {
    const path = host.paths.join(folder, name);
    // The binary itself starts sooner than a launcher, and is no new program for a virus scanner to doubt.
    if (windows && self().length === 1 && await linkBinary(fs, self()[0], path)) continue;
    const found = await readBytes(fs, path, bytes.length + 1).catch(() => null);
    if (found?.toHex() === bytes.toHex()) continue;
    await publish(fs, path, (staged) => withFile(fs, staged, "create", (file) => file.write(bytes), 0o700));
  }
}

/** Writes the programs where they are missing, and gives their folder; or null when no folder can hold them. */
export async function ensureShims(world: World): Promise<string | null> {
  const { host, self } = world;
  const { paths } = host;
  for (const base of [paths.join(host.dataFolder, "dlf"), host.runtimeFolder].filter(Boolean)) {
    const folder = paths.join(base, `bin-${digest(self().join("\0")).slice(0, 8)}`);
    try {
      if (base === host.runtimeFolder) (await import("../platform/sockets.ts")).guardFolder(base, true);
      await writeShims(world, folder);
      return folder;
    } catch {
      // The data folder may be full or read-only.
    }
  }
  return null;
}
