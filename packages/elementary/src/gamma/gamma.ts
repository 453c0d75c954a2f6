// Γ, log Γ and ψ. Γ and log Γ are evaluated at the midpoint, and ψ then bounds their change over the ball.
import { Ball, ComplexBall } from "@midrad/ball";
import {
  type AnyBall,
  complexIndeterminate,
  exactBall,
  indeterminate,
  lowerEnd,
  MAX_REDUCTION_BITS,
  Magnitude,
  reductionLimit,
  span,
  touchesNegativeAxis,
  upperEnd,
  withGuardBits,
} from "@midrad/ball/internal";
import { isIntegral, roundToUnit, scale, ZERO } from "@midrad/bigfloat/internal";
import { expm1 } from "../complex/exponential.ts";
import { PI } from "../constants/constants.ts";
import { EULER_GAMMA } from "../constants/euler.ts";
import { exp, isNonpositiveInteger, log, realPart, sin, tan } from "../generic.ts";
import { atan2 } from "../real/arctangent.ts";
import { byEnds } from "../real/monotonic.ts";
import { factorial } from "./bernoulli.ts";
import { risingFactorial } from "./fixed-sums.ts";
import { stepsNeeded, stirlingDigamma, stirlingLogGamma } from "./stirling.ts";

function unknownLike(z: AnyBall, precision: number): AnyBall {
  return z instanceof Ball ? indeterminate(precision) : complexIndeterminate(precision);
}

/** Bits for the cancellation in Stirling's formula after shifting. */
function withGuard(precision: number): number {
  return precision + 48 - Math.clz32(precision);
}

function isOnLeft(z: AnyBall): boolean {
  return realPart(z).centerSign < 0;
}

/** z − n for the integer n nearest to z, which keeps its accuracy near a pole. */
function splitInteger(z: AnyBall, precision: number): { offset: AnyBall; isOdd: boolean } {
  const whole = roundToUnit(realPart(z).center, 0, "nearest");
  return { offset: z.sub(exactBall(whole, 2), { precision }), isOdd: !isIntegral(scale(whole, -1)) };
}

export function digamma(z: AnyBall, precision: number): AnyBall {
  if (!z.isFinite()) return unknownLike(z, precision);
  if (z instanceof Ball && z.isPositive() && z.accuracy() < 8)
    return byEnds((end, bits) => realPart(digamma(end, bits)), z, precision);
  const working = withGuard(precision);
  const x = z.at(working);
  if (isOnLeft(z)) {
    // ψ(z) = ψ(1 − z) − π·cot πz, and cot πt = tan π(½ − t) serves away from the poles.
    const pi = PI.ball(working);
    const { offset } = splitInteger(z, working);
    const cotangent = offset.upperSize().isBelowPow2(-2)
      ? tan(offset.mul(pi)).inv()
      : tan(offset.neg().add(0.5).mul(pi));
    return digamma(Ball.one.sub(x), working).sub(cotangent.mul(pi), { precision });
  }
  const steps = stepsNeeded(x, working);
  if (steps === Infinity) return unknownLike(z, precision);
  let value = stirlingDigamma(x.add(steps));
  for (let k = 0; k < steps; k++) value = value.sub(x.add(k).inv());
  return value.cut(precision);
}

/** A slope needs few bits. */
const SLOPE_BITS = 8;

/** Encloses log Γ(t) − log Γ(mid z) for t in z, continued along the segment between them. */
function logChange(z: AnyBall): AnyBall {
  const offset = z.sub(z.midpoint(), { precision: 30 });
  // Near its zero at 1.46, ψ is far below the bound that follows.
  const isLevel = Math.abs(realPart(z).approximate() - 1.46) < 0.25 && !z.radius.isBelowPow2(-z.precision);
  if (isLevel || !z.radius.isBelowPow2(-8) || !realPart(z).isPositive())
    return digamma(z, SLOPE_BITS).mul(offset);
  // ψ(t) = ψ(t + 1) − 1/t, and |ψ(w) − log w| ≤ 1/Re w by DLMF 5.9.13. So |ψ(t)| ≤ log|t + 1| + π/2 + 1 + 1/|t|.
  const logSize = Ball.from(z.upperSize().addUp(Magnitude.one).top).upperSize().timesUp(0.7);
  const slope = logSize.addUp(Magnitude.up(2.6)).addUp(Magnitude.one.divUp(z.lowerSize()));
  return offset.mul(Ball.zero).widen(slope.mulUp(z.radius));
}

