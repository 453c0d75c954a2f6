// Fixed-point arithmetic as the kernels see it. Errors are counted in units of 2^−bits.
import { shift } from "@midrad/bigfloat/internal";
import { PI } from "../constants/constants.ts";
import { arctangentOfRatio } from "../constants/splitting.ts";

/** A Taylor series Σ zᵏ/dₖ with d₀ = 1. */
export interface Taylor {
  readonly id: number;
  /** dₖ/dₖ₋₁ if `isFactorial`, and dₖ itself otherwise. */
  factor(k: number): number;
  readonly isFactorial: boolean;
}

export const EXP: Taylor = { id: 0, factor: (k) => k, isFactorial: true };
/** cos x, in z = −x². */
export const COS: Taylor = { id: 1, factor: (k) => 2 * k * (2 * k - 1), isFactorial: true };
/** sin(x)/x, in z = −x². */
export const SIN: Taylor = { id: 2, factor: (k) => 2 * k * (2 * k + 1), isFactorial: true };
/** atan(x)/x in z = −x², and atanh(x)/x in z = x². */
export const ATAN: Taylor = { id: 3, factor: (k) => 2 * k + 1, isFactorial: false };

/** How many terms leave a tail below one unit when |z| ≤ 2^−gain. Later terms at least halve. */
export function countTerms(series: Taylor, gain: number, bits: number): number {
  if (gain < (series.isFactorial ? 0 : 2)) throw new Error("midrad bug: an argument was not reduced");
  if (!series.isFactorial) return Math.ceil((bits + 1) / gain);
  let count = 0;
  for (let reached = 0; reached <= bits; ) reached += gain + 31 - Math.clz32(series.factor(++count));
  return count;
}

/** A table of function values at digit/2^shift, times 2^bits and within 3. */
export interface Table {
  readonly id: number;
  /** The powers in its series are this far apart. */
  readonly step: 1 | 2;
  entry(digit: number, shift: number, bits: number): bigint;
}

/** Above this many terms, binary splitting is quicker than adding them one by one. */
const MAX_DIRECT_TERMS = 600;

/** The terms of a group are summed as an exact fraction of about this many bits. */
const GROUP_BITS = 250;

/**
 * log(1 + x) for `step` 1, or atan x for `step` 2, at x = digit/2ᵏ with |x| ≤ ½. The power of x is within 2 of the 2¹⁶ parts
 * of a unit that the guard bits give, and a group's fraction is at most 2. So each group is within 5 parts, and the tail within 6.
 */
function directSum(digit: number, k: number, step: 1 | 2, bits: number): bigint {
  const guard = 16;
  const size = Math.ceil(GROUP_BITS / (step * k + 10));
  const factor = BigInt(step === 1 ? -digit : -digit * digit);
  const groupFactor = factor ** BigInt(size);
  const places = BigInt(step * k);
  const groupPlaces = places * BigInt(size);
  const stride = BigInt(step);
  const groupStride = stride * BigInt(size);
  let sum = 0n;
  let power = shift(BigInt(digit), bits + guard - k);
  for (let first = 1n; power > 1n || power < -1n; first += groupStride) {
    // Horner's rule for Σ (factor/2^places)ⁱ/(first + i·step).
    let above = 1n;
    let j = first + groupStride - stride;
    let below = j;
    while (j > first) {
      j -= stride;
      below <<= places;
      above = below + above * (factor * j);
      below *= j;
    }
    sum += (power * above) / below;
    power = (power * groupFactor) >> groupPlaces;
  }
  return shift(sum, -guard);
}

export function countDirectTerms(digit: number, k: number, bits: number): number {
  return bits / (k - Math.log2(Math.abs(digit)));
}

/** log(1 + x), for |x| ≤ ½. */
export const LOGARITHMS: Table = {
  id: 0,
  step: 1,
  entry(digit, k, bits) {
    if (countDirectTerms(digit, k, bits) <= MAX_DIRECT_TERMS) return directSum(digit, k, 1, bits);
    return arctangentOfRatio(BigInt(digit), shift(2n, k) + BigInt(digit), 1n, bits + 1);
  },
};

/** atan x, for |x| ≤ 1. */
export const ANGLES: Table = {
  id: 1,
  step: 2,
  entry(digit, k, bits) {
    if (digit < 0) return -this.entry(-digit, k, bits);
    const [p, q] = [BigInt(digit), shift(1n, k)];
    if (2n * p > q) return PI.fixed(bits - 2) - arctangentOfRatio(q - p, q + p, -1n, bits);
    const isShort = countDirectTerms(digit, k, bits) <= 2 * MAX_DIRECT_TERMS;
    return isShort ? directSum(digit, k, 2, bits) : arctangentOfRatio(p, q, -1n, bits);
  },
};

/** Precisions up to `bits` share tables, which remove `radix` bits of an argument in each of `stages` stages. */
export interface Tier {
  readonly index: number;
  readonly bits: number;
  readonly radix: number;
  readonly stages: number;
}

// Entries are made on demand. Higher tiers have fewer, because each costs more to make and to keep.
export const TIERS: readonly Tier[] = /* @__PURE__ */ [
  [256, 8, 3],
  [512, 8, 4],
  [1024, 7, 7],
  [2048, 6, 11],
  [3584, 6, 22],
  [6144, 5, 22],
  [10240, 5, 26],
  [16384, 4, 48],
  [24576, 4, 56],
  [36864, 4, 64],
  [55296, 4, 64],
].map(([bits, radix, stages], index) => ({ index, bits, radix, stages }));

/** The place of an entry within its tier. Digits are at most 2^radix in size. */
export function entryIndex(tier: Tier, table: Table, digit: number, stage: number): number {
  return (((2 * stage + table.id) << (tier.radix + 2)) + (1 << tier.radix) + digit) | 0;
}

/** All values are below 8 in size. Unless stated, an operation errs by at most one unit. */
export interface Machine<T> {
  readonly bits: number;
  readonly tier: Tier;
  readonly zero: T;
  readonly one: T;
  /** value/2^bits, exactly. */
  load(value: bigint): T;
  store(x: T): bigint;
  /** Near x − whole, and only for choosing digits. */
  approximate(x: T, whole: 0 | 1): number;
  /** The entry at digit/2^(radix·stage), within 4 units. */
  lookUp(table: Table, digit: number, stage: number): T;
  /** x + y·digit/2^shift, for |digit| ≤ 256; exact if `shift` is 0. */
  addScaled(x: T, y: T, digit: number, shift: number): T;
  multiply(x: T, y: T): T;
  /** y/x, for x ≥ 0.49. */
  divide(y: T, x: T): T;
  /** Within 4·bits units. */
  sum(series: Taylor, z: T): T;
}
