// Reads a level of a view from its source, and arranges it as a folder's entries are.

import { arrange } from "../files/arranging.ts";
import { sortValues } from "../files/columns.ts";
import type { FolderReader } from "../files/folder_reader.ts";
import { pooled } from "../files/io.ts";
import type { Findings } from "../state/findings.ts";
import { type Contents, type FolderRequest, type SourceRequest, usesStats } from "../state/folder_services.ts";
import { FOLDER, LINK, listingOf, type StatField, typeOf } from "../state/listing.ts";
import { abbreviateHome } from "../text/path.ts";
import type { Stage } from "./family.ts";

/** What a source has at one level, and how it gives a field of each entry to sort by. */
interface Level extends Pick<Contents, "paths"> {
  readonly findings: Findings;
  column(field: StatField): Promise<Float64Array | null>;
}

/** The trash, with each entry under the path that it came from. */
async function trashLevel({ serve, world: { host, backend } }: Stage): Promise<Level> {
  const { entries, problems } = await serve("tasks.readTrash", null);
  const paths = new Map<string, string>();
  for (const { path, origin } of entries.toReversed()) {
    const shown = abbreviateHome(origin || path, host.home, host.paths);
    let name = shown;
    for (let number = 2; paths.has(name); number++) name = `${shown} (${number})`;
    paths.set(name, path);
  }
  const stats = await pooled([...paths.values()], 4, (path) => backend.fs.stat(path, false).catch(() => null));
  const kinds = stats.map((stat) =>
    stat && typeOf(stat) === "folder" ? FOLDER : stat && typeOf(stat) === "link" ? LINK : 0
  );
  const listing = listingOf([...paths.keys()].map((name, i) => [name, kinds[i]]));
  const values = Float64Array.from(entries.toReversed(), ({ deleted }) => Date.parse(deleted) || 0);
  return {
    findings: { listing, values, status: "complete", limit: "", unread: problems.length, problems },
    paths,
    column: (field) => Promise.resolve(Float64Array.from(stats, (stat) => stat?.[field] ?? 0)),
  };
}

async function levelOf(
  stage: Stage,
  reader: FolderReader,
  request: FolderRequest,
  source: SourceRequest,
): Promise<Level> {
  const { serve } = stage;
  const { path, stale, sorting } = request;
  if (source.kind === "trash") return await trashLevel(stage);
  if (source.kind === "archive") {
    const findings = await serve("archives.findings", source.place);
    return { findings, column: (field) => serve("archives.column", { ...source.place, field }) };
  }
  if (stale === "force") await serve("walks.revise", { id: source.id, moved: [] });
  const findings = await serve("walks.findings", { id: source.id, folder: path });
  return { findings, column: () => sortValues(reader, path, findings.listing, sorting) };
}

/** The contents of a level of a view. */
export async function readSource(
  stage: Stage,
  reader: FolderReader,
  request: FolderRequest,
  source: SourceRequest,
): Promise<Contents> {
  const { findings, paths, column } = await levelOf(stage, reader, request, source);
  const { sorting, stale } = request;
  const values = (): Promise<Float64Array | null> => {
    if (usesStats(sorting)) return column(sorting.sortby as StatField);
    return Promise.resolve(sorting.sortby === "value" ? findings.values : null);
  };
  // Sizes and times may have changed, though the entries are the same.
  const outdated = usesStats(sorting) && stale === "force" || findings.values !== request.known?.findings?.values;
  const arranged = await arrange(reader, outdated ? { ...request, known: null } : request, findings.listing, values);
  return { ...arranged, findings, paths };
}
