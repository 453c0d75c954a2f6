// Chooses how to compute ζ(s, a) and its derivatives.

import { Ball, type ComplexBall } from "@midrad/ball";
import { type AnyBall, indeterminate, Magnitude } from "@midrad/ball/internal";
import { cos, gamma, sin } from "@midrad/elementary";
import { bernoulliBall, exp, isNonpositiveInteger, log, PI, simplest } from "@midrad/elementary/internal";
import { accuracyOf, checkWithin, type Task, usefulBits, withoutCancellation } from "../call.ts";
import {
  MAX_RIEMANN_SIEGEL_HEIGHT,
  MAX_RIEMANN_SIEGEL_SIGMA,
  phasePrecision,
  riemannSiegelBits,
  zetaAtHeight,
} from "../riemann-siegel/formula.ts";
import { eulerMaclaurin, inversePower } from "./euler-maclaurin.ts";
import { ONE_HALF, suitsPowerSum } from "./power-sum.ts";
import { chooseParameters } from "./remainder.ts";

/** Euler–Maclaurin summation needs about t/6 terms. */
export const MAX_HEIGHT = 1e7;
/** Without the functional equation, going left costs about σ²·log σ. */
const LEFTMOST = -1e4;
const RIGHTMOST = 1e15;
const LEFTMOST_SHIFT = -1e6;
/** Up to here, an integer a is reached from ζ(s) by subtracting terms. */
const SMALL_INTEGER = 1000;

/** Every step to the right of a negative argument is one more term. */
export function checkShift(real: Ball, name: string): void {
  if (real.lessThan(LEFTMOST_SHIFT)) {
    throw new RangeError(`the real part of ${name} must be at least -1e6, got ${real.toString(10)}`);
  }
}

/** The arguments s and a at any working precision. */
type Point = (precision: number) => readonly [s: AnyBall, a: AnyBall];

export function log2Factorial(n: number): number {
  return n < 2 ? 0 : (n + 0.5) * Math.log2(n) - n * Math.LOG2E + 1.326;
}

/** log₂ of the size of derivative `order` of x⁻ˢ at x = a + k. */
function termSize(s: ComplexBall, a: ComplexBall, k: number, order: number): number {
  const [re, im] = [a.real.toNumber() + k, a.imag.toNumber()];
  const size = k === 0 || !Number.isFinite(re + im) ? a.upperSize().log2() : Math.log2(Math.hypot(re, im));
  const angle = Math.atan2(im, re);
  const logSize = order === 0 ? 0 : order * Math.log2(Math.hypot(size * Math.LN2, angle));
  return -s.real.toNumber() * size + s.imag.toNumber() * angle * Math.LOG2E + logSize;
}

/** A guess at log₂ of the result, from its first terms, its pole, or its growth to the left. */
function expectedSize(s: ComplexBall, a: ComplexBall, order: number): number {
  const sigma = s.real.toNumber();
  const nearest = Math.max(0, Math.round(-a.real.toNumber()));
  // The first term's derivatives vanish for a = 1.
  const terms = [0, nearest, Math.min(order, 1), Math.min(order, 2)].map((k) => termSize(s, a, k, order));
  const distance = Math.hypot(sigma - 1, s.imag.toNumber());
  // The pole's share is the integral of the terms from x = 1. They peak at log x = order/σ, and if that lies before the
  // first of them, the sum is far smaller.
  const isPastPeak = sigma > 1 && order / sigma < Math.log(2 + a.upperSize().toNumberUp());
  const pole =
    order === 0 || a.upperSize().top > 4 || isPastPeak
      ? -Infinity
      : log2Factorial(order) - (order + 1) * Math.log2(distance + 1);
  const growth = sigma < 0 ? log2Factorial(-sigma) + 2.6515 * (sigma - 1) : -Infinity;
  return Math.max(...terms.filter((size) => size < Infinity), pole, growth);
}

