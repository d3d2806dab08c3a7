// Packs files into an archive under a hidden name, and names it when it is whole.

import { withFile } from "../files/io.ts";
import type { Job } from "./job.ts";
import type { Publisher } from "./move.ts";
import { checkName, underFreeName } from "./naming.ts";
import { fingerprint, fingerprintOf, type Node, scan } from "./tree.ts";
import { FileError } from "../platform/errors.ts";
import { typeOf } from "../state/listing.ts";
import { type Member, stretch, through } from "../archive/streams.ts";
import { writeTar } from "../archive/tar.ts";
import { writeZip } from "../archive/zip.ts";

function* membersOf(
  job: Job,
  path: string,
  name: string,
  { stat, target, children, errors }: Node,
): Generator<Member, void> {
  const type = typeOf(stat);
  if (type !== "file" && type !== "folder" && type !== "link") {
    return job.note(new FileError("EINVAL", path, `a ${type} is not packed`));
  }
  yield {
    name,
    type,
    size: stat.size,
    mode: stat.mode & 0o777,
    time: stat.time,
    target: () => Promise.resolve(target!),
    async *data() {
      const file = await job.fs.open(path, "source");
      try {
        if ((await file.stat()).size < stat.size) {
          throw new FileError("EINVAL", path, "changed while it was being packed");
        }
        yield* stretch(file, 0, stat.size, 1 << 20, (bytes) => job.advance(0, bytes));
      } finally {
        await file.close();
      }
    },
  };
  if (!children) job.advance(1, 0);
  errors?.forEach(job.note);
  for (const child of children ?? []) {
    yield* membersOf(job, job.paths.join(path, child.name), `${name}/${child.name}`, child);
  }
}

/** Packs the sources in the format that `archive`'s name asks for, has `publish` name it, and records the step. */
export async function compressTo(
  job: Job,
  sources: readonly string[],
  archive: string,
  publish: Publisher,
): Promise<void> {
  const format = /\.(zip|tar\.gz|tgz|tar)(?=$|\.~\d+~$)/i.exec(archive)?.[1].toLowerCase();
  const asked = /\.((tar\.)?[^.]+)$/.exec(job.paths.name(archive))?.[1] ?? "a name without an ending";
  if (!format) throw new FileError("EINVAL", archive, `${asked} cannot be written; dlf writes .zip, .tar and .tar.gz`);
  const nodes: Node[] = [];
  for (const path of sources) nodes.push(await scan(job, path, true));
  const names = new Set<string>();
  const twice = nodes.find(({ name }) => names.size === names.add(name).size);
  if (twice) throw new FileError("EEXIST", twice.name, "two of the files have this name");
  const members = nodes.values().flatMap((node, i) => membersOf(job, sources[i], node.name, node));
  const staged = await job.staging.pathIn(job.paths.parent(archive));
  await withFile(job.fs, staged, "create", async (file) => {
    if (format === "zip") return await writeZip(file, members);
    for await (
      const chunk of format === "tar" ? writeTar(members) : through(writeTar(members), new CompressionStream("gzip"))
    ) await file.write(chunk);
  });
  const print = await fingerprintOf(job, [staged]);
  const path = await publish(staged);
  if (path) {
    job.steps.push({
      op: "make",
      path,
      recipe: { kind: "compress", sources },
      print,
      sourcePrint: nodes.map(fingerprint).join(),
    });
  }
}

/** Packs the sources into an archive of this name, or of a free one like it. */
export function compress(job: Job, sources: readonly string[], archive: string): Promise<void> {
  checkName(job, archive);
  return compressTo(
    job,
    sources,
    archive,
    (staged) => underFreeName(job, archive, false, (path) => job.fs.rename(staged, path)),
  );
}
