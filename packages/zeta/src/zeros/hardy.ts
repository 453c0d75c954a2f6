import { Ball, ComplexBall, type ComplexLike, type NumberLike, type RealLike } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import { lgamma } from "@midrad/elementary";
import { exp, log, PI, simplest } from "@midrad/elementary/internal";
import {
  accuracyOf,
  call,
  checkWithin,
  type Task,
  usefulBits,
  withoutCancellation,
  type ZetaOptions,
} from "../call.ts";
import { MAX_HEIGHT, riemann } from "../hurwitz/hurwitz.ts";
import { ONE_HALF, suitsPowerSum } from "../hurwitz/power-sum.ts";
import {
  auxiliary,
  MAX_RIEMANN_SIEGEL_HEIGHT,
  phasePrecision,
  riemannSiegelBits,
} from "../riemann-siegel/formula.ts";

/** The argument t at any working precision. */
type Height<T = AnyBall> = (precision: number) => T;

/** θ(t), at the precision of t. */
export function theta<T extends AnyBall>(t: T): T {
  const half = t.mulPow2(-1).toComplex();
  const upper = lgamma(half.timesI().add(0.25));
  const drift = half.mul(log(PI.ball(t.precision)));
  if (t instanceof Ball) return upper.imag.sub(drift.real) as T;
  const lower = lgamma(half.timesI().neg().add(0.25));
  return lower.sub(upper).mulPow2(-1).timesI().sub(drift) as T;
}

/** Z(t), to an absolute error of about 2^−bits where the height allows it. */
export function hardy(task: Task, height: Height, bits: number): AnyBall {
  const rough = height(64);
  checkWithin(rough.toComplex().real, -MAX_RIEMANN_SIEGEL_HEIGHT, MAX_RIEMANN_SIEGEL_HEIGHT, "t");
  if (rough instanceof Ball) {
    const size = rough.abs();
    const reach = riemannSiegelBits(size);
    if (reach >= bits || size.greaterThan(MAX_HEIGHT)) {
      const wanted = Math.min(bits, Math.ceil(reach));
      const t = height(phasePrecision(rough, wanted)).toComplex().real.abs();
      const s = new ComplexBall(ONE_HALF, t);
      if (suitsPowerSum(s) || size.greaterThan(1e4)) {
        // Z(t) = 2·Re e^(iθ)R(½ + it)
        const turn = exp(theta(t).toComplex().timesI(), wanted + 12);
        return turn.mul(auxiliary(s, wanted + 1, task.report)).real.mulPow2(1);
      }
    }
  }
  const value = riemann(
    task,
    (precision) => [simplest(height(precision).toComplex().timesI().add(ONE_HALF)), Ball.one.at(precision)],
    bits,
  );
  const turned = exp(
    theta(height(phasePrecision(rough, bits)))
      .toComplex()
      .timesI(),
  ).mul(value);
  return rough instanceof Ball ? turned.real : turned;
}

/** Refuses at once the digits that no method reaches at this height. `scale` is the size that they are relative to. */
export function checkDigitsAtHeight(t: Ball, options: ZetaOptions | undefined, scale = 1): void {
  checkWithin(
    t,
    -MAX_RIEMANN_SIEGEL_HEIGHT,
    MAX_RIEMANN_SIEGEL_HEIGHT,
    "the height, or imaginary part of s,",
  );
  if (options?.digits === undefined || !t.abs().greaterThan(MAX_HEIGHT)) return;
  const most = Math.floor((riemannSiegelBits(t.abs()) + Math.log2(scale)) * Math.log10(2)) - 1;
  if (options.digits > most) {
    throw new RangeError(
      `above height 1e7 only the Riemann–Siegel formula is used, which gives ${most} digits at this height, not ${options.digits}`,
    );
  }
}

/** θ has its cuts on the imaginary axis, from ±i/2 outwards. */
function touchesCut([t]: readonly AnyBall[]): boolean {
  const { real, imag } = t.toComplex();
  return real.containsZero() && !imag.abs().lessThan(0.5);
}

/** The Riemann–Siegel function θ(t) = Im log Γ(¼ + it/2) − (t/2)·log π, continued analytically. */
export function hardyTheta(t: RealLike, options?: ZetaOptions): Ball;
/** The same, with a complex argument. */
export function hardyTheta(t: ComplexLike, options?: ZetaOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function hardyTheta(t: NumberLike, options?: ZetaOptions): Ball | ComplexBall;
export function hardyTheta(t: NumberLike, options?: ZetaOptions): AnyBall {
  const compute = (task: Task, precision: number): AnyBall => {
    if (task.args(64)[0].isZero()) return Ball.zero;
    return withoutCancellation(
      task,
      precision,
      (extra) => theta(simplest(task.args(precision + extra + 16)[0])),
      accuracyOf,
    );
  };
  return call({ name: "hardyTheta", parameters: ["t"], compute, touchesCut }, [t], options);
}

/** Hardy's function Z(t) = e^(iθ(t))·ζ(½ + it), which is real for real t. */
export function hardyZ(t: RealLike, options?: ZetaOptions): Ball;
/** The same, with a complex argument. */
export function hardyZ(t: ComplexLike, options?: ZetaOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function hardyZ(t: NumberLike, options?: ZetaOptions): Ball | ComplexBall;
export function hardyZ(t: NumberLike, options?: ZetaOptions): AnyBall {
  const compute = (task: Task, precision: number): AnyBall => {
    const height: Height = (working) => simplest(task.args(working)[0]);
    const { real } = height(64).toComplex();
    checkDigitsAtHeight(real, options);
    const bits = usefulBits(task, precision);
    if (real.abs().greaterThan(MAX_HEIGHT)) return hardy(task, height, bits + 4);
    return withoutCancellation(task, bits, (extra) => hardy(task, height, bits + extra + 2), accuracyOf);
  };
  return call({ name: "hardyZ", parameters: ["t"], compute, touchesCut }, [t], options);
}
