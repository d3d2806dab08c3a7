// An order is a piece of work for a worker. These are the messages about one, and what it has at hand.

import { DataFolder } from "../../persist/data_folder.ts";
import type { Backend } from "../../platform/system.ts";
import type { Machine } from "../../state/host.ts";

/** What the main thread sends: an order, or a question for the one that is running. */
export type Instruction =
  | {
    readonly family: string;
    readonly name: string;
    readonly input: unknown;
    readonly machine: Machine;
    readonly backend: string;
    readonly flag: Int32Array;
  }
  | { readonly question: unknown; readonly id: number };

/** What a worker sends. */
export type Notice =
  | { readonly started: true }
  | { readonly news: unknown }
  | { readonly answer: unknown; readonly id: number }
  | { readonly result: unknown }
  | { readonly error: string };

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
  /** Ends when a question or a cancellation comes. */
  stirred(): Promise<void>;
}
