// The asymptotic series of V(z) = zᵃ·U(a, b, z), with Olver's bound on its remainder (DLMF 13.7(ii)).
import { Ball } from "@midrad/ball";
import { type AnyBall, Magnitude } from "@midrad/ball/internal";
import { binade } from "@midrad/bigfloat/internal";
import { ONE, type Parameter } from "./parameter.ts";
import { partialSum } from "./partial-sums.ts";
import { lengthOf, Scan, type Series } from "./plan.ts";

/** Covers the roundings of a few dozen operations on positive doubles. */
const UP = 1 + 2 ** -30;
/** Just above log₂ e. */
const LOG2_E = 1.4427;
/** Closer to σ = 1, or to σ = ½ beside the negative axis, the bound is useless and its differences would cancel. */
const [LARGEST_SIGMA, LARGEST_SIGMA_BEHIND] = [0.99, 0.49];

/** At most the size of every point, as a double. */
function lowerDouble(size: Magnitude): number {
  return size.isBelowPow2(-1000) ? 0 : Math.min(size.toNumberUp(), 1e300);
}

function upperSize(re: number, im: number, slack: number): number {
  return (Math.sqrt(re * re + im * im) + slack) * UP;
}

/**
 * Stopping before term n ≥ 1 leaves at most 2α·Cₙ·exp(2αρC₁/|z|) times that term. This gives a whole number that is
 * at least log₂ of the factor, or `undefined` outside Olver's regions. With c = a − b + 1, his r = |b − 2a| is
 * |a + c − 1|, and his a² − ab + b/2 is (a − ½)(c − ½) + ¼. His χ(n) is below √(π(n + 1)/2), by Gautschi's inequality.
 */
function factorBits(
  a: Parameter,
  c: Parameter,
  z: AnyBall,
  size: number,
): ((n: number) => number) | undefined {
  const real = z instanceof Ball ? z : z.real;
  const imag = z instanceof Ball ? Ball.zero : z.imag;
  const r = upperSize(a.re + c.re - 1, a.im + c.im, a.slack + c.slack + 2 ** -50);
  const sigma = (r / size) * UP;
  if (!(sigma < LARGEST_SIGMA)) return undefined;
  const isFront = real.isPositive() && (real === z ? size : lowerDouble(real.lowerSize())) >= r;
  const isBehind = !(real.isPositive() || real.isZero() || lowerDouble(imag.lowerSize()) >= r);
  if (isBehind && !(sigma < LARGEST_SIGMA_BEHIND)) return undefined;

  const nu = isBehind ? Math.sqrt(2 / (1 + Math.sqrt(1 - 4 * sigma * sigma))) * UP : 1;
  const tau = nu * sigma;
  const alpha = UP / (1 - tau);
  const product =
    upperSize(a.re - 0.5, a.im, a.slack + 2 ** -50) * upperSize(c.re - 0.5, c.im, c.slack + 2 ** -50);
  const rho = product + 0.25 + tau * (1 + tau / 4) * alpha * alpha;
  /** Cₙ, without its νⁿ. */
  const constant = (n: number): number =>
    isFront ? 1 : Math.sqrt(1.5708 * (n + 1)) + (isBehind ? sigma * nu * nu * n : 0);
  const exponent = ((2 * alpha * rho * constant(1) * nu) / size) * UP;
  // log ν ≤ ν − 1.
  return (n) => Math.ceil(LOG2_E * (exponent + n * (nu - 1))) + binade(2 * alpha * constant(n) * UP);
}

/**
 * V(z) = Σ (a)ₖ(c)ₖ/(k!·(−z)ᵏ) within about 2^−bits, or `undefined` if the series cannot give that. The ball holds the
 * values from both sides of the negative axis.
 */
export function sumAsymptotic(a: Parameter, c: Parameter, z: AnyBall, bits: number): AnyBall | undefined {
  const length = lengthOf({ upper: [a, c] });
  const lowerSize = z.lowerSize();
  const size = lowerSize.toNumberUp();
  const reach = Math.abs(a.re) + Math.abs(a.im) + Math.abs(c.re) + Math.abs(c.im);
  // The least term is about exp(−|z|) times a power of |z|, which spares most hopeless scans.
  if (size === 0 || (length === Infinity && LOG2_E * size + (reach + 1) * Math.log2(2 + size) < bits))
    return undefined;
  const factor = factorBits(a, c, z, lowerDouble(lowerSize));
  if (!factor && length === Infinity) return undefined;

  // A parameter 1 cancels k!.
  const upper = a === ONE ? [c] : c === ONE ? [a] : [a, c];
  const lower = upper.length === 2 ? [ONE] : [];
  // The scan's bounds must cover the ball that is summed, whatever its rounding.
  const scan = new Scan({ upper, lower }, Magnitude.up(UP).divUp(lowerSize).toNumberUp());
  const least = factor?.(1) ?? Infinity;
  while (scan.count + 1 < length) {
    scan.advance(-bits - least, length - 1);
    if (factor && scan.isBelow(-bits - least) && scan.isBelow(-bits - factor(scan.count))) break;
    if (
      length === Infinity &&
      ((scan.ratio > 1 && scan.count > 2 * reach + 2) || scan.peak > bits + 2 * size)
    )
      return undefined;
  }
  const isWhole = scan.count + 1 === length;
  const working = Math.max(40, bits + scan.peak + 2 * binade(scan.count + 1) + 4);
  const series: Series = { upper, lower, z: z.at(working).inv().neg() };
  const { sum, next } = partialSum(series, scan, isWhole, bits, false);
  if (isWhole || !factor) return sum;
  return (z instanceof Ball && z.isPositive() ? sum : sum.toComplex()).widen(
    next.mulPow2(factor(scan.count)),
  );
}
