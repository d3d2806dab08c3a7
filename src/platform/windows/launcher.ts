// Writes a small Windows program that starts another with some arguments before its own.
//
// A batch file cannot do that: cmd reads its arguments as code and its text in the OEM code page, and a batch file
// that runs another without `call` never goes on.

import { quoteArgument } from "../../shell/quoting.ts";

/** The calls of kernel32, whose addresses Windows puts at the start of the data in this order. */
const IMPORTS = [
  "GetCommandLineW",
  "lstrcatW",
  "SetConsoleCtrlHandler",
  "GetStartupInfoW",
  "CreateProcessW",
  "WaitForSingleObject",
  "GetExitCodeProcess",
  "ExitProcess",
  "GetStdHandle",
  "WriteFile",
];

/** The x64 code: each instruction's offset, bytes and meaning. */
const CODE = `
00  4883ec58            sub rsp, 0x58
04  488d1df50f0000      lea rbx, [rip+0xff5]    ; rbx is the data
0b  ff13                call [rbx]              ; GetCommandLineW
0d  31c9                xor ecx, ecx            ; ecx: whether inside quotes
0f  0fb710              movzx edx, word [rax]   ; skip this program's own name
12  83fa22              cmp edx, 0x22
15  7502                jne 19
17  f7d1                not ecx
19  85d2                test edx, edx
1b  740f                je 2c
1d  85c9                test ecx, ecx
1f  7505                jne 26
21  83fa20              cmp edx, 0x20
24  7606                jbe 2c
26  4883c002            add rax, 0x2
2a  ebe3                jmp 0f
2c  488d8b00040000      lea rcx, [rbx+0x400]    ; the rest goes after the line
33  4889c2              mov rdx, rax
36  ff5308              call [rbx+0x8]          ; lstrcatW
39  488d0d95000000      lea rcx, [rip+0x95]     ; Ctrl-C is for the child
40  ba01000000          mov edx, 0x1
45  ff5310              call [rbx+0x10]         ; SetConsoleCtrlHandler
48  488d7360            lea rsi, [rbx+0x60]     ; STARTUPINFOW
4c  4889f1              mov rcx, rsi
4f  ff5318              call [rbx+0x18]         ; GetStartupInfoW
52  488dbbd0000000      lea rdi, [rbx+0xd0]     ; PROCESS_INFORMATION
59  31c9                xor ecx, ecx
5b  488d9300040000      lea rdx, [rbx+0x400]
62  4531c0              xor r8d, r8d
65  4531c9              xor r9d, r9d
68  48c744242001000000  mov [rsp+0x20], 0x1     ; handles are inherited
71  48894c2428          mov [rsp+0x28], rcx
76  48894c2430          mov [rsp+0x30], rcx
7b  48894c2438          mov [rsp+0x38], rcx
80  4889742440          mov [rsp+0x40], rsi
85  48897c2448          mov [rsp+0x48], rdi
8a  ff5320              call [rbx+0x20]         ; CreateProcessW
8d  85c0                test eax, eax
8f  7417                je a8
91  488b0f              mov rcx, [rdi]
94  83caff              or edx, 0xffffffff
97  ff5328              call [rbx+0x28]         ; WaitForSingleObject
9a  488b0f              mov rcx, [rdi]
9d  4889f2              mov rdx, rsi
a0  ff5330              call [rbx+0x30]         ; GetExitCodeProcess
a3  8b0e                mov ecx, [rsi]
a5  ff5338              call [rbx+0x38]         ; ExitProcess
a8  b9f4ffffff          mov ecx, 0xfffffff4     ; standard error
ad  ff5340              call [rbx+0x40]         ; GetStdHandle
b0  4889c1              mov rcx, rax
b3  488d9304030000      lea rdx, [rbx+0x304]    ; the message
ba  448b8300030000      mov r8d, [rbx+0x300]
c1  4989f1              mov r9, rsi
c4  488364242000        and [rsp+0x20], 0x0
ca  ff5348              call [rbx+0x48]         ; WriteFile
cd  b931230000          mov ecx, 0x2331         ; cmd's status for a missing program
d2  ff5338              call [rbx+0x38]         ; ExitProcess
d5  b801000000          mov eax, 0x1            ; the handler of Ctrl-C
da  c3                  ret`;

/** Where things are in the data. The code knows these offsets too. */
const DATA = { addresses: 0, descriptor: 0x100, lookup: 0x130, names: 0x190, message: 0x300, line: 0x400 };
const MESSAGE = "dlf: its Deno or its binary has been moved or removed; install dlf again\r\n";
/** Room for the longest command line after the fixed words. */
const ARGUMENT_BYTES = 0x10000;

