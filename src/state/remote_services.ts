// The connection to the server. With `-single` it is never made, and the other services do nothing.

/** The services of the family `remote`. */
export interface RemoteServices {
  /** Joins the server, starting one when there is none, and reports what it sends. */
  join(input: null, news: { text: string; query: number | null }): void;
  /** Joins again if the server was told to quit. */
  revive(input: null): void;
  broadcast(text: string): void;
  reply(input: { id: number; records: readonly string[]; error: string }): void;
  leave(autoquit: boolean): void;
}
