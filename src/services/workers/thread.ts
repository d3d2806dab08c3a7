// A worker's own side: it takes orders and carries them out.

import { DataFolder } from "../../persist/data_folder.ts";
import { onModuleLoaded } from "../../platform/runtime.ts";
import { openBackend } from "../../platform/select/backend.ts";
import type { Backend } from "../../platform/system.ts";
import { hostOf } from "../../state/host.ts";
import { messageOf } from "../../text/thrown.ts";
import type { Instruction, Notice, OrderContext } from "./order.ts";
import { ORDERS, type Orders } from "./orders.ts";
import { Workers } from "./pool.ts";

type AnyContext = OrderContext<unknown, unknown, unknown>;
type AnyOrders = Record<string, (input: unknown, context: AnyContext) => unknown>;

/** Makes this worker take orders, beginning with those that came while this module was loading. */
export function work(early: readonly Instruction[]): void {
  const scope = globalThis as unknown as {
    onmessage: (event: MessageEvent<Instruction>) => void;
    postMessage(notice: Notice, transfer?: ArrayBufferLike[]): void;
  };
  let opened: Promise<Backend> | undefined;
  let questions: AnyContext["questions"] = [];
  let stir = (): void => {};
  const take = async (instruction: Instruction): Promise<void> => {
    if ("question" in instruction) {
      const { question, id } = instruction;
      if (id >= 0) questions.push({ question, answer: (answer) => scope.postMessage({ answer, id }) });
      return stir();
    }
    const { family, name, input, machine, flag } = instruction;
    const own: typeof questions = [];
    questions = own;
    const handed = new Set<ArrayBufferLike>();
    const send = (notice: Notice): void => {
      scope.postMessage(notice, [...handed]);
      handed.clear();
    };
    const host = hostOf(machine);
    const delegates = new Workers(() => instruction.entry, host, instruction.backend, Infinity);
    try {
      const backend = await (opened ??= openBackend(instruction.backend, true));
      const orders = await ORDERS[family as keyof Orders]() as unknown as AnyOrders;
      const result = await orders[name](input, {
        backend,
        data: new DataFolder(backend.fs, host),
        questions: own,
        cancelled: () => Atomics.load(flag, 0) !== 0,
        report: (news) => send({ news }),
        handOver: (views) => views.forEach(({ buffer }) => handed.add(buffer)),
        stirred: () => new Promise((resolve) => stir = resolve),
        delegate(order, part, report) {
          const exported = Object.keys(orders).find((key) => orders[key] === order as unknown);
          return delegates.start(family as keyof Orders, exported as never, part as never, report as never) as never;
        },
      });
      send({ result });
    } catch (error) {
      scope.postMessage({ error: messageOf(error) });
    } finally {
      delegates.close();
    }
  };
  scope.onmessage = ({ data }) => take(data);
  onModuleLoaded(() => scope.postMessage({ started: true }));
  scope.postMessage({ started: true });
  early.forEach(take);
}