/** Each section's place in the file, and in memory. */
const TEXT_SECTION = { offset: 0x200, address: 0x1000 };
const DATA_SECTION = { offset: 0x400, address: 0x2000 };
const FILE_ALIGNMENT = 0x200;
const PAGE = 0x1000;

function aligned(size: number, unit: number): number {
  return Math.ceil(size / unit) * unit;
}

/** Writes little-endian fields one after another. */
class Fields {
  constructor(private readonly file: Uint8Array, public at: number) {}

  numbers(width: 1 | 2 | 4 | 8, ...values: number[]): this {
    for (const value of values) {
      for (let i = 0; i < width; i++) this.file[this.at++] = Math.floor(value / 256 ** i) % 256;
    }
    return this;
  }

  text(width: 1 | 2, text: string): this {
    for (let i = 0; i < text.length; i++) this.numbers(width, text.charCodeAt(i));
    return this;
  }
}

function writeHeaders(file: Uint8Array, codeSize: number, dataSize: number): void {
  const stored = file.length - DATA_SECTION.offset;
  new Fields(file, 0).text(1, "MZ");
  const header = new Fields(file, 0x3c).numbers(4, 0x40).text(1, "PE\0\0");
  // An x64 executable with two sections.
  header.numbers(2, 0x8664, 2).numbers(4, 0, 0, 0).numbers(2, 240, 0x22);
  // PE32+: its sizes, its entry, its base and its alignments.
  header.numbers(2, 0x20b, 0).numbers(4, FILE_ALIGNMENT, stored, 0, TEXT_SECTION.address, TEXT_SECTION.address);
  header.numbers(8, 0x140000000).numbers(4, PAGE, FILE_ALIGNMENT);
  // For Windows 6.0 or later; the size of the image and of the headers.
  header.numbers(2, 6, 0, 0, 0, 6, 0).numbers(4, 0, DATA_SECTION.address + aligned(dataSize, PAGE), FILE_ALIGNMENT, 0);
  // A console program that may be loaded anywhere and never runs its data; its stack and heap.
  header.numbers(2, 3, 0x8160).numbers(8, 0x100000, PAGE, 0x100000, PAGE).numbers(4, 0, 16);
  const directories = Array<number>(32).fill(0);
  directories.splice(2, 2, DATA_SECTION.address + DATA.descriptor, 40);
  directories.splice(24, 2, DATA_SECTION.address + DATA.addresses, 8 * (IMPORTS.length + 1));
  header.numbers(4, ...directories);
  header.text(1, ".text\0\0\0");
  header.numbers(4, codeSize, TEXT_SECTION.address, FILE_ALIGNMENT, TEXT_SECTION.offset, 0, 0, 0, 0x60000020);
  header.text(1, ".data\0\0\0");
  header.numbers(4, dataSize, DATA_SECTION.address, stored, DATA_SECTION.offset, 0, 0, 0, 0xc0000040);
}

function writeData(file: Uint8Array, line: string): void {
  const fieldsAt = (offset: number): Fields => new Fields(file, DATA_SECTION.offset + offset);
  const names = fieldsAt(DATA.names);
  const addName = (name: string): number => {
    const address = DATA_SECTION.address + names.at - DATA_SECTION.offset;
    names.text(1, name.padEnd(aligned(name.length + 1, 2), "\0"));
    return address;
  };
  // Two bytes of hint come before the name of a call.
  const calls = IMPORTS.map((name) => addName(`\0\0${name}`));
  fieldsAt(DATA.addresses).numbers(8, ...calls);
  fieldsAt(DATA.lookup).numbers(8, ...calls);
  const { address } = DATA_SECTION;
  fieldsAt(DATA.descriptor).numbers(4, address + DATA.lookup, 0, 0, addName("KERNEL32.dll"), address + DATA.addresses);
  fieldsAt(DATA.message).numbers(4, MESSAGE.length).text(1, MESSAGE);
  fieldsAt(DATA.line).text(2, line);
}

/** A program that runs `argv` with its own arguments added, untouched, and ends with the same status. */
export function launcher(argv: readonly string[]): Uint8Array {
  const line = argv.map(quoteArgument).join(" ");
  const code = Uint8Array.fromHex(CODE.trim().split("\n").map((row) => row.split(/ +/)[1]).join(""));
  const used = DATA.line + 2 * (line.length + 1);
  const file = new Uint8Array(DATA_SECTION.offset + aligned(used, FILE_ALIGNMENT));
  writeHeaders(file, code.length, used + ARGUMENT_BYTES);
  file.set(code, TEXT_SECTION.offset);
  writeData(file, line);
  return file;
}
