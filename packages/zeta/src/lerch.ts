// The Lerch transcendent Φ(z, s, a) = Σ zᵏ(a + k)⁻ˢ, continued to all z.
import { Ball, ComplexBall, type ComplexLike, type NumberLike, type RealLike } from "@midrad/ball";
import { type AnyBall, exactBall, indeterminate, Magnitude } from "@midrad/ball/internal";
import { exp, isNonpositiveInteger, log, NOT_REAL, PI, simplest } from "@midrad/elementary/internal";
import { Budget, Integrand, integratePath } from "@midrad/quadrature/internal";
import {
  accuracyOf,
  call,
  checkWithin,
  isWhole,
  meetsNegativeAxis,
  type Report,
  type Task,
  usefulBits,
  withoutCancellation,
  type ZetaOptions,
} from "./call.ts";
import { inversePower } from "./hurwitz/euler-maclaurin.ts";
import { hurwitz, log2Factorial, meetsPole } from "./hurwitz/hurwitz.ts";

const MAX_EXPONENT = 1000;
const MAX_SHIFT = 1e5;
/** Up to this |z| the series takes fewer terms than the integral takes nodes. */
const SERIES_RADIUS = 0.9;

interface Arguments {
  readonly z: AnyBall;
  readonly s: AnyBall;
  readonly a: AnyBall;
}

/** At least |x⁻ˢ| for every x of size 1 to `size` with |arg x| ≤ `angle`. */
function powerBound(s: AnyBall, size: Magnitude, angle: number): Magnitude {
  const { real, imag } = s.toComplex();
  const growth = real.isPositive() ? Ball.zero : log(exactBall(size.toDyadic(), 40)).mul(real.cut(40));
  return exp(Ball.zero.at(40).widen(growth.upperSize().addUp(imag.upperSize().timesUp(angle)))).upperSize();
}

/** The first `count` terms, and z^count. */
function firstTerms({ z, s, a }: Arguments, count: number, report: Report): [sum: AnyBall, power: AnyBall] {
  let sum: AnyBall = Ball.zero;
  let power: AnyBall = Ball.one;
  for (let k = 0; k < count; k++) {
    if (k % 256 === 255) report("summing the series", k / count);
    sum = inversePower(a.add(k), s).mul(power).add(sum);
    // Each complex product can widen a rectangle by √2, so the power is renewed now and then.
    power = k % 16 === 15 ? z.pow(k + 1) : power.mul(z);
  }
  return [sum, power];
}

/** For |z| < 1 and Re a ≥ 1. */
function bySeries(args: Arguments, tolerance: Magnitude, report: Report): AnyBall {
  const { z, s, a } = args;
  const { real: sigma, imag: t } = s.toComplex();
  const rise = sigma.isPositive() ? Magnitude.zero : sigma.upperSize();
  for (let count = 1; ; count = Math.ceil(1.1 * count + 1)) {
    // From x = a + count on, |x + j|^−σ ≤ |x|^−σ·exp(j·rise/|x|), and arg(x + j) shrinks.
    const x = a.add(count).toComplex().cut(64);
    const angle = x.imag.upperSize().divUp(x.real.lowerSize()).min(Magnitude.up(1.5708));
    const first = exp(log(x.abs()).mul(sigma).neg().widen(t.upperSize().mulUp(angle)), 40).upperSize();
    const ratio = z.upperSize().mulUp(exp(Ball.zero.at(40).widen(rise.divUp(x.lowerSize()))).upperSize());
    const tail = z.upperSize().powUp(count).mulUp(first).divUp(Magnitude.one.subDown(ratio));
    if (!tolerance.lessThan(tail) || count > 1e7)
      return firstTerms(args, count, report)[0].toComplex().widen(tail);
  }
}

/**
 * Half of Φ = (i/2)∫ (−z)ʷ(w + a)⁻ˢ/sin(πw) dw, which runs upwards through w = −½ (Johansson and Blagouchine,
 * Remark 2, moved off the pole at 0). On the half where Im w has the sign `side`, and with μ = log(−z) + iπ·side,
 * the integrand is e^(μw)(w + a)⁻ˢ/(1 − e^(2πi·side·w)). Past the cut of (w + a)⁻ˢ the path turns by 45°
 * towards where |z|ʷ decays, so that it converges for z on the positive axis too.
 */
