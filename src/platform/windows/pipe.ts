// The client's end of a named pipe. Any account may make a pipe of any name, and `node:net` cannot tell whose it is.

import { FileError } from "../errors.ts";
import { type Connection, UntrustedServer } from "../sockets.ts";
import { isOwnPipe } from "./account.ts";
import {
  GENERIC_READ_WRITE,
  type Handle,
  INVALID_HANDLE,
  kernel32,
  library,
  OPEN_EXISTING,
  signalled,
  wide,
} from "./native.ts";

const TRANSFER = {
  parameters: ["i64", "i64", "i64", "i64", "buffer", "buffer", "u32", "buffer", "i64"],
  result: "u32",
} as const;
const ntdll = library("ntdll.dll", { NtReadFile: TRANSFER, NtWriteFile: TRANSFER });
const pipes = library("kernel32.dll", {
  CreateEventW: { parameters: ["pointer", "i32", "i32", "pointer"], result: "i64" },
  CancelIoEx: { parameters: ["i64", "pointer"], result: "i32" },
  WaitNamedPipeW: { parameters: ["buffer", "u32"], result: "i32", nonblocking: true },
});

/** Overlapped, and with no right for the server to act as this account. */
const OPEN_FLAGS = 0x40000000 | 0x100000 | 0x10000;
const PENDING = 0x103;
const BUSY_MS = 2000;
const BUSY_TRIES = 20;

/** The buffers that Windows is using, which must not be collected. */
const inUse = new Set<unknown>();

/** Reads or writes once. Gives the number of bytes, or null when the pipe is closed. */
async function transfer(call: "NtReadFile" | "NtWriteFile", pipe: Handle, bytes: Uint8Array): Promise<number | null> {
  const done = pipes().CreateEventW(null, 1, 0, null);
  // The status, and at 8 bytes the count.
  const block = new Uint32Array(4);
  const buffers = [block, bytes];
  inUse.add(buffers);
  let status = ntdll()[call](pipe, done, 0n, 0n, block, bytes as BufferSource, bytes.length, new BigInt64Array(1), 0n);
  if (status === PENDING) {
    await signalled(done);
    status = block[0];
  }
  inUse.delete(buffers);
  kernel32().CloseHandle(done);
  return status === 0 ? block[2] : null;
}

function connectionOf(pipe: Handle, address: string): Connection {
  const buffer = new Uint8Array(65536);
  let open = true;
  return {
    async read() {
      const length = open ? await transfer("NtReadFile", pipe, buffer) : null;
      return length === null ? null : buffer.slice(0, length);
    },
    async write(bytes) {
      for (let done = 0; done < bytes.length;) {
        const length = open ? await transfer("NtWriteFile", pipe, bytes.subarray(done)) : null;
        if (length === null) throw new FileError("EPIPE", address);
        done += length;
      }
    },
    close() {
      if (!open) return;
      open = false;
      pipes().CancelIoEx(pipe, null);
      kernel32().CloseHandle(pipe);
    },
  };
}

/** Connects to a pipe. Throws `UntrustedServer`, before anything is sent or read, when it is another account's. */
export async function connectPipe(address: string): Promise<Connection> {
  const name = wide(address);
  for (let tries = 0; tries < BUSY_TRIES; tries++) {
    const pipe = kernel32().CreateFileW(name, GENERIC_READ_WRITE, 0, null, OPEN_EXISTING, OPEN_FLAGS, 0n);
    if (pipe !== INVALID_HANDLE && isOwnPipe(pipe)) return connectionOf(pipe, address);
    if (pipe !== INVALID_HANDLE) {
      kernel32().CloseHandle(pipe);
      throw new UntrustedServer(`no remote control: the pipe ${address} belongs to someone else`);
    }
    // Each of its instances may be taken. This fails at once when there is no such pipe.
    if (!await pipes().WaitNamedPipeW(name, BUSY_MS)) throw new FileError("ENOENT", address);
  }
  throw new UntrustedServer(`no remote control: the pipe ${address} belongs to someone else, or to an elevated dlf`);
}
