// Runs file operations: quick ones on the main thread's file system, and long ones in a worker.

import type { Supervisor } from "../operations/job.ts";
import { isLog } from "../operations/steps.ts";
import { tidyHeap } from "../platform/heap.ts";
import { after, within } from "../platform/runtime.ts";
import { allNames } from "../state/listing.ts";
import { MoveList } from "../state/move_list.ts";
import {
  type Answer,
  countOf,
  type Outcome,
  type TaskNews,
  type TaskRequest,
  type TaskServices,
} from "../state/task_services.ts";
import { accountId } from "./account.ts";
import type { Family, Stage } from "./family.ts";

interface Running {
  readonly result: Promise<Outcome>;
  answer(answer: Answer): void;
}

const QUICK = ["rename", "mkdir", "touch", "chmod", "symlink", "trash", "restore", "forget"];
const QUICK_COUNT = 50;
/** Handing over this many paths leaves much garbage. */
const MANY = 10_000;
/** How long `undo` waits for the operation before it, which may have been started by the previous key. */
const SETTLE_MS = 1500;

/** The file operations of a session. */
class Tasks {
  private readonly running = new Map<number, Promise<Running>>();
  private readonly ending = new Int32Array(new SharedArrayBuffer(4));
  private account: Promise<string> | undefined;
  private recovery: Promise<unknown> | undefined;

  constructor(private readonly stage: Stage) {}

  accountId(): Promise<string> {
    return this.account ??= accountId(this.stage);
  }

  private async start(
    { operation, policy }: TaskRequest,
    report: (news: TaskNews) => void,
  ): Promise<Running> {
    // Windows' shell recycles in a call that waits.
    const waits = operation.kind === "trash" && this.stage.world.host.os === "windows";
    if (waits || !QUICK.includes(operation.kind) || countOf(operation) > QUICK_COUNT) {
      const order = this.stage.workers.start(
        "tasks",
        "run",
        { operation, policy, account: await this.accountId(), ending: this.ending },
        report,
      );
      if (countOf(operation) > MANY) tidyHeap();
      return {
        result: order.result.then((outcome) => ({ ...outcome, moved: MoveList.revived(outcome.moved) })),
        answer(answer) {
          if (answer.resolution === "cancel") order.cancel();
          order.ask(answer);
        },
      };
    }
    let cancelled = false;
    const supervisor: Supervisor = {
      cancelled: () => cancelled,
      ending: () => Atomics.load(this.ending, 0) !== 0,
      progress: (progress) => report({ progress }),
      decide: () => Promise.reject(new Error("only a paste asks about names")),
      accountId: () => this.accountId(),
    };
    const { perform } = await import("../operations/perform.ts");
    return { result: perform(this.stage.data, operation, policy, supervisor), answer: () => cancelled = true };
  }

  private allEnded(): Promise<unknown> {
    return Promise.allSettled([...this.running.values()].map(async (task) => await (await task).result));
  }

  /** Runs an operation to its end. */
  async run(request: TaskRequest, report: (news: TaskNews) => void): Promise<Outcome> {
    const { kind } = request.operation;
    if ((kind === "undo" || kind === "redo") && !await within(SETTLE_MS, this.allEnded())) {
      throw new Error(`${kind}: a task is still running; wait for it, or cancel it in :tasks`);
    }
    if (kind === "undo" || kind === "redo" || kind === "forget") await this.recovery;
    const task = this.start(request, report);
    this.running.set(request.id, task);
    return await task.then(({ result }) => result).finally(() => this.running.delete(request.id));
  }

  /** Answers a task's question, or cancels it. */
  answer(id: number, answer: Answer): void {
    this.running.get(id)?.then((task) => task.answer(answer));
  }

  /** Cancels every task, and ends when they have cleaned up. */
  async cancelAll(): Promise<void> {
    Atomics.store(this.ending, 0, 1);
    for (const id of this.running.keys()) this.answer(id, { resolution: "cancel", all: false });
    await this.allEnded();
  }

  /** Clears up after operations that were interrupted. A thread is started only when there may be one. */
  recover(): Promise<readonly string[]> {
    const { data, workers } = this.stage;
    const namesIn = (name: string): Promise<readonly string[]> =>
      data.fs.list(data.path("dlf", name)).then((listing) => allNames(listing), () => []);
    const messages = Promise.all([namesIn("pending"), namesIn("journal")]).then(async ([notes, entries]) => {
      if (notes.length === 0 && !entries.some(isLog)) return [];
      return await workers.start("tasks", "sweep", await this.accountId()).result;
    });
    this.recovery = messages.catch(() => {});
    return messages;
  }
}

/** The family `tasks`. */
export function open(stage: Stage): Family<TaskServices> {
  const { data, workers, owe } = stage;
  const tasks = new Tasks(stage);
  return {
    run: (request, report) => tasks.run(request, report),
    answer: ({ id, ...answer }) => tasks.answer(id, answer),
    prepare() {
      // Starting a thread holds this one up, so the frame goes first.
      after(1, () => {
        if (!workers.ready) workers.start("tasks", "prepare", null).result.catch(() => {});
      });
    },
    sweep: () => tasks.recover(),
    async isRespelling({ from, to }) {
      const { survey } = await import("../operations/rename_plan.ts");
      return (await survey(data, [[from, to]], true))[0].occupant === from;
    },
    readTrash: async () => await workers.start("tasks", "readTrash", await tasks.accountId()).result,
    beginEdit: async ({ folder, paths }) =>
      await (await import("../operations/name_list.ts")).beginEdit(data, folder, paths),
    readEdit: async ({ folder, paths, file }) =>
      await (await import("../operations/name_list.ts")).readEdit(data, folder, paths, file),
    dropEdit: (file) => owe(data.fs.unlink(file)),
    close: () => tasks.cancelAll(),
  };
}
