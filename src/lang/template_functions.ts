// The functions that every Go template has, apart from `and` and `or`, which need not evaluate all their arguments.

import { decode, encode } from "../text/bytes.ts";
import { field, Float, isRecord, printf, show, truthy, typeName, type Value } from "./template_values.ts";

/** Functions that a template can call. */
export type Functions = Readonly<Record<string, (...args: never[]) => Value>>;

/** As in Go, the length of a string and the places in it count bytes. */
function lengthOf(value: Value): number {
  if (typeof value === "string") return encode(value).length;
  if (Array.isArray(value)) return value.length;
  if (isRecord(value)) return Object.keys(value).length;
  throw new Error(`len of type ${typeName(value)}`);
}

function placeIn(place: Value, least: number, most: number): number {
  if (typeof place !== "number" || place < least || place > most) throw new Error(`index out of range: ${show(place)}`);
  return place;
}

function itemOf(value: Value, key: Value): Value {
  if (isRecord(value)) return field(value, show(key)) ?? "";
  const place = placeIn(key, 0, lengthOf(value) - 1);
  return typeof value === "string" ? encode(value)[place] : (value as Value[])[place];
}

function slice(value: Value, from: Value = 0, to: Value = lengthOf(value)): Value {
  const end = placeIn(to, 0, lengthOf(value));
  const start = placeIn(from, 0, end);
  return typeof value === "string" ? decode(encode(value).subarray(start, end)) : (value as Value[]).slice(start, end);
}

function comparable(a: Value, b: Value): [Value, Value] {
  const isNil = (value: Value): boolean => value === null || value === undefined;
  if (typeName(a) !== typeName(b) && !isNil(a) && !isNil(b)) throw new Error("incompatible types for comparison");
  const plain = (value: Value): Value => value instanceof Float ? value.value : value ?? null;
  return [plain(a), plain(b)];
}

function equal(a: Value, b: Value): boolean {
  const [left, right] = comparable(a, b);
  return left === right;
}

function less(a: Value, b: Value): boolean {
  const [left, right] = comparable(a, b);
  if (typeof left !== "string" && typeof left !== "number") throw new Error("invalid type for comparison");
  return left < (right as typeof left);
}

function print(...args: Value[]): string {
  const spaced = (i: number): boolean => i > 0 && typeof args[i] !== "string" && typeof args[i - 1] !== "string";
  return args.map((arg, i) => (spaced(i) ? " " : "") + show(arg)).join("");
}

const hex = (code: number, digits: number): string => code.toString(16).toUpperCase().padStart(digits, "0");

const ENTITIES: Readonly<Record<string, string>> = { '"': "#34", "'": "#39", "&": "amp", "<": "lt", ">": "gt" };

/** Go's own functions. */
export const STANDARD: Functions = {
  not: (value: Value) => !truthy(value),
  len: lengthOf,
  index: (value: Value, ...keys: Value[]) => keys.reduce(itemOf, value),
  slice,
  eq: (a: Value, ...others: Value[]) => others.some((b) => equal(a, b)),
  ne: (a: Value, b: Value) => !equal(a, b),
  lt: less,
  le: (a: Value, b: Value) => !less(b, a),
  gt: (a: Value, b: Value) => less(b, a),
  ge: (a: Value, b: Value) => !less(a, b),
  print,
  println: (...args: Value[]) => `${args.map(show).join(" ")}\n`,
  printf,
  html: (...args: Value[]) => print(...args).replace(/["'&<>]/g, (character) => `&${ENTITIES[character]};`),
  js: (...args: Value[]) =>
    print(...args).replace(/[\\'"]/g, "\\$&").replace(/[\0-\x1f<>&=]/g, (odd) => `\\u${hex(odd.charCodeAt(0), 4)}`),
  urlquery: (...args: Value[]) =>
    print(...args).replace(/[^\w.~ -]+/g, (odd) => Array.from(encode(odd), (byte) => `%${hex(byte, 2)}`).join(""))
      .replaceAll(" ", "+"),
  // No value that a ruler is given is a function.
  call(value: Value): never {
    throw new Error(`non-function of type ${typeName(value)}`);
  },
};
