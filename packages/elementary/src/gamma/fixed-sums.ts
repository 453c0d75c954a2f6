// The two long loops of the gamma family, on Gaussian integers with one error bound each.
import { Ball, ComplexBall } from "@midrad/ball";
import { type AnyBall, Magnitude, makeBall } from "@midrad/ball/internal";
import { dyadic, shift, toFixed } from "@midrad/bigfloat/internal";
import { bernoulli } from "./bernoulli.ts";

const MAX_KEPT_BITS = 8192;

/** Each part of the midpoint, times 2^bits and rounded down. */
function toGaussian(z: AnyBall, bits: number): [re: bigint, im: bigint] {
  return z instanceof Ball
    ? [toFixed(z.center, bits), 0n]
    : [toFixed(z.real.center, bits), toFixed(z.imag.center, bits)];
}

/** The exact (re + i·im)·2^exponent, of the same kind as `like`. */
function fromGaussian(re: bigint, im: bigint, exponent: number, like: AnyBall): AnyBall {
  const part = (value: bigint): Ball => makeBall(dyadic(value, exponent), Magnitude.zero, like.precision);
  return like instanceof Ball ? part(re) : new ComplexBall(part(re), part(im));
}

/** Measured: a block of m factors pays for its coefficients from this times m² bits on. */
const BITS_PER_BLOCK = 50;
const MAX_BLOCK = 16;

/** 1, u, …, u^width in fixed point. With U = max(|u|, 1), power j is within 1.5j·Uʲ units. */
function powersOf(uRe: bigint, uIm: bigint, width: number, bits: number): [re: bigint[], im: bigint[]] {
  const re = [shift(1n, bits), uRe];
  const im = [0n, uIm];
  for (let j = 1; j < width; j++) {
    re.push(shift(re[j] * uRe - im[j] * uIm, -bits));
    im.push(shift(re[j] * uIm + im[j] * uRe, -bits));
  }
  return [re, im];
}

/** The value of a monic polynomial, given its other coefficients. */
function combine(coefficients: readonly bigint[], powers: readonly bigint[]): bigint {
  let value = powers[coefficients.length];
  for (let j = 0; j < coefficients.length; j++) value += coefficients[j] * powers[j];
  return value;
}

/**
 * z(z + 1)…(z + count − 1), for an exact z with Re z ≥ 0 and a count that is odd or zero. Factors are paired:
 * (z + k)(z + count − k) = q + c, with q = z(z + count) and c = k(count − k), and is at least c in size. Scaling by a power of two
 * below c keeps the product above 1, so a step adds a relative error of 1.5 units and the error in q.
 *
 * A block of m pairs is a polynomial in q with short coefficients, and takes one full product. Its powers' errors total
 * at most 1.5m·∏(U + c) units. As |q| + c ≤ (|z| + k)(|z| + count − k) ≤ 2|q + c|, that is below 1.5m·4ᵐ units of the block.
 */
export function risingFactorial(z: AnyBall, count: number): AnyBall {
  if (count < 2) return count === 0 ? Ball.one : z;
  const pairs = count >> 1;
  const width =
    Math.min(Math.floor(Math.sqrt(Math.min(z.precision / BITS_PER_BLOCK, pairs))), MAX_BLOCK) || 1;
  const bits = z.precision + 8 + 2 * width;
  const q = z
    .at(bits + 48)
    .add(count)
    .mul(z);
  const [qRe, qIm] = toGaussian(q, bits);
  const [rePowers, imPowers] = powersOf(qRe, qIm, width, bits);
  let [re, im, exponent] = [rePowers[0], 0n, -bits];
  for (let first = 1; first <= pairs; first += width) {
    const coefficients: bigint[] = [];
    let size = 0;
    for (let k = first; k < first + width && k <= pairs; k++) {
      const c = k * (count - k);
      const root = BigInt(c);
      size += c < 2 ** 31 ? 31 - Math.clz32(c) : 31;
      const degree = coefficients.length;
      coefficients.push(degree > 0 ? coefficients[degree - 1] + root : root);
      for (let j = degree - 1; j > 0; j--) coefficients[j] = coefficients[j] * root + coefficients[j - 1];
      if (degree > 0) coefficients[0] *= root;
    }
    const factor = combine(coefficients, rePowers);
    if (qIm === 0n) re = shift(re * factor, -bits - size);
    else {
      const turn = combine(coefficients, imPowers);
      [re, im] = [shift(re * factor - im * turn, -bits - size), shift(re * turn + im * factor, -bits - size)];
    }
    exponent += size;
  }
  // Twice the sum of the count/2 relative errors, which is far below 1.
  const product = fromGaussian(re, im, exponent, z);
  const error = q.radius.addUp(Magnitude.up(2.25, 2 * width - bits));
  return product.widen(error.timesUp(count).mulUp(product.upperSize())).mul(z);
}

let kept = { bits: 0, isDerivative: false, values: [] as bigint[] };

/** B₂ₖ/(2k(2k − 1)) or B₂ₖ/(2k), times 2^(bits − dropped), within 2. */
function coefficient(k: number, isDerivative: boolean, bits: number, dropped: number): bigint {
  const compute = (places: number): bigint => {
    const { numerator, denominator } = bernoulli(2 * k);
    return shift(numerator, places) / (denominator * BigInt(isDerivative ? 2 * k : 2 * k * (2 * k - 1)));
  };
  if (bits > MAX_KEPT_BITS) return compute(bits - dropped);
  const rounded = (bits + 255) & ~255;
  if (kept.bits !== rounded || kept.isDerivative !== isDerivative)
    kept = { bits: rounded, isDerivative, values: [] };
  kept.values[k] ??= compute(rounded);
  return shift(kept.values[k], bits - dropped - rounded);
}

/**
 * Σ cₖuᵏ⁻¹ for 1 ≤ k ≤ count, with those coefficients, by Horner's rule. `size` is below 1 and at least |u| + 2⁻ᵖ at
 * precision p, and |cₖ|·sizeᵏ⁻² must stay below 1/60 from k = 2 on, which bounds the derivative by count²/60. Step k drops the
 * bits that its factor uᵏ⁻¹ would hide, and adds under 4 units.
 */
export function bernoulliSum(u: AnyBall, size: Magnitude, count: number, isDerivative: boolean): AnyBall {
  const bits = u.precision + 4;
  const gain = Math.min(-Number(size.top), bits);
  // In rising order, as the Bernoulli numbers are made.
  const coefficients = Array.from({ length: count }, (_, i) =>
    coefficient(i + 1, isDerivative, bits, gain * i),
  );
  const [uRe, uIm] = toGaussian(u, bits);
  let [re, im] = [0n, 0n];
  for (let i = count - 1; i >= 0; i--) {
    const next = shift(uIm === 0n ? re * uRe : re * uRe - im * uIm, gain - bits) + coefficients[i];
    if (uIm !== 0n) im = shift(re * uIm + im * uRe, gain - bits);
    re = next;
  }
  const drift = u.radius.addUp(Magnitude.up(2, -bits)).timesUp((count * count) / 59);
  return fromGaussian(re, im, -bits, u).widen(drift.addUp(Magnitude.up(4 * count, -bits)));
}
