import { lookup } from "../state/host.ts";
import { decode } from "../text/bytes.ts";
import type { Stage } from "./family.ts";

/** The Windows account's SID, which names its Recycle Bin; "" on other systems. */
export async function accountId({ world: { host }, children }: Stage): Promise<string> {
  if (host.os !== "windows") return "";
  const whoami = `${lookup(host, "SystemRoot")}\\System32\\whoami.exe`;
  const output = await children.capture([whoami, "/user", "/nh"], host.home);
  return /S-1-[\d-]+/.exec(decode(output ?? new Uint8Array(0)))?.[0] ?? "unknown";
}
