// Real file systems and an ordinary user, for the tests that tests/disks/mounted.sh starts.

import { BACKENDS, operate } from "./jobs.ts";
import { type Files, Sandbox } from "./sandbox.ts";

export const DISKS = Deno.env.get("DLF_DISKS");
export const USER = 4242;
/** A second group of the user's. */
export const CLUB = 4300;

if (!DISKS && Deno.env.get("DLF_REQUIRE_TOOLS")) {
  throw new Error("real file systems cannot be mounted; that needs root");
}

const libc = Deno.dlopen("libc.so.6", {
  setresuid: { parameters: ["i32", "i32", "i32"], result: "i32" },
  setresgid: { parameters: ["i32", "i32", "i32"], result: "i32" },
  setgroups: { parameters: ["usize", "buffer"], result: "i32" },
}).symbols;

/** Runs `work` with the whole process as a user, and with none of root's rights. */
export async function as<T>(uid: number, work: () => Promise<T>) {
  if (uid === 0) return await work();
  if (libc.setgroups(1n, Uint32Array.of(CLUB)) || libc.setresgid(uid, uid, 0) || libc.setresuid(uid, uid, 0)) {
    throw new Error(`cannot become user ${uid}`);
  }
  try {
    return await work();
  } finally {
    libc.setresuid(0, 0, 0);
    libc.setresgid(0, 0, 0);
    libc.setgroups(0n, new Uint32Array(1));
  }
}

function run(...argv: string[]) {
  const { success, stderr } = new Deno.Command(argv[0], { args: argv.slice(1) }).outputSync();
  if (!success) throw new Error(`${argv.join(" ")}: ${new TextDecoder().decode(stderr)}`);
}

/** A tmpfs of this many KiB. */
export function smallDisk(size: number) {
  const path = Deno.makeTempDirSync({ dir: DISKS });
  run("mount", "-t", "tmpfs", "-o", `size=${size}k,mode=1777`, "none", path);
  return { path, [Symbol.dispose]: () => run("umount", "-l", path) };
}

/** Fills the disk that holds a folder, but for this many bytes. */
export function fill(folder: string, spare = 0) {
  using file = Deno.createSync(`${folder}/filler`);
  try {
    for (;;) file.writeSync(new Uint8Array(65536));
  } catch {
    file.truncateSync(Math.max(0, file.statSync().size - spare));
  }
}

/** One back end, used by root or by an ordinary user. */
export class Rig {
  constructor(readonly backend: string, readonly uid: number) {}

  /** A sandbox of this user's. Its work folder is on a disk, given by name or by path; its home is not. */
  box(disk: string | null, files: Files = {}) {
    const mine = disk === "exfat" && this.uid !== 0 ? "exfat-user" : disk;
    const parent = !mine ? undefined : mine.startsWith("/") ? mine : `${DISKS}/${mine}`;
    return as(this.uid, () => new Sandbox(undefined, parent).write(files));
  }

  operate(box: Sandbox, operation, options = {}) {
    return as(this.uid, () => operate(box, operation, { files: BACKENDS[this.backend], ...options }));
  }

  undo(box: Sandbox) {
    return this.operate(box, { kind: "undo" });
  }

  /** Runs a script as this user. */
  sh(box: Sandbox, script: string) {
    const ids = `--reuid ${this.uid} --regid ${this.uid} --groups ${CLUB}`;
    return box.sh(`setpriv ${ids} sh -ec '${script.replaceAll("'", `'\\''`)}'`);
  }
}

/** Declares a test for each back end and each of the users. */
export function onDisks(name: string, body: (rig: Rig) => Promise<void>, users = [0, USER]) {
  for (const backend of Object.keys(BACKENDS)) {
    for (const uid of users) {
      Deno.test(`${backend}, ${uid ? "user" : "root"}: ${name}`, { ignore: !DISKS }, () => body(new Rig(backend, uid)));
    }
  }
}
