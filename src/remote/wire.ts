// What both ends of the socket share: lines, and the records of a query. docs/remote.md describes the protocol.

import { type Connection, guardFolder, namedPipes, type Transport, unixSockets } from "../platform/sockets.ts";
import type { ServerPlace } from "../state/host.ts";
import { concat, decode, encode } from "../text/bytes.ts";
import { escapeName, plainText, unescapeName } from "../text/escape.ts";

/** The longest line that is taken. */
export const MAX_LINE = 16 << 20;

/** What lf's server puts before an error. */
export const ERROR = "listen: ";

/** What the server tells its clients on `quit!`. */
export const FAREWELL = "echo server is quitting...";

/** The first line of a reply whose records are escaped. */
const ESCAPED = "escaped records";

/** Where the server is. */
export interface Endpoint {
  readonly transport: Transport;
  readonly address: string;
}

/** Named pipes, with a client that first checks whose pipe it has reached. */
const ownPipes: Transport = {
  connect: async (address) => await (await import("../platform/windows/pipe.ts")).connectPipe(address),
  listen: (address, accept) => namedPipes.listen(address, accept),
};

/** The way to the server. Throws when others could reach it. */
export function endpointOf({ runtimeFolder, socket }: ServerPlace, create: boolean): Endpoint {
  if (runtimeFolder) guardFolder(runtimeFolder, create);
  return { transport: runtimeFolder ? unixSockets : ownPipes, address: socket };
}

/** The lines that arrive, in batches. Throws on a line that is too long. */
export async function* lines(connection: Connection): AsyncGenerator<string[], void> {
  let held: Uint8Array[] = [];
  let size = 0;
  for (let chunk; (chunk = await connection.read());) {
    const end = chunk.lastIndexOf(10);
    if (size + (end < 0 ? chunk.length : chunk.indexOf(10)) > MAX_LINE) {
      throw new Error(`a line is longer than ${MAX_LINE >> 20} MiB`);
    }
    if (end >= 0) {
      yield decode(concat([...held, chunk.subarray(0, end)])).split("\n");
      [held, size] = [[], 0];
    }
    held.push(chunk.subarray(end + 1));
    size += chunk.length - end - 1;
  }
  if (size > 0) yield [decode(concat(held))];
}

/** Sends lines to the server, and gives all that it answers. */
export async function exchange(
  { transport, address }: Endpoint,
  text: string,
): Promise<string> {
  const connection = await transport.connect(address);
  const chunks: Uint8Array[] = [];
  try {
    // A server that refuses a line closes early, and its reason is still there to read.
    await connection.write(encode(connection.finish ? `${text}\n` : `${text}\nend\n`)).then(() => connection.finish?.())
      .catch(() => {});
    for (let chunk; (chunk = await connection.read());) chunks.push(chunk);
  } finally {
    connection.close();
  }
  return decode(concat(chunks));
}

/** Why records cannot be printed one to a line, or "". */
export function lineProblem(records: readonly string[]): string {
  const broken = records.find((record) => record.includes("\n"));
  return broken === undefined
    ? ""
    : `a path holds a newline; use -0 to get NUL after each record: ${plainText(broken)}`;
}

/** A client's reply to a query, with the blank line that ends it. */
export function formatReply(records: readonly string[], error: string, escaped: boolean): string {
  const problem = error || (escaped ? "" : lineProblem(records));
  const body = problem
    ? [`${ERROR}query: ${plainText(problem)}`]
    : escaped
    ? [ESCAPED, ...records.map(escapeName)]
    : records;
  return [...body, "", ""].join("\n").slice(body.length > 0 ? 0 : -1);
}

/** The records in what the server answered. */
export function parseReply(text: string): string[] {
  const records = text.split("\n").slice(0, -1);
  return records[0] === ESCAPED ? records.slice(1).map(unescapeName) : records;
}

/** Tells a server that it was started by an instance, and should not outlive one that never joins it. */
export const AUTOSTARTED = "DLF_AUTOSTARTED";
