// Looks into archives. Each one that is entered has a worker, which keeps its index.

import { archiveKind } from "../archive/detect.ts";
import { readAt, withFile } from "../files/io.ts";
import { within } from "../platform/runtime.ts";
import type { ArchiveServices, Reading } from "../state/archive_services.ts";
import type { Findings } from "../state/findings.ts";
import { typeOf } from "../state/listing.ts";
import type { Copies } from "./archive_copies.ts";
import type { Family, Stage } from "./family.ts";
import type { Answers, Question, Reply } from "./workers/archives.ts";
import type { Handle } from "./workers/pool.ts";

/** So many indexes are kept: one for each pane, and one to come back to. */
const KEPT_INDEXES = 3;
/** How long the exit waits for an index's worker to end the programs that it runs. */
const CLOSE_MS = 500;

/** The index of an archive as it was at one time. */
class Index {
  private readonly order: Handle<void, Question, Reply>;
  private readonly levels = new Map<string, Promise<Findings>>();
  /** Ends when the worker has given it up, or has failed to read it. */
  readonly ended: Promise<unknown>;

  constructor({ workers }: Stage, archive: string, reading: Reading, readonly version: string) {
    this.order = workers.start("archives", "index", { archive, reading });
    this.ended = this.order.result.catch(() => {});
  }

  async ask<Asked extends Question>(question: Asked): Promise<Answers[Asked["kind"]]> {
    const reply = await this.order.ask(question);
    if (reply && "answer" in reply) return reply.answer as Answers[Asked["kind"]];
    if (!reply) await this.order.result;
    throw new Error(reply?.error ?? "the archive has changed meanwhile");
  }

  /** The entries of a folder, as the same object each time. */
  findings(inner: string): Promise<Findings> {
    if (!this.levels.has(inner)) this.levels.set(inner, this.ask({ kind: "findings", inner }));
    return this.levels.get(inner)!;
  }

  drop(): void {
    this.order.cancel();
  }
}

/** The indexes of a session, the one that was used last at the end. */
class Indexes {
  private readonly kept = new Map<string, Index>();

  constructor(private readonly stage: Stage) {}

  /** The index of an archive as it is now. */
  async of({ archive, reading }: { archive: string; reading: Reading }): Promise<Index> {
    const { inode, size, time, ctime } = await this.stage.data.fs.stat(archive, true);
    const version = [inode, size, time, ctime, reading.encoding].join();
    let index = this.kept.get(archive);
    this.kept.delete(archive);
    if (index?.version !== version) {
      index?.drop();
      const fresh = index = new Index(this.stage, archive, reading, version);
      fresh.ended.then(() => this.kept.get(archive) === fresh && this.kept.delete(archive));
    }
    this.kept.set(archive, index);
    for (const [path, old] of [...this.kept].slice(0, -KEPT_INDEXES)) {
      old.drop();
      this.kept.delete(path);
    }
    return index;
  }

  close(): Promise<unknown> {
    for (const index of this.kept.values()) index.drop();
    return within(CLOSE_MS, Promise.all([...this.kept.values()].map((index) => index.ended)));
  }
}

/** Only a file that begins or ends as an archive does takes a worker. */
async function enterable({ data: { fs }, workers }: Stage, path: string): Promise<boolean> {
  const stat = await fs.stat(path, true);
  if (typeOf(stat) !== "file") return false;
  const kind = await withFile(
    fs,
    path,
    "read",
    async (file) => archiveKind(file, await readAt(file, 0, 512), stat.size),
  );
  if (kind === null || ["tar", "7z", "rar", "iso", "udf"].includes(kind)) return kind !== null;
  // A zip that cannot be opened is entered all the same, so that the cause is shown.
  return await workers.start("archives", "holdsEntries", path).result.catch(() => kind === "zip");
}

/** The family `archives`. */
export function open(stage: Stage): Family<ArchiveServices> {
  const indexes = new Indexes(stage);
  let copies: Promise<Copies> | undefined;
  return {
    enterable: (path) => enterable(stage, path),
    findings: async (place) => await (await indexes.of(place)).findings(place.inner),
    details: async ({ inner, names, ...place }) =>
      await (await indexes.of(place)).ask({ kind: "details", inner, names }),
    column: async ({ inner, field, ...place }) => await (await indexes.of(place)).ask({ kind: "column", inner, field }),
    async copies({ archive, members, reading, preview }) {
      const index = await indexes.of({ archive, reading });
      const made = await (copies ??= import("./archive_copies.ts").then(({ Copies }) => new Copies(stage)));
      const key = [archive, index.version, ...members].join("\0");
      return await made.find(key, preview) ??
        await made.make(key, { archive, reading, preview, entries: await index.ask({ kind: "entries", members }) });
    },
    close: () => Promise.all([indexes.close(), copies?.then((made) => made.close())]),
  };
}
