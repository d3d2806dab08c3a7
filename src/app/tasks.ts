// Runs file operations: quick ones on the main thread's file system, and long ones in a worker.

import { serial } from "../files/io.ts";
import type { Supervisor } from "../files/job.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import { within } from "../platform/runtime.ts";
import { lookup } from "../state/host.ts";
import type { Outcome, Resolution, Services, TaskNews, Trashed } from "../state/services.ts";
import { decode } from "../text/bytes.ts";
import type { Shells } from "./shells.ts";
import type { Workers } from "./workers.ts";

/** The person's answer to a conflict. */
export interface Answer {
  readonly resolution: Resolution | "cancel";
  readonly all: boolean;
}

interface Running {
  readonly result: Promise<Outcome>;
  answer(answer: Answer): void;
}

const QUICK = ["rename", "mkdir", "touch", "chmod", "symlink", "trash", "restore", "forget"];
const QUICK_COUNT = 50;
/** How long `undo` waits for the operation before it, which may have been started by the previous key. */
const SETTLE_MS = 1500;

/** The file operations of a session. */
export class Tasks {
  private readonly running = new Map<number, Promise<Running>>();
  private readonly measuring = serial();
  private account: Promise<string> | undefined;

  constructor(
    private readonly data: DataFolder,
    private readonly workers: Workers,
    private readonly shells: () => Promise<Shells>,
  ) {}

  private accountId(): Promise<string> {
    const { os, home } = this.data.host;
    return this.account ??= os !== "windows" ? Promise.resolve("") : this.shells().then(async (shells) => {
      const output = await shells.capture([
        `${lookup(this.data.host, "SystemRoot")}\\System32\\whoami.exe`,
        "/user",
        "/nh",
      ], home);
      return /S-1-[\d-]+/.exec(decode(output ?? new Uint8Array(0)))?.[0] ?? "unknown";
    });
  }

  private async start(
    { operation, policy }: Parameters<Services["task"]>[0],
    report: (news: TaskNews) => void,
  ): Promise<Running> {
    const count = "sources" in operation ? operation.sources.length : "pairs" in operation ? operation.pairs.length : 0;
    if (!QUICK.includes(operation.kind) || count > QUICK_COUNT) {
      const job = this.workers.start("task", { operation, policy, account: await this.accountId() }, report);
      return {
        result: job.result,
        answer: (answer) => (answer.resolution === "cancel" && job.cancel(), job.ask(answer)),
      };
    }
    let cancelled = false;
    const supervisor: Supervisor = {
      cancelled: () => cancelled,
      progress: (progress) => report({ progress }),
      decide: () => Promise.reject(new Error("only a paste asks about names")),
      accountId: () => this.accountId(),
    };
    const { perform } = await import("../files/operations.ts");
    return { result: perform(this.data, operation, policy, supervisor), answer: () => cancelled = true };
  }

  private allEnded(): Promise<unknown> {
    return Promise.allSettled([...this.running.values()].map(async (task) => await (await task).result));
  }

  /** Runs an operation to its end. */
  async run(request: Parameters<Services["task"]>[0], report: (news: TaskNews) => void): Promise<Outcome> {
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
    return await this.workers.start("listTrash", await this.accountId()).result;
  }

  /** The bytes in a folder, or -1 for a file. */
  folderSize(path: string): Promise<number> {
    return this.measuring(() => this.workers.start("folderSize", path).result);
  }
}
