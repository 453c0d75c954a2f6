import { absolute, bitLength, shift } from "@midrad/bigfloat/internal";

/** Term k is weight(k)·Π_{j ≤ k} numerator(j)/(denominator(j)·2^twos). */
export interface Hypergeometric {
  numerator(k: number): bigint;
  denominator(k: number): bigint;
  weight?(k: number): bigint;
  readonly twos: number;
}

/** Measured: up to this many terms, the numbers are too short for halving to pay for its calls. */
const LEAF_TERMS = 12;

/** Some consecutive terms over the one before them: their sum is sum/denominator, and the last product/denominator, but for powers of two. */
interface Stretch {
  readonly product: bigint;
  readonly denominator: bigint;
  readonly sum: bigint;
}

function leaf(series: Hypergeometric, first: number, last: number): Stretch {
  let product = 1n;
  let denominator = 1n;
  let sum = 0n;
  for (let k = first; k <= last; k++) {
    const below = series.denominator(k);
    product *= series.numerator(k);
    denominator *= below;
    sum = shift(sum * below, series.twos) + (series.weight ? series.weight(k) * product : product);
  }
  return { product, denominator, sum };
}

/** The sum of terms 1 to `count`, exactly, as sum/(denominator·2^(twos·count)), by binary splitting. */
export function splitSum(series: Hypergeometric, count: number): { sum: bigint; denominator: bigint } {
  // Terms with many twos have long numerators.
  const mostInLeaf = series.twos > 64 ? 1 : LEAF_TERMS;
  const split = (first: number, last: number): Stretch => {
    if (last - first < mostInLeaf) return leaf(series, first, last);
    const middle = (first + last) >> 1;
    const left = split(first, middle);
    const right = split(middle + 1, last);
    return {
      // Nothing follows the last term, so the largest products are never needed.
      product: last === count ? 0n : left.product * right.product,
      denominator: left.denominator * right.denominator,
      sum: shift(left.sum * right.denominator, series.twos * (last - middle)) + left.product * right.sum,
    };
  };
  return split(1, count);
}

/** (1 + the sum of terms 1 to `count`)·2^bits, within 1½. */
export function fixedSum(series: Hypergeometric, count: number, bits: number): bigint {
  const { sum, denominator } = splitSum(series, count);
  // Bits of the denominator beyond the result's length do not matter: the sums here are below 4.
  const excess = Math.max(0, bitLength(denominator) - bits - 16);
  const scaled = shift(shift(sum, bits + 4 - series.twos * count - excess) / shift(denominator, -excess), -4);
  return shift(1n, bits) + scaled;
}

/** atan(p/q)·2^bits, or atanh if `sign` is 1, within 1¼, for |p/q| ≤ ½. */
export function arctangentOfRatio(p: bigint, q: bigint, sign: 1n | -1n, bits: number): bigint {
  if (p === 0n) return 0n;
  // (p/q)³² < 2^−gain, so the first omitted term is below 2^(−bits−5), and the tail below twice that.
  const gain = bitLength(q ** 32n) - bitLength(absolute(p) ** 32n) - 1;
  const count = Math.ceil((16 * (bits + 5)) / gain);
  const [above, below] = [sign * p * p, q * q];
  const series = {
    numerator: (k: number) => above * BigInt(2 * k - 1),
    denominator: (k: number) => below * BigInt(2 * k + 1),
    twos: 0,
  };
  return shift((fixedSum(series, count, bits + 4) * p) / q, -4);
}
