// Orders that read folders.

import { readColumn } from "../../files/columns.ts";
import type { ColumnRequest, Helpers } from "../../files/folder_reader.ts";
import { readFolder } from "../../files/folders.ts";
import { idleJob } from "../../operations/job.ts";
import { type Node, scan } from "../../operations/tree.ts";
import { tidyHeap } from "../../platform/heap.ts";
import { after } from "../../platform/runtime.ts";
import type { Contents, FolderRequest } from "../../state/folder_services.ts";
import type { OrderContext } from "./order.ts";

/** One field of many entries. */
export function column(request: ColumnRequest, { data }: OrderContext): Promise<Float64Array> {
  return readColumn(data.fs, data.host.paths, request, true);
}

/** Reads and arranges a whole folder. */
export async function read(
  input: { request: FolderRequest; hurries: boolean },
  context: OrderContext,
): Promise<Contents> {
  const helpers: Helpers = {
    column: (part) => column(part, context),
    wholeFolder: () => read(input, context),
    warm() {},
  };
  const { backend, data: { host: { paths } } } = context;
  const contents = await readFolder(
    { backend, paths, helpers, answersKeys: false, hurries: input.hurries },
    input.request,
  );
  const { listing, sorted, order } = contents;
  context.handOver([listing.bytes, listing.starts, listing.kinds, sorted, order]);
  // An idle thread would keep what the portable back end leaves of each entry.
  after(0, tidyHeap);
  return contents;
}

/** The bytes of a tree's files and of its folders themselves. Throws when a part of it cannot be read. */
function bytesIn({ stat, children = [], errors = [] }: Node): number {
  if (errors.length > 0) throw errors[0];
  return children.reduce((sum, child) => sum + bytesIn(child), stat.size);
}

/** The bytes in a folder, or -1 for a file. */
export async function size(path: string, { data }: OrderContext): Promise<number> {
  const node = await scan(idleJob(data, ""), await data.fs.realPath(path), false);
  return node.children ? bytesIn(node) : -1;
}
