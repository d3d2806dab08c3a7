// A list of records kept twice: in lf's line file, and with NUL after each in a twin that can hold any name.

import { readBytes, readText, statIfAny, withFile, writeText } from "../files/io.ts";
import { ignoring } from "../platform/errors.ts";
import { decode, decodeSaved, digest, encode, utf16Label } from "../text/bytes.ts";
import type { DataFolder } from "./data_folder.ts";

/** How the records of one file are read. */
export interface Format {
  readonly name: string;
  readonly isValid: (record: string, index: number) => boolean;
  /** What a record is about. With it, records that no line can carry outlive a change to the line file. */
  readonly keyOf?: (record: string) => string;
}

/** The records, and a message for each file that had damaged ones. */
export interface Records {
  readonly records: readonly string[];
  readonly problems: readonly string[];
}

/** Whether a record reads back the same from a line. */
export function fitsLine(record: string): boolean {
  return !record.includes("\n") && !record.endsWith("\r");
}

const PIECE = 1024;

const asLines = (records: readonly string[]): string =>
  records.filter(fitsLine).map((record) => `${record}\n`).join("");
const asTwin = (records: readonly string[]): string => records.map((record) => `${record}\0`).join("");

/** The lines of a file that a script or an editor may have written. */
export function linesOf(bytes: Uint8Array): string[] {
  const text = utf16Label(bytes) ? decodeSaved(bytes) : decode(bytes).replace(/^\ufeff/, "");
  return text.split(/\r?\n/).filter(Boolean);
}

/** One pair of files. Its methods are called with the lock held, unless `writable` is off. */
export class TwinFiles {
  private constructor(
    private readonly data: DataFolder,
    private readonly format: Format,
    private readonly lines: string,
    private readonly twin: string,
  ) {}

  /** The pair for a format. A line file that is a link, as in dotfiles, stays one. */
  static async open(data: DataFolder, format: Format): Promise<TwinFiles> {
    const path = data.path(format.name);
    return new TwinFiles(data, format, await data.fs.realPath(path).catch(() => path), `${path}0`);
  }

  /**
   * Finishes or drops a write that was cut short. `write` stages both files and then renames the line file first, so
   * a staged twin without a staged line file is the new state.
   */
  async recover(): Promise<void> {
    const { fs } = this.data;
    if (await statIfAny(fs, `${this.lines}.next`)) {
      await fs.unlink(`${this.twin}.next`).catch(ignoring("ENOENT"));
      await fs.unlink(`${this.lines}.next`);
    } else if (await statIfAny(fs, `${this.twin}.next`)) await fs.replace(`${this.twin}.next`, this.twin);
  }

  /** Drops the damaged records of a file, and keeps a copy of it. */
  private async sound(
    path: string,
    text: string,
    records: string[],
    cutShort: boolean,
    problems: string[],
  ): Promise<string[]> {
    const kept = records.filter((record, i) => !record.includes("\0") && this.format.isValid(record, i));
    const lost = records.length - kept.length + Number(cutShort);
    if (lost === 0) return kept;
    const aside = `${path}.damaged-${digest(text).slice(0, 8)}`;
    if (await readText(this.data.fs, aside) !== text) await writeText(this.data.fs, aside, text, "replace", true);
    problems.push(`skipped ${lost} damaged ${lost === 1 ? "record" : "records"} in ${path}; it is kept as ${aside}`);
    return kept;
  }

  /** The records. A line file that someone else changed wins, and the twin is brought up to date with it. */
  async read(writable: boolean): Promise<Records> {
    const { fs } = this.data;
    const { keyOf } = this.format;
    const problems: string[] = [];
    const bytes = await readBytes(fs, this.lines, 256 << 20).catch(ignoring("ENOENT")) ?? new Uint8Array(0);
    const twinText = await readText(fs, this.twin) ?? "";
    const pieces = twinText.split("\0");
    const all = await this.sound(this.twin, twinText, pieces.slice(0, -1), pieces.at(-1) !== "", problems);
    const lineText = decode(bytes);
    // Writing the same lines again is a change too when only the twin holds some records, as after lf's `clear`.
    const rewritten = !keyOf && !all.every(fitsLine) &&
      ((await statIfAny(fs, this.lines))?.time ?? 0) > (await fs.stat(this.twin, true)).time;
    if (lineText === asLines(all) && !rewritten) return { records: all, problems };

    const lines = await this.sound(this.lines, lineText, linesOf(bytes), false, problems);
    const keys = new Set(keyOf ? lines.map(keyOf) : []);
    const records = [...lines, ...all.filter((record) => keyOf && !fitsLine(record) && !keys.has(keyOf(record)))];
    if (writable && (asTwin(records) !== twinText || rewritten)) {
      const staged = `${this.twin}.part`;
      // Without room for the twin, the line file still wins next time.
      await writeText(fs, staged, asTwin(records), "replace", true).then(() => fs.replace(staged, this.twin)).catch(
        () => {},
      );
    }
    return { records, problems };
  }

  /** Writes the next version of a file, a piece at a time, so that a long list is never in memory twice. */
  private stage(path: string, records: readonly string[], asText: typeof asLines): Promise<void> {
    return withFile(this.data.fs, `${path}.next`, "replace", async (file) => {
      for (let first = 0; first < records.length; first += PIECE) {
        await file.write(encode(asText(records.slice(first, first + PIECE))));
      }
      await file.sync();
    }, 0o600);
  }

  /** Replaces the records. A kill or a full disk leaves the old ones or the new. */
  async write(records: readonly string[]): Promise<void> {
    const { fs } = this.data;
    try {
      await this.stage(this.lines, records, asLines);
      await this.stage(this.twin, records, asTwin);
      await fs.replace(`${this.lines}.next`, this.lines);
      await fs.replace(`${this.twin}.next`, this.twin);
    } catch (error) {
      await this.recover().catch(() => {});
      throw error;
    }
  }
}
