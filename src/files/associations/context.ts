// What finding the programs for a file stands on.

import type { FileSystem } from "../../platform/file_system.ts";
import { type Host, lookup } from "../../state/host.ts";
import { decode } from "../../text/bytes.ts";

/** The machine, as the lists of programs see it. */
export interface Desktop {
  readonly fs: FileSystem;
  readonly host: Host;
  /** The text of a small file, or "" when it cannot be read. */
  read(path: string): Promise<string>;
  isInstalled(program: string): Promise<boolean>;
  /** What a program prints, or null when it is missing or fails. */
  capture(argv: readonly string[]): Promise<Uint8Array | null>;
}

/** The lines that a program prints. There are none when it is missing or fails. */
export async function outputLines(desktop: Desktop, argv: readonly string[]): Promise<string[]> {
  const output = await desktop.capture(argv);
  return output ? decode(output).split(/\r?\n/).filter(Boolean) : [];
}

/** Whether a window that a program opens would be seen by the person at this terminal. */
export function showsWindows(host: Host): boolean {
  const isSet = (name: string): boolean => !!lookup(host, name);
  if (host.os === "linux") return isSet("DISPLAY") || isSet("WAYLAND_DISPLAY");
  return !isSet("SSH_CONNECTION") && !isSet("SSH_TTY");
}

/** The XDG folders for data or for configs, the person's own first. */
export function xdgFolders(host: Host, kind: "DATA" | "CONFIG"): string[] {
  const [own, shared] = kind === "DATA" ? [".local/share", "/usr/local/share:/usr/share"] : [".config", "/etc/xdg"];
  const list = `${host.env[`XDG_${kind}_HOME`] || `${host.home}/${own}`}:${host.env[`XDG_${kind}_DIRS`] || shared}`;
  return list.split(":").filter(host.paths.isAbsolute).map((folder) => host.paths.resolve("/", folder));
}
