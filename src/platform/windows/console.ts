// Windows' console, and the code page in which console programs write to a pipe.

import { decode, encode } from "../../text/bytes.ts";
import { CONSOLE_OUT } from "../runtime.ts";
import { GENERIC_READ_WRITE, type Handle, INVALID_HANDLE, kernel32, library, OPEN_EXISTING, wide } from "./native.ts";

const consoles = library("kernel32.dll", {
  GetConsoleMode: { parameters: ["i64", "buffer"], result: "i32" },
  SetConsoleMode: { parameters: ["i64", "u32"], result: "i32" },
  WriteConsoleW: { parameters: ["i64", "buffer", "u32", "buffer", "pointer"], result: "i32" },
  GetConsoleCP: { parameters: [], result: "u32" },
  GetConsoleOutputCP: { parameters: [], result: "u32" },
  MultiByteToWideChar: { parameters: ["u32", "u32", "buffer", "i32", "buffer", "i32"], result: "i32" },
  WideCharToMultiByte: {
    parameters: ["u32", "u32", "buffer", "i32", "buffer", "i32", "pointer", "pointer"],
    result: "i32",
  },
});

const OEM_CODE_PAGE = 1;
const PROCESS_ESCAPE_SEQUENCES = 0x5;
const SHARE_READ_WRITE = 3;

/** The console's screen, whatever the standard streams are. */
export class ConsoleOutput {
  private readonly handle: Handle;

  constructor() {
    const name = wide(CONSOLE_OUT);
    this.handle = kernel32().CreateFileW(name, GENERIC_READ_WRITE, SHARE_READ_WRITE, null, OPEN_EXISTING, 0, 0n);
    if (this.handle === INVALID_HANDLE) throw new Error("there is no console");
  }

  /** Has escape sequences obeyed. A child may have turned that off. */
  enableEscapes(): void {
    const mode = new Uint32Array(1);
    if (!consoles().GetConsoleMode(this.handle, mode)) return;
    consoles().SetConsoleMode(this.handle, mode[0] | PROCESS_ESCAPE_SEQUENCES);
  }

  /** Writes whole characters of UTF-8, which as bytes the console would read in its code page. */
  writeSync(bytes: Uint8Array): number {
    const text = decode(bytes);
    consoles().WriteConsoleW(this.handle, wide(text), text.length, new Uint32Array(1), null);
    return bytes.length;
  }
}

function fromCodePage(page: number, bytes: Uint8Array): string {
  const units = new Uint16Array(bytes.length);
  const length = consoles().MultiByteToWideChar(page, 0, bytes as BufferSource, bytes.length, units, units.length);
  return new TextDecoder("utf-16le").decode(units.subarray(0, length));
}

/** A line that a program has written: in UTF-8 if it reads as that, and else in the console's code page. */
export function readConsoleLine(line: string): string {
  return line.isWellFormed() ? line : fromCodePage(consoles().GetConsoleOutputCP() || OEM_CODE_PAGE, encode(line));
}

/** Text as cmd and PowerShell read it: in the console's code page, or in UTF-8 when that lacks one of its letters. */
export function consoleBytes(text: string): Uint8Array {
  const page = consoles().GetConsoleCP() || OEM_CODE_PAGE;
  const buffer = new Uint8Array(4 * text.length);
  const length = consoles().WideCharToMultiByte(page, 0, wide(text), text.length, buffer, buffer.length, null, null);
  const bytes = buffer.subarray(0, length);
  return fromCodePage(page, bytes) === text ? bytes : encode(text);
}
