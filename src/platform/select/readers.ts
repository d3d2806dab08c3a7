import type { Paths } from "../../text/path.ts";
import type { FileReader } from "../file_reader.ts";
import { LibcFileReader } from "../libc/file_reader.ts";
import { LibcTreeReader } from "../libc/tree_reader.ts";
import { PortableFileReader } from "../portable/file_reader.ts";
import { PortableTreeReader } from "../portable/tree_reader.ts";
import type { Backend } from "../system.ts";
import type { TreeReader } from "../tree_reader.ts";

/** The reader of trees for a worker's back end. */
export function treeReaderOf(backend: Backend, paths: Paths): TreeReader {
  return backend.name === "libc" ? new LibcTreeReader() : new PortableTreeReader(backend.fs, paths);
}

/** The reader of files for a worker's back end. */
export function fileReaderOf(backend: Backend, paths: Paths): FileReader {
  return backend.name === "libc" ? new LibcFileReader() : new PortableFileReader(paths);
}
