// Reads the errors of Deno's own calls, which differ by system.

import { ERRORS, FileError, fromErrno } from "./errors.ts";

const WINDOWS_CODES: Readonly<Record<string, string>> = {
  2: "ENOENT",
  3: "ENOENT",
  5: "EACCES",
  17: "EXDEV",
  32: "EBUSY",
  33: "EBUSY",
  80: "EEXIST",
  112: "ENOSPC",
  145: "ENOTEMPTY",
  183: "EEXIST",
  206: "ENAMETOOLONG",
  267: "ENOTDIR",
};

const DARWIN_CODES: Readonly<Record<string, string>> = {
  45: "ENOTSUP",
  62: "ELOOP",
  63: "ENAMETOOLONG",
  66: "ENOTEMPTY",
};

/** The error for what one of Deno's own calls threw. */
export function fromDeno(error: unknown, path: string, os: string): FileError {
  if (error instanceof FileError) return error;
  const { message, code, name } = error as { message: string; code?: string; name: string };
  const number = /\(os error (\d+)\)/.exec(message)?.[1] ?? "";
  const known = (os === "windows" ? WINDOWS_CODES : os === "darwin" ? DARWIN_CODES : {})[number] ??
    (number && (os === "linux" || os === "darwin" && Number(number) < 35)
      ? fromErrno(Number(number), path).code
      : code) ??
    (name === "NotFound" ? "ENOENT" : "");
  return known in ERRORS
    ? new FileError(known, path)
    : new FileError(known, path, message.replace(/ \(os error.*/s, ""));
}
