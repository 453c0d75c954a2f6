// Midpoints of up to ten 58-bit words are worked on in WebAssembly, by assembly/words.ts, and never become a `bigint`.

import { Dyadic, powerOfTwo, WORD_BITS, wordsOf, ZERO } from "@midrad/bigfloat/internal";
import { compileWasm } from "@midrad/kit/internal";
import { wasmHex } from "../generated/wasm.ts";

/** The longest product that assembly/unroll.mjs writes. */
export const MAX_WORDS = 10;
/** Exponents up to this size keep all sums of them small integers. */
export const MAX_WORD_EXPONENT = 0x8000000;

/** What assembly/ exports. A number is its address. */
export interface WordRoutines {
  readonly memory: WebAssembly.Memory;
  multiply(out: number, a: number, b: number, n: number): void;
  accumulate(
    out: number,
    base: number,
    x: number,
    count: number,
    shift: number,
    sign: number,
    n: number,
  ): void;
  divide(out: number, a: number, b: number, n: number): void;
  absolute(x: number, n: number): number;
  // These leave a result for `collect`, and return its significant bits.
  finish(x: number, n: number, precision: number): number;
  root(shift: number, n: number, precision: number): number;
  // These leave a ball for `collectBall`, and return its significant bits, or −1.
  settle(bits: number, sign: number, top: number, error: number, precision: number): number;
  sum(sign: number, n: number, precision: number): number;
  product(n: number, precision: number): number;
  quotient(n: number, precision: number): number;
  complexPart(part: number, n: number, precision: number): number;
}

// The memory has room for numbers of 128 bytes. From address 2048 on it is the elementary functions',
// and its last page is for series.
// It has eight pages from the start, since growing it would slow every typed array in the program.
export const OUTCOME = 960;
export const NOTHING = 1024;
export const FIRST = 1152;
export const SECOND = 1280;
export const PRODUCT = 1408;
export const SUM = 1536;
const RESULT = 1664;
export const THIRD = 1792;
export const FOURTH = 1920;

export class WordMachine {
  readonly routines: WordRoutines;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;

  /** @throws if WebAssembly is missing or forbidden. */
  constructor() {
    const { exports } = new WebAssembly.Instance(compileWasm(wasmHex));
    // The engine looks names up slowly in `exports` itself.
    this.routines = Object.fromEntries(Object.entries(exports)) as unknown as WordRoutines;
    const { memory } = this.routines;
    this.doubles = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }

  /** Stores the mantissa of x ≠ 0 as a fraction of n words, if it has no more, and returns its significant bits. */
  load(address: number, x: Dyadic, n: number): number {
    const words = x.words ?? wordsOf(x);
    const { doubles } = this;
    const start = address >> 3;
    const { length } = words;
    for (let i = 1; i < length; i++) doubles[start + i] = words[i];
    for (let i = length; i <= n; i++) doubles[start + i] = 0;
    return words[0];
  }

  /** The number at this address, times sign·2^exponent and cut to `precision` bits. It errs by less than `cutError`. */
  take(address: number, n: number, sign: number, exponent: number, precision: number): Dyadic {
    return this.collect(this.routines.finish(address, n, precision), sign, exponent);
  }

  /** The last result, of so many bits, times sign·2^exponent. */
  collect(bits: number, sign: number, exponent: number): Dyadic {
    if (bits === 0) return ZERO;
    const { doubles } = this;
    const count = ((bits + WORD_BITS - 1) / WORD_BITS) | 0;
    const words = new Array<number>(count + 1);
    words[0] = bits;
    for (let i = 1; i <= count; i++) words[i] = doubles[(RESULT >> 3) + 1 + i];
    return new Dyadic(
      undefined,
      bits,
      exponent + this.integers[(RESULT >> 2) + 2],
      sign * doubles[RESULT >> 3],
      words,
    );
  }

  /** A bound on what was cut off the last result, over 2^exponent and times 2^scale. */
  cutError(precision: number, scale = 0): number {
    const { integers } = this;
    return integers[(RESULT >> 2) + 3] === 0
      ? 0
      : powerOfTwo(integers[(RESULT >> 2) + 2] + scale - precision);
  }
}

let machine: WordMachine | null | undefined;

/** Null where WebAssembly is forbidden. */
export function wordMachine(): WordMachine | null {
  if (machine !== undefined) return machine;
  try {
    machine = new WordMachine();
  } catch {
    machine = null;
  }
  return machine;
}

export type WordSized = Dyadic & { readonly top: number };

/** Whether x is not zero, and has an ordinary exponent and at most n words. */
export function fitsWords(x: Dyadic, n: number): x is WordSized {
  const { top, bits } = x;
  return bits > 0 && bits <= WORD_BITS * n && typeof top === "number" && Math.abs(top) < MAX_WORD_EXPONENT;
}
