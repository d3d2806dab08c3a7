// The programs that are timed, the folders that they open, and how a frame is recognised.

import { Pty } from "../../tests/support/pty.ts";

/** A folder of files, and the names that must top its listing under each order. */
export interface Sample {
  readonly path: string;
  readonly count: number;
}

/** The first three names by name, which every program here sorts alike. */
export const TOP = ["0first.txt", "0next.txt", "0second.txt"];
/** The files at both ends of the order by size and by time, from the outside in. */
export const LEAST = ["least1", "least2"];
export const MOST = ["most1", "most2"];

const WORDS = "report IMG_ Track notes data-set Backup draft_ photo Invoice- chapter log. build".split(" ");
const ENDINGS = [".txt", ".jpg", ".mp3", ".pdf", ".tar.gz", ".c", "", ".json"];

function random(seed: number): () => number {
  return () => (seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32;
}

/** Makes a folder of `count` files with mixed names, in shuffled order, unless it is there already. */
export function sample(root: string, count: number, content: Uint8Array | null = null): Sample {
  const path = `${root}/${count}/files`;
  const made = `${root}/${count}/made`;
  try {
    Deno.statSync(made);
    return { path, count };
  } catch {
    Deno.mkdirSync(path, { recursive: true });
  }
  const next = random(count);
  const pick = (list: readonly string[]): string => list[Math.floor(next() * list.length)];
  const names = [...TOP, ...LEAST, ...MOST];
  for (let i = names.length; i < count; i++) {
    names.push(`${pick(WORDS)}${Math.floor(next() * 1e4)}${pick(["_", "-", " "])}${i.toString(36)}${pick(ENDINGS)}`);
  }
  for (
    const name of names.map((name) => ({ name, place: next() })).sort((a, b) => a.place - b.place).map(({ name }) =>
      name
    )
  ) {
    const rank = LEAST.includes(name)
      ? LEAST.indexOf(name)
      : MOST.includes(name)
      ? 1e5 - MOST.indexOf(name)
      : 10 + Math.floor(next() * 9e4);
    using file = Deno.createSync(`${path}/${name}`);
    if (content) file.writeSync(content);
    else if (count <= 100_000) {
      file.truncateSync(rank);
      file.utimeSync(1.6e9 + rank, 1.6e9 + rank);
    }
  }
  Deno.writeTextFileSync(made, "");
  return { path, count };
}

const decoder = new TextDecoder();

/** The question for a terminal's attributes, and a VT220's answer. Without one, lf waits a second before it draws. */
const ATTRIBUTES = { question: "\x1b[c", answer: "\x1b[?62;22c" };

/** A program on a terminal of 120 by 40 cells. */
export class Run {
  private readonly started = performance.now();
  readonly pty: Pty;
  /** How long a frame may take. lf needs most of a minute for a million files. */
  patience = 20_000;

  constructor(argv: readonly string[], cwd: string, env: Readonly<Record<string, string>>) {
    this.pty = new Pty({ argv, env, cwd, width: 120, height: 40 });
  }

  /** The output that comes within `ms`, or null. */
  private read(ms: number): string | null {
    const chunk = this.pty.readSync(ms);
    const text = chunk && decoder.decode(chunk);
    if (text?.includes(ATTRIBUTES.question)) this.pty.write(ATTRIBUTES.answer);
    return text;
  }

  /** Reads until the texts have come in this order, and gives the milliseconds since the start or since `from`. */
  until(texts: readonly string[], from: number = this.started): number {
    let seen = "";
    for (let next = 0; next < texts.length;) {
      const at = seen.indexOf(texts[next]);
      if (at >= 0) {
        seen = seen.slice(at + texts[next++].length);
        continue;
      }
      const chunk = this.read(this.patience);
      if (!chunk) {
        throw new Error(
          `no frame with ${texts.join(", ")} came; the last output was ${JSON.stringify(seen.slice(-300))}`,
        );
      }
      seen = seen.slice(-2000) + chunk;
    }
    return performance.now() - from;
  }

  /** Reads until nothing has come for `ms`, and gives what came. */
  drain(ms: number): string {
    let all = "";
    for (let chunk; (chunk = this.read(ms));) all += chunk;
    return all;
  }

  /** Sends keys, and gives the milliseconds until the texts have come. */
  press(keys: string, texts: readonly string[]): number {
    const from = performance.now();
    this.pty.write(keys);
    return this.until(texts, from);
  }

  /** A number from /proc/PID/status. */
  status(field: string): number {
    return Number(
      new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(Deno.readTextFileSync(`/proc/${this.pty.pid}/status`))![1],
    );
  }

  [Symbol.dispose](): void {
    this.pty.close();
  }
}

/** The value below which this share of the values lies. */
export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** Runs the measurements in turn, `rounds` times after one round that is not counted, and gives each one's median. */
export function inTurns(rounds: number, ...measures: (() => number)[]): number[] {
  const results = Array.from({ length: rounds + 1 }, () => measures.map((measure) => measure())).slice(1);
  return measures.map((_, i) => quantile(results.map((row) => row[i]), 0.5));
}
