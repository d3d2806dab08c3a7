/** Linux's number, and the wording, of each error that dlf may meet. */
export const ERRORS: Readonly<Record<string, readonly [number, string]>> = {
  EPERM: [1, "operation not permitted"],
  ENOENT: [2, "no such file or directory"],
  EINTR: [4, "interrupted"],
  EIO: [5, "input/output error"],
  ENXIO: [6, "no such device or address"],
  E2BIG: [7, "the arguments and environment are larger than the system allows"],
  ENOEXEC: [8, "not a program; a script needs a #! line"],
  EAGAIN: [11, "resource temporarily unavailable"],
  ENOMEM: [12, "out of memory"],
  EACCES: [13, "permission denied"],
  EBUSY: [16, "in use by another program"],
  EEXIST: [17, "already exists"],
  EXDEV: [18, "on another file system"],
  ENOTDIR: [20, "not a directory"],
  EISDIR: [21, "is a directory"],
  EINVAL: [22, "invalid argument"],
  EMFILE: [24, "too many open files"],
  ETXTBSY: [26, "a running program"],
  EFBIG: [27, "file too large"],
  ENOSPC: [28, "no space left on device"],
  EROFS: [30, "read-only file system"],
  EMLINK: [31, "too many links"],
  EPIPE: [32, "broken pipe"],
  ENAMETOOLONG: [36, "file name too long"],
  ENOSYS: [38, "not implemented by the system"],
  ENOTEMPTY: [39, "directory not empty"],
  ELOOP: [40, "too many levels of symbolic links"],
  EILSEQ: [84, "this name cannot be represented here, so it is left alone"],
  ENOTSUP: [95, "not supported by this file system"],
  ENOTCONN: [107, "the mount is not connected"],
  ETIMEDOUT: [110, "timed out"],
  ESTALE: [116, "stale file handle"],
  EDQUOT: [122, "disk quota exceeded"],
};

/** A failed call. Its message names the path and the cause. */
export class FileError extends Error {
  constructor(readonly code: string, readonly path: string, readonly reason: string = ERRORS[code]?.[1] ?? code) {
    super(`${path}: ${reason}`);
  }
}

/** The error for a Linux error number. */
export function fromErrno(errno: number, path: string): FileError {
  return new FileError(Object.keys(ERRORS).find((code) => ERRORS[code][0] === errno) ?? `error ${errno}`, path);
}

/** Whether an error has one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof FileError && codes.includes(error.code);
}

/** For `catch`: gives null for an error with one of these codes, and throws any other again. */
export function ignoring(...codes: string[]): (error: unknown) => null {
  return (error) => {
    if (hasCode(error, ...codes)) return null;
    throw error;
  };
}
