// A mantissa as words of 58 bits, which WebAssembly can work on. Only balls use this form.
import { absolute, shift, trailingZeros } from "./integer.ts";

export const WORD_BITS = 58;

/**
 * The number of significant bits, and then the size of the mantissa, aligned to the left and most significant word
 * first. A word is kept as the double with its bit pattern, and with bit 61 set, which makes that a normal number.
 */
export type Words = readonly number[];

const asDouble = /* @__PURE__ */ new Float64Array(1);
const asBigInt = /* @__PURE__ */ new BigUint64Array(asDouble.buffer);
const halves = /* @__PURE__ */ new Int32Array(asDouble.buffer);
const UPPER_MASK = 0x3ffffff;
const UPPER_TAG = 0x20000000;

/** For a nonzero mantissa of `bits` bits. */
export function toWords(mantissa: bigint, bits: number): Words {
  const size = absolute(mantissa);
  const significant = bits - trailingZeros(size);
  const count = Math.ceil(significant / WORD_BITS);
  const words = new Array<number>(count + 1);
  for (let i = 1; i <= count; i++) {
    asBigInt[0] = shift(size, WORD_BITS * i - bits);
    halves[1] = (halves[1] & UPPER_MASK) | UPPER_TAG;
    words[i] = asDouble[0];
  }
  words[0] = significant;
  return words;
}

/** The size of the mantissa, with as many bits as are significant. */
export function fromWords(words: Words): bigint {
  let size = 0n;
  for (let i = 1; i < words.length; i++) {
    asDouble[0] = words[i];
    halves[1] &= UPPER_MASK;
    size = i === 1 ? asBigInt[0] : (size << 58n) | asBigInt[0];
  }
  return shift(size, words[0] - WORD_BITS * (words.length - 1));
}

const HALF = 4294967296;
const WORD = 0x400000000000000;

function wordOf(upper: number, lower: number): number {
  halves[0] = lower;
  halves[1] = (upper & UPPER_MASK) | UPPER_TAG;
  return asDouble[0];
}

/** The number of zeros that end a nonzero word. */
function zerosOf(upper: number, lower: number): number {
  return lower === 0 ? 63 - Math.clz32(upper & -upper) : 31 - Math.clz32(lower & -lower);
}

/** The mantissa high·2⁵⁸ + low of 116 bits, for integers with |low| ≤ 2⁶². No `bigint` is made. */
export function pairToWords(high: number, low: number): Words {
  const lowUpper = Math.floor(low / HALF);
  const highUpper = Math.floor(high / HALF);
  // What `low` has above its 58 bits is carried, or borrowed.
  const sum = high - highUpper * HALF + (lowUpper >> 26);
  const upper = highUpper + Math.floor(sum / HALF);
  const [restUpper, restLower] = [lowUpper & UPPER_MASK, (low - lowUpper * HALF) | 0];
  const isShort = (restUpper | restLower) === 0;
  // Made like all other words, so that the engine sees one kind of array.
  const words = new Array<number>(isShort ? 2 : 3);
  words[1] = wordOf(upper, sum | 0);
  if (!isShort) words[2] = wordOf(restUpper, restLower);
  words[0] = isShort ? WORD_BITS - zerosOf(upper, sum | 0) : 2 * WORD_BITS - zerosOf(restUpper, restLower);
  return words;
}

/** The size of a mantissa of up to 104 bits as a fraction, less a `lead` that is within 2⁻⁵³ of that. It is exact. */
export function wordsBeyond(words: Words, lead: number): number {
  asDouble[0] = words[1];
  const first = (halves[1] & UPPER_MASK) * HALF - lead * WORD + (halves[0] >>> 0);
  if (words.length === 2) return first / WORD;
  asDouble[0] = words[2];
  return (first + ((halves[1] & UPPER_MASK) * HALF + (halves[0] >>> 0)) / WORD) / WORD;
}
