// What runs in a worker.

import { type ColumnRequest, type FolderRequest, readColumn, readFolder } from "../files/folders.ts";
import type { Supervisor } from "../files/job.ts";
import { DataFolder } from "../persist/data_folder.ts";
import { openBackend } from "../platform/backend.ts";
import type { Backend } from "../platform/system.ts";
import { hostOf } from "../state/host.ts";
import type {
  Found,
  Operation,
  Outcome,
  Policy,
  Preview,
  PreviewRequest,
  Services,
  TaskNews,
  Trashed,
} from "../state/services.ts";
import type { Contents } from "../state/state.ts";
import type { Graphics } from "../terminal/graphics.ts";
import { messageOf } from "../text/thrown.ts";
import type { Answer } from "./tasks.ts";
import type { Notice, Order } from "./workers.ts";

interface Spec<Input, Result, News = never, Question = never, Reply = never> {
  readonly input: Input;
  readonly result: Result;
  readonly news: News;
  readonly question: Question;
  readonly answer: Reply;
}

/** Each job with the types of what goes in and comes out. */
export interface Jobs {
  readonly column: Spec<ColumnRequest, Float64Array>;
  readonly folder: Spec<FolderRequest, Contents>;
  readonly preview: Spec<{ request: PreviewRequest; graphics: Graphics | true }, Preview | null>;
  readonly task: Spec<{ operation: Operation; policy: Policy; account: string }, Outcome, TaskNews, Answer>;
  readonly listTrash: Spec<string, readonly Trashed[]>;
  readonly folderSize: Spec<string, number>;
  /** Loads the file operations ahead of the first. */
  readonly prepare: Spec<null, void>;
  readonly sweep: Spec<null, void>;
  readonly fuzzy: Spec<Parameters<Services["fuzzy"]>[0], void, Found, { text: string; final: boolean }, Found>;
}

/** What a job has at hand. */
export interface Bench<Name extends keyof Jobs> {
  readonly data: DataFolder;
  readonly backend: Backend;
  cancelled(): boolean;
  report(news: Jobs[Name]["news"]): void;
  /** The questions that have come and are not yet taken. */
  readonly questions: { readonly question: Jobs[Name]["question"]; answer(answer: Jobs[Name]["answer"]): void }[];
  /** Ends when a question or a cancellation comes. */
  stirred(): Promise<void>;
}

const KEEP_BOTH: Policy = { preserve: [], dupfilefmt: "%f.~%n~", onconflict: "keep-both" };

function supervisorOf(bench: Bench<"task">, account: string): Supervisor {
  return {
    cancelled: bench.cancelled,
    progress: (progress) => bench.report({ progress }),
    accountId: () => Promise.resolve(account),
    async decide(conflict) {
      bench.report({ conflict });
      while (bench.questions.length === 0) await bench.stirred();
      return bench.questions.shift()!.question;
    },
  };
}

async function idleJob(
  bench: Bench<"listTrash" | "folderSize">,
  account: string,
): Promise<import("../files/job.ts").Job> {
  return new (await import("../files/job.ts")).Job(bench.data, KEEP_BOTH, {
    ...supervisorOf(bench as never, account),
    progress() {},
  });
}

const JOBS: {
  readonly [Name in keyof Jobs]: (input: Jobs[Name]["input"], bench: Bench<Name>) => Promise<Jobs[Name]["result"]>;
} = {
  column: (request, { data }) => readColumn(data.fs, data.host.paths, request, true),
  folder(request, bench) {
    const helpers = {
      column: (part: ColumnRequest) => readColumn(bench.data.fs, bench.data.host.paths, part, true),
      wholeFolder: () => JOBS.folder(request, bench),
      warm() {},
    };
    return readFolder({
      backend: bench.backend,
      paths: bench.data.host.paths,
      helpers: () => Promise.resolve(helpers),
      framed: () => false,
    }, request);
  },
  async preview({ request, graphics }, { data }) {
    const { builtinPreview } = await import("../preview/builtin.ts");
    return (await builtinPreview(data.fs, request, data.host.paths.name(request.path), graphics)).preview;
  },
  async task({ operation, policy, account }, bench) {
    return await (await import("../files/operations.ts")).perform(
      bench.data,
      operation,
      policy,
      supervisorOf(bench, account),
    );
  },
  listTrash: async (account, bench) =>
    await (await import("../files/trash.ts")).listTrash(await idleJob(bench, account)),
  async folderSize(path, bench) {
    const { scan, totalSize } = await import("../files/tree.ts");
    const node = await scan(await idleJob(bench, ""), await bench.data.fs.realPath(path), false);
    return node.children ? totalSize(node) : -1;
  },
  prepare: async () => void await import("../files/operations.ts"),
  sweep: async (_, { data }) => await (await import("../files/staging.ts")).sweep(data),
  fuzzy: async (request, bench) => await (await import("./fuzzy_job.ts")).search(request, bench),
};

/** The memory of a folder, which is handed over and not copied. */
function buffersOf({ listing, sorted, order }: Contents): ArrayBufferLike[] {
  return [...new Set([listing.bytes, listing.starts, listing.kinds, sorted, order].map(({ buffer }) => buffer))];
}

/** Makes this worker take jobs, beginning with the orders that came while this module was loading. */
export function work(early: readonly Order[]): void {
  const scope = globalThis as unknown as {
    onmessage: (event: MessageEvent<Order>) => void;
    postMessage(notice: Notice, transfer?: ArrayBufferLike[]): void;
  };
  let opened: Promise<Backend> | undefined;
  let questions: Bench<keyof Jobs>["questions"] = [];
  let stir = (): void => {};
  const take = async (order: Order): Promise<void> => {
    if ("question" in order) {
      const { id } = order;
      if (id >= 0) {
        questions.push({
          question: order.question as never,
          answer: (answer) => scope.postMessage({ answer, id }),
        });
      }
      return stir();
    }
    const own: typeof questions = questions = [];
    try {
      const backend = await (opened ??= openBackend(order.backend, true));
      const bench: Bench<keyof Jobs> = {
        backend,
        data: new DataFolder(backend.fs, hostOf(order.machine)),
        questions: own,
        cancelled: () => Atomics.load(order.flag, 0) !== 0,
        report: (news) => scope.postMessage({ news }),
        stirred: () => new Promise((resolve) => stir = resolve),
      };
      const result = await JOBS[order.job](order.input as never, bench as never);
      scope.postMessage({ result }, order.job === "folder" ? buffersOf(result as Contents) : []);
    } catch (error) {
      scope.postMessage({ error: messageOf(error) });
    }
  };
  scope.onmessage = ({ data }) => take(data);
  scope.postMessage({ started: true });
  early.forEach(take);
}
