// Threads for work that would hold up keys. Each starts from the program's own first module.

import { moduleLoaded } from "../platform/runtime.ts";
import type { Host, Machine } from "../state/host.ts";
import type { Jobs } from "./jobs.ts";
import type { World } from "./world.ts";

/** What the main thread sends: a job, or a question for the running job. */
export type Order =
  | {
    readonly job: keyof Jobs;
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

type Spec<Name extends keyof Jobs> = Jobs[Name];

/** A job that has been started. */
export interface Handle<Name extends keyof Jobs> {
  readonly result: Promise<Spec<Name>["result"]>;
  /** Puts a question to the job. The answer is null when it ends first. */
  ask(question: Spec<Name>["question"]): Promise<Spec<Name>["answer"] | null>;
  /** Asks the job to end. */
  cancel(): void;
  /** Ends the job's thread. */
  abandon(): void;
}

const IDLE_WORKERS = 2;

function machineOf({ os, env, uid, pid, user, home, hostname, cwd }: Host): Machine {
  return { os, env, uid, pid, user, home, hostname, cwd };
}

/** A pool of workers. */
export class Workers {
  private readonly idle: Worker[] = [];

  constructor(private readonly world: World) {}

  /** Whether a job could start without the wait for a new thread. */
  get ready(): boolean {
    return this.idle.length > 0;
  }

  /** Starts a thread ahead of its first job. That holds this one up for some 40 ms. */
  warm(): void {
    if (!this.ready) this.idle.push(new Worker(this.world.entry(), { type: "module" }));
  }

  start<Name extends keyof Jobs>(
    job: Name,
    input: Spec<Name>["input"],
    report?: (news: Spec<Name>["news"]) => void,
  ): Handle<Name> {
    this.warm();
    const worker = this.idle.pop()!;
    const flag = new Int32Array(new SharedArrayBuffer(4));
    const { promise, resolve, reject } = Promise.withResolvers<Spec<Name>["result"]>();
    const askers: ((answer: Spec<Name>["answer"] | null) => void)[] = [];
    let running = true;
    const end = (reusable: boolean): void => {
      running = false;
      askers.forEach((asker) => asker(null));
      if (reusable && this.idle.length < IDLE_WORKERS) this.idle.push(worker);
      else worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Notice>) => {
      if ("started" in data) return moduleLoaded();
      if (!running) return;
      if ("news" in data) return report?.(data.news as Spec<Name>["news"]);
      if ("answer" in data) return askers[data.id](data.answer as Spec<Name>["answer"]);
      end(true);
      if ("error" in data) reject(new Error(data.error));
      else resolve(data.result as Spec<Name>["result"]);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end(false);
      reject(new Error(event.message));
    };
    const { host, backend } = this.world;
    const send = (order: Order): void => worker.postMessage(order);
    send({ job, input, machine: machineOf(host), backend: backend.name, flag });
    return {
      result: promise,
      ask: (question) =>
        new Promise((answer) => running ? send({ question, id: askers.push(answer) - 1 }) : answer(null)),
      cancel() {
        Atomics.store(flag, 0, 1);
        if (running) send({ question: null, id: -1 });
      },
      abandon: () => running && end(false),
    };
  }
}
