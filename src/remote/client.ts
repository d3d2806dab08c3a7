// An instance's connection to the server.

import { sleep, within } from "../platform/runtime.ts";
import { type Connection, unlessUntrusted } from "../platform/sockets.ts";
import { encode } from "../text/bytes.ts";
import { type Endpoint, exchange, FAREWELL, formatReply, lines } from "./wire.ts";

const JOIN_MS = 15_000;
const EXCHANGE_MS = 2000;

/** Joins the server, starts it when it is missing, and joins again when it dies. */
export class Client {
  private connection: Connection | null = null;
  private joining: Promise<void> | null = null;
  private leaving = false;
  /** The queries that wait for their reply, which must go out in the order in which they came. */
  private queries: { readonly id: number; readonly escaped: boolean; reply?: string }[] = [];
  private serial = 0;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly endpoint: () => Endpoint,
    private readonly id: number,
    /** Starts a server, and ends when that has ended. */
    private readonly startServer: () => Promise<unknown>,
    private readonly receive: (text: string, query: number | null) => void,
  ) {}

  /** Joins, unless that is done. */
  join(): Promise<void> {
    if (this.connection || this.leaving) return Promise.resolve();
    return this.joining ??= this.connect().finally(() => this.joining = null);
  }

  private async connect(): Promise<void> {
    const { transport, address } = this.endpoint();
    let starting = false;
    for (let starts = 0, deadline = Date.now() + JOIN_MS; !this.leaving;) {
      const connection = await transport.connect(address).catch(unlessUntrusted);
      if (
        connection && await connection.write(encode(`conn ${this.id}\n`)).then(() => true, () => connection.close())
      ) {
        this.connection = connection;
        return void this.listen(connection);
      }
      if (Date.now() > deadline || !starting && starts === 3) {
        throw new Error(`no remote control: no server starts at ${address}`);
      }
      if (!starting) {
        starting = true;
        starts++;
        this.startServer().catch(() => {}).then(() => starting = false);
      }
      await sleep(15);
    }
  }

  private async listen(connection: Connection): Promise<void> {
    let last = "";
    try {
      for await (const batch of lines(connection)) for (last of batch) this.hear(last);
    } catch {
      // A line past the limit ends the connection, and a new one is made.
    }
    connection.close();
    this.connection = null;
    this.queries = [];
    // After `quit!` the server stays down until a shell command may need it.
    if (last === FAREWELL || this.leaving) return;
    await sleep(20);
    await this.join().catch(() => {});
  }

  private hear(line: string): void {
    const [, kind, escaped] = /^query\s+(\S*)( -0)?/.exec(line) ?? [];
    if (kind === undefined) return this.receive(line, null);
    this.queries.push({ id: ++this.serial, escaped: Boolean(escaped) });
    this.receive(kind, this.serial);
  }

  /** Answers a query. */
  reply(id: number, records: readonly string[], error: string): void {
    const { connection, queries } = this;
    const query = queries.find((waiting) => waiting.id === id);
    if (query) query.reply = formatReply(records, error, query.escaped);
    while (queries[0]?.reply !== undefined) {
      const bytes = encode(queries.shift()!.reply!);
      this.writing = this.writing.then(() => connection?.write(bytes)).catch(() => {});
    }
  }

  /** Sends a command to every instance. Without a server there is nobody to tell. */
  async broadcast(text: string): Promise<void> {
    if (this.connection) await within(EXCHANGE_MS, exchange(this.endpoint(), `send ${text}`)).catch(() => {});
  }

  /** Leaves, and with `autoquit` ends a server that has no other client. */
  async leave(autoquit: boolean): Promise<void> {
    this.leaving = true;
    if (!this.connection) return;
    await within(EXCHANGE_MS / 4, exchange(this.endpoint(), `drop ${this.id}${autoquit ? "\nquit" : ""}`)).catch(
      () => {},
    );
  }
}
