// γₙ(v) by integration through the saddle point (Johansson and Blagouchine, section 3).
import { Ball, ComplexBall } from "@midrad/ball";
import { type AnyBall, Magnitude } from "@midrad/ball/internal";
import { bitLength } from "@midrad/bigfloat/internal";
import { exp, log, PI, simplest } from "@midrad/elementary/internal";
import { lambertw } from "@midrad/lambertw";
import { Budget, Integrand, integratePath } from "@midrad/quadrature/internal";
import type { Report } from "../call.ts";
import { principalLog } from "../hurwitz/euler-maclaurin.ts";
import { ONE_HALF } from "../hurwitz/power-sum.ts";
import { StieltjesIntegrand } from "./integrand.ts";

/** The contour leaves the real axis here, clear of the poles on the imaginary one. */
const CORNER = 10;
/** Away from the saddle, each segment reaches this many times as far from it as the one before. */
const SEGMENT_GROWTH_BITS = 4;

interface Saddle {
  readonly point: ComplexBall;
  /** |f| falls like exp(−x²/2) at x times this distance. */
  readonly width: Magnitude;
}

/** The paper's (48): ω = i(a − u/W(u)) with u = (n + 1)i/2π. Any nearby point would do. */
function findSaddle(n: bigint, a: ComplexBall): Saddle {
  const precision = bitLength(n) + 32;
  const u = new ComplexBall(
    Ball.zero,
    Ball.from(n + 1n, { precision })
      .div(PI.ball(precision).mulPow2(1))
      .midpoint(),
  );
  const w = lambertw(u);
  const t = u.div(w);
  const curvature = w
    .inv()
    .add(1)
    .div(w)
    .div(t.square())
    .mul(n + 1n);
  const point = a.midpoint().sub(t, { precision }).timesI().midpoint().at(a.precision);
  return { point, width: Magnitude.one.divUp(curvature.upperSize().sqrtUp()) };
}

/** Theorem 2: the integral from N on is below 0.934·e^(−2πN)·|log(a + Ni)|^(n+1), if N ≥ n + 2 + |Im a|. */
function tailBound(n: bigint, a: ComplexBall, end: Ball): Magnitude {
  const precision = bitLength(n) + 64;
  const size = log(a.add(end.toComplex().timesI(), { precision })).abs();
  return exp(
    log(size)
      .mul(n + 1n)
      .sub(end.mul(PI.ball(precision)).mulPow2(1)),
    30,
  ).upperSize();
}

function pathThrough({ point, width }: Saddle, corner: Ball, end: Ball, bits: number): ComplexBall[] {
  const { precision } = point;

  const stops = [point.real];
  // The first segment on each side holds all that matters of the peak.
  for (let reach = width.timesUp(Math.sqrt(1.4 * bits + 16)); ; reach = reach.mulPow2(SEGMENT_GROWTH_BITS)) {
    const offset = Ball.from(Ball.zero.widen(reach).rad);
    const [left, right] = [point.real.sub(offset).midpoint(), point.real.add(offset).midpoint()];
    if (!left.greaterThan(corner)) break;
    stops.unshift(left);
    if (right.lessThan(end)) stops.push(right);
  }
  const level = [corner, ...stops, end].map((x) => new ComplexBall(x, point.imag));
  return [Ball.zero.at(precision).toComplex(), corner.toComplex(), ...level, end.toComplex()];
}

/** The integral of log^(n+1)(a + ix)/cosh²(πx) over x ≥ 0, for Re a ≥ ½. */
function halfLineIntegral(n: bigint, a: ComplexBall, bits: number, report: Report): ComplexBall {
  const { precision } = a;
  const f = new StieltjesIntegrand(n, a, bits + 12);
  const saddle = findSaddle(n, a);
  const origin = Ball.zero.at(precision).toComplex();
  // Between the axis and the contour Re(a + iz) stays positive, as it is at both: no cut is crossed.
  const isReachable = saddle.point.real.greaterThan(2 * CORNER) && a.real.sub(saddle.point.imag).isPositive();
  const atSaddle = isReachable ? f.at(saddle.point).upperSize().mulUp(saddle.width) : Magnitude.zero;
  // Unless n dwarfs a, the start of the path may outweigh the saddle.
  const samples = isReachable && a.upperSize().top <= bitLength(n) - 16 ? [] : [0.125, 1, 4, CORNER];
  const atStart = samples.reduce(
    (most, x) => most.max(f.at(origin.add(x)).upperSize().mulPow2(-2)),
    Magnitude.zero,
  );
  const size = atSaddle.max(atStart);
  // The integrand oscillates all along the vertical segment, which must then lie where it is negligible.
  const height = Math.max(0, saddle.point.imag.upperSize().log2());
  const corner = atStart.lessThan(atSaddle) ? CORNER : CORNER + Math.ceil((bits + height) / 8);
  const isDetoured = isReachable && saddle.point.real.greaterThan(2 * corner);

  let end = Ball.from(Ball.zero.widen(a.imag.upperSize()).rad.ceil(), { precision })
    .add(n + 2n)
    .upper();
  while (size.mulPow2(-bits - 4).lessThan(tailBound(n, a, Ball.from(end))) && !size.isZero())
    end = end.mulPow2(1);
  const last = Ball.from(end).at(precision);
  const points = isDetoured
    ? pathThrough(saddle, Ball.from(corner, { precision }), last, bits)
    : [origin, last.toComplex()];

  const expected = (isDetoured ? 1.2 : 5) * bits + 2 * points.length;
  const budget = new Budget(1e6 + 1000 * bits, ({ evaluations }) =>
    report("integrating", evaluations / (evaluations + expected / 2)),
  );
  const integrand = new Integrand(
    (z) => f.at(z),
    budget,
    (box) => f.bound(box),
  );
  const pass = {
    bits,
    size,
    absolute: Magnitude.zero,
    maxDepth: 2 * precision,
    maxDegree: 60 + Math.ceil(0.6 * bits),
  };
  return integratePath(integrand, points, pass).value.widen(tailBound(n, a, last));
}

/** How many bits of v and of the path matter, for a result of `bits` bits. */
export function contourPrecision(n: bigint, bits: number): number {
  return bits + bitLength(n) + 32;
}

/** γₙ(v), to about 2^−bits of the integral's size. v carries `contourPrecision`. */
export function byIntegration(n: bigint, v: AnyBall, bits: number, report: Report): AnyBall {
  const { precision } = v;
  // The paper's (8) moves v to where Re a ≥ ½, or as near as its radius allows.
  const steps = Math.max(0, Math.ceil(1 - v.toComplex().real.lower().toNumber() - 1e-9));
  let shifted: AnyBall = Ball.zero;
  for (let k = 0; k < steps; k++) {
    if (k % 256 === 255) report("shifting v", k / steps);
    const x = v.add(k);
    shifted = (n === 0n ? x.inv() : principalLog(x).pow(n).div(x)).add(shifted);
  }
  const a = simplest(v.add(steps).sub(ONE_HALF));
  const upper = halfLineIntegral(n, a.toComplex(), bits, report);
  const both =
    a instanceof Ball ? upper.real.mulPow2(1) : upper.add(halfLineIntegral(n, a.conj(), bits, report).conj());
  // The paper's (42) lacks the 2.
  return both
    .mul(PI.ball(precision))
    .div(-2n * (n + 1n))
    .add(shifted);
}
