// Finding programs on PATH.

import { FileError } from "../platform/errors.ts";
import type { FileSystem } from "../platform/file_system.ts";
import type { Launch } from "../shell/command.ts";
import { type Environment, type Host, lookup } from "../state/host.ts";
import { allNames, typeOf } from "../state/listing.ts";

function searchPath({ os, paths }: Host, env: Environment): string[] {
  // A relative entry would run whatever the folder on screen happens to hold.
  return (lookup({ os, env }, "PATH") ?? "/usr/bin:/bin").split(os === "windows" ? ";" : ":")
    .map((folder) => folder.replace(/^"(.*)"$/, "$1")).filter(paths.isAbsolute);
}

function endings(host: Host): string[] {
  return host.os === "windows"
    ? (lookup(host, "PATHEXT") ?? ".COM;.EXE;.BAT;.CMD").toLowerCase().split(";").filter(Boolean)
    : [];
}

/** The launch with its program as a whole path. Throws, naming the program, when there is none. */
export async function locate(fs: FileSystem, host: Host, launch: Launch): Promise<Launch> {
  const [program, ...args] = launch.argv;
  const { paths } = host;
  const known = endings(host);
  const names = known.length === 0 || known.some((end) => program.toLowerCase().endsWith(end))
    ? [program]
    : known.map((end) => program + end);
  const named = paths.nameStart(program) > 0;
  for (const folder of named ? [launch.cwd] : searchPath(host, launch.env)) {
    for (const name of names) {
      const path = paths.resolve(folder, name);
      const stat = await fs.stat(path, true).catch(() => null);
      if (stat && typeOf(stat) === "file" && (named || stat.mode & 0o111)) return { ...launch, argv: [path, ...args] };
    }
  }
  throw new FileError("ENOENT", program, named ? "no such program" : "no such program on PATH");
}

/** The names of the programs on PATH that begin with `prefix`. */
export async function programsLike(fs: FileSystem, host: Host, prefix: string): Promise<string[]> {
  const known = endings(host);
  const lists = await Promise.all(
    searchPath(host, host.env).map((folder) => fs.list(folder).then((listing) => allNames(listing), () => [])),
  );
  return lists.flat().filter((name) =>
    name.startsWith(prefix) && (known.length === 0 || known.some((end) => name.toLowerCase().endsWith(end)))
  );
}
