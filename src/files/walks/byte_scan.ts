// Scans bytes sixteen at a time. JavaScript has no vector instructions, so the loops are in WebAssembly.

type Code = readonly (number | Code)[];

const [I32, V128] = [0x7f, 0x7b];
const get = (local: number): Code => [0x20, local];
const set = (local: number): Code => [0x21, local];
const tee = (local: number): Code => [0x22, local];
/** A constant below 128. */
const small = (value: number): Code => [0x41, value | 0x80, 0];
const loop = (...body: Code): Code => [0x03, 0x40, body, 0x0b];
const when = (...body: Code): Code => [0x04, 0x40, body, 0x0b];
const REPEAT_IF = [0x0d, 0];
const [RETURN, NOT, LESS, TRAILING_ZEROS, COUNT_ONES, ADD] = [0x0f, 0x45, 0x49, 0x68, 0x69, 0x6a];
const load = (offset: number): Code => [0xfd, 0x00, 0, offset];
const SPLAT = [0xfd, 0x0f];
const LANES_EQUAL = [0xfd, 0x23];
const LANES_AND = [0xfd, 0x4e];
const LANES_OR = [0xfd, 0x50];
const LANE_BITS = [0xfd, 0x64];
const LANES_LEAST = [0xfd, 0x77];
const NO_LANE_ZERO = [0xfd, 0x63];

const LANES = 16;
const PAGE = 65536;

function flat(code: Code): number[] {
  return code.flatMap((part) => typeof part === "number" ? part : flat(part));
}

/** Code after its length, which is below 16,384. */
function sized(...code: Code): Code {
  const bytes = flat(code);
  return [bytes.length & 0x7f | 0x80, bytes.length >> 7, bytes];
}

/** Moves the local `at` on by some vectors, and goes round again while it is below the local `to`. */
function onward(at: number, to: number, vectors: number = 1): Code {
  return [get(at), small(vectors * LANES), ADD, tee(at), get(to), LESS, REPEAT_IF];
}

function findPair(): Code {
  const [at, to, gap, first, firstMask, second, secondMask, bits] = [0, 1, 2, 3, 4, 5, 6, 7];
  // Each of the four bytes has a vector, five locals further on.
  const lanes = (byte: number): number => byte + 5;
  const equal = (
    byte: number,
    mask: number,
  ): Code => [load(0), get(lanes(mask)), LANES_OR, get(lanes(byte)), LANES_EQUAL];
  return sized(
    [2, [1, I32], [4, V128]],
    [first, firstMask, second, secondMask].map((byte) => [get(byte), SPLAT, set(lanes(byte))]),
    loop(
      [get(at), equal(first, firstMask)],
      [get(at), get(gap), ADD, equal(second, secondMask)],
      [LANES_AND, LANE_BITS, tee(bits)],
      when(get(at), get(bits), TRAILING_ZEROS, ADD, RETURN),
      onward(at, to),
    ),
    [get(to), 0x0b],
  );
}

function countByte(): Code {
  const [at, to, byte, count] = [0, 1, 2, 3];
  return sized(
    [1, [1, I32]],
    loop(
      [get(at), load(0), get(byte), SPLAT, LANES_EQUAL, LANE_BITS, COUNT_ONES, get(count), ADD, set(count)],
      onward(at, to),
    ),
    [get(count), 0x0b],
  );
}

function skipNonzero(): Code {
  const [at, to] = [0, 1];
  return sized(
    [0],
    loop(
      [0, 1, 2, 3].map((vector) => [get(at), load(vector * LANES)]),
      [LANES_LEAST, LANES_LEAST, LANES_LEAST, NO_LANE_ZERO, NOT],
      when(get(at), RETURN),
      onward(at, to, 4),
    ),
    [get(to), 0x0b],
  );
}

function assemble(pages: number): Uint8Array<ArrayBuffer> {
  const signature = (parameters: number): Code => [0x60, parameters, new Array(parameters).fill(I32), 1, I32];
  const name = (text: string): Code => [text.length, [...text].map((letter) => letter.charCodeAt(0))];
  const functions = ["findPair", "countByte", "skipNonzero"];
  const [TYPES, FUNCTIONS, MEMORY, EXPORTS, BODIES] = [1, 3, 5, 7, 10];
  return Uint8Array.from(flat([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [TYPES, sized(3, signature(7), signature(3), signature(2))],
    [FUNCTIONS, sized(3, 0, 1, 2)],
    [MEMORY, sized(1, 0, pages)],
    [EXPORTS, sized(4, functions.map((title, index) => [name(title), 0, index]), [name("memory"), 2, 0])],
    [BODIES, sized(3, findPair(), countByte(), skipNonzero())],
  ]));
}

interface Loops {
  readonly memory: WebAssembly.Memory;
  findPair(at: number, to: number, gap: number, a: number, aMask: number, b: number, bMask: number): number;
  countByte(at: number, to: number, byte: number): number;
  /** The start of the first stretch of 64 bytes that has a zero, or `to`. */
  skipNonzero(at: number, to: number): number;
}

/** A buffer, and quick ways to look through it. */
export class ByteScan {
  readonly bytes: Uint8Array;
  /**
   * The first place from `at` whose byte is `a` once the bits of `aMask` are set in it, while the byte `gap` further on
   * is likewise `b`. A result from `to` upwards means that there is none. `gap` is below 65,000.
   */
  readonly findPair: Loops["findPair"];
  private readonly countByte: Loops["countByte"];
  private readonly skipNonzero: Loops["skipNonzero"];

  /** `size` is below 8 MB. */
  constructor(size: number) {
    // The page more is for the loops, which read past the end.
    const module = new WebAssembly.Module(assemble(Math.ceil(size / PAGE) + 1));
    const loops = new WebAssembly.Instance(module).exports as unknown as Loops;
    this.bytes = new Uint8Array(loops.memory.buffer, 0, size);
    this.findPair = loops.findPair;
    this.countByte = loops.countByte;
    this.skipNonzero = loops.skipNonzero;
  }

  /** Whether a stretch has a byte that is `byte` once the bits of `mask` are set in it. */
  has(from: number, to: number, byte: number, mask: number): boolean {
    return this.findPair(from, to, 0, byte, mask, byte, mask) < to;
  }

  hasZero(from: number, to: number): boolean {
    return this.has(this.skipNonzero(from, to), to, 0, 0);
  }

  /** How often a byte occurs before `to`. */
  count(to: number, byte: number): number {
    const whole = to - to % LANES;
    let count = whole > 0 ? this.countByte(0, whole, byte) : 0;
    for (let at = whole; at < to; at++) if (this.bytes[at] === byte) count++;
    return count;
  }
}
