// Walks through trees. Each has a worker that keeps its findings, and this thread holds the latest snapshot of them.

import type { Instruction, Snapshot } from "../files/walks/keeper.ts";
import { LIMITS, type Limits } from "../files/walks/source.ts";
import { after } from "../platform/runtime.ts";
import type { Findings } from "../state/findings.ts";
import { listingOf } from "../state/listing.ts";
import type { Moves, Walk, WalkServices } from "../state/walk_services.ts";
import { MAX_PATTERN_LENGTH, textExpression } from "../text/text_pattern.ts";
import { messageOf } from "../text/thrown.ts";
import type { Family, Stage } from "./family.ts";
import type { Handle } from "./workers/order.ts";
import type { Workers } from "./workers/pool.ts";

/** How long a worker may take to answer before it is thought to wait for a disk that hangs. */
const PATIENCE_MS = 500;

/** A content search soon needs its own thread and two that search. */
const SEARCH_THREADS = 3;

/** Two panes show at most so many folders of one walk. */
const WATCHED_FOLDERS = 6;

function nothing(): Findings {
  return { listing: listingOf([]), values: null, status: "stopped", limit: "", unread: 0, problems: [] };
}

function patiently<T>(answer: Promise<T>): Promise<T | null> {
  return Promise.race([answer, new Promise<null>((resolve) => after(PATIENCE_MS, () => resolve(null)))]);
}

/** A walk as the main thread knows it. */
class RunningWalk {
  private readonly handle: Handle<void, Instruction, Snapshot>;
  private latest: Snapshot;
  /** The folders whose findings have been asked for, the latest last. */
  private watched: readonly string[] = [];
  /** Those who are told of news until the walk rests. */
  private readonly followers: { report(more: null): void; resolve(): void; reject(error: unknown): void }[] = [];
  /** How many stops have not been answered. */
  private stopping = 0;

  constructor(workers: Workers, private readonly walk: Walk, limits: Limits) {
    const { listing, values, ...rest } = nothing();
    this.latest = { ...rest, status: "walking", levels: new Map([[walk.root, { listing, values, version: 0 }]]) };
    this.handle = workers.start("walks", "keep", { walk, limits }, (snapshot) => this.announce(snapshot));
    this.handle.result.catch((error) => {
      const { unread, problems } = this.latest;
      this.latest = {
        ...this.latest,
        status: "stopped",
        unread: unread + 1,
        problems: [messageOf(error), ...problems],
      };
      for (const { reject } of this.followers.splice(0)) reject(error);
    });
  }

  /** Takes a snapshot, in which a level that has not changed stays the very same object. */
  private take(snapshot: Snapshot): void {
    const levels = new Map(snapshot.levels);
    for (const [folder, known] of this.latest.levels) {
      if (levels.get(folder)?.version === known.version) levels.set(folder, known);
    }
    const status = this.stopping > 0 && snapshot.status === "walking" ? "stopped" : snapshot.status;
    this.latest = { ...snapshot, levels, status };
  }

  private announce(snapshot: Snapshot | null): void {
    if (!snapshot) return;
    this.take(snapshot);
    for (const { report } of this.followers) report(null);
    if (this.latest.status !== "walking") this.release();
  }

  private release(): void {
    for (const { resolve } of this.followers.splice(0)) resolve();
  }

  /** Ends when the walk rests. */
  follow(report: (more: null) => void): Promise<void> {
    return new Promise((resolve, reject) => this.followers.push({ report, resolve, reject }));
  }

  async findings(asked: string): Promise<Findings> {
    const folder = this.walk.kind === "usage" ? asked : this.walk.root;
    this.watched = [...this.watched.filter((other) => other !== folder), folder].slice(-WATCHED_FOLDERS);
    const answer = this.latest.levels.has(folder) ? null : await this.handle.ask({ watch: this.watched });
    if (answer) this.take(answer);
    const { levels, ...state } = this.latest;
    const { listing, values } = levels.get(folder) ?? nothing();
    return { ...state, listing, values };
  }

  async revise(moved: Moves, report: (more: null) => void): Promise<void> {
    this.announce(await this.handle.ask({ revise: moved }));
    if (this.latest.status === "walking" && this.followers.length === 0) await this.follow(report);
  }

  async stop(): Promise<void> {
    if (this.latest.status !== "walking") return;
    this.stopping++;
    const answer = this.handle.ask({ stop: true }).then((snapshot) => {
      this.stopping--;
      this.announce(snapshot);
      return snapshot;
    });
    if (!await patiently(answer)) this.announce(this.latest);
  }

  drop(): void {
    this.handle.stop();
    this.release();
  }
}

/** The family `walks`. */
export function open({ workers }: Pick<Stage, "workers">, limits: Limits = LIMITS): Family<WalkServices> {
  const walks = new Map<number, RunningWalk>();
  /** What ends each comparison. */
  const comparisons = new Map<number, () => void>();
  const drop = (id: number): void => {
    comparisons.get(id)?.();
    walks.get(id)?.drop();
    walks.delete(id);
  };
  return {
    prepare: () => workers.warm(SEARCH_THREADS),
    start({ id, walk }, report) {
      drop(id);
      if (walk.kind === "content") {
        if (walk.pattern.text.length > MAX_PATTERN_LENGTH) {
          throw new Error(`a pattern has at most ${MAX_PATTERN_LENGTH} characters`);
        }
        textExpression(walk.pattern);
      }
      walks.set(id, new RunningWalk(workers, walk, limits));
      // The thread that these soon ask for can start while the first one loads.
      if (walk.kind === "content" || walk.kind === "usage") workers.warm();
      return walks.get(id)!.follow(report);
    },
    findings: ({ id, folder }) => walks.get(id)?.findings(folder) ?? nothing(),
    revise: ({ id, moved }, report) => walks.get(id)?.revise(moved, report),
    stop(id) {
      comparisons.get(id)?.();
      return walks.get(id)?.stop();
    },
    drop,
    compare({ id, ...what }) {
      comparisons.get(id)?.();
      const handle = workers.start("walks", "compare", what);
      const stopped = Promise.withResolvers<null>();
      const stop = (): void => {
        stopped.resolve(null);
        handle.stop();
      };
      comparisons.set(id, stop);
      return Promise.race([handle.result, stopped.promise]).finally(() => {
        if (comparisons.get(id) === stop) comparisons.delete(id);
      });
    },
  };
}
