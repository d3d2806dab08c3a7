// The calls of Windows that several files share, and the forms that they take.

/** A handle of the kernel. */
export type Handle = bigint;

export const INVALID_HANDLE = -1n;
export const SHARE_ALL = 7;
export const OPEN_EXISTING = 3;
export const GENERIC_READ_WRITE = 0xc0000000;

/** Binds a library on first use. Windows' own exist on Windows only. */
export function library<const S extends Deno.ForeignLibraryInterface>(
  name: string,
  symbols: S,
): () => Deno.DynamicLibrary<S>["symbols"] {
  let opened: Deno.DynamicLibrary<S> | undefined;
  return () => (opened ??= Deno.dlopen(name, symbols)).symbols;
}

const CREATE_FILE = { parameters: ["buffer", "u32", "u32", "buffer", "u32", "u32", "i64"], result: "i64" } as const;

/** What is used of kernel32 throughout. */
export const kernel32 = library("kernel32.dll", {
  CreateFileW: CREATE_FILE,
  CreateFileAside: { ...CREATE_FILE, name: "CreateFileW", nonblocking: true },
  CloseHandle: { parameters: ["i64"], result: "i32" },
  GetStdHandle: { parameters: ["i32"], result: "i64" },
  LocalFree: { parameters: ["pointer"], result: "pointer" },
  lstrlenW: { parameters: ["pointer"], result: "i32" },
  RegisterWaitForSingleObject: { parameters: ["buffer", "i64", "function", "i64", "i32", "u32"], result: "i32" },
  UnregisterWait: { parameters: ["i64"], result: "i32" },
});

/** Text in UTF-16, with NUL after it. */
export function wide(text: string): Uint16Array<ArrayBuffer> {
  const units = new Uint16Array(text.length + 1);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

/** The text at an address, up to its NUL. */
export function wideAt(address: Deno.PointerObject): string {
  const bytes = new Uint8Array(2 * kernel32().lstrlenW(address));
  Deno.UnsafePointerView.copyInto(address, bytes);
  return new TextDecoder("utf-16le").decode(bytes);
}

/** The address of a buffer, as a field of a structure holds it. The caller keeps the buffer alive. */
export function addressOf(buffer: ArrayBufferView<ArrayBuffer>): bigint {
  return Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer));
}

/** Makes a call that writes a pointer to a place that it is given, and gives that pointer. */
export function pointerFrom(call: (place: BigUint64Array<ArrayBuffer>) => unknown): Deno.PointerValue {
  const place = new BigUint64Array(1);
  call(place);
  return Deno.UnsafePointer.create(place[0]);
}

const FOREVER = -1;
const ONLY_ONCE = 8;
const waiting = new Map<bigint, () => void>();
let waits = 0n;
let wake: Deno.UnsafeCallback<{ parameters: ["i64"]; result: "void" }> | undefined;

/** Waits until a process has ended or an event is set, without holding one of Deno's few threads. */
export async function signalled(handle: Handle): Promise<void> {
  // One callback serves all waits, since none may be freed while Windows' thread is still in it.
  wake ??= new Deno.UnsafeCallback({ parameters: ["i64"], result: "void" }, (id) => waiting.get(id)?.());
  const id = ++waits;
  const registration = new BigInt64Array(1);
  const { promise, resolve } = Promise.withResolvers<void>();
  if (!kernel32().RegisterWaitForSingleObject(registration, handle, wake.pointer, id, FOREVER, ONLY_ONCE)) {
    throw new Error("Windows cannot wait for one more thing");
  }
  waiting.set(id, resolve);
  wake.ref();
  await promise;
  wake.unref();
  waiting.delete(id);
  kernel32().UnregisterWait(registration[0]);
}
