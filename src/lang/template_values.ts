// The values of a template, and how Go prints them.

/** A number that was written with a point or an exponent, which Go keeps apart from integers. */
export class Float {
  constructor(readonly value: number) {}
}

/** A value in a template. A function in a field is called when the field is read, so that unused ones cost nothing. */
export type Value = string | number | Float | boolean | null | undefined | readonly Value[] | Fields | (() => Value);

/** A record with named fields. */
export interface Fields {
  readonly [name: string]: Value;
}

/** The widest that `printf` makes one value. */
const MAX_WIDTH = 1000;

/** Whether a value is a record. */
export function isRecord(value: Value): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Float);
}

/** A field of a record, or undefined. */
export function field(value: Value, name: string): Value {
  const found = isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  return typeof found === "function" ? found() : found;
}

/** The keys and values of a record, in the order of the keys. */
export function entriesOf(record: Fields): [string, Value][] {
  return Object.keys(record).sort().map((key) => [key, field(record, key)]);
}

/** Whether `if` takes a value for true. */
export function truthy(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Float) return value.value !== 0;
  return isRecord(value) ? Object.keys(value).length > 0 : Boolean(value);
}

/** The name of a value's type in Go. */
export function typeName(value: Value): string {
  if (value === null || value === undefined) return "<nil>";
  if (value instanceof Float) return "float64";
  if (typeof value === "object") return Array.isArray(value) ? "[]string" : "map[string]string";
  return typeof value === "number" ? "int" : typeof value === "boolean" ? "bool" : "string";
}

