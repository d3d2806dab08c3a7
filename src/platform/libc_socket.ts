// A Unix socket on which every call waits in place. For a command that has nothing else to do, that is quicker than
// starting Deno's event loop.

import { encode } from "../text/bytes.ts";
import { FileError } from "./errors.ts";
import { AT_FDCWD, checked, cString, now, O_CLOEXEC } from "./libc.ts";
import { AT_ITSELF, modeOf, ownerOf, STATX_ALL, statxBuffer } from "./libc_statx.ts";
import { checkFolder, type Connection } from "./sockets.ts";

const [AF_UNIX, SOCK_STREAM, SHUT_WR, ENOENT] = [1, 1, 1, 2];
/** The size of `struct sockaddr_un`: two bytes of family, then the path and its NUL. */
const ADDRESS_BYTES = 110;

function connectionOn(fd: number, path: string): Connection {
  let open = true;
  return {
    read() {
      const buffer = new Uint8Array(16384);
      const length = now("read", fd, buffer, buffer.length);
      return Promise.resolve(length > 0 ? buffer.subarray(0, length) : null);
    },
    write: (bytes) =>
      Promise.try(() => {
        for (let rest = bytes; rest.length > 0;) {
          rest = rest.subarray(checked(now("write", fd, rest, rest.length), path));
        }
      }),
    finish: () => Promise.resolve(void now("shutdown", fd, SHUT_WR)),
    close() {
      if (open) now("close", fd);
      open = false;
    },
  };
}

/** Connects to the socket at a path. */
export function connectInPlace(path: string): Promise<Connection> {
  return Promise.try(() => {
    const [name, address] = [encode(path), new Uint8Array(ADDRESS_BYTES)];
    if (name.length > ADDRESS_BYTES - 3) throw new FileError("ENAMETOOLONG", path);
    address[0] = AF_UNIX;
    address.set(name, 2);
    const fd = checked(now("socket", AF_UNIX, SOCK_STREAM | O_CLOEXEC, 0), path);
    const result = now("connect", fd, address, address.length);
    if (result < 0) now("close", fd);
    checked(result, path);
    return connectionOn(fd, path);
  });
}

/** As `guardFolder`, for a folder that is not to be made. */
export function guardInPlace(folder: string): void {
  const words = statxBuffer();
  const result = now("statx", AT_FDCWD, cString(folder), AT_ITSELF, STATX_ALL, words);
  if (result === -ENOENT) return;
  checked(result, folder);
  checkFolder(folder, modeOf(words), ownerOf(words) === now("getuid") >>> 0);
}