function halfContour(
  { s, a }: Arguments,
  logarithm: ComplexBall,
  side: 1 | -1,
  tolerance: Magnitude,
  report: Report,
): ComplexBall {
  const { precision } = logarithm;
  const turn = new ComplexBall(Ball.zero, PI.ball(precision).mul(2 * side));
  const mu = logarithm.add(turn.mulPow2(-1));
  const direction = ComplexBall.from({ re: mu.real.centerSign > 0 ? -1 : 1, im: side }, { precision });
  const rate = mu.mul(direction).real.neg();
  if (!rate.isPositive()) return indeterminate(precision).toComplex();
  const start = ComplexBall.from(-0.5, { precision });
  const corner = start.add({ re: 0, im: side * Math.ceil(a.toComplex().imag.upperSize().toNumberUp() + 2) });
  const { real: sigma } = s.toComplex();
  const rise = sigma.isPositive() ? Magnitude.zero : sigma.upperSize();

  // Beyond a point w of the ray, |w + a| ≥ 2 grows by at most √2 per unit, and the denominator exceeds 0.999.
  const tailFrom = (w: ComplexBall): Magnitude => {
    const size = w.add(a).upperSize();
    const net = rate.lowerSize().subDown(rise.timesUp(1.4143).divUp(size));
    return exp(mu.mul(w).real, 40)
      .upperSize()
      .mulUp(powerBound(s, size, 3.1416))
      .timesUp(1.42)
      .divUp(net);
  };
  const points = [start, corner];
  let tail = tailFrom(corner);
  for (let doubling = 0; tolerance.lessThan(tail) && doubling < 4 * precision; doubling++) {
    points.push(corner.add(direction.mulPow2(doubling + 2)));
    tail = tailFrom(points[points.length - 1]);
  }

  const f = (w: ComplexBall): ComplexBall => {
    const point = w.withToken(undefined);
    const x = point.add(a);
    if (meetsNegativeAxis(x)) w.token?.touchCut();
    return exp(mu.mul(point).sub(log(x).mul(s))).div(exp(turn.mul(point)).neg().add(1));
  };
  const bits = precision - 24;
  const budget = new Budget(1e5 + 1000 * bits, ({ evaluations }) =>
    report("integrating", evaluations / (evaluations + 3 * bits)),
  );
  const pass = {
    bits,
    size: Magnitude.zero,
    absolute: tolerance,
    maxDepth: 200,
    maxDegree: 60 + (bits >> 1),
  };
  return integratePath(new Integrand(f, budget), points, pass).value.widen(tail);
}

/** Φ(z, −n, a) = Σⱼ Δʲ(aⁿ)·zʲ/(1 − z)ʲ⁺¹, by Euler's transformation, which ends at j = n. */
function rational(z: AnyBall, n: number, a: AnyBall): AnyBall {
  const precision = z.precision + 2 * n;
  const differences = Array.from({ length: n + 1 }, (_, k) => a.at(precision).add(k).pow(n));
  for (let j = 1; j <= n; j++) {
    for (let k = n; k >= j; k--) differences[k] = differences[k].sub(differences[k - 1]);
  }
  const rest = z.at(precision).neg().add(1);
  const ratio = z.div(rest);
  return differences.reduceRight((sum, difference) => sum.mul(ratio).add(difference)).div(rest);
}

/** A guess at |Φ| for σ well below 0, from the term Γ(1 − s)(−log z)^(s−1)·z⁻ᵃ of Lerch's transformation. */
function growthToTheLeft(z: ComplexBall, s: ComplexBall, a: ComplexBall): Magnitude {
  const order = -s.real.toNumber();
  const logSize = z.upperSize().log2();
  const distance = Math.hypot(logSize * Math.LN2, Math.atan2(z.imag.toNumber(), z.real.toNumber()));
  const reach = a.upperSize().toNumberUp();
  if (!(order > 4 && distance * reach < order && distance > 0)) return Magnitude.zero;
  const size = log2Factorial(order) - (order + 1) * Math.log2(distance) - Math.abs(logSize) * reach;
  return Magnitude.powerOfTwo(Math.floor(size - 4.6 * s.imag.upperSize().toNumberUp()));
}

