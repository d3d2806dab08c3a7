import { Client } from "../remote/client.ts";
import { endpointOf } from "../remote/wire.ts";
import type { World } from "./world.ts";

/** Tells a server that it was started by an instance, and should not outlive one that never joins it. */
export const AUTOSTARTED = "DLF_AUTOSTARTED";

/** The session's side of remote control. With `-single` it never joins, and all of it does nothing. */
export class Link {
  private client: Client | null = null;

  constructor(private readonly world: World) {}

  /** Joins the server, and starts one when there is none. */
  join(receive: (text: string, query: number | null) => void): Promise<void> {
    const { host, backend, self } = this.world;
    const startServer = async (): Promise<number> => {
      // It stands in the root, so that it keeps no mount busy.
      const cwd = host.os === "windows" ? host.home : "/";
      const env = Object.fromEntries(Object.entries(host.env).filter(([, value]) => value.isWellFormed()));
      return await (await backend.spawn(
        { argv: [...self(), "-server"], env: { ...env, [AUTOSTARTED]: "1" }, cwd },
        "daemon",
      )).status;
    };
    this.client = new Client(() => endpointOf(host, true), host.pid, startServer, receive);
    return this.client.join();
  }

  /** Joins again if the server was told to quit. A failure was reported when it first happened. */
  revive(): void {
    this.client?.join().catch(() => {});
  }

  async broadcast(text: string): Promise<void> {
    await this.client?.broadcast(text);
  }

  reply(id: number, records: readonly string[], error: string): void {
    this.client?.reply(id, records, error);
  }

  async leave(autoquit: boolean): Promise<void> {
    await this.client?.leave(autoquit);
  }
}
