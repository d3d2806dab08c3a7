// A program that reads an archive for dlf. It only ever writes to a pipe, so its members pass the same guard as others.

import { type Ending, type Filter, startFilter } from "../platform/filter.ts";
import { within } from "../platform/runtime.ts";
import { encode, streamDecoder } from "../text/bytes.ts";
import { ArchiveError, type Chunks, type Opening } from "./member.ts";

/** How often a program that is silent is checked for being no longer wanted. */
const PATIENCE_MS = 100;
/** A program may be silent while it skips a large member, but not for longer than this. */
const MAX_SILENCE_MS = 600_000;
/** A program's own name, and the error numbers that bsdtar adds to its causes. */
const NOISE = /^(?:(?:bsd)?tar(?:\.exe)?|xz|ERROR): |: (?:Unknown error -1|Invalid or incomplete multibyte.*)/g;
const MAX_LINE = 1 << 20;

/** A program and the archive that it reads. */
export class Program {
  /** The archive's path, in a form that can be an argument. */
  readonly path: string;

  constructor(private readonly executable: string, readonly opening: Opening) {
    const { path, host, file } = opening;
    // An argument must be valid Unicode, and only Linux has paths that are not.
    this.path = path.isWellFormed() ? path : `/proc/${host.pid}/fd/${file.fd}`;
  }

  /** Starts it, with the password on its standard input. */
  start(args: readonly string[], stdout: "piped" | "null" = "piped", harmless?: RegExp): Filter {
    const { host, reading } = this.opening;
    // Options from the environment would change the output.
    const kept = Object.entries(host.env).filter((pair) =>
      pair.join().isWellFormed() && !/^(TAR|XZ|LC)_/.test(pair[0])
    );
    const locale = host.os === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
    const env = { ...Object.fromEntries(kept), ...host.os === "windows" ? {} : { LC_ALL: locale, TZ: "UTC" } };
    const launch = { argv: [this.executable, ...args], env, cwd: host.paths.parent(this.executable) };
    return startFilter(launch, encode(`${reading.password}\n`), stdout, harmless);
  }

  /** Waits for something of a program's, for up to `limit` ms, and meanwhile lets the meter end the work. */
  async patiently<T extends object>(awaited: Promise<T>, limit: number = MAX_SILENCE_MS): Promise<T> {
    for (let waited = 0; waited < limit; waited += PATIENCE_MS) {
      const result = await within(PATIENCE_MS, awaited);
      if (result) return result;
      this.opening.meter.unpacked(0);
    }
    throw new ArchiveError(`${this.opening.host.paths.name(this.executable)} makes no progress on it`);
  }

  /** Runs it and gives its output. When it fails, `explain` gives the error. */
  async *output(args: readonly string[], explain: (ending: Ending) => Error | Promise<Error>): Chunks {
    const filter = this.start(args);
    try {
      const chunks = filter.output[Symbol.asyncIterator]();
      for (let next; !(next = await this.patiently(chunks.next())).done;) {
        this.opening.meter.unpacked(next.value.length);
        yield next.value;
      }
      const ending = await this.patiently(filter.ending);
      if (!ending.ok) throw await explain(ending);
    } finally {
      await filter.stop();
    }
  }
}

/** The lines of a program's output. */
export async function* linesOf(chunks: Chunks): AsyncGenerator<string, void> {
  const decode = streamDecoder();
  let rest = "";
  for await (const chunk of chunks) {
    const lines = (rest + decode(chunk)).split(/\r?\n/);
    rest = lines.pop()!;
    if (rest.length > MAX_LINE) throw new ArchiveError("a name is too long");
    yield* lines;
  }
  if (rest) yield rest;
}

/** The error that quotes the start of a program's messages. */
export function complaint(name: string, messages: string): ArchiveError {
  const lines = messages.split(/\r?\n/).map((line) => line.replace(NOISE, "").trim())
    .filter((line) => !/^$|^\(null\)$|^Error exit delayed/.test(line));
  const quote = [...new Set(lines)].slice(0, 3).join("; ").slice(0, 300);
  return new ArchiveError(quote ? `${name} says: ${quote}` : `${name} cannot read it`);
}

/** The mode that `ls -l` writes as these ten letters, without its type. */
export function modeOfLetters(letters: string): number {
  return [...letters.slice(1, 10)].reduce((mode, letter) => mode << 1 | Number(/[rwxst]/.test(letter)), 0);
}
