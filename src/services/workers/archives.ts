// Orders that look into archives.

import { Level } from "../../archive/browsing.ts";
import type { Entry } from "../../archive/catalog.ts";
import { choose, type Contents, readContents, storedBelow } from "../../archive/contents.ts";
import { isDocument } from "../../archive/documents.ts";
import { openArchive } from "../../archive/formats.ts";
import { checkRoom } from "../../archive/limits.ts";
import { type Archive, ArchiveError } from "../../archive/member.ts";
import { withFile } from "../../files/io.ts";
import { idleJob } from "../../operations/job.ts";
import { Unpacker } from "../../operations/unpacker.ts";
import { type Destination, roomIn, unpackChosen } from "../../operations/unpacking.ts";
import type { Reading } from "../../state/archive_services.ts";
import type { Findings } from "../../state/findings.ts";
import type { Details, Stat, StatField } from "../../state/listing.ts";
import { humanize } from "../../text/format.ts";
import { messageOf } from "../../text/thrown.ts";
import type { OrderContext } from "./order.ts";

/** The most that is unpacked for a preview, and for how long. */
const [PREVIEW_BYTES, PREVIEW_MS] = [64 << 20, 3000];

/** An archive, and how it is read. */
interface Subject {
  readonly archive: string;
  readonly reading: Reading;
}

/** Opens an archive and uses it. `check` is called as it is read, and throws to end that. */
function withArchive<T>(
  { archive: path, reading }: Subject,
  { data: { fs, host }, cancelled }: Pick<OrderContext, "data" | "cancelled">,
  use: (archive: Archive, stat: Stat) => Promise<T>,
  check: () => void = () => {},
): Promise<T> {
  const step = (): void => {
    if (cancelled()) throw new Error("cancelled");
    check();
  };
  return withFile(fs, path, "read", async (file) => {
    const archive = await openArchive({ fs, host, path, file, reading, meter: { read: step, unpacked: step } });
    return await use(archive, await file.stat());
  }).catch(naming(path));
}

/** For `catch`: puts the archive's path before the cause. */
function naming(path: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof ArchiveError ? new Error(`${path}: ${error.message}`) : error;
  };
}

/** Whether a zip or a compressed file is entered, which a document and a lone file are not. */
export function holdsEntries(path: string, context: OrderContext): Promise<boolean> {
  return withArchive({ archive: path, reading: { encoding: "", password: "" } }, context, async (archive) => {
    return !archive.lone && !(archive.format === "zip archive" && await isDocument(archive));
  });
}

/** What can be asked of an archive's index. */
export type Question =
  | { readonly kind: "findings"; readonly inner: string }
  | { readonly kind: "details"; readonly inner: string; readonly names: readonly string[] }
  | { readonly kind: "column"; readonly inner: string; readonly field: StatField }
  | { readonly kind: "entries"; readonly members: readonly string[] };

/** The answer to each kind of question. */
export interface Answers {
  readonly findings: Findings;
  readonly details: readonly Details[];
  readonly column: Float64Array;
  readonly entries: readonly Entry[];
}

/** An answer, or why there is none. */
export type Reply = { readonly answer: Answers[keyof Answers] } | { readonly error: string };

function answerTo(question: Question, contents: Contents, stat: Stat): Answers[keyof Answers] {
  if (question.kind === "entries") return choose(contents, question.members, true);
  const level = new Level(contents, stat, question.inner);
  if (question.kind === "details") return question.names.map((name) => level.details(name));
  return question.kind === "column" ? level.column(question.field) : level.findings();
}

/** Reads an archive's index, and answers questions about it until it is cancelled. */
export async function index(subject: Subject, context: OrderContext<never, Question, Reply>): Promise<void> {
  const [contents, stat] = await withArchive(subject, context, async (archive, stat) => {
    return [await readContents(archive, stat.time), stat] as const;
  });
  while (!context.cancelled()) {
    const next = context.questions.shift();
    try {
      if (next) next.answer({ answer: answerTo(next.question, contents, stat) });
      else await context.stirred();
    } catch (error) {
      next?.answer({ error: `${subject.archive}: ${messageOf(error)}` });
    }
  }
}

/** Entries to make copies of, and the folder for them, which is not there yet. */
export interface CopyOrder extends Subject {
  readonly entries: readonly Entry[];
  readonly folder: string;
  readonly preview: boolean;
}

/** Makes read-only copies, each in a folder of its own, and gives their paths. */
export function copy(order: CopyOrder, context: OrderContext): Promise<string[]> {
  const { entries, folder, preview } = order;
  const job = idleJob(context.data, "");
  const { fs, paths } = job;
  const deadline = performance.now() + (preview ? PREVIEW_MS : Infinity);
  const check = (): void => {
    if (performance.now() > deadline) throw new Error("too deep in the archive to preview; open it to see it");
  };
  return withArchive(order, context, async (archive) => {
    const needed = storedBelow(entries);
    if (preview && needed > PREVIEW_BYTES) {
      throw new Error(`larger than the ${humanize(PREVIEW_BYTES)} that is unpacked for a preview; open it to see it`);
    }
    await fs.mkdir(folder, 0o700);
    checkRoom(needed, await roomIn(job, folder));
    const chosen = entries.map((entry, i): Destination => [entry, paths.join(folder, String(i))]);
    for (const [, own] of chosen) await fs.mkdir(own, 0o700);
    const unpacker = new Unpacker(job, () => {}, true);
    await unpackChosen(job, archive, unpacker, chosen, preview);
    if (unpacker.failed > 0) throw new ArchiveError(unpacker.failures[0]);
    // An editor that saves by renaming must fail too, or the edit would be lost without a word.
    for (const own of [...chosen.map(([, own]) => own), ...unpacker.folderPaths()]) {
      await fs.chmod(own, 0o500).catch(() => {});
    }
    return entries.map((entry) => unpacker.pathOf(entry)!);
  }, check);
}
