import type { Stage } from "./family.ts";

/** The Windows account's SID, which names its Recycle Bin; "" on other systems. */
export async function accountId({ world: { host } }: Stage): Promise<string> {
  if (host.os !== "windows") return "";
  return (await import("../platform/windows/account.ts")).userSid() || "unknown";
}
