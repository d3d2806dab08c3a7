// Calls into glibc on the threads of Deno's pool, for a main thread that must not wait.
//
// `errno` belongs to the thread that made the call, and Deno does not pass it on. Making a failed call again to learn
// its error could rename or write twice, and could hang. So each call goes through a stub of a few instructions. The
// stub takes the function's six arguments and a record: the function's address, and that of `__errno_location`. It
// calls the function, leaves the result in the record's first word, and returns `errno`.

import { addressOf, type Argument, checked, isFailure, type Name, now, signatureOf, wasInterrupted } from "./calls.ts";
import { scratch } from "./memory.ts";

const STUBS: Readonly<Record<typeof Deno.build.arch, readonly (readonly number[])[]>> = {
  x86_64: [
    [0x53], // push rbx
    [0x48, 0x8b, 0x5c, 0x24, 0x10], // mov rbx, [rsp + 16]
    [0x31, 0xc0], // xor eax, eax
    [0xff, 0x13], // call [rbx]
    [0x48, 0x89, 0x03], // mov [rbx], rax
    [0xff, 0x53, 0x08], // call [rbx + 8]
    [0x8b, 0x00], // mov eax, [rax]
    [0x5b], // pop rbx
    [0xc3], // ret
  ],
  aarch64: [
    [0xf3, 0x7b, 0xbf, 0xa9], // stp x19, x30, [sp, #-16]!
    [0xf3, 0x03, 0x06, 0xaa], // mov x19, x6
    [0x70, 0x02, 0x40, 0xf9], // ldr x16, [x19]
    [0x00, 0x02, 0x3f, 0xd6], // blr x16
    [0x60, 0x02, 0x00, 0xf9], // str x0, [x19]
    [0x70, 0x06, 0x40, 0xf9], // ldr x16, [x19, #8]
    [0x00, 0x02, 0x3f, 0xd6], // blr x16
    [0x00, 0x00, 0x40, 0xb9], // ldr w0, [x0]
    [0xf3, 0x7b, 0xc1, 0xa8], // ldp x19, x30, [sp], #16
    [0xc0, 0x03, 0x5f, 0xd6], // ret
  ],
};

const STUB_ARGUMENTS = 6;
const PAGE = 4096;
const [READ_WRITE, READ_EXECUTE, PRIVATE_ANONYMOUS] = [3, 5, 0x22];

let stub: Deno.PointerObject | undefined;

function loadStub(): Deno.PointerObject {
  const address = checked(now("mmap", 0, PAGE, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0), "mmap");
  const pointer = Deno.UnsafePointer.create(BigInt(address))!;
  new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(pointer, PAGE)).set(STUBS[Deno.build.arch].flat());
  checked(now("mprotect", address, PAGE, READ_EXECUTE), "mprotect");
  return pointer;
}

type Threaded = (args: readonly Argument[]) => Promise<{ result: number; errno: number }>;

function bindThreaded(name: Name): Threaded {
  const { result: resultType, parameters: own } = signatureOf(name);
  const padding = new Array<number>(STUB_ARGUMENTS - own.length).fill(0);
  const parameters = [...own, ...padding.map(() => "i32" as const), "buffer" as const];
  stub ??= loadStub();
  const entry = new Deno.UnsafeFnPointer(stub as never, { parameters, result: "i32", nonblocking: true });
  const addresses = new Uint8Array(BigUint64Array.of(addressOf(name), addressOf("__errno_location")).buffer);
  return async (args) => {
    const record = scratch(addresses.length);
    record.set(addresses);
    const errno = await entry.call(...[...args, ...padding, record] as never[]);
    const [low, high] = new Int32Array(record.buffer, record.byteOffset, 2);
    return { result: resultType === "i32" ? low : high * 2 ** 32 + (low >>> 0), errno };
  };
}

const functions = new Map<Name, Threaded>();

/** Calls a function on another thread. A failure gives the error's number, negated. */
export async function aside(name: Name, ...args: Argument[]): Promise<number> {
  if (!functions.has(name)) functions.set(name, bindThreaded(name));
  for (;;) {
    const { result, errno } = await functions.get(name)!(args);
    if (!isFailure(name, result)) return result;
    if (!wasInterrupted(name, errno)) return -errno;
  }
}

/** Deno has 32 threads for such calls. A hung mount must leave some for the terminal and for children. */
const MAX_THREADS = 22;
let running = 0;
const held: (() => void)[] = [];

/** As `aside`, for a call that may wait for a disk. */
export async function patiently(name: Name, ...args: Argument[]): Promise<number> {
  if (running >= MAX_THREADS) await new Promise<void>((resolve) => held.push(resolve));
  else running++;
  try {
    return await aside(name, ...args);
  } finally {
    if (held.length > 0) held.shift()!();
    else running--;
  }
}
