// Unpacks an archive, or some of its entries, into a hidden folder, and names the results when they are whole.

import { impliedFolder } from "../archive/catalog.ts";
import { choose, readContents, storedBelow } from "../archive/contents.ts";
import { openArchive, unpackedName } from "../archive/formats.ts";
import { checkRoom } from "../archive/limits.ts";
import type { Archive, Meter } from "../archive/member.ts";
import { Survey } from "../archive/survey.ts";
import { withFile } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import type { Reading } from "../state/archive_services.ts";
import { allNames, type Stat } from "../state/listing.ts";
import type { Operation } from "../state/task_services.ts";
import { plural } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { ensureFolder } from "./create.ts";
import { Cancelled, type Job } from "./job.ts";
import type { Recipe } from "./journal.ts";
import { produce, type Product } from "./produce.ts";
import { Unpacker } from "./unpacker.ts";
import { type Destination, roomIn, unpackAll, unpackChosen } from "./unpacking.ts";

type ExtractRecipe = Extract<Recipe, { kind: "extract" }>;

const PLAIN: Reading = { encoding: "", password: "" };
const UNCOUNTED: Meter = { read() {}, unpacked() {} };

/** The extraction of one archive. */
class Extraction {
  /** What the person should know, though nothing failed. */
  readonly remarks: string[] = [];
  private readonly recipe: ExtractRecipe;
  private readonly unpacker: Unpacker;
  /** Who is told of the reading, which depends on how far the extraction is. */
  private meter = UNCOUNTED;
  private countsWritten = true;
  private free = Infinity;
  private written = 0;

  constructor(private readonly job: Job, private readonly path: string, private readonly reading: Reading) {
    this.recipe = { kind: "extract", sources: [path], ...reading.encoding ? { encoding: reading.encoding } : {} };
    this.unpacker = new Unpacker(job, (bytes) => {
      checkRoom(this.written += bytes, this.free);
      job.advance(0, this.countsWritten ? bytes : 0);
    });
  }

  /** Checks the limits, and sets what progress is measured by: the bytes written when their sum is known. */
  private async survey(archive: Archive, { size }: Stat): Promise<void> {
    const survey = this.meter = new Survey(size, this.free);
    const needed = await survey.run(archive);
    this.countsWritten = needed !== null;
    this.meter = needed === null ? { ...UNCOUNTED, read: (bytes) => this.job.advance(0, bytes) } : UNCOUNTED;
    this.job.totalBytes += needed ?? size;
  }

  private async lone(archive: Archive, staged: string): Promise<Product[]> {
    const name = unpackedName(this.job.paths.name(this.path));
    for await (const member of archive.members()) {
      const entry = { ...impliedFolder(name, 0), type: "file", children: null, mode: member.mode & 0o777 } as const;
      await this.unpacker.file(staged, entry, member);
    }
    return [{ built: this.job.paths.join(staged, name), name, recipe: this.recipe }];
  }

  /** One top entry keeps its name, and several get a folder named after the archive. */
  private async whole(archive: Archive, staged: string): Promise<Product[]> {
    const { job, recipe, unpacker } = this;
    const catalog = await unpackAll(job, archive, unpacker, staged, this.free);
    for (const entry of catalog.renamed) if (unpacker.pathOf(entry)) unpacker.duplicates.push(entry.name);
    if (catalog.hasAbsolute) unpacker.failures.push("names that begin with / were extracted without it");
    const names = allNames(await job.fs.list(staged));
    if (names.length === 0 && unpacker.failed === 0) throw new Error("it is empty");
    if (names.length < 2) return names.map((name) => ({ built: job.paths.join(staged, name), name, recipe }));
    return [{ built: staged, name: job.paths.name(this.path).replace(/(?<=[^.])(\.tar)?\.[^.]+$/i, ""), recipe }];
  }

