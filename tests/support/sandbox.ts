// A throwaway home, runtime folder and trash, with files of any name.

import { readBytes, withFile } from "../../src/files/io.ts";
import { discard } from "../../src/operations/staging.ts";
import { now } from "../../src/platform/libc/calls.ts";
import { libcFileSystem } from "../../src/platform/libc/file_system.ts";
import { hostOf } from "../../src/state/host.ts";
import { allNames, typeOf } from "../../src/state/listing.ts";
import { decode, encode } from "../../src/text/bytes.ts";
import { posixPaths } from "../../src/text/path.ts";

export const fs = libcFileSystem(now);

/** Names that a careless program gets wrong. */
export const ODD_NAMES = [
  "meme6\n9",
  "ends in newline\n",
  "tab\there",
  `quo'te"s`,
  "$(touch pwned)",
  "*",
  "back\\slash",
  "-rf",
  "esc\x1b]0;title\x07\x1b[31m",
  "rtl\u202etxt.exe",
  "n".repeat(255),
  "caf\udce9",
];

/** Files by path: text, bytes, `{ link }`, or null for a folder. */
export type Files = Record<string, string | Uint8Array | { link: string } | null>;

export async function until<T>(
  what: string | (() => string),
  condition: () => T | Promise<T>,
): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 20_000; Date.now() < deadline;) {
    const value = await condition();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 4));
  }
  throw new Error(`timed out waiting for ${typeof what === "string" ? what : what()}`);
}

export function installed(program: string) {
  const found = Deno.env.get("PATH")!.split(":").some((folder) => {
    try {
      return Deno.statSync(`${folder}/${program}`).isFile;
    } catch {
      return false;
    }
  });
  if (!found && Deno.env.get("DLF_REQUIRE_TOOLS")) throw new Error(`${program} is not installed`);
  return found;
}

export class Sandbox {
  readonly root: string;
  readonly home: string;
  readonly work: string;
  readonly data: string;
  readonly env: Record<string, string>;

  /** With `workParent`, the work folder lies there, apart from the home. */
  constructor(parent?: string, workParent?: string) {
    this.root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "dlf", dir: parent }));
    this.home = `${this.root}/home`;
    this.work = workParent ? Deno.makeTempDirSync({ prefix: "work", dir: workParent }) : `${this.root}/work`;
    this.data = `${this.home}/.local/share/lf`;
    for (const name of ["home", "work", "run"]) Deno.mkdirSync(`${this.root}/${name}`, { mode: 0o700 });
    this.env = {
      PATH: Deno.env.get("PATH")!,
      HOME: this.home,
      USER: "ann",
      // lf finds its home in the account database, whatever HOME says.
      XDG_CONFIG_HOME: `${this.home}/.config`,
      XDG_DATA_HOME: `${this.home}/.local/share`,
      XDG_RUNTIME_DIR: `${this.root}/run`,
      TERM: "xterm-256color",
      LANG: "C.UTF-8",
      DENO_NO_UPDATE_CHECK: "1",
      DLF_BACKEND: Deno.env.get("DLF_BACKEND") ?? "libc",
    };
  }

  get host() {
    const { env, home, work } = this;
    return hostOf({ os: "linux", env, uid: Deno.uid()!, pid: 42, user: "ann", home, hostname: "box", cwd: work });
  }

  path(name: string) {
    return posixPaths.resolve(this.work, name);
  }

  async write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      const path = this.path(name);
      const folders = (content === null ? path : posixPaths.parent(path)).split("/");
      for (let i = 2; i <= folders.length; i++) await fs.mkdir(folders.slice(0, i).join("/"), 0o755).catch(() => {});
      if (content === null) continue;
      if (typeof content === "object" && "link" in content) await fs.symlink(content.link, path, false);
      else {
        const bytes = typeof content === "string" ? encode(content) : content;
        await withFile(
          fs,
          path,
          "replace",
          (file) => file.write(bytes),
          decode(bytes.subarray(0, 2)) === "#!" ? 0o755 : 0o644,
        );
      }
    }
    return this;
  }

  /** A file's text, or null when there is none. */
  read(name: string) {
    return readBytes(fs, this.path(name), Infinity).then(decode, () => null);
  }

  async names(folder = ".") {
    return [...allNames(await fs.list(this.path(folder)))].sort();
  }

  /** Every path below a folder with its contents, and with `modes` its mode. */
  async tree(folder = ".", modes = false) {
    const found: Files = {};
    const visit = async (path: string, prefix: string) => {
      for (const name of await this.names(path)) {
        const stat = await fs.stat(`${path}/${name}`, false);
        const type = typeOf(stat);
        const key = prefix + name + (modes ? ` ${stat.mode.toString(8)}` : "");
        if (type === "link") found[key] = { link: await fs.readLink(`${path}/${name}`) };
        else found[key] = type === "folder" ? null : type === "file" ? await this.read(`${path}/${name}`) : type;
        if (type === "folder") await visit(`${path}/${name}`, `${prefix}${name}/`);
      }
    };
    await visit(this.path(folder), "");
    return found;
  }

  /** Runs a program in the work folder. */
  async run(argv: string[], env: Record<string, string> = {}) {
    const options = { args: argv.slice(1), cwd: this.work, env: { ...this.env, ...env }, clearEnv: true };
    const { code, stdout, stderr } = await new Deno.Command(argv[0], options).output();
    return { code, out: decode(stdout), err: decode(stderr) };
  }

  async sh(script: string) {
    const { code, out, err } = await this.run(["sh", "-ec", script]);
    if (code !== 0) throw new Error(`${script}: ${err}`);
    return out;
  }

  /** The processes that have this sandbox's home. */
  processes() {
    return [...Deno.readDirSync("/proc")].map(({ name }) => Number(name)).filter((pid) => {
      try {
        return pid && decode(Deno.readFileSync(`/proc/${pid}/environ`)).split("\0").includes(`HOME=${this.home}`);
      } catch {
        return false;
      }
    });
  }

  async [Symbol.asyncDispose]() {
    await until(
      "the sandbox's processes to end",
      () => this.processes().map((pid) => now("kill", pid, 9)).length === 0,
    );
    for (const path of [this.work, this.root]) await discard(fs, posixPaths, path);
  }
}

export function sandbox(files: Files = {}, parent?: string) {
  return new Sandbox(parent).write(files);
}

/** A folder on another file system than the sandboxes, if this machine has one. */
export const OTHER_DISK = (() => {
  const here = Deno.statSync(Deno.env.get("TMPDIR") ?? "/tmp").dev;
  return ["/dev/shm", "/var/tmp"].find((path) => Deno.statSync(path).dev !== here);
})();
