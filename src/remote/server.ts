// The server: it passes commands and queries to the instances that have joined it.

import type { Connection } from "../platform/sockets.ts";
import { encode } from "../text/bytes.ts";
import { plainText } from "../text/escape.ts";
import { messageOf } from "../text/thrown.ts";
import { ERROR, FAREWELL, lines } from "./wire.ts";

/** An instance that has this much waiting for it is cut off, and joins again once it reads. */
const MAX_BACKLOG = 64 << 20;
const QUERY_MS = 10_000;

/** An instance that has joined. */
class Member {
  private writing: Promise<void> = Promise.resolve();
  private backlog = 0;
  private reply: string[] = [];
  /** Those who wait for a reply, in the order in which they asked. */
  private readonly askers: ((reply: string[] | null) => void)[] = [];

  constructor(readonly connection: Connection) {}

  /** Queues a line, without waiting for an instance that is stalled. */
  send(line: string): Promise<void> {
    const bytes = encode(`${line}\n`);
    if ((this.backlog += bytes.length) > MAX_BACKLOG) this.connection.close();
    return this.writing = this.writing.then(() => this.connection.write(bytes)).catch(() => {}).then(() => {
      this.backlog -= bytes.length;
    });
  }

  /** The lines of the reply, or null when none comes. */
  query(kind: string, ms: number): Promise<string[] | null> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(null), ms);
      this.askers.push((reply) => {
        clearTimeout(timer);
        resolve(reply);
      });
      this.send(`query ${kind}`);
    });
  }

  hear(line: string): void {
    if (line === "") this.askers.shift()?.(this.reply.splice(0));
    else if (this.askers.length > 0) this.reply.push(line);
  }

  gone(): void {
    for (const asker of this.askers.splice(0)) asker(null);
  }
}

function firstWord(text: string): [word: string, rest: string] {
  const [, word, rest] = /^\s*(\S*)\s*(.*)$/s.exec(text)!;
  return [word, rest];
}

const isNumber = (word: string): boolean => /^[+-]?\d+$/.test(word);

/** The clipboard, for the `load` and `save` of earlier lf releases: its mode, then its paths. */
export interface ClipboardAccess {
  load(): Promise<readonly string[]>;
  save(records: readonly string[]): Promise<void>;
}

/** The protocol. */
export class Server {
  private readonly members = new Map<number, Member>();
  /** Whether any instance has ever joined. */
  used = false;

  constructor(
    private readonly clipboard: ClipboardAccess,
    private readonly log: (line: string) => void,
    private readonly stop: () => void,
    private readonly queryMs: number = QUERY_MS,
  ) {}

  /** Serves a connection until it ends. */
  async serve(connection: Connection): Promise<void> {
    const answer = (reply: readonly string[]): Promise<void> =>
      connection.write(encode(reply.map((line) => `${line}\n`).join("")));
    const refuse = (error: unknown): Promise<void> => {
      const line = ERROR + plainText(messageOf(error).slice(0, 500));
      this.log(line);
      return answer([line]);
    };
    let member: Member | null = null;
    let saving: string[] | null = null;
    try {
      for await (const batch of lines(connection)) {
        for (const raw of batch) {
          const line = member ? raw : raw.replace(/\r$/, "");
          const [word, rest] = firstWord(member ? "" : line);
          if (member) member.hear(line);
          else if (saving && line !== "") saving.push(line);
          else if (saving) await this.clipboard.save(saving.splice(0)).catch(refuse).finally(() => saving = null);
          else if (word === "end") return;
          else if (word === "save") saving = [];
          else if (word === "conn" && isNumber(rest)) member = this.join(Number(rest), connection);
          else if (word !== "") await this.command(word, rest).then(answer, refuse);
        }
      }
      if (saving) await this.clipboard.save(saving);
    } catch (error) {
      await refuse(error).catch(() => {});
    } finally {
      member?.gone();
      for (const [id, other] of this.members) if (other === member) this.members.delete(id);
      connection.close();
    }
  }

  private join(id: number, connection: Connection): Member {
    const member = new Member(connection);
    this.members.get(id)?.connection.close();
    this.members.set(id, member);
    this.used = true;
    return member;
  }

  private member(command: string, id: string): Member {
    if (!isNumber(id)) {
      throw new Error(`${command}: ${id === "" ? "requires a client id" : "client id should be a number"}`);
    }
    const member = this.members.get(Number(id));
    if (!member) throw new Error(`${command}: no such client id is connected`);
    return member;
  }

  private async command(word: string, rest: string): Promise<readonly string[]> {
    const [id, text] = firstWord(rest);
    switch (word) {
      case "send":
        if (isNumber(id)) this.member(word, id).send(text);
        else if (rest !== "") this.members.forEach((member) => member.send(rest));
        return [];
      case "query": {
        const reply = await this.member(word, id).query(text, this.queryMs);
        if (!reply) throw new Error("query: the client did not answer");
        return reply;
      }
      case "list":
        return [...this.members.keys()].sort((a, b) => a - b).map(String);
      case "conn":
      case "drop":
        if (!isNumber(id) || word === "conn") this.member(word, id === "" ? "" : "x");
        this.members.get(Number(id))?.connection.close();
        this.members.delete(Number(id));
        return [];
      case "load":
        return [...await this.clipboard.load(), ""];
      case "quit!": {
        const told = Promise.all([...this.members.values()].map((member) => member.send(FAREWELL)));
        const timer = setTimeout(this.stop, 500);
        await told.finally(() => clearTimeout(timer));
        this.stop();
        return [];
      }
      case "quit":
        if (this.members.size === 0) this.stop();
        return [];
    }
    throw new Error(`unexpected command: ${word}`);
  }
}
