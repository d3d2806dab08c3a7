// Reads one file of the journal. docs/formats.md describes it.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { concat, decode } from "../text/bytes.ts";
import type { Step } from "./steps.ts";

/** The format that is written. */
export const VERSION = 2;

/** The first line. */
export interface Header {
  readonly version: number;
  readonly title: string;
  readonly started: number;
  /** For an undo or redo: how many steps were left to take, and how many it had taken in earlier runs. */
  readonly replay?: { readonly left: number; readonly before: number };
}

/** Every later line: the first `at` steps so far stand, and these follow them. */
export interface Line {
  readonly at: number;
  readonly steps: readonly Step[];
  /** Whether its step takes back the one before, so that in the end neither stands. */
  readonly backing?: true;
}

/** A header or a line, as it is written. */
export function lineText(line: Header | Line): string {
  return `${JSON.stringify(line)}\n`;
}

const BLOCK = 65536;
const NEWLINE = 10;

/** The error for a file that is no journal. */
export function damaged(path: string): Error {
  return new Error(`${path} is damaged; undo-forget drops it`);
}

/** Parses JSON from a file of the journal. */
export function parse<T>(text: string, path: string): T {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    throw damaged(path);
  }
}

/** Where the last whole line ends. What follows was cut short, and so is the intent of nothing that happened. */
async function wholeLength(file: OpenFile): Promise<number> {
  for (let end = (await file.stat()).size; end > 0; end -= BLOCK) {
    const start = Math.max(0, end - BLOCK);
    const last = (await readAt(file, start, end - start)).lastIndexOf(NEWLINE);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

/** The steps of one operation. They are read from the end, a block at a time, so their number costs no memory. */
export class Entry {
  /** The line that was written last, if there is any after the header. */
  last: Line | undefined;

  private constructor(
    private readonly file: OpenFile,
    private readonly path: string,
    readonly header: Header,
    /** Where the header ends, and where the last line does. */
    readonly start: number,
    readonly end: number,
  ) {}

  /** Reads the ends of an open file, or gives null when not even its header is whole. */
  static async of(file: OpenFile, path: string): Promise<Entry | null> {
    const head = await readAt(file, 0, BLOCK);
    const start = head.indexOf(NEWLINE) + 1;
    if (Number(/^\{"version":(\d+)/.exec(decode(head.subarray(0, 32)))?.[1]) > VERSION) {
      throw new Error(`${path} was written by a later dlf`);
    }
    if (start === 0) return null;
    const header = parse<Header>(decode(head.subarray(0, start)), path);
    if (header.version !== VERSION || typeof header.title !== "string") throw damaged(path);
    const entry = new Entry(file, path, header, start, await wholeLength(file));
    for await (const [text] of entry.texts()) {
      entry.last = entry.lineOf(text);
      break;
    }
    return entry;
  }

  /** How many steps stand. */
  get count(): number {
    return this.last ? this.last.at + this.last.steps.length : this.header.replay?.before ?? 0;
  }

  private lineOf(text: string): Line {
    const line = parse<Line>(text, this.path);
    if (!Number.isInteger(line.at) || !Array.isArray(line.steps)) throw damaged(this.path);
    return line;
  }

  /** The lines after the header, last first, some at a time. */
  private async *texts(): AsyncGenerator<string[], void> {
    let rest: Uint8Array[] = [];
    for (let end = this.end; end > this.start; end -= BLOCK) {
      const start = Math.max(this.start, end - BLOCK);
      const block = await readAt(this.file, start, end - start);
      const whole = start === this.start ? 0 : block.indexOf(NEWLINE) + 1 || -1;
      if (whole < 0) {
        rest.unshift(block);
        continue;
      }
      const lines = decode(concat([block.subarray(whole), ...rest])).split("\n").slice(0, -1);
      rest = [block.subarray(0, whole)];
      if (lines.length > 0) yield lines.reverse();
    }
  }

  /** The first `count` steps, last first, some at a time. Those of an earlier run of an undo or redo are left out. */
  async *backward(count: number = this.count, floor: number = 0): AsyncGenerator<Step[], void> {
    for await (const texts of this.texts()) {
      const steps: Step[] = [];
      for (const text of texts) {
        const line = this.lineOf(text);
        if (line.at + line.steps.length < count) throw damaged(this.path);
        while (count > line.at) steps.push(line.steps[--count - line.at]);
      }
      if (!steps.every((step) => /^(move|trash|make|chmod|touch)$/.test(step?.op))) throw damaged(this.path);
      if (steps.length > 0) yield steps;
      if (count <= floor) return;
    }
    if (count > floor) throw damaged(this.path);
  }

  /** Writes the lines after the header to another file. */
  async copyLines(target: OpenFile, position: number): Promise<void> {
    for (let at = this.start; at < this.end; at += BLOCK) {
      await target.write(await readAt(this.file, at, Math.min(BLOCK, this.end - at)), position + at - this.start);
    }
  }
}
