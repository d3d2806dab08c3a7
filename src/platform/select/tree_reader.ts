import type { Paths } from "../../text/path.ts";
import { LibcTreeReader } from "../libc/tree_reader.ts";
import type { Backend } from "../system.ts";
import { plainTreeReader, type TreeReader } from "../tree_reader.ts";

/** The quickest reader of trees that a worker's back end allows. */
export function treeReaderOf(backend: Backend, paths: Paths): TreeReader {
  return backend.name === "libc" ? new LibcTreeReader() : plainTreeReader(backend.fs, paths);
}
