// Windows Deno under Wine, for tests that run inside tests/wine/enter.sh.

export const UNDER_WINE = Deno.env.has("DLF_WINE_RUN");

/** The folder of Git Bash's bash. */
export const GIT_BASH = String.raw`Z:\opt\msys\Library\usr\bin`;

/** A path of this machine as Windows programs see it. */
export function onDrive(path: string) {
  return `Z:${path.replaceAll("/", "\\")}`;
}

/** Text with the paths in it spelled as this machine does. */
export function offDrive(line: string) {
  return line.replaceAll("\\", "/").replaceAll("Z:/", "/");
}

const CACHE = Deno.env.get("DLF_BIN_CACHE") ?? "";
const SETUP = onDrive(new URL("../wine/setup.js", import.meta.url).pathname);

/** The argv that comes before a Windows program. */
export const WINE = ["env", `DENO_DIR=${onDrive(CACHE)}`, `${Deno.env.get("DLF_WINE_RUN")}/bin/wine`];

/** The arguments with which Windows Deno runs the bundle. */
export function bundleArguments(bundle: string) {
  return ["run", "-qA", "--no-config", "--preload", SETUP, onDrive(bundle)];
}

/** Leaves the drive without a Recycle Bin for the account. */
export function emptyRecycleBin() {
  const bins = `${Deno.env.get("DLF_WINE_RUN")}/recycled`;
  for (const { name } of Deno.readDirSync(bins)) Deno.removeSync(`${bins}/${name}`, { recursive: true });
}

/** The frames that setup.js writes to a file, since Wine's console does not obey escape sequences. */
export class Frames {
  readonly path: string;
  private readonly file: Deno.FsFile;

  constructor(folder: string) {
    this.path = Deno.makeTempFileSync({ dir: folder, prefix: ".frames" });
    this.file = Deno.openSync(this.path);
  }

  read() {
    const buffer = new Uint8Array(1 << 20);
    const length = this.file.readSync(buffer);
    return length ? buffer.subarray(0, length) : null;
  }

  close() {
    this.file.close();
  }
}
