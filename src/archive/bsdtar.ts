// Reading an archive with bsdtar, which turns it into tar.

import type { Ending } from "../platform/filter.ts";
import { decode, encode } from "../text/bytes.ts";
import { type Archive, ArchiveError, type Member } from "./member.ts";
import { isLink } from "./contents.ts";
import { complaint, linesOf, modeOfLetters, type Program } from "./external_program.ts";
import { readPackedTar } from "./tar_reader.ts";

const ROW = /^(\S{10})\S* +\d+ +\S+ +\S+ +(\d+|\d+, *\d+) +(\w{3}) +(\d+) +(\d+:\d+|-?\d+) (.*)$/s;
const HARD_ARROW = " link to ";
const TYPES: Readonly<Record<string, Member["type"]>> = { "-": "file", h: "file", d: "folder", l: "link" };
const ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
/** The check may take twice as long as the conversion, and this much more. */
const CHECK_MS = 10_000;
/** Asked for all data, bsdtar complains of each folder in a rar archive. */
const HARMLESS =
  /: (Can't decompress an entry marked as a directory(: [^:]*)?|Error exit delayed from previous errors\.?)\s*$/;
const HALF_YEAR_MS = 183 * 86_400_000;

function unescaped(text: string): string {
  const bytes = text.replace(/\\([0-3][0-7]{2}|.)/gs, (_, code: string) => {
    if (code.length === 1) return ESCAPES[code] ?? code;
    const byte = parseInt(code, 8);
    return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  });
  return decode(encode(bytes));
}

/** A time as `ls -l` writes it: with its minute when it is within half a year, else with its year. */
function timeOf(month: string, day: string, last: string): number {
  if (!last.includes(":")) return Date.parse(`${month} ${day} ${last} 12:00 UTC`) || 0;
  const year = new Date().getUTCFullYear();
  return [year, year - 1, year + 1].map((guess) => Date.parse(`${month} ${day} ${guess} ${last} UTC`))
    .find((time) => Math.abs(time - Date.now()) <= HALF_YEAR_MS) ?? 0;
}

/** A row of the verbose listing. `earlier` has the rows' names so far, as they are written. */
function headerOf(line: string, earlier: Set<string>): Member {
  const [, letters, size, month, day, last, rest] = ROW.exec(line) ?? [];
  if (!letters) throw new ArchiveError("bsdtar lists it in a form that dlf does not know");
  const [first, original] = rest.split(HARD_ARROW);
  const isHardLink = letters[0] !== "d" && earlier.has(original) && rest === first + HARD_ARROW + original;
  const type = isHardLink ? "hardlink" : TYPES[letters[0]] ?? "special";
  const arrow = isHardLink ? HARD_ARROW : " -> ";
  const at = isHardLink || type === "link" ? rest.indexOf(arrow) : -1;
  earlier.add(at < 0 ? rest : rest.slice(0, at));
  return {
    name: unescaped(at < 0 ? rest : rest.slice(0, at)),
    type,
    size: Number(size) || 0,
    mode: modeOfLetters(letters),
    time: timeOf(month, day, last),
    target: () => Promise.resolve(at < 0 ? "" : unescaped(rest.slice(at + arrow.length))),
    data() {
      throw new ArchiveError("a listing has no data");
    },
  };
}

/** Opens an archive. `locked` gives the error for an encrypted one. */
export function openWithBsdtar(program: Program, kind: string, format: string, locked: () => Error): Archive {
  const explain = ({ messages }: Ending): Error =>
    /encrypt/i.test(messages.replaceAll(program.path, "")) ? locked() : complaint("bsdtar", messages);

  /** The options that leave out a rar archive's links, for which bsdtar would give data without end. */
  async function withoutLinks(): Promise<string[]> {
    const options: string[] = [];
    for await (const member of kind === "rar" ? headers() : []) {
      if (isLink(member)) {
        options.push(`--exclude=^${member.name.replace(/[\\*?[$]/g, "\\$&").replace(/\p{Cs}/gu, "*")}`);
      }
    }
    return options;
  }

  async function* members(): AsyncGenerator<Member, void> {
    // While it converts, bsdtar passes over a wrong checksum in silence and gives no cause for a failure. So a second
    // run extracts to nowhere.
    const checker = kind === "iso"
      ? null
      : program.start([...await withoutLinks(), "-xOf", program.path], "null", HARMLESS);
    const started = performance.now();
    async function check(): Promise<void> {
      const limit = CHECK_MS + performance.now() - started;
      const ending = checker && await program.patiently(checker.ending, limit);
      if (ending?.ok === false) throw explain(ending);
    }
    try {
      yield* readPackedTar(program.output(["-cPf", "-", "--format=pax", `@${program.path}`], async (ending) => {
        await check();
        return explain(ending);
      }));
      await check();
    } finally {
      await checker?.stop();
    }
  }

  async function* headers(): AsyncGenerator<Member, void> {
    const earlier = new Set<string>();
    for await (const line of linesOf(program.output(["--numeric-owner", "-tvf", program.path], explain))) {
      yield headerOf(line, earlier);
    }
  }

  // On Windows the listing is in a code page, which loses names.
  const lists = program.opening.host.os !== "windows";
  return { format, checkedAtEnd: kind !== "iso", members, headers: lists ? headers : undefined };
}