/** One Euler–Maclaurin sum, aiming at an error of 2^−bits times the expected size. */
export function summed(task: Task, point: Point, order: number, bits: number): AnyBall {
  const [roughS, roughA] = point(64).map((x) => x.toComplex());
  // The sum would be long, and its bound useless.
  if (!roughS.radius.isBelowPow2(4) || !(roughA.real.isPositive() || roughA.radius.isBelowPow2(10)))
    return indeterminate(bits);
  const target = expectedSize(roughS, roughA, order) - bits - 6;
  const isSieved = order === 0 && roughA.imag.isZero() && roughA.real.equals(1);
  const parameters = chooseParameters(
    roughS,
    roughA,
    order,
    target - log2Factorial(order),
    isSieved ? 0.4 : order === 0 ? 3 : 6 / (1 + order),
  );
  if (!parameters) return indeterminate(bits);
  const { terms, corrections } = parameters;
  const largest =
    Math.max(termSize(roughS, roughA, terms, order), target + bits) + Math.log2(2 + terms + corrections);
  const sensitivity =
    Math.log2(2 + order + roughS.upperSize().toNumberUp()) +
    Math.log2(2 + Math.abs(roughA.upperSize().log2()));
  const precision = Math.ceil(largest - target + sensitivity + (order === 0 ? 8 : 16 + order / 2));
  if (!(precision < 2e6)) return indeterminate(bits);
  const [s, a] = point(precision);
  return eulerMaclaurin(s, a, {
    ...parameters,
    first: order,
    last: order,
    precision,
    report: task.report,
  })[0];
}

/** sin(πx), with the nearest multiple of ½ taken out exactly. */
function sinPi(x: AnyBall): AnyBall {
  const whole = x.mulPow2(1).toComplex().real.mid.roundToInteger();
  const quarter = Number(whole.toBigInt() & 3n);
  const angle = x.sub(whole.mulPow2(-1), { precision: x.precision }).mul(PI.ball(x.precision));
  const value = quarter % 2 === 0 ? sin(angle) : cos(angle);
  return quarter < 2 ? value : value.neg();
}

/** ζ(s) = 2(2π)^(s−1)·sin(πs/2)·Γ(1 − s)·ζ(1 − s). */
function reflected(task: Task, point: Point, bits: number): AnyBall {
  const size = Math.max(0, Number(point(64)[0].upperSize().top));
  if (size > 1e5)
    throw new RangeError("zeta needs s below 2^100000 in size, unless its real part is positive");
  const precision = bits + size + 32;
  const [s] = point(precision);
  const mirror = s.neg().add(1);
  const factor = exp(log(PI.ball(precision).mulPow2(1)).mul(mirror).neg())
    .mul(sinPi(s.mulPow2(-1)))
    .mul(gamma(mirror));
  const opposite: Point = (working) => [point(working)[0].neg().add(1), Ball.one.at(working)];
  return factor.mul(riemann(task, opposite, bits + 2)).mulPow2(1);
}

/** ζ(s) to about 2^−bits of its usual size there. */
export function riemann(task: Task, point: Point, bits: number): AnyBall {
  const [s] = point(64);
  const { real, imag } = s.toComplex();
  if (s instanceof Ball && isNonpositiveInteger(s)) {
    if (s.isZero()) return ONE_HALF.neg();
    if (s.mulPow2(-1).isInteger()) return Ball.zero;
  }
  // Σ k⁻ˢ from k = 2 is at most 2^(1−σ) for σ ≥ 3.
  if (real.greaterThan(bits + 8))
    return (s instanceof Ball ? Ball.one : Ball.one.toComplex()).widen(Magnitude.powerOfTwo(-bits - 7));
  const mostHeight = suitsRiemannSiegel(s) ? MAX_RIEMANN_SIEGEL_HEIGHT : MAX_HEIGHT;
  checkWithin(imag, -mostHeight, mostHeight, "the imaginary part of s");
  if (real.centerSign < 0 && !s.lowerSize().isBelowPow2(-2)) return reflected(task, point, bits);
  const height = imag.abs();
  const reach = suitsRiemannSiegel(s) ? riemannSiegelBits(height, real) : 0;
  if (!(reach >= bits && suitsPowerSum(s)) && !height.greaterThan(MAX_HEIGHT))
    return summed(task, point, 0, bits);
  const wanted = Math.min(bits, Math.ceil(reach));
  return zetaAtHeight(point(phasePrecision(s, wanted))[0].toComplex(), wanted, task.report);
}

/** Whether s, or its mirror image 1 − s, is near enough to the critical line for the Riemann–Siegel formula. */
export function suitsRiemannSiegel(s: AnyBall): boolean {
  return !s
    .toComplex()
    .real.sub(0.5)
    .abs()
    .greaterThan(MAX_RIEMANN_SIEGEL_SIGMA - 0.5);
}

/** ζ(−n, a) = −Bₙ₊₁(a)/(n + 1), for any a. */
function bernoulliPolynomial(n: number, a: AnyBall): AnyBall {
  const { precision } = a;
  let sum: AnyBall = Ball.one.at(precision);
  let binomial = 1n;
  for (let k = 1; k <= n + 1; k++) {
    binomial = (binomial * BigInt(n + 2 - k)) / BigInt(k);
    sum = sum.mul(a);
    if (k === 1 || k % 2 === 0) sum = sum.add(bernoulliBall(k, precision).mul(binomial));
  }
  return sum.div(-n - 1);
}

