// Runs file operations: quick ones on the main thread's file system, and long ones in a worker.

import type { Supervisor } from "../operations/job.ts";
import { beginEdit, readEdit } from "../operations/name_list.ts";
import { after, within } from "../platform/runtime.ts";
import type { Answer, Outcome, TaskNews, TaskRequest, TaskServices, Trashed } from "../state/task_services.ts";
import { accountId } from "./account.ts";
import type { Family, Stage } from "./family.ts";

interface Running {
  readonly result: Promise<Outcome>;
  answer(answer: Answer): void;
}

const QUICK = ["rename", "mkdir", "touch", "chmod", "symlink", "trash", "restore", "forget"];
const QUICK_COUNT = 50;
/** How long `undo` waits for the operation before it, which may have been started by the previous key. */
const SETTLE_MS = 1500;

/** The file operations of a session. */
class Tasks {
  private readonly running = new Map<number, Promise<Running>>();
  private account: Promise<string> | undefined;

  constructor(private readonly stage: Stage) {}

  accountId(): Promise<string> {
    return this.account ??= accountId(this.stage);
  }

  private async start(
    { operation, policy }: TaskRequest,
    report: (news: TaskNews) => void,
  ): Promise<Running> {
    const count = "sources" in operation ? operation.sources.length : "pairs" in operation ? operation.pairs.length : 0;
    if (!QUICK.includes(operation.kind) || count > QUICK_COUNT) {
      const order = this.stage.workers.start(
        "tasks",
        "run",
        { operation, policy, account: await this.accountId() },
        report,
      );
      return {
        result: order.result,
        answer(answer) {
          if (answer.resolution === "cancel") order.cancel();
          order.ask(answer);
        },
      };
    }
    let cancelled = false;
    const supervisor: Supervisor = {
      cancelled: () => cancelled,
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
    for (const id of this.running.keys()) this.answer(id, { resolution: "cancel", all: false });
    await this.allEnded();
  }

  async listTrash(): Promise<readonly Trashed[]> {
    return await this.stage.workers.start("tasks", "listTrash", await this.accountId()).result;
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
    async sweep() {
      const listing = await data.fs.list(data.path("dlf", "pending")).catch(() => null);
      if (listing?.count) await workers.start("tasks", "sweep", null).result;
      return [];
    },
    listTrash: () => tasks.listTrash(),
    readTrash: async () => await workers.start("tasks", "readTrash", await tasks.accountId()).result,
    beginEdit: ({ folder, paths }) => beginEdit(data, folder, paths),
    readEdit: ({ folder, paths, file }) => readEdit(data, folder, paths, file),
    dropEdit: (file) => owe(data.fs.unlink(file)),
    close: () => tasks.cancelAll(),
  };
}
