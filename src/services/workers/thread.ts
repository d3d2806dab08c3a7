// A worker's own side: it takes orders and carries them out.

import { DataFolder } from "../../persist/data_folder.ts";
import { onModuleLoaded } from "../../platform/runtime.ts";
import { openBackend } from "../../platform/select/backend.ts";
import type { Backend } from "../../platform/system.ts";
import { hostOf } from "../../state/host.ts";
import { messageOf } from "../../text/thrown.ts";
import { CANCELLED, type Instruction, type Notice, type OrderContext, type Outcome, SENT } from "./order.ts";
import { ORDERS, type Orders } from "./orders.ts";

type AnyContext = OrderContext<unknown, unknown, unknown>;
type AnyOrders = Record<string, (input: unknown, context: AnyContext) => unknown>;

async function openInWorker(name: string): Promise<Backend> {
  const backend = await openBackend(name, true);
  backend.giveWay?.();
  return backend;
}

/** Makes this worker take orders, beginning with those that came while this module was loading. */
export function work(early: readonly Instruction[]): void {
  const scope = globalThis as unknown as {
    onmessage: (event: MessageEvent<Instruction>) => void;
    postMessage(notice: Notice, transfer?: ArrayBufferLike[]): void;
  };
  let opened: Promise<Backend> | undefined;
  let questions: AnyContext["questions"] = [];
  /** How many messages have come after the latest order. */
  let received = 0;
  let stir = (): void => {};
  /** Who hears from each order that has been delegated. */
  const delegators = new Map<number, (outcome: Outcome) => void>();
  let delegations = 0;
  const delegate = (
    name: string,
    input: unknown,
    report: (news: never) => void,
  ): ReturnType<AnyContext["delegate"]> => {
    const id = delegations++;
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    delegators.set(id, (outcome) => {
      if ("news" in outcome) return report(outcome.news as never);
      delegators.delete(id);
      if ("error" in outcome) reject(new Error(outcome.error));
      else resolve(outcome.result);
    });
    scope.postMessage({ delegate: name, input, id });
    return {
      result: promise,
      stop() {
        delegators.delete(id);
        scope.postMessage({ recall: id });
      },
    };
  };
  const take = async (instruction: Instruction): Promise<void> => {
    received = "family" in instruction ? 0 : received + 1;
    if ("delegated" in instruction) return delegators.get(instruction.delegated)?.(instruction.notice);
    if ("question" in instruction) {
      const { question, id } = instruction;
      if (id >= 0) questions.push({ question, answer: (answer) => scope.postMessage({ answer, id }) });
      return stir();
    }
    const { family, name, input, machine, cells } = instruction;
    const own: typeof questions = [];
    questions = own;
    const handed = new Set<ArrayBufferLike>();
    const send = (notice: Notice): void => {
      scope.postMessage(notice, [...handed]);
      handed.clear();
    };
    const hasMail = (): boolean => received < Atomics.load(cells, SENT);
    try {
      const backend = await (opened ??= openInWorker(instruction.backend));
      const orders = await ORDERS[family as keyof Orders]() as unknown as AnyOrders;
      const result = await orders[name](input, {
        backend,
        data: new DataFolder(backend.fs, hostOf(machine)),
        questions: own,
        cancelled: () => Atomics.load(cells, CANCELLED) !== 0,
        report: (news) => send({ news }),
        handOver: (views) => views.forEach(({ buffer }) => handed.add(buffer)),
        hasMail,
        async listen() {
          if (hasMail()) await backend.breathe();
        },
        retire: () => scope.postMessage({ retire: true }),
        stirred: () => new Promise((resolve) => stir = resolve),
        delegate(order, part, report) {
          const exported = Object.keys(orders).find((key) => orders[key] === order as unknown);
          return delegate(exported!, part, report) as never;
        },
      });
      send({ result });
    } catch (error) {
      scope.postMessage({ error: messageOf(error) });
    }
  };
  scope.onmessage = ({ data }) => take(data);
  onModuleLoaded(() => scope.postMessage({ started: true }));
  scope.postMessage({ started: true });
  early.forEach(take);
}
