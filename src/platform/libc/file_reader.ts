// Reads files by the bytes of their names, from a folder that stays open, with no string for any of them.

import { type Listing, nameAt } from "../../state/listing.ts";
import { decode } from "../../text/bytes.ts";
import { posixPaths } from "../../text/path.ts";
import { fromErrno } from "../errors.ts";
import type { FileReader, Version } from "../file_reader.ts";
import { bound, lastError, O_CLOEXEC, O_DIRECTORY, OPEN_FLAGS } from "./calls.ts";
import { openAt } from "./reach.ts";
import { AT_EMPTY_PATH, modeOf, STATX_ALL, statxBuffer, versionIn } from "./statx.ts";

const [EINTR, ELOOP] = [4, 40];
const SLASH = 47;
const REGULAR = 8;
const NOT_HELD = { root: "", prefix: new Uint8Array(0), fd: -1 };

/** The reader of files on Linux. */
export class LibcFileReader implements FileReader {
  private readonly calls = {
    openat: bound("openat"),
    statx: bound("statx"),
    read: bound("read"),
    close: bound("close"),
  };
  private readonly words = statxBuffer();
  private readonly name = new Uint8Array(4096);
  private readonly noName = new Uint8Array(new ArrayBuffer(1));
  /** The open folder, and its path below the root with the last slash. `fd` is negative when it could not be opened. */
  private held = NOT_HELD;
  private fd = -1;
  private files!: Listing;
  private entry = 0;

  private get path(): string {
    return posixPaths.join(this.held.root, nameAt(this.files, this.entry));
  }

  private holds(root: string, bytes: Uint8Array, from: number, to: number): boolean {
    const { prefix } = this.held;
    if (prefix.length !== to - from || root !== this.held.root) return false;
    for (let i = prefix.length - 1; i >= 0; i--) if (prefix[i] !== bytes[from + i]) return false;
    return true;
  }

  private hold(root: string, prefix: Uint8Array<ArrayBuffer>): void {
    this.release();
    this.held = { root, prefix, fd: openAt(`${root}/${decode(prefix)}`, O_DIRECTORY | O_CLOEXEC) };
  }

  open(root: string, files: Listing, entry: number): Version | null {
    const { calls, name, words } = this;
    const { bytes, starts } = files;
    const [start, end] = [starts[entry], starts[entry + 1]];
    let cut = end;
    while (cut > start && bytes[cut - 1] !== SLASH) cut--;
    if (!this.holds(root, bytes, start, cut)) this.hold(root, bytes.slice(start, cut));
    for (let at = cut; at < end; at++) name[at - cut] = bytes[at];
    this.files = files;
    this.entry = entry;

    if (this.held.fd < 0) throw fromErrno(-this.held.fd, this.path);
    this.fd = calls.openat(this.held.fd, name, OPEN_FLAGS.source, 0) as number;
    const looked = this.fd >= 0 && calls.statx(this.fd, this.noName, AT_EMPTY_PATH, STATX_ALL, words) === 0;
    if (looked && modeOf(words) >> 12 === REGULAR) return versionIn(words);
    const errno = looked ? 0 : lastError();
    if (this.fd >= 0) this.close();
    if (errno === EINTR) return this.open(root, files, entry);
    if (errno === 0 || errno === ELOOP) return null;
    throw fromErrno(errno, this.path);
  }

  read(buffer: Uint8Array): number {
    for (;;) {
      const length = this.calls.read(this.fd, buffer, BigInt(buffer.length)) as number;
      if (length >= 0) return length;
      const errno = lastError();
      if (errno !== EINTR) throw fromErrno(errno, this.path);
    }
  }

  close(): void {
    this.calls.close(this.fd);
  }

  release(): void {
    if (this.held.fd >= 0) this.calls.close(this.held.fd);
    this.held = NOT_HELD;
  }
}
