// Orders that change the disk.

import { idleJob } from "../../operations/job.ts";
import { perform } from "../../operations/perform.ts";
import { sweep as sweepLeftovers } from "../../operations/staging.ts";
import { listTrash as trashedFiles, readTrash as trashContents } from "../../operations/trash.ts";
import type {
  Answer,
  Operation,
  Outcome,
  Policy,
  TaskNews,
  TrashContents,
  Trashed,
} from "../../state/task_services.ts";
import type { OrderContext } from "./order.ts";

/** Carries out an operation. */
export function run(
  { operation, policy, account }: { operation: Operation; policy: Policy; account: string },
  context: OrderContext<TaskNews, Answer>,
): Promise<Outcome> {
  return perform(context.data, operation, policy, {
    cancelled: context.cancelled,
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

/** Removes what operations that were killed have left behind. */
export function sweep(_: null, { data }: OrderContext): Promise<void> {
  return sweepLeftovers(data);
}

/** What is in the trash. */
export function listTrash(account: string, { data }: OrderContext): Promise<Trashed[]> {
  return trashedFiles(idleJob(data, account));
}

/** What is in the trash, with or without a record. */
export function readTrash(account: string, { data }: OrderContext): Promise<TrashContents> {
  return trashContents(idleJob(data, account));
}
