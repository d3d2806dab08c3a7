// Calling COM objects, and being one.

import { addressOf } from "./native.ts";

/** A COM object, by its address. */
export type ComObject = Deno.PointerObject;

/** A method that is written here. Its arguments, after the object itself, are whole registers. */
export type Method = (...args: bigint[]) => number;

export const S_OK = 0;
export const E_NOTIMPL = 0x80004001;
export const E_NOINTERFACE = 0x80004002;
export const E_ABORT = 0x80004004;

const RELEASE = 2;
const IUNKNOWN = "00000000-0000-0000-c000-000000000046";

/** Whether an HRESULT is a failure. */
export function failed(result: number): boolean {
  return result >= 0x80000000;
}

/** A GUID as it lies in memory, where its first three fields are little-endian. */
export function guid(text: string): Uint8Array<ArrayBuffer> {
  const fields = text.split("-").map((field) => Uint8Array.fromHex(field));
  return Uint8Array.from(fields.flatMap((field, i) => [...i < 3 ? field.reverse() : field]));
}

/** Calls a method by its place in the object's table, and gives its HRESULT. */
export function invoke(
  object: ComObject,
  method: number,
  ...args: (number | Deno.PointerValue | ArrayBufferView<ArrayBuffer>)[]
): number {
  const table = new Deno.UnsafePointerView(object).getPointer()!;
  const code = new Deno.UnsafePointerView(table).getPointer(8 * method)!;
  const types = args.map((arg) => typeof arg === "number" ? "u32" : ArrayBuffer.isView(arg) ? "buffer" : "pointer");
  const target = new Deno.UnsafeFnPointer(code as never, { parameters: ["pointer", ...types], result: "u32" });
  return target.call(object, ...args as never[]) as number;
}

/** Gives up a reference. */
export function release(object: ComObject): void {
  invoke(object, RELEASE);
}

/** Writes a pointer to a place that a caller has given. */
export function writePointer(place: bigint, value: bigint): void {
  new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(place)!, 8))[0] = value;
}

/** An object that is written here lives as long as the thread, so its references need no counting. */
const implemented: unknown[] = [];

/** An object with an interface of `count` methods. Those that are not given do nothing, and succeed. */
export function implement(interfaceId: string, count: number, methods: Readonly<Record<number, Method>>): ComObject {
  const object = new BigUint64Array(1);
  const known = [IUNKNOWN, interfaceId].map((id) => guid(id).toHex());
  const queryInterface: Method = (id, place) => {
    const asked = new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(id)!, 16)).toHex();
    writePointer(place, known.includes(asked) ? addressOf(object) : 0n);
    return known.includes(asked) ? S_OK : E_NOINTERFACE;
  };
  const all: Readonly<Record<number, Method>> = { 0: queryInterface, 1: () => 2, [RELEASE]: () => 1, ...methods };
  const callbacks = Array.from({ length: count }, (_, i) => {
    const method = all[i] ?? (() => S_OK);
    const parameters = Array<"u64">(1 + method.length).fill("u64");
    return new Deno.UnsafeCallback({ parameters, result: "u32" }, (_self, ...args) => method(...args));
  });
  const table = BigUint64Array.from(callbacks, ({ pointer }) => Deno.UnsafePointer.value(pointer));
  object[0] = addressOf(table);
  implemented.push(object, table, callbacks);
  return Deno.UnsafePointer.of(object)!;
}
