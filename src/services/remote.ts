// The session's side of remote control.

import { Client } from "../remote/client.ts";
import { AUTOSTARTED, endpointOf } from "../remote/wire.ts";
import type { RemoteServices } from "../state/remote_services.ts";
import type { Family, Stage } from "./family.ts";
import type { World } from "./world.ts";

async function startServer({ host, backend, self }: World): Promise<number> {
  // It stands in the root, so that it keeps no mount busy.
  const cwd = host.os === "windows" ? host.home : "/";
  const env = Object.fromEntries(Object.entries(host.env).filter(([, value]) => value.isWellFormed()));
  const child = await backend.spawn(
    { argv: [...self(), "-server"], env: { ...env, [AUTOSTARTED]: "1" }, cwd },
    "daemon",
  );
  return await child.status;
}

/** The family `remote`. */
export function open({ world, owe }: Stage): Family<RemoteServices> {
  const { host } = world;
  let client: Client | undefined;
  return {
    join(_, report) {
      const receive = (text: string, query: number | null): void => report({ text, query });
      client = new Client(() => endpointOf(host, true), host.pid, () => startServer(world), receive);
      return client.join();
    },
    revive() {
      // A failure was reported when it first happened.
      client?.join().catch(() => {});
    },
    broadcast: (text) => client && owe(client.broadcast(text)),
    reply: ({ id, records, error }) => client?.reply(id, records, error),
    leave: (autoquit) => client?.leave(autoquit),
  };
}
