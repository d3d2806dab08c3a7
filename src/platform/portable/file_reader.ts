import { type Listing, nameAt } from "../../state/listing.ts";
import type { Paths } from "../../text/path.ts";
import { fromDeno } from "../deno_errors.ts";
import { type FileReader, type Version, versionOf } from "../file_reader.ts";
import { attemptNow } from "./attempts.ts";
import { statOf } from "./stat.ts";

/** The reader of files on Deno's own calls. */
export class PortableFileReader implements FileReader {
  private file: Deno.FsFile | null = null;
  private path = "";

  constructor(private readonly paths: Paths) {}

  open(root: string, files: Listing, entry: number): Version | null {
    this.path = this.paths.join(root, nameAt(files, entry));
    return attemptNow(this.path, (long) => {
      // Deno cannot open without waiting, so what could block is turned away first.
      const info = Deno.lstatSync(long);
      if (!info.isFile) return null;
      this.file = Deno.openSync(long);
      return versionOf(statOf(info));
    });
  }

  read(buffer: Uint8Array): number {
    try {
      return this.file!.readSync(buffer) ?? 0;
    } catch (error) {
      throw fromDeno(error, this.path, Deno.build.os);
    }
  }

  close(): void {
    this.file!.close();
  }

  release(): void {}
}
