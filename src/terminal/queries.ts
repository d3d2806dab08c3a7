// Questions to the terminal that wait for their replies.

import { after } from "../platform/runtime.ts";

/** The query for the device attributes. Every terminal answers it, and only after all that came before. */
export const ATTRIBUTES = "\x1b[c";
/** How long a terminal gets to answer, and how long when it never has. */
export const QUERY_MS = 3000;
const FIRST_QUERY_MS = 1000;

interface Query {
  replies: string;
  readonly done: PromiseWithResolvers<string>;
}

/** The queries that are on their way, oldest first. */
export class Queries {
  private pending: Query[] = [];
  /** Whether the terminal has ever answered. */
  private answers = false;

  /** The replies up to the next device attributes, or those that have come within `ms` of the query's turn. */
  expect(ms: number): Promise<string> {
    const query = { replies: "", done: Promise.withResolvers<string>() };
    const turn = this.pending.at(-1)?.done.promise ?? Promise.resolve("");
    turn.then(() => after(this.answers ? ms : FIRST_QUERY_MS, () => this.end(query)));
    this.pending.push(query);
    return query.done.promise;
  }

  receive(reply: string): void {
    const [query] = this.pending;
    if (query) query.replies += reply;
    if (!/^\x1b\[\?[\d;]*c$/.test(reply)) return;
    this.answers = true;
    if (query) this.end(query);
  }

  /** Ends when no reply is due. */
  async settled(): Promise<void> {
    while (this.pending.length > 0) await this.pending[0].done.promise;
  }

  private end(query: Query): void {
    this.pending = this.pending.filter((other) => other !== query);
    query.done.resolve(query.replies);
  }
}