  private async chosen(archive: Archive, stat: Stat, members: readonly string[], staged: string): Promise<Product[]> {
    const { job, unpacker } = this;
    const entries = choose(await readContents(archive, stat.time), members, false);
    const needed = storedBelow(entries);
    checkRoom(needed, this.free);
    job.totalBytes += needed;
    await unpackChosen(job, archive, unpacker, entries.map((entry): Destination => [entry, staged]));
    return entries.flatMap((entry, i) => {
      const built = unpacker.pathOf(entry);
      return built ? [{ built, name: entry.name, recipe: { ...this.recipe, member: members[i] } }] : [];
    });
  }

  private async unpack(staged: string, members: readonly string[] | undefined): Promise<Product[]> {
    const { job, path, reading } = this;
    const told = (what: keyof Meter) => (bytes: number): void => {
      job.advance(0, 0);
      this.meter[what](bytes);
    };
    return await withFile(job.fs, path, "read", async (file) => {
      const meter = { read: told("read"), unpacked: told("unpacked") };
      const archive = await openArchive({ fs: job.fs, host: job.host, path, file, reading, meter });
      const stat = await file.stat();
      this.free = await roomIn(job, job.paths.parent(staged));
      if (!members) await this.survey(archive, stat);
      await job.fs.mkdir(staged, 0o777);
      let products: Product[];
      if (members) products = await this.chosen(archive, stat, members, staged);
      else products = archive.lone ? await this.lone(archive, staged) : await this.whole(archive, staged);
      if (!members && archive.remark?.()) this.remarks.push(archive.remark());
      return products;
    });
  }

  /** Unpacks the members, or all, at the hidden path, and reports those that failed. */
  async build(staged: string, members: readonly string[] | undefined): Promise<Product[]> {
    const { job, path } = this;
    const products = await this.unpack(staged, members).catch((error) => {
      if (error instanceof Cancelled) throw error;
      throw new FileError(
        "EINVAL",
        path,
        `not extracted: ${error instanceof FileError ? error.reason : messageOf(error)}`,
      );
    });
    const { failures, failed, duplicates } = this.unpacker;
    for (const failure of failures) job.note(`${path}: ${failure}`);
    if (failed > failures.length) job.note(`${path}: ${plural(failed, "member")} in all were not extracted`);
    if (duplicates.length > 0) {
      const others = duplicates.length > 1 ? ` and ${duplicates.length - 1} more` : "";
      this.remarks.unshift(`kept both where names clash: '${duplicates[0]}'${others}`);
    }
    return products;
  }
}

/** Unpacks an archive, or only `members`, into a folder. Gives what the person should know, though nothing failed. */
export async function extract(
  job: Job,
  archive: string,
  into: string,
  reading: Reading = PLAIN,
  members?: readonly string[],
): Promise<string[]> {
  await ensureFolder(job, into);
  const extraction = new Extraction(job, archive, reading);
  // Entries that are taken out are pasted, so a name that is taken is a conflict.
  const production = { folder: into, sources: [archive], asks: members !== undefined };
  await produce(job, production, (staged) => extraction.build(staged, members));
  return extraction.remarks;
}

/** Carries out the operation, and gives what to say when all went well. `subject` names its sources. */
export async function extractAll(
  job: Job,
  { sources, into, reading, members }: Extract<Operation, { kind: "extract" }>,
  subject: string,
): Promise<string> {
  const remarks = new Set<string>();
  for (const archive of sources) {
    for (const remark of await extract(job, archive, into, reading, members).catch(job.note) ?? []) remarks.add(remark);
  }
  const some = members && (members.length === 1 ? `'${members[0].split("/").at(-1)}'` : plural(members.length, "item"));
  return [`Extracted ${some ? `${some} from ` : ""}${subject}`, ...remarks].join("; ");
}

/** For redo: makes `path` again. No password is kept, so an encrypted archive has to be extracted anew. */
export async function extractAgain(
  job: Job,
  { sources, encoding = "", member }: ExtractRecipe,
  path: string,
): Promise<void> {
  const extraction = new Extraction(job, sources[0], { ...PLAIN, encoding });
  const production = { folder: job.paths.parent(path), sources, exactly: path };
  await produce(job, production, (staged) => extraction.build(staged, member === undefined ? undefined : [member]));
}
