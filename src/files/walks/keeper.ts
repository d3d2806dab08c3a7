// Takes turns between a walk's work, reporting its findings, and what is asked of it.

import type { FileSystem } from "../../platform/file_system.ts";
import { tidyHeap } from "../../platform/heap.ts";
import type { TreeReader } from "../../platform/tree_reader.ts";
import type { Findings } from "../../state/findings.ts";
import type { Host } from "../../state/host.ts";
import type { Moves } from "../../state/walk_services.ts";
import type { Entries } from "./entries.ts";
import { type Limits, Problems, type Source, type Surroundings } from "./source.ts";

/** What is asked of a walk. `watch` chooses the folders whose entries are reported. Each is answered with a snapshot. */
export type Instruction = { readonly watch: readonly string[] } | { readonly revise: Moves } | { readonly stop: true };

/** The entries of one folder. `version` changes when they do. */
export interface Level extends Pick<Findings, "listing" | "values"> {
  readonly version: number;
}

/** The findings at one moment, with a level for each folder that is watched. */
export interface Snapshot extends Omit<Findings, "listing" | "values"> {
  readonly levels: ReadonlyMap<string, Level>;
}

/** The link to whoever wants the findings. */
export interface Line {
  readonly questions: { readonly question: Instruction; answer(reply: Snapshot): void }[];
  report(news: Snapshot): void;
  cancelled(): boolean;
  /** Whether a message is on its way. */
  hasMail(): boolean;
  /** Lets it arrive. */
  listen(): Promise<void>;
  /** Ends when a question or a cancellation comes. */
  stirred(): Promise<void>;
}

const TURN_MS = 8;
/** A long walk leaves 60 MB of garbage that V8 is slow to collect. A short one is spared the collection. */
const TURNS_PER_TIDYING = 128;
/** Each report has the list sorted and drawn anew, so the wait for the next grows with each, and with the list. */
const REPORT_MS = { first: 120, longest: 400, perEntry: 0.01 };

function summaryOf({ levels, status, unread }: Snapshot): string {
  return [status, unread, ...levels.values().map(({ version }) => version)].join();
}

/** Runs one walk. */
export class Keeper {
  private source!: Source;
  private readonly problems = new Problems();
  private limit = "";
  private stopped = false;
  private revising = false;
  private turnEnd = performance.now() + TURN_MS;
  private nextReport = 0;
  private reportMs = REPORT_MS.first;
  private watched: readonly string[];
  /** The levels of the last snapshot, by the entries that they show. */
  private readonly levels = new WeakMap<Entries, Level>();
  private versions = 0;
  /** The summary of the last report. */
  private reported = "";
  /** How many turns of work there have been. */
  turns = 0;

  constructor(root: string, private readonly line: Line) {
    this.watched = [root];
  }

  surroundings(reader: TreeReader, fs: FileSystem, host: Host, limits: Limits): Surroundings {
    return {
      reader,
      fs,
      host,
      limits,
      problems: this.problems,
      watched: () => this.watched,
      due: () => this.due(),
      pause: () => this.pause(),
      reached: (limit) => this.limit = limit,
    };
  }

  private levelOf(folder: string): Level {
    const entries = this.source.entries(folder);
    if (this.levels.get(entries)?.listing.count !== entries.count) {
      const values = entries.numbered ? entries.values.subarray(0, entries.count) : null;
      this.levels.set(entries, { listing: entries.listing(), values, version: ++this.versions });
    }
    return this.levels.get(entries)!;
  }

  private snapshot(): Snapshot {
    const { limit, problems } = this;
    return {
      levels: new Map(this.watched.map((folder) => [folder, this.levelOf(folder)])),
      status: this.source.busy ? "walking" : this.stopped || limit !== "" ? "stopped" : "complete",
      limit,
      unread: problems.count,
      problems: problems.list(),
    };
  }

  /** Reports, unless nothing is new or it is too soon. The first entries go out at once. */
  private report(): void {
    const { busy } = this.source;
    const now = performance.now();
    if (busy && now < this.nextReport) return;
    const snapshot = this.snapshot();
    const count = snapshot.levels.values().reduce((sum, { listing }) => sum + listing.count, 0);
    if (count > 0 || snapshot.unread > 0) {
      this.nextReport = now + this.reportMs + count * REPORT_MS.perEntry;
      this.reportMs = Math.min(REPORT_MS.longest, 2 * this.reportMs);
    } else if (busy && this.reported === "") return;
    if (summaryOf(snapshot) !== this.reported) this.line.report(snapshot);
    this.reported = summaryOf(snapshot);
  }

  /** Answers those who ask for folders. They need not wait for their turn. */
  private watch(): void {
    const { questions } = this.line;
    for (const asked of [...questions]) {
      if (!("watch" in asked.question)) continue;
      questions.splice(questions.indexOf(asked), 1);
      this.watched = asked.question.watch;
      asked.answer(this.snapshot());
    }
  }

  private due(): boolean {
    return this.line.hasMail() || performance.now() > this.turnEnd;
  }

  private async pause(): Promise<boolean> {
    const { line } = this;
    if (!this.revising) this.report();
    await line.listen();
    this.watch();
    if (++this.turns % TURNS_PER_TIDYING === 0) await tidyHeap();
    this.turnEnd = performance.now() + TURN_MS;
    if (line.cancelled()) return false;
    // A revision that was broken off would lose entries that are still there.
    if (this.revising || !line.questions.some(({ question }) => "stop" in question)) return true;
    this.stopped = true;
    return false;
  }

  private async obey(): Promise<void> {
    const { source, line: { questions } } = this;
    this.watch();
    if (questions.length === 0) return;
    const { question } = questions[0];
    // Revisions that wait behind this one, and name no moves, would only repeat it.
    const other = questions.findIndex((later, i) =>
      i > 0 && !("revise" in later.question && later.question.revise.length === 0)
    );
    const askers = questions.splice(0, "stop" in question ? 1 : other < 0 ? questions.length : other);
    if ("revise" in question) {
      this.revising = true;
      await source.revise(question.revise);
      this.revising = false;
      this.nextReport = performance.now() + REPORT_MS.first;
    } else if (source.busy) {
      this.stopped = true;
      source.stop();
    }
    const snapshot = this.snapshot();
    this.reported = summaryOf(snapshot);
    for (const asker of askers) asker.answer(snapshot);
  }

  /** Works and answers until it is cancelled. */
  async run(source: Source): Promise<void> {
    const { line } = this;
    this.source = source;
    while (!line.cancelled()) {
      if (line.questions.length > 0) await this.obey();
      else if (source.busy) {
        await source.step();
        if (source.busy && this.due()) await this.pause();
      } else {
        this.report();
        await line.stirred();
      }
    }
  }
}