/** A value as `%v` writes it. */
export function show(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(show).join(" ")}]`;
  if (value instanceof Float) return String(value.value);
  if (isRecord(value)) return `map[${entriesOf(value).map(([key, item]) => `${key}:${show(item)}`).join(" ")}]`;
  return String(value ?? "<nil>");
}

const ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The text of a quoted string or character. */
export function unquote(token: string): string {
  return token.slice(1, -1).replace(/\\([0-7]{3}|x\w{2}|u\w{4}|U\w{8}|.)/g, (_, body: string) => {
    if (body.length === 1) return ESCAPES[body] ?? body;
    return String.fromCodePoint(/^\d/.test(body) ? parseInt(body, 8) : parseInt(body.slice(1), 16));
  });
}

function quoted(text: string, mark: string): string {
  const escape = (character: string): string => {
    if (character === '"' || character === "'") return character === mark ? `\\${mark}` : character;
    const letter = character === "\\" ? "\\" : Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
    return `\\${letter ?? `x${character.charCodeAt(0).toString(16).padStart(2, "0")}`}`;
  };
  return mark + text.replace(/[\0-\x1f\x7f"'\\]/g, escape) + mark;
}

/** What stands between a `%` and its verb. */
interface Spec {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | null;
}

function padded(text: string, { flags, width }: Spec, filler: string = " "): string {
  const missing = Math.max(0, width - [...text].length);
  return flags.includes("-") ? text + " ".repeat(missing) : filler.repeat(missing) + text;
}

function signed(negative: boolean, prefix: string, digits: string, spec: Spec): string {
  const { flags, width } = spec;
  const sign = negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  const zeros = flags.includes("0") && !flags.includes("-");
  return padded(sign + prefix + digits.padStart(zeros ? width - sign.length : 0, "0"), spec);
}

const RADIXES: Readonly<Record<string, readonly [radix: number, prefix: string]>> = {
  v: [10, ""],
  d: [10, ""],
  b: [2, "0b"],
  o: [8, "0"],
  O: [8, "0o"],
  x: [16, "0x"],
  X: [16, "0X"],
};

function integerText(value: number, verb: string, spec: Spec): string | null {
  const character = (): string => value >= 0 && value <= 0x10ffff ? String.fromCodePoint(value) : "\ufffd";
  if (verb === "c") return padded(character(), spec);
  if (verb === "q") return padded(quoted(character(), "'"), spec);
  if (verb === "U") return padded(`U+${value.toString(16).toUpperCase().padStart(4, "0")}`, spec);
  if (!Object.hasOwn(RADIXES, verb)) return null;
  const [radix, prefix] = RADIXES[verb];
  const digits = Math.abs(value).toString(radix).padStart(spec.precision ?? 0, "0");
  const shownPrefix = spec.flags.includes("#") || verb === "O" ? prefix : "";
  return signed(value < 0, shownPrefix, verb === "X" ? digits.toUpperCase() : digits, spec);
}

function floatText(value: number, verb: string, spec: Spec): string | null {
  const size = Math.abs(value);
  const precision = Math.min(spec.precision ?? 6, 100);
  const kind = verb === "v" ? "g" : verb.toLowerCase();
  let digits: string | undefined;
  if (kind === "f") digits = size.toFixed(precision);
  if (kind === "e") digits = size.toExponential(precision).replace(/(?<=[+-])\d$/, "0$&");
  if (kind === "g") digits = String(spec.precision === null ? size : Number(size.toPrecision(precision || 1)));
  return digits === undefined ? null : signed(value < 0, "", verb < "a" ? digits.toUpperCase() : digits, spec);
}

function stringText(value: string, verb: string, spec: Spec): string | null {
  const text = spec.precision === null ? value : [...value].slice(0, spec.precision).join("");
  if (verb === "s" || verb === "v") return padded(text, spec, spec.flags.includes("0") ? "0" : " ");
  if (verb === "q") return padded(quoted(text, '"'), spec);
  if (verb !== "x" && verb !== "X") return null;
  const hex = Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, "0"))
    .join(spec.flags.includes(" ") ? " " : "");
  return padded(verb === "X" ? hex.toUpperCase() : hex, spec);
}

function verbText(value: Value, verb: string, spec: Spec): string {
  if (verb === "T") return padded(typeName(value), spec);
  if (Array.isArray(value)) return `[${value.map((item) => verbText(item, verb, spec)).join(" ")}]`;
  let text: string | null = null;
  if (typeof value === "string") text = stringText(value, verb, spec);
  else if (typeof value === "number") text = integerText(value, verb, spec);
  else if (value instanceof Float) text = floatText(value.value, verb, spec);
  else if (verb === "v" || verb === (typeof value === "boolean" ? "t" : "s")) text = padded(show(value), spec);
  return text ?? `%!${verb}(${typeName(value)}=${show(value)})`;
}

/** Go's `Sprintf`, which writes what does not fit its verb as `%!d(string=a)`. */
export function printf(format: string, ...args: Value[]): string {
  let next = 0;
  let indexed = false;
  const numberOf = (written: string): number =>
    Math.max(-MAX_WIDTH, Math.min(MAX_WIDTH, Number(written === "*" ? args[next++] : written) || 0));
  const text = format.replace(
    /%([-+ 0#]*)(\*|\d*)(?:\.(\*|\d*))?(?:\[(\d+)\])?([^]?)/gu,
    (_, flags: string, size: string, digits: string | undefined, index: string | undefined, verb: string) => {
      if (verb === "%") return "%";
      if (verb === "") return "%!(NOVERB)";
      const width = numberOf(size);
      const precision = digits === undefined ? null : Math.max(0, numberOf(digits));
      if (index) next = Number(index) - 1;
      indexed ||= Boolean(index);
      if (next < 0 || next >= args.length) return `%!${verb}(${index ? "BADINDEX" : "MISSING"})`;
      return verbText(args[next++], verb, {
        flags: width < 0 ? `${flags}-` : flags,
        width: Math.abs(width),
        precision,
      });
    },
  );
  const extra = indexed ? [] : args.slice(next).map((value) => `${typeName(value)}=${show(value)}`);
  return extra.length > 0 ? `${text}%!(EXTRA ${extra.join(", ")})` : text;
}
