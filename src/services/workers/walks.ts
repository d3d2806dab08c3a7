// Orders that walk through trees.

import { Comparison } from "../../files/walks/compare.ts";
import { ContentWalk } from "../../files/walks/content.ts";
import { FlatWalk } from "../../files/walks/flat.ts";
import { type Instruction, Keeper, type Snapshot } from "../../files/walks/keeper.ts";
import { ListedPaths } from "../../files/walks/listed.ts";
import { type Errand, measureFolders, type Measures } from "../../files/walks/measuring.ts";
import { type Searchers, searchShare, type Share, type Unreadable } from "../../files/walks/searchers.ts";
import type { Limits, Source, Surroundings } from "../../files/walks/source.ts";
import { TextSearch } from "../../files/walks/text_search.ts";
import { UsageWalk } from "../../files/walks/usage.ts";
import type { FileReader } from "../../platform/file_reader.ts";
import { fileReaderOf, treeReaderOf } from "../../platform/select/readers.ts";
import { openTimeLimit } from "../../platform/time_limit.ts";
import type { TreeReader } from "../../platform/tree_reader.ts";
import type { Walk } from "../../state/walk_services.ts";
import type { TextPattern } from "../../text/text_pattern.ts";
import type { OrderContext } from "./order.ts";

/** More threads than these gain little, since they wait for the same disk. */
const MAX_SEARCHERS = 6;
const MAX_MEASURERS = 3;
/** A walk of more turns than this leaves megabytes behind. */
const SMALL_WALK_TURNS = 100;

type WalkContext = OrderContext<Snapshot, Instruction, Snapshot>;

function sourceOf(walk: Walk, around: Surroundings, context: WalkContext): Source {
  if (walk.kind === "flat") return new FlatWalk(around, walk.root, walk.depth, walk.hiding);
  if (walk.kind === "usage") {
    const most = Math.min(MAX_MEASURERS, navigator.hardwareConcurrency - 1);
    return new UsageWalk(around, walk.root, { most, start: (errand) => context.delegate(measure, errand, () => {}) });
  }
  if (walk.kind === "paths") return new ListedPaths(around, walk.root, walk.paths);
  const searchers: Searchers = {
    // With two, a file that takes long holds up no other.
    most: Math.max(2, Math.min(MAX_SEARCHERS, navigator.hardwareConcurrency)),
    start: (share, failed) => context.delegate(search, share, failed),
  };
  return new ContentWalk(around, walk.root, walk.pattern, walk.hiding, searchers);
}

/** Carries out a walk, and keeps its findings until it is cancelled. */
export async function keep({ walk, limits }: { walk: Walk; limits: Limits }, context: WalkContext): Promise<void> {
  const { backend, data: { host } } = context;
  const keeper = new Keeper(walk.root, context);
  const reader = readerOf(context);
  await keeper.run(sourceOf(walk, keeper.surroundings(reader, backend.fs, host, limits), context));
  if (keeper.turns > SMALL_WALK_TURNS) context.retire();
}

/** A walk sends a thread many short orders. They share these, and so the code that V8 has compiled for them. */
let treeReader: TreeReader | undefined;
let fileReader: FileReader | undefined;
let latest: { readonly pattern: string; readonly search: TextSearch } | undefined;

function readerOf({ backend, data }: Pick<OrderContext, "backend" | "data">): TreeReader {
  return treeReader ??= treeReaderOf(backend, data.host.paths);
}

async function searchFor(pattern: TextPattern): Promise<TextSearch> {
  const key = JSON.stringify(pattern);
  if (latest?.pattern !== key) {
    latest = { pattern: key, search: new TextSearch(pattern, pattern.regex ? await openTimeLimit() : null) };
  }
  return latest.search;
}

/** Measures some folders. */
export function measure(errand: Errand, context: OrderContext): Promise<Measures> {
  return measureFolders(errand, readerOf(context), context.cancelled);
}

/** Takes part in searching some files. */
export async function search(share: Share, context: OrderContext<Unreadable>): Promise<void> {
  const { data: { host: { paths } }, cancelled, report: failed } = context;
  const reader = fileReader ??= fileReaderOf(context.backend, paths);
  try {
    searchShare(share, { reader, paths, search: await searchFor(share.pattern), cancelled, failed });
  } finally {
    reader.release();
  }
}

/** Those of `names` in `folder` that `other` lacks or holds with other contents. */
export async function compare(
  { folder, other, names }: { folder: string; other: string; names: readonly string[] },
  { data: { fs, host }, cancelled }: OrderContext,
): Promise<{ differing: string[]; problems: string[] }> {
  const comparison = new Comparison(fs, host.paths, cancelled);
  const differing: string[] = [];
  for (const name of names) if (!cancelled() && await comparison.differs(folder, other, name)) differing.push(name);
  return { differing, problems: comparison.problems };
}
