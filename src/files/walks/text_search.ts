// Finds the first line of a file that holds a pattern, in bounded memory.

import type { TimeLimit } from "../../platform/time_limit.ts";
import { decode, encode, wholeLength } from "../../text/bytes.ts";
import { requiredText, textExpression, type TextPattern } from "../../text/text_pattern.ts";
import { ByteScan } from "./byte_scan.ts";
import { type ByteSource, READ_BYTES, TextInput } from "./text_input.ts";

/** A line that is longer is searched in pieces, each of which repeats the end of the one before. */
const LONGEST_LINE = 1 << 20;
const OVERLAP = 1 << 16;
/** An expression is broken off after this long, to see whether it is still wanted. Each new try has as much more. */
const TRY_MS = 400;
const NEWLINE = 10;
const CASE_BIT = 0x20;
/** The characters of prose and code, the commonest first. Any other is rarer. */
const BY_FREQUENCY = ' e_tirsnao0cd\tlpfum,)(xh;*g1b-v=2>/.kw3y#4"8{}65&97:q<zj';
/** What may let an expression match a line break, or look past one. */
const CROSSES_LINES = /\[\^|\[:|\(\?[^:]|\\[^wdbBS.()[\]{}|*+?^$\\/-]|[\0-\n]/;

/** ASCII text that is looked for in the bytes themselves, by its two rarest characters. */
class Needle {
  private readonly bytes: Uint8Array;
  private readonly masks: Uint8Array;
  private readonly first: number;
  private readonly second: number;

  constructor(private readonly scan: ByteScan, text: string, ignoreCase: boolean) {
    this.bytes = encode(ignoreCase ? text.toLowerCase() : text);
    this.masks = this.bytes.map((byte) => ignoreCase && byte >= 97 && byte <= 122 ? CASE_BIT : 0);
    const rarity = (at: number): number => BY_FREQUENCY.indexOf(text[at].toLowerCase()) >>> 0;
    const [rarest, next = rarest] = [...this.bytes.keys()].sort((a, b) => rarity(b) - rarity(a));
    this.first = Math.min(rarest, next);
    this.second = Math.max(rarest, next);
  }

  /** Where it first lies between two places, or -1. */
  find(from: number, to: number): number {
    const { scan, bytes, masks, first, second } = this;
    const text = scan.bytes;
    const end = to - bytes.length + first + 1;
    for (let at = from + first; at < end; at++) {
      at = scan.findPair(at, end, second - first, bytes[first], masks[first], bytes[second], masks[second]);
      if (at >= end) break;
      let same = 0;
      while (same < bytes.length && (text[at - first + same] | masks[same]) === bytes[same]) same++;
      if (same === bytes.length) return at - first;
    }
    return -1;
  }
}

/** Reads each byte that is not UTF-8 as Latin-1, with the additions of Windows. */
function withLatin1(text: string): string {
  if (text.isWellFormed()) return text;
  const upper = new TextDecoder("latin1").decode(new Uint8Array(128).map((_, i) => 128 + i));
  return text.replace(/[\udc80-\udcff]/gu, (byte) => upper[byte.charCodeAt(0) - 0xdc80]);
}

/** Searches one file after the other. */
export class TextSearch {
  private readonly scan = new ByteScan(LONGEST_LINE + 2 * READ_BYTES);
  private readonly input = new TextInput(this.scan);
  /** Text that every match has, if any is known. */
  private readonly needle: Needle | null;
  /** Null when the needle is the whole pattern. */
  private readonly inLine: RegExp | null;
  /** The same expression for many lines at once, where that is sound. */
  private readonly inLines: RegExp | null;
  private readonly needsWideByte: boolean;

  /** `timeLimit` is for a pattern that may take long. */
  constructor(given: TextPattern, private readonly timeLimit: TimeLimit | null) {
    const pattern = { ...given, text: withLatin1(given.text) };
    const expression = textExpression(pattern);
    const required = requiredText(pattern);
    const plain = required === pattern.text && required !== "";
    this.needle = required === "" ? null : new Needle(this.scan, required, expression.ignoreCase);
    this.inLine = plain ? null : new RegExp(expression.source, `${expression.flags.replace(/[ms]/g, "")}s`);
    this.inLines = pattern.regex && CROSSES_LINES.test(pattern.text) ? null : expression;
    this.needsWideByte = !pattern.regex && /[^\0-\x7fſK]/.test(pattern.text);
  }

  /**
   * Whether a line matches. Where it has been cut, the expression must not take the cut for the line's start or end.
   */
  private matches(line: string, cutBefore: boolean, cutAfter: boolean): boolean {
    const expression = this.inLine!;
    expression.lastIndex = cutBefore ? 2 : 0;
    if (!cutAfter) return expression.test(line.endsWith("\r") ? line.slice(0, -1) : line);
    const match = expression.exec(line);
    return match !== null && (expression.lastIndex < line.length || match.index < line.length - OVERLAP / 4);
  }

  private textOf(from: number, to: number): string {
    return withLatin1(decode(this.scan.bytes.subarray(from, to)));
  }

  /** How many lines come before the first that matches, among those that the needle is in; or -1. */
  private byNeedle(needle: Needle, end: number, cutBefore: boolean, cutAfter: boolean): number {
    const { scan } = this;
    for (let at = 0; (at = needle.find(at, end)) >= 0;) {
      if (!this.inLine) return scan.count(at, NEWLINE);
      const start = scan.bytes.lastIndexOf(NEWLINE, at) + 1;
      at = Math.min(end, scan.findPair(at, end, 0, NEWLINE, 0, NEWLINE, 0));
      if (this.matches(this.textOf(start, at), cutBefore && start === 0, cutAfter)) return scan.count(start, NEWLINE);
    }
    return -1;
  }

  /** Likewise among all lines. */
  private byExpression(end: number, cutBefore: boolean, cutAfter: boolean): number {
    const text = this.textOf(0, end);
    const { inLines } = this;
    if (inLines) inLines.lastIndex = 0;
    if (inLines && !cutBefore && !cutAfter && !inLines.test(text)) return -1;
    for (let start = 0, before = 0; start < text.length; before++) {
      const found = text.indexOf("\n", start);
      const stop = found < 0 ? text.length : found;
      if (this.matches(text.slice(start, stop), cutBefore && start === 0, cutAfter)) return before;
      start = stop + 1;
    }
    return -1;
  }

  /** Likewise by the quicker way, or null when it was cancelled. */
  private linesBeforeMatch(
    end: number,
    cutBefore: boolean,
    cutAfter: boolean,
    cancelled: () => boolean,
  ): number | null {
    const { needle, timeLimit } = this;
    if (this.needsWideByte && !this.scan.has(0, end, 0xff, 0x7f)) return -1;
    if (needle && needle.find(0, end) < 0) return -1;
    const work = (): number =>
      needle ? this.byNeedle(needle, end, cutBefore, cutAfter) : this.byExpression(end, cutBefore, cutAfter);
    if (!timeLimit) return work();
    for (let ms = TRY_MS; !cancelled(); ms += TRY_MS) {
      const before = timeLimit(ms, work);
      if (before !== undefined) return before;
    }
    return null;
  }

  /** Where the last whole line ends, which is not before `from`; or 0. */
  private endOfLines(from: number, to: number): number {
    return this.scan.has(from, to, NEWLINE, 0) ? this.scan.bytes.lastIndexOf(NEWLINE, to - 1) + 1 : 0;
  }

  /**
   * The number of the first line that matches; 0 when none does, or when a NUL is met and so the file is binary; or
   * null when it was cancelled.
   */
  firstLine(file: ByteSource, size: number, cancelled: () => boolean): number | null {
    const { input, scan, scan: { bytes } } = this;
    input.begin(file, size);
    let line = 1;
    let held = 0;
    let cutBefore = false;
    while (!cancelled()) {
      const filled = held + input.read(held);
      if (scan.hasZero(held, filled)) return 0;
      const whole = input.ended ? filled : this.endOfLines(held, filled);
      const cutAfter = whole === 0 && filled >= LONGEST_LINE;
      const end = cutAfter ? wholeLength(bytes.subarray(0, filled)) : whole;
      const before = end > 0 ? this.linesBeforeMatch(end, cutBefore, cutAfter, cancelled) : -1;
      if (before === null) break;
      if (before >= 0) return line + before;
      if (input.ended) return 0;
      line += scan.count(whole, NEWLINE);
      const done = cutAfter ? wholeLength(bytes.subarray(0, end - OVERLAP)) : whole;
      if (done > 0) bytes.copyWithin(0, done, filled);
      held = filled - done;
      if (end > 0) cutBefore = cutAfter;
    }
    return null;
  }
}