function attempt(task: Task, bits: number): AnyBall {
  const [roughZ, roughS, roughA] = task.args(64).map((x) => x.toComplex());
  const guard =
    40 +
    Math.ceil(
      Math.log2(2 + roughS.upperSize().toNumberUp()) +
        Math.min(Math.max(0, -roughZ.sub(1).upperSize().log2()), bits + 64),
    );
  const isSummed = roughZ.upperSize().lessThan(Magnitude.up(SERIES_RADIUS));
  // On the contour, (w + a)⁻ˢ reaches e^(π·|Im s|/2) and more.
  const swell = isSummed ? 0 : Math.ceil(2.3 * roughS.imag.upperSize().toNumberUp());
  const [z, s, given] = task.args(bits + guard + swell).map(simplest);
  if (s instanceof Ball && isNonpositiveInteger(s)) return rational(z, -s.toNumber(), given);
  const steps = Math.max(0, Math.ceil(1 - roughA.real.lower().toNumber()));
  const [head, power] = firstTerms({ z, s, a: given }, steps, task.report);
  const args = { z, s, a: given.add(steps) };
  const size = inversePower(args.a, s).upperSize().divDown(z.upperSize().max(Magnitude.one));
  const tolerance = size.max(growthToTheLeft(roughZ, roughS, roughA)).mulPow2(-bits - 8);
  if (isSummed) return bySeries(args, tolerance, task.report).mul(power).add(head);

  // Inside the unit circle any branch of log(−z) gives the series, so one without a cut on the positive axis is taken.
  const isOnAxisInside = z.upperSize().lessThan(Magnitude.one) && meetsNegativeAxis(z.neg());
  const logarithm = isOnAxisInside
    ? log(z.toComplex()).add({ re: 0, im: PI.ball(z.precision) })
    : log(z.neg().toComplex());
  const [upper, lower] = ([1, -1] as const).map((side) =>
    halfContour(args, logarithm, side, tolerance, task.report),
  );
  return upper.add(lower).mul(power).add(head);
}

/** Whether Φ is real at every point of these balls. */
function isReal([z, s, a]: readonly AnyBall[]): boolean {
  if (!(z instanceof Ball && s instanceof Ball && a instanceof Ball)) return false;
  return (z.lessThanOrEqual(1) || isNonpositiveInteger(s)) && (a.isPositive() || isWhole(s));
}

export function computeLerch(task: Task, precision: number): AnyBall {
  const args = task.args(precision + 32).map(simplest);
  const [z, s, a] = args;
  if (z.equals(1)) return hurwitz(task, (working) => task.args(working).slice(1), 0, precision);
  const [exponent, shift] = [s.toComplex(), a.toComplex()];
  checkWithin(exponent.real, -MAX_EXPONENT, MAX_EXPONENT, "the real part of s");
  checkWithin(exponent.imag, -MAX_EXPONENT, MAX_EXPONENT, "the imaginary part of s");
  checkWithin(shift.real, -MAX_SHIFT, 1e300, "the real part of a");
  checkWithin(shift.imag, -MAX_EXPONENT, MAX_EXPONENT, "the imaginary part of a");
  const isWide = !s.radius.isBelowPow2(4) || (!a.radius.isBelowPow2(4) && a.accuracy() < 8);
  if (isWide || meetsPole(Ball.zero, a, isNonpositiveInteger(s) ? 0 : 1)) return indeterminate(precision);
  const bits = usefulBits(task, precision);
  const value = withoutCancellation(task, bits, (extra) => attempt(task, bits + extra), accuracyOf);
  return isReal(args) ? value.toComplex().real : value;
}

/**
 * The Lerch transcendent Σ zᵏ(a + k)⁻ˢ, with principal powers, continued to all z with a cut from 1 to infinity,
 * on which it is the limit from below. At z = 1 it is the Hurwitz zeta function.
 */
export function lerchPhi(z: RealLike, s: RealLike, a: RealLike, options?: ZetaOptions): Ball;
/** The same, with a complex argument. */
export function lerchPhi(z: ComplexLike, s: NumberLike, a: NumberLike, options?: ZetaOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function lerchPhi(
  z: NumberLike,
  s: NumberLike,
  a: NumberLike,
  options?: ZetaOptions,
): Ball | ComplexBall;
export function lerchPhi(z: NumberLike, s: NumberLike, a: NumberLike, options?: ZetaOptions): AnyBall {
  return call(
    {
      name: "lerchPhi",
      parameters: ["z", "s", "a"],
      compute: computeLerch,
      touchesCut: ([x, y, shift]) =>
        (!x.isExact() && meetsNegativeAxis(x.neg().add(1))) || (meetsNegativeAxis(shift) && !isWhole(y)),
      whyUndefined(args) {
        const [x, y, shift] = args;
        if (isNonpositiveInteger(shift)) return "a must not be 0 or a negative integer";
        if (x.equals(1) && y.equals(1)) return "z = s = 1 is a pole";
        if (!(x instanceof Ball && y instanceof Ball && shift instanceof Ball)) return undefined;
        return (x.greaterThan(1) && !isNonpositiveInteger(y)) ||
          (shift.isNegative() && !isWhole(y) && y.isExact())
          ? NOT_REAL
          : undefined;
      },
    },
    [z, s, a],
    options,
  );
}
