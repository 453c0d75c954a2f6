// Raising the precision until a result is good enough.

import { bitsForDigits, MAX_DIGITS, MAX_PRECISION } from "@midrad/bigfloat/internal";
import { checkInteger, checkOptions, describe, wrongType } from "@midrad/kit/internal";
import { ComplexBall } from "../complex/complex-ball.ts";
import { Magnitude } from "../magnitude.ts";
import { Ball, type RealLike, toBall } from "../real/ball.ts";
import { explainEngineLimit } from "./engine-limit.ts";

export type AnyBall = Ball | ComplexBall;

/** How accurate a result must be, and how hard to try. */
export interface AccuracyOptions {
  /** Proved digits: radius ≤ 10⁻ᵈ·|value|. */
  digits?: number;
  /** A radius that is also enough, for values at or near zero. */
  absoluteTolerance?: RealLike;
  /** In bits. The default is 4096 above four times the request. */
  maxPrecision?: number;
}

export const ACCURACY_OPTIONS: readonly string[] = ["digits", "absoluteTolerance", "maxPrecision"];

/** The request could not be met. */
export class PrecisionError extends Error {
  /** Tells this error from others. */
  override readonly name = "PrecisionError";
  /** The best enclosure found. */
  readonly ball: Ball | ComplexBall;

  constructor(message: string, ball: Ball | ComplexBall) {
    super(message);
    this.ball = ball;
  }
}

export function readMaxPrecision(maxPrecision: number | undefined, bits: number): number {
  if (maxPrecision !== undefined) return checkInteger("maxPrecision", maxPrecision, 2, MAX_PRECISION);
  return Math.min(4 * bits + 4096, MAX_PRECISION);
}

function readTolerance(tolerance: RealLike | undefined): Magnitude {
  if (tolerance === undefined) return Magnitude.zero;
  const ball = toBall(tolerance, 30, "absoluteTolerance");
  if (ball.isPositive() || ball.isZero()) return ball.lowerSize();
  throw new RangeError(`absoluteTolerance must be at least 0, got ${describe(tolerance)}`);
}

function shortfall(
  ball: AnyBall,
  digits: number,
  precision: number,
  isInputLimited: boolean,
): PrecisionError {
  const found = ball.toString(Math.min(digits, 20));
  let cause = "raise maxPrecision";
  if (isInputLimited) cause = "the radius of an argument is the limit";
  else if (!ball.isFinite()) cause = "the value may be undefined";
  else if (ball.containsZero())
    cause = "the value may be zero: give an absoluteTolerance, or raise maxPrecision";
  return new PrecisionError(
    `could not prove ${digits} digits with ${precision} bits, only ${found}; ${cause}`,
    ball,
  );
}

/** With `hasInexactInput`, a radius that stops shrinking ends the search. */
export function refine<T extends AnyBall>(
  compute: (precision: number) => T,
  options: AccuracyOptions | undefined,
  hasInexactInput = false,
): T {
  const digits = checkInteger("digits", options?.digits === undefined ? 15 : options.digits, 1, MAX_DIGITS);
  const tolerance = readTolerance(options?.absoluteTolerance);
  const bits = bitsForDigits(digits) - 1;
  const maxPrecision = readMaxPrecision(options?.maxPrecision, bits);
  const kept = Math.min(bits + 16, maxPrecision);

  let best: T | undefined;
  for (let precision = kept, step = 32; ; step *= 2) {
    let computed: T;
    try {
      computed = compute(precision);
    } catch (error) {
      throw explainEngineLimit(error, digits);
    }
    if (computed instanceof ComplexBall) computed.token?.readOut();
    else if (!(computed instanceof Ball))
      throw wrongType("the computed value", "a Ball or ComplexBall", computed);
    const ball = (computed.isExact() ? computed.at(kept) : computed.cut(kept)) as T;
    const { radius } = ball;
    const allowed = ball.lowerSize().mulPow2(-bits).max(tolerance);
    if (!allowed.lessThan(radius)) return ball;
    // Whole bits overstate the request by up to one, which matters when the input is the limit.
    if (hasInexactInput && !ball.lowerSize().lessThan(radius.mulUp(Magnitude.up(10).powUp(digits))))
      return ball;

    const isStuck = hasInexactInput && best !== undefined && !radius.mulPow2(1).lessThan(best.radius);
    if (best === undefined || !best.radius.lessThan(radius)) best = ball;
    if (isStuck || precision >= maxPrecision) throw shortfall(best, digits, precision, isStuck);
    const missing = radius.divUp(allowed).log2();
    const increase = Number.isFinite(missing) ? Math.ceil(missing) + step : Math.max(precision, step);
    precision = Math.min(precision + increase, maxPrecision);
  }
}

/**
 * Calls `compute` with rising precisions until its result has `digits` proved digits (15 by default).
 *
 * @throws PrecisionError at `maxPrecision`.
 */
export function evaluate<T extends Ball | ComplexBall>(
  compute: (precision: number) => T,
  options?: AccuracyOptions,
): T {
  if (typeof compute !== "function") throw wrongType("compute", "a function of the precision", compute);
  checkOptions(options, ACCURACY_OPTIONS);
  return refine(compute, options);
}
