// Local connections: a Unix socket, or on Windows a named pipe.

import { fromDeno as fromDenoError } from "./deno_errors.ts";
import { nodeModule, type NodeNet, type NodeSocket } from "./node.ts";

/** One end of a connection. */
export interface Connection {
  /** The next bytes, or null once the other end is done. */
  read(): Promise<Uint8Array | null>;
  write(bytes: Uint8Array): Promise<void>;
  /** Says that nothing more will be written. A named pipe cannot, and has no such method. */
  finish?(): Promise<void>;
  close(): void;
}

/** A way to connect. */
export interface Transport {
  connect(address: string): Promise<Connection>;
  /** Accepts connections until the function that it gives is called. */
  listen(address: string, accept: (connection: Connection) => void): Promise<() => void>;
}

/** Thrown by `connect` when the other end may not be this person's. Trying again is of no use. */
export class UntrustedServer extends Error {}

/** For `catch`: gives null when no server was reached, and throws again when one was not to be trusted. */
export function unlessUntrusted(error: unknown): null {
  if (error instanceof UntrustedServer) throw error;
  return null;
}

function fromDeno(conn: Deno.Conn): Connection {
  const buffer = new Uint8Array(65536);
  return {
    read: () => conn.read(buffer).then((length) => length === null ? null : buffer.slice(0, length), () => null),
    async write(bytes) {
      for (let done = 0; done < bytes.length;) done += await conn.write(bytes.subarray(done));
    },
    finish: () => conn.closeWrite(),
    close() {
      try {
        conn.close();
      } catch {
        // It is closed already.
      }
    },
  };
}

/** Unix sockets. */
export const unixSockets: Transport = {
  connect: async (path) => fromDeno(await Deno.connect({ transport: "unix", path })),
  listen: (path, accept) =>
    Promise.try(() => {
      const listener = Deno.listen({ transport: "unix", path });
      Deno.chmodSync(path, 0o600);
      (async () => {
        for await (const conn of listener) accept(fromDeno(conn));
      })();
      return () => listener.close();
    }),
};

function fromNode(socket: NodeSocket): Connection {
  const chunks: (Uint8Array | null)[] = [];
  let wake = (): void => {};
  socket.on("data", (bytes: Uint8Array) => {
    chunks.push(bytes);
    socket.pause();
    wake();
  });
  for (const event of ["end", "error", "close"]) {
    socket.on(event, () => {
      chunks.push(null);
      wake();
    });
  }
  return {
    async read() {
      if (chunks.length === 0) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          socket.resume();
        });
      }
      return chunks[0] && chunks.shift()!;
    },
    write: (bytes) =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => error ? reject(error) : resolve())),
    close: () => socket.destroy(),
  };
}

/** Named pipes, through `node:net`. On Unix the same code takes a socket's path. */
export const namedPipes: Transport = {
  async connect(address) {
    const socket = (await nodeModule<NodeNet>("net")).connect(address);
    await new Promise((resolve, reject) => {
      socket.on("connect", resolve);
      socket.on("error", reject);
    });
    return fromNode(socket);
  },
  async listen(address, accept) {
    // Deno takes this for the most connections at once, four by default, and past it stops listening for good.
    Deno.env.set("NODE_PENDING_PIPE_INSTANCES", "254");
    const server = (await nodeModule<NodeNet>("net")).createServer((socket) => accept(fromNode(socket)));
    await new Promise<void>((resolve, reject) => {
      server.on("error", reject);
      server.listen(address, resolve);
    });
    return () => server.close();
  },
};

/** Makes sure that only the owner can reach a socket in `folder`. Throws with the reason when others could. */
export function guardFolder(folder: string, create: boolean): void {
  let info: Deno.FileInfo;
  try {
    if (create) Deno.mkdirSync(folder, { mode: 0o700, recursive: true });
    info = Deno.lstatSync(folder);
  } catch (error) {
    if (!create && error instanceof Deno.errors.NotFound) return;
    throw fromDenoError(error, folder, Deno.build.os);
  }
  const problem = !info.isDirectory
    ? "is a link or a file"
    : info.uid !== Deno.uid()
    ? "belongs to someone else"
    : info.mode! & 0o77
    ? "is open to others; run chmod 700 on it"
    : "";
  if (problem) throw new Error(`no remote control: the runtime folder ${folder} ${problem}`);
}