/** Bits for the roundings in Stirling's formula. */
const GAMMA_GUARD = 6;

function gammaOfPoint(z: AnyBall, precision: number): AnyBall {
  if (isNonpositiveInteger(z)) return unknownLike(z, precision);
  const size = Math.max(0, Number(z.upperSize().top));
  if (size > MAX_REDUCTION_BITS - 32) throw reductionLimit("gamma", z);
  // The error of log Γ becomes the relative error of Γ. After the shift, log Γ is about |z|·log|z|, with |z| near 0.4·precision or more.
  const shifted = Math.max(size, 31 - Math.clz32(precision + 16));
  const working = withGuardBits(precision + shifted + 32 - Math.clz32(shifted), GAMMA_GUARD);
  if (z instanceof Ball && z.isInteger() && z.approximate() < 200 + precision / 2) {
    return factorial(z.approximate() - 1, working).cut(precision);
  }
  const x = z.at(working);
  if (isOnLeft(z)) return reflectedGamma(x, precision);
  const steps = stepsNeeded(x, working - shifted);
  return exp(stirlingLogGamma(x.add(steps), working - shifted), withGuardBits(precision, 4)).div(
    risingFactorial(x, steps),
    { precision },
  );
}

/** Γ falls and then rises on the positive axis, with its least value between these. */
function isMonotonicOn(x: Ball): boolean {
  return x.greaterThan(1.462) || x.lessThan(1.461);
}

/** The least value of Γ on the positive axis is just above this. */
const LEAST_GAMMA = 0.885603;

export function gamma(z: AnyBall, precision: number): AnyBall {
  if (z.isExact()) return gammaOfPoint(z, precision);
  if (!z.isFinite()) return unknownLike(z, precision);
  if (z instanceof Ball && z.isPositive() && z.accuracy() < 8) {
    const range = byEnds((end, bits) => realPart(gammaOfPoint(end, bits)), z, precision);
    return isMonotonicOn(z) ? range : range.union(LEAST_GAMMA);
  }
  const logarithm = logChange(z);
  const direct = fromMidpoint(z, logarithm, precision);
  if (logarithm.radius.isBelowPow2(-1) || z.containsZero()) return direct;
  // The pole of ψ would be exponentiated, so the nearest one is divided out.
  const x = z.at(Math.min(precision, WIDE_BITS));
  let other = direct;
  if (realPart(z).approximate() < -1.5) other = reflectedGamma(x, x.precision);
  else if (z.lowerSize().isBelowPow2(1) && realPart(z).approximate() < 3)
    other = gamma(x.add(1), x.precision).div(x);
  return other.radius.lessThan(direct.radius) ? other.at(precision) : direct;
}

/** A result is computed to this many bits below its radius. */
const WIDE_BITS = 40;

/** Γ(mid z)·e^change. */
function fromMidpoint(z: AnyBall, change: AnyBall, precision: number): AnyBall {
  if (!change.isFinite()) return unknownLike(z, precision);
  const isWide = !change.radius.isBelowPow2(-16);
  const bits = isWide ? Math.min(precision, 16 + WIDE_BITS) : precision;
  return gammaOfPoint(z.midpoint(), bits)
    .mul(exp(change, withGuardBits(bits, 4)), { precision: bits })
    .at(precision);
}

/** π/(sin πz·Γ(1 − z)), where z has the working precision. */
function reflectedGamma(z: AnyBall, precision: number): AnyBall {
  const pi = PI.ball(z.precision);
  const { offset, isOdd } = splitInteger(z, z.precision);
  return (isOdd ? pi.neg() : pi).div(sin(offset.mul(pi)).mul(gamma(Ball.one.sub(z), precision + 8)), {
    precision,
  });
}

