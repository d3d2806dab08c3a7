// An order is a piece of work for a worker. These are the messages about one, and what it has at hand.

import { DataFolder } from "../../persist/data_folder.ts";
import type { Backend } from "../../platform/system.ts";
import type { Machine } from "../../state/host.ts";

/** What the main thread sends: an order, a question for the one that is running, or word from one it delegated. */
export type Instruction =
  | {
    readonly family: string;
    readonly name: string;
    readonly input: unknown;
    readonly machine: Machine;
    readonly backend: string;
    /** Shared cells: whether the order is cancelled, and how many messages have been sent after it. */
    readonly cells: Int32Array;
  }
  | { readonly question: unknown; readonly id: number }
  | { readonly delegated: number; readonly notice: Outcome };

/** The places in `cells`. */
export const [CANCELLED, SENT] = [0, 1];

/** What an order tells whoever started it. */
export type Outcome = { readonly news: unknown } | { readonly result: unknown } | { readonly error: string };

/** What a worker sends. */
export type Notice =
  | { readonly started: true }
  | { readonly answer: unknown; readonly id: number }
  | { readonly delegate: string; readonly input: unknown; readonly id: number }
  | { readonly recall: number }
  | { readonly retire: true }
  | Outcome;

/** An order that has been started. */
export interface Handle<Result, Question = never, Reply = never> {
  readonly result: Promise<Result>;
  /** Puts a question to the order. The reply is null when it ends first. */
  ask(question: Question): Promise<Reply | null>;
  /** Asks the order to end. */
  cancel(): void;
  /** Gives the order up. Its thread ends once it is no longer busy: see `platform/time_limit.ts`. */
  abandon(): void;
  /** Asks the order to end, and abandons it unless it soon does. */
  stop(): void;
}

/** What an order has at hand. */
export interface OrderContext<News = never, Question = never, Reply = never> {
  readonly data: DataFolder;
  readonly backend: Backend;
  cancelled(): boolean;
  report(news: News): void;
  /** Has memory handed over with the next report or the result, and not copied. */
  handOver(views: readonly ArrayBufferView[]): void;
  /** The questions that have come and are not yet taken. */
  readonly questions: { readonly question: Question; answer(reply: Reply): void }[];
  /** Has the thread end with the order. An idle one would keep its garbage. */
  retire(): void;
  /** Whether a question, or word from a delegated order, is on its way. */
  hasMail(): boolean;
  /** Lets that arrive. It costs nothing when there is none. */
  listen(): Promise<void>;
  /** Ends when a question or a cancellation comes. */
  stirred(): Promise<void>;
  /**
   * Starts another order of the same file on a further thread, which is stopped when this order ends. The main thread
   * passes the messages on, since Deno holds a worker's own workers back for a second, waiting for a debugger.
   */
  delegate<Input, Result, Heard>(
    order: (input: Input, context: OrderContext<Heard>) => Promise<Result>,
    input: Input,
    report: (news: Heard) => void,
  ): Pick<Handle<Result>, "result" | "stop">;
}
