// Takes turns between a walk's work, reporting its findings, and what is asked of it.

import type { FileSystem } from "../../platform/file_system.ts";
import type { TreeReader } from "../../platform/tree_reader.ts";
import type { Findings } from "../../state/findings.ts";
import type { Host } from "../../state/host.ts";
import type { Moves } from "../../state/walk_services.ts";
import type { Entries } from "./entries.ts";
import { type Limits, Problems, type Source, type Surroundings } from "./source.ts";

/** What is asked of a walk. `show` chooses the folder whose entries are reported. Each is answered with a snapshot. */
export type Instruction = { readonly show: string } | { readonly revise: Moves } | { readonly stop: true };

/** The findings at one moment. `version` counts the changes of the listing and its values. */
export interface Snapshot extends Findings {
  readonly folder: string;
  readonly version: number;
}

/** The link to whoever wants the findings. */
export interface Line {
  readonly questions: { readonly question: Instruction; answer(reply: Snapshot): void }[];
  report(news: Snapshot): void;
  cancelled(): boolean;
  /** Ends when a question or a cancellation comes. */
  stirred(): Promise<void>;
  /** Lets questions arrive. */
  breathe(): Promise<unknown>;
}

const TURN_MS = 8;
/** Each report has the list sorted and drawn anew, so the wait for the next grows with each, and with the list. */
const REPORT_MS = { first: 120, longest: 400, perEntry: 0.004 };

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
  private shown: { entries: Entries | null; count: number } = { entries: null, count: 0 };
  private version = 0;
  /** What the last report said, apart from the entries themselves. */
  private reported = "";

  constructor(private folder: string, private readonly line: Line) {}

  surroundings(reader: TreeReader, fs: FileSystem, host: Host, limits: Limits): Surroundings {
    return {
      reader,
      fs,
      host,
      limits,
      problems: this.problems,
      due: () => performance.now() > this.turnEnd,
      pause: () => this.pause(),
      reached: (limit) => this.limit = limit,
    };
  }

  private snapshot(busy: boolean): Snapshot {
    const { folder, limit, problems } = this;
    const entries = this.source.entries(folder);
    if (entries !== this.shown.entries || entries.count !== this.shown.count) this.version++;
    this.shown = { entries, count: entries.count };
    return {
      folder,
      version: this.version,
      listing: entries.listing(),
      values: entries.numbered ? entries.values.subarray(0, entries.count) : null,
      status: busy ? "walking" : this.stopped || limit !== "" ? "stopped" : "complete",
      limit,
      unread: problems.count,
      problems: problems.list(),
    };
  }

  /** Reports, unless nothing is new. The first entries go out at once. */
  private report(busy: boolean): void {
    const now = performance.now();
    if (busy && now < this.nextReport) return;
    const snapshot = this.snapshot(busy);
    const { version, status, unread, listing: { count } } = snapshot;
    if (count > 0) {
      this.nextReport = now + this.reportMs + count * REPORT_MS.perEntry;
      this.reportMs = Math.min(REPORT_MS.longest, 2 * this.reportMs);
    }
    const summary = `${version} ${status} ${unread}`;
    if (summary !== this.reported && (count > 0 || unread > 0 || !busy || this.reported !== "")) {
      this.line.report(snapshot);
    }
    this.reported = summary;
  }

  /** Answers those who ask for a folder. */
  private show(busy: boolean): void {
    const { questions } = this.line;
    for (const asked of [...questions]) {
      if (!("show" in asked.question)) continue;
      questions.splice(questions.indexOf(asked), 1);
      this.folder = asked.question.show;
      asked.answer(this.snapshot(busy));
    }
  }

  private async pause(): Promise<boolean> {
    const { line } = this;
    if (!this.revising) this.report(true);
    await line.breathe();
    if (!this.revising) this.show(true);
    this.turnEnd = performance.now() + TURN_MS;
    // A revision that was broken off would lose entries that are still there.
    return !line.cancelled() && (this.revising || !line.questions.some(({ question }) => "stop" in question));
  }

  private async obey(): Promise<void> {
    const { source, line: { questions } } = this;
    this.show(source.busy);
    const asked = questions.shift();
    if (!asked) return;
    if ("revise" in asked.question) {
      this.revising = true;
      await source.revise(asked.question.revise);
      this.revising = false;
      this.nextReport = performance.now() + REPORT_MS.first;
    } else {
      this.stopped ||= source.busy || this.reported.includes("walking");
      if (this.stopped) source.stop();
    }
    const snapshot = this.snapshot(source.busy);
    this.reported = `${snapshot.version} ${snapshot.status} ${snapshot.unread}`;
    asked.answer(snapshot);
  }

  /** Works and answers until it is cancelled. */
  async run(source: Source): Promise<void> {
    const { line } = this;
    this.source = source;
    try {
      while (!line.cancelled()) {
        if (line.questions.length > 0) await this.obey();
        else if (source.busy) {
          await source.step();
          if (source.busy && performance.now() > this.turnEnd) await this.pause();
        } else {
          this.report(false);
          await line.stirred();
        }
      }
    } finally {
      source.stop();
    }
  }
}