/** Σ log(z + k) for k < count and Re z ≥ 0: one logarithm, and rough angles to count its half turns. */
function logRisingFactorial(z: AnyBall, count: number): AnyBall {
  const product = risingFactorial(z, count).at(z.precision);
  if (z instanceof Ball || product instanceof Ball) return log(product);
  const principal = log(isOnLeft(product) ? product.neg() : product);
  const [x, y] = [z.real.cut(53), z.imag.cut(53)];
  let angle = principal.imag.neg().cut(53);
  for (let k = 0; k < count; k++) angle = angle.add(atan2(y, x.add(k), 53));
  const ratio = angle.div(PI.ball(53));
  if (!ratio.radius.isBelowPow2(-2)) return complexIndeterminate(z.precision);
  return principal.add(PI.ball(z.precision).mul(Math.round(ratio.toNumber())).toComplex().timesI());
}

/** For Im z ≥ 0, log sin πz = log(1 − e^(2πiz)) − log 2 + πi(½ − z) is the branch that the reflection formula needs. */
function reflectedLogGamma(z: ComplexBall): AnyBall {
  if (z.imag.centerSign < 0) return reflectedLogGamma(z.conj()).toComplex().conj();
  const { precision } = z;
  const pi = PI.ball(precision);
  const turn = splitInteger(z, precision).offset.toComplex().mul(pi).mulPow2(1).timesI();
  // Far up the logarithm is below e^(−2π·Im z), and so below a last place.
  const logarithm = z.imag.greaterThan(precision)
    ? Ball.zero.toComplex().widen(Magnitude.powerOfTwo(-precision))
    : log(expm1(turn, precision).neg());
  const constant = log(pi.mulPow2(1));
  return z
    .sub(0.5)
    .mul(pi)
    .timesI()
    .add(constant)
    .sub(logarithm)
    .sub(lgamma(Ball.one.sub(z), precision));
}

function lgammaOfPoint(z: AnyBall, precision: number): AnyBall {
  if (isNonpositiveInteger(z)) return unknownLike(z, precision);
  // Near the zeros at 1 and 2 the result is as small as the distance t, and within t² of the tangent.
  const zero = z.sub(1).upperSize().isBelowPow2(-1) ? 1 : 2;
  const offset = z.sub(zero, { precision: precision + 8 });
  const distance = offset.upperSize();
  if (distance.isBelowPow2(-precision - 4)) {
    const slope = EULER_GAMMA.ball(distance.isZero() ? 2 : precision + 8)
      .neg()
      .add(zero - 1);
    return offset.mul(slope, { precision }).widen(distance.mulUp(distance));
  }
  const working = withGuard(precision) + Math.max(0, -Number(distance.top));
  const x = z.at(working);
  if (x instanceof ComplexBall && isOnLeft(x)) return reflectedLogGamma(x).cut(precision);
  const steps = stepsNeeded(x, working);
  return stirlingLogGamma(x.add(steps)).sub(logRisingFactorial(x, steps), { precision });
}

/** The continuation of log Γ from the positive axis; on the negative axis, the limit from above. */
export function lgamma(z: AnyBall, precision: number): AnyBall {
  if (!z.isFinite() || (z instanceof Ball && !z.isPositive())) return unknownLike(z, precision);
  if (z.isExact()) return lgammaOfPoint(z, precision);
  if (z instanceof Ball && z.accuracy() < 8 && isMonotonicOn(z))
    return byEnds((end, bits) => realPart(lgammaOfPoint(end, bits)), z, precision);
  if (z instanceof ComplexBall && touchesNegativeAxis(z) && lowerEnd(z.imag, 30).lead < 0) {
    const [above, below] = [z.imag, z.imag.neg()].map((side) =>
      lgamma(new ComplexBall(z.real, span(ZERO, upperEnd(side, 30), precision)), precision).toComplex(),
    );
    return above.union(below.conj());
  }
  const change = logChange(z);
  const direct = change.isFinite()
    ? lgammaOfPoint(z.midpoint(), precision).add(change, { precision })
    : unknownLike(z, precision);
  if (change.radius.isBelowPow2(1) || z.containsZero()) return direct;
  // A pole of ψ is near, so it is taken out.
  const x = z.at(Math.min(precision, WIDE_BITS));
  let other = direct;
  if (x instanceof ComplexBall && x.real.approximate() < -1.5) other = reflectedLogGamma(x);
  else if (realPart(z).approximate() < 1) other = lgamma(x.add(1), x.precision).sub(log(x));
  return other.radius.lessThan(direct.radius) ? other.at(precision) : direct;
}
