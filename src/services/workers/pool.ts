// Threads for work that would hold up keys. Each starts from the program's own first module.

import { after, moduleLoaded } from "../../platform/runtime.ts";
import type { Host, Machine } from "../../state/host.ts";
import type { Handle, Instruction, Notice, OrderContext } from "./order.ts";
import type { Orders } from "./orders.ts";

/** The types of what goes into an order and comes out. */
type Shape<Order> = Order extends
  (input: infer Input, context: OrderContext<infer News, infer Question, infer Reply>) => infer Result
  ? { input: Input; result: Awaited<Result>; news: News; question: Question; reply: Reply }
  : never;

export type { Handle };

type HandleOf<Order> = Handle<Shape<Order>["result"], Shape<Order>["question"], Shape<Order>["reply"]>;

const IDLE_WORKERS = 2;
const GRACE_MS = 200;

function machineOf({ os, env, uid, pid, user, home, hostname, cwd }: Host): Machine {
  return { os, env, uid, pid, user, home, hostname, cwd };
}

/** A pool of workers. */
export class Workers {
  private readonly idle: Worker[] = [];
  private closed = false;

  /** `entry` gives the URL of the program's first module, and `backend` names the back end. */
  constructor(
    private readonly entry: () => string,
    private readonly host: Host,
    private readonly backend: string,
    private readonly mostIdle: number = IDLE_WORKERS,
  ) {}

  /** Whether an order could start without the wait for a new thread. */
  get ready(): boolean {
    return this.idle.length > 0;
  }

  /** Starts a thread ahead of its first order. That holds this one up for some 40 ms. */
  warm(): void {
    if (!this.ready) this.idle.push(new Worker(this.entry(), { type: "module" }));
  }

  /** Ends the idle threads, and each other one when its order ends. */
  close(): void {
    this.closed = true;
    for (const worker of this.idle.splice(0)) worker.terminate();
  }

  start<Family extends keyof Orders, Name extends keyof Orders[Family] & string>(
    family: Family,
    name: Name,
    input: Shape<Orders[Family][Name]>["input"],
    report?: (news: Shape<Orders[Family][Name]>["news"]) => void,
  ): HandleOf<Orders[Family][Name]> {
    this.warm();
    const worker = this.idle.pop()!;
    const flag = new Int32Array(new SharedArrayBuffer(4));
    const { promise, resolve, reject } = Promise.withResolvers<never>();
    const askers: ((reply: null) => void)[] = [];
    let running = true;
    const end = (reusable: boolean): void => {
      running = false;
      askers.forEach((asker) => asker(null));
      if (reusable && !this.closed && this.idle.length < this.mostIdle) this.idle.push(worker);
      else worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Notice>) => {
      if ("started" in data) return moduleLoaded();
      if (!running) return;
      if ("news" in data) return report?.(data.news as never);
      if ("answer" in data) return askers[data.id](data.answer as never);
      end(true);
      if ("error" in data) reject(new Error(data.error));
      else resolve(data.result as never);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end(false);
      reject(new Error(event.message));
    };
    const send = (instruction: Instruction): void => worker.postMessage(instruction);
    send({ family, name, input, machine: machineOf(this.host), backend: this.backend, entry: this.entry(), flag });
    const handle: HandleOf<Orders[Family][Name]> = {
      result: promise,
      ask(question) {
        if (!running) return Promise.resolve(null);
        return new Promise((answer) => send({ question, id: askers.push(answer) - 1 }));
      },
      cancel() {
        Atomics.store(flag, 0, 1);
        if (running) send({ question: null, id: -1 });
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
