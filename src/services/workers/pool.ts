// Threads for work that would hold up keys. Each starts from the program's own first module.

import { after, moduleLoaded } from "../../platform/runtime.ts";
import type { Host, Machine } from "../../state/host.ts";
import { messageOf } from "../../text/thrown.ts";
import {
  CANCELLED,
  type Handle,
  type Instruction,
  type Notice,
  type OrderContext,
  type Outcome,
  SENT,
} from "./order.ts";
import type { Orders } from "./orders.ts";

/** The types of what goes into an order and comes out. */
type Shape<Order> = Order extends
  (input: infer Input, context: OrderContext<infer News, infer Question, infer Reply>) => infer Result
  ? { input: Input; result: Awaited<Result>; news: News; question: Question; reply: Reply }
  : never;

export type { Handle };

type HandleOf<Order> = Handle<Shape<Order>["result"], Shape<Order>["question"], Shape<Order>["reply"]>;

type AnyHandle = Handle<unknown, unknown, unknown>;

/** So many workers wait for orders as long as dlf runs. Any further ones do for a while. */
const IDLE_WORKERS = 2;
const LINGER_MS = 5000;
/** How long an order that is stopped has to end by itself. */
const GRACE_MS = 200;

function machineOf({ os, env, uid, pid, user, home, hostname, cwd }: Host): Machine {
  return { os, env, uid, pid, user, home, hostname, cwd };
}

/** A pool of workers. */
export class Workers {
  private readonly idle: Worker[] = [];
  private trimming = false;
  private closed = false;

  /** `entry` gives the URL of the program's first module, and `backend` names the back end. */
  constructor(private readonly entry: () => string, private readonly host: Host, private readonly backend: string) {}

  /** Whether an order could start without the wait for a new thread. */
  get ready(): boolean {
    return this.idle.length > 0;
  }

  /** Starts threads ahead of their first orders, until so many are idle. Each holds this one up for 20 to 40 ms. */
  warm(count: number = 1): void {
    while (this.idle.length < count) {
      const worker = new Worker(this.entry(), { type: "module" });
      worker.onmessage = moduleLoaded;
      this.idle.unshift(worker);
    }
  }

  /** Ends the idle threads, and each other one when its order ends. */
  close(): void {
    this.closed = true;
    this.trim(0);
  }

  private trim(kept: number): void {
    for (const worker of this.idle.splice(0, Math.max(0, this.idle.length - kept))) worker.terminate();
  }

  private rest(worker: Worker): void {
    this.idle.push(worker);
    if (this.closed) return this.trim(0);
    if (this.trimming || this.idle.length <= IDLE_WORKERS) return;
    this.trimming = true;
    after(LINGER_MS, () => {
      this.trimming = false;
      this.trim(IDLE_WORKERS);
    });
  }

  start<Family extends keyof Orders, Name extends keyof Orders[Family] & string>(
    family: Family,
    name: Name,
    input: Shape<Orders[Family][Name]>["input"],
    report?: (news: Shape<Orders[Family][Name]>["news"]) => void,
  ): HandleOf<Orders[Family][Name]> {
    return this.run(family, name, input, report as never) as HandleOf<Orders[Family][Name]>;
  }

  /** Runs an order for another worker, which is told all about it. */
  private relay(family: string, name: string, input: unknown, tell: (notice: Outcome) => void): AnyHandle {
    const handle = this.run(family, name, input, (news) => tell({ news }));
    handle.result.then((result) => tell({ result }), (error) => tell({ error: messageOf(error) }));
    return handle;
  }

  private run(family: string, name: string, input: unknown, report?: (news: unknown) => void): AnyHandle {
    this.warm();
    const worker = this.idle.pop()!;
    const cells = new Int32Array(new SharedArrayBuffer(8));
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    const askers = new Map<number, (reply: unknown) => void>();
    const delegates = new Map<number, AnyHandle>();
    let questions = 0;
    let running = true;
    let retires = false;
    const send = (instruction: Instruction): void => {
      if (!running) return;
      worker.postMessage(instruction);
      Atomics.add(cells, SENT, 1);
    };
    const end = (reusable: boolean): void => {
      running = false;
      askers.forEach((asker) => asker(null));
      delegates.forEach((delegate) => delegate.stop());
      if (reusable) this.rest(worker);
      else worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Notice>) => {
      if ("started" in data) return moduleLoaded();
      if (!running) return;
      if ("news" in data) return report?.(data.news);
      if ("recall" in data) return delegates.get(data.recall)?.stop();
      if ("retire" in data) retires = true;
      else if ("answer" in data) {
        askers.get(data.id)!(data.answer);
        askers.delete(data.id);
      } else if ("delegate" in data) {
        const { id } = data;
        const tell = (notice: Outcome): void => {
          if (!("news" in notice)) delegates.delete(id);
          send({ delegated: id, notice });
        };
        delegates.set(id, this.relay(family, data.delegate, data.input, tell));
      } else {
        end(!retires);
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.result);
      }
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end(false);
      reject(new Error(event.message));
    };
    worker.postMessage(
      { family, name, input, machine: machineOf(this.host), backend: this.backend, cells } satisfies Instruction,
    );
    const handle: AnyHandle = {
      result: promise,
      ask(question) {
        if (!running) return Promise.resolve(null);
        const id = questions++;
        send({ question, id });
        return new Promise((answer) => askers.set(id, answer));
      },
      cancel() {
        Atomics.store(cells, CANCELLED, 1);
        send({ question: null, id: -1 });
      },
      abandon() {
        if (running) end(false);
      },
      stop() {
        handle.cancel();
        if (running) after(GRACE_MS, handle.abandon);
      },
    };
    return handle;
  }
}
