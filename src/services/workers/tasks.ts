// Orders that change the disk.

import { idleJob } from "../../operations/job.ts";
import { perform } from "../../operations/perform.ts";
import { recover } from "../../operations/recovery.ts";
import { readTrash as trashContents } from "../../operations/trash.ts";
import type { Answer, Operation, Outcome, Policy, TaskNews, TrashContents } from "../../state/task_services.ts";
import { tidyHeap } from "../../platform/heap.ts";
import type { OrderContext } from "./order.ts";

/** Carries out an operation. The first word of `ending` is set when the session ends. */
export function run(
  { operation, policy, account, ending }: { operation: Operation; policy: Policy; account: string; ending: Int32Array },
  context: OrderContext<TaskNews, Answer>,
): Promise<Outcome> {
  return perform(context.data, operation, policy, {
    cancelled: context.cancelled,
    tidy: tidyHeap,
    ending: () => Atomics.load(ending, 0) !== 0,
    progress: (progress) => context.report({ progress }),
    accountId: () => Promise.resolve(account),
    async decide(conflict) {
      context.report({ conflict });
      while (context.questions.length === 0) await context.stirred();
      return context.questions.shift()!.question;
    },
  });
}

/** Leaves a worker that has loaded the operations. */
export function prepare(_: null, __: OrderContext): void {}

/** Clears up after operations that were interrupted, and says which. */
export function sweep(account: string, { data }: OrderContext): Promise<string[]> {
  return recover(data, account);
}

/** What is in the trash, with or without a record. */
export function readTrash(account: string, { data }: OrderContext): Promise<TrashContents> {
  return trashContents(idleJob(data, account));
}