/** For an integer s ≥ 2, ζ(s, a) + (−1)ˢζ(s, 1 − a) sums over all integers, and so has period 1 in a. */
function periodic(task: Task, point: Point, bits: number): AnyBall {
  const [s, rough] = point(64);
  const size = Number(rough.upperSize().top);
  if (size > 1e5) throw new RangeError("hurwitzZeta needs the real part of a above -2^100000");
  const steps = point(size + 64)[1]
    .toComplex()
    .real.mid.floor();
  const at = (map: (a: AnyBall) => AnyBall): AnyBall => {
    const moved: Point = (precision) => [s.at(precision), map(point(precision + size)[1]).at(precision)];
    return summed(task, moved, 0, bits + 4);
  };
  const mirrored = at((a) => a.sub(steps).neg().add(1)).sub(at((a) => a.neg().add(1)));
  return at((a) => a.sub(steps)).add(s.toComplex().real.mulPow2(-1).isInteger() ? mirrored : mirrored.neg());
}

function attempt(task: Task, point: Point, order: number, bits: number): AnyBall {
  const [s, a] = point(64);
  const { real: sigma, imag: t } = s.toComplex();
  const { real: alpha } = a.toComplex();
  const isExact = order === 0 && a instanceof Ball && a.isExact();
  if (isExact && a.equals(1)) return riemann(task, point, bits);
  if (
    isExact &&
    sigma.isNegative() &&
    (a.equals(0.5) || (a.isInteger() && a.isPositive() && a.lessThan(SMALL_INTEGER)))
  ) {
    // These keep the trivial zeros exact, and go as far left as ζ(s) does.
    const size = Math.max(0, Number(s.upperSize().top));
    const precision = bits + 32 + Math.min(size, 1e5);
    const [exponent] = point(precision);
    const base = (k: number): Ball => Ball.from(k, { precision });
    let value = riemann(task, (working) => [point(working)[0], Ball.one.at(working)], bits + 8).at(precision);
    if (a.equals(0.5)) return value.mul(inversePower(base(0.5), exponent).sub(1));
    for (let k = 1; k < a.toNumber(); k++) value = value.sub(inversePower(base(k), exponent));
    return value;
  }
  checkWithin(sigma, LEFTMOST, RIGHTMOST, "the real part of s");
  checkWithin(t, -MAX_HEIGHT, MAX_HEIGHT, "the imaginary part of s");
  if (order === 0 && s instanceof Ball && s.isInteger()) {
    if (!s.isPositive())
      return bernoulliPolynomial(-s.toNumber(), point(bits + 32 - Math.min(s.toNumber(), 0))[1]);
    if (alpha.lessThan(-SMALL_INTEGER)) return periodic(task, point, bits);
  }
  checkShift(alpha, "a");
  return summed(task, point, order, bits);
}

/** Whether ζ(s, a) may be infinite or undefined somewhere on these balls. */
export function meetsPole(s: AnyBall, a: AnyBall, order: number): boolean {
  if (s.sub(1).containsZero()) return true;
  const { real, imag } = a.toComplex();
  if (!imag.containsZero() || real.isPositive() || (order === 0 && isNonpositiveInteger(s))) return false;
  return real.containsZero() || real.contains(real.mid.roundToInteger());
}

/** Derivative `order` of ζ(s, a) in s, where `args` gives s and a. */
export function hurwitz(
  task: Task,
  args: (precision: number) => readonly AnyBall[],
  order: number,
  precision: number,
): AnyBall {
  const bits = usefulBits(task, precision);
  const [s, a] = args(precision + 32).map(simplest);
  if (meetsPole(s, a, order)) return indeterminate(precision);
  // Decimals are read accurately enough for their distance from a pole.
  const closeness = (x: AnyBall): number =>
    x.isExact() ? 0 : Math.max(0, Math.min(precision + 32, -x.lowerSize().log2()));
  const margin = Math.ceil(
    Math.max(closeness(s.sub(1)), closeness(a.sub(a.toComplex().real.mid.roundToInteger()))),
  );
  const point: Point = (working) => {
    const [x, y] = args(working + margin).map(simplest);
    return [x.at(working), y.at(working)];
  };
  return withoutCancellation(task, bits, (extra) => attempt(task, point, order, bits + extra), accuracyOf);
}
