// What the two arbitrary-precision integrators read from their callers.

import { Ball, ComplexBall, type NumberLike, type RealLike } from "@midrad/ball";
import { type AnyBall, largestPrecision, Magnitude, toAnyBall, toBall } from "@midrad/ball/internal";
import type { PrecisionOptions } from "@midrad/bigfloat";
import { BigFloat } from "@midrad/bigfloat";
import { readPrecision } from "@midrad/bigfloat/internal";
import type { ProgressHandler } from "@midrad/kit";
import { checkInteger, describe, wrongType } from "@midrad/kit/internal";
import { Budget, type Progress } from "./outcome.ts";

/** A point of the path. A function is asked again whenever more bits are needed, so `(p) => pi({ precision: p })` is exact. */
export type Limit = NumberLike | ((precision: number) => NumberLike);

/**
 * The options that both integrators take. `digits` raises the precision until that many are reached. Without it
 * there is one pass, at `precision` bits, or else at 53 or the limits' own.
 */
export interface RequestOptions extends PrecisionOptions {
  /** An absolute error that is also good enough. */
  absoluteTolerance?: RealLike;
  /** Points that the path passes through, in order. A closed contour may end where it starts. */
  breakPoints?: readonly Limit[];
  /** The most calls of the integrand. At p bits the default is 100,000 + 1000p, and p² more for `integrate`. */
  maxEvaluations?: number;
  /** Called now and then; returning `false` stops the work. */
  onProgress?: ProgressHandler<Progress>;
}

export const REQUEST_OPTIONS = [
  "precision",
  "digits",
  "absoluteTolerance",
  "breakPoints",
  "maxEvaluations",
  "onProgress",
];

/** Beyond about 30,000 digits, building the nodes alone would take days. */
export const MAX_BITS = 100_000;

export interface Request {
  /** The relative error wanted is 2^−bits. */
  readonly bits: number;
  readonly absolute: Magnitude;
  readonly budget: Budget;
  readonly breakPoints: readonly Limit[];
}

/** The second argument of an integrand. */
export interface Position<T> {
  /** The working precision in bits, for constants: `pi({ precision })`. */
  readonly precision: number;
  /** The distance from the first limit; on a complex path, x − start. */
  readonly fromStart: T;
  /** The distance to the second limit; on a complex path, end − x. */
  readonly toEnd: T;
}

export function readRequest(
  f: unknown,
  limits: readonly Limit[],
  options: RequestOptions,
  defaultEvaluations: (bits: number) => number,
): Request {
  if (typeof f !== "function") throw wrongType("the integrand", "a function", f);
  const { absoluteTolerance = 0, breakPoints = [], maxEvaluations, onProgress } = options;
  const bits = readPrecision(options, Math.max(53, largestPrecision(limits)));
  if (bits > MAX_BITS)
    throw new RangeError(`an integral takes at most ${MAX_BITS} bits (30,000 digits), got ${bits} bits`);
  const tolerance = toBall(absoluteTolerance, 30, "absoluteTolerance");
  if (!tolerance.isPositive() && !tolerance.isZero()) {
    throw new RangeError(`absoluteTolerance must be at least 0, got ${describe(absoluteTolerance)}`);
  }
  if (!Array.isArray(breakPoints)) throw wrongType("breakPoints", "an array", breakPoints);
  const limit = checkInteger(
    "maxEvaluations",
    maxEvaluations ?? defaultEvaluations(bits),
    1,
    Number.MAX_SAFE_INTEGER,
  );
  return { bits, absolute: tolerance.lowerSize(), budget: new Budget(limit, onProgress), breakPoints };
}

export function resolveLimit(limit: Limit, precision: number, name: string): AnyBall {
  const point = toAnyBall(typeof limit === "function" ? limit(precision) : limit, precision, name);
  if (!point.radius.isFinite()) throw new RangeError(`${name} must be finite, got the indeterminate ball`);
  return point.at(precision);
}

/** An integrand's value as a ball. A NaN or an infinity is a result, not misuse. */
export function readValue(value: NumberLike, precision: number): AnyBall {
  if (value instanceof ComplexBall || value instanceof Ball) return value;
  const parts = typeof value === "object" && value !== null && "re" in value ? [value.re, value.im] : [value];
  const isSpecial = (part: unknown): boolean =>
    typeof part === "number" ? !Number.isFinite(part) : part instanceof BigFloat && !part.isFinite();
  if (parts.some(isSpecial)) return Ball.zero.widen(Magnitude.infinite);
  return toAnyBall(value, precision, "the integrand's value");
}

/** A point, for a message. */
export function placeName(point: AnyBall): string {
  const { real, imag } = point.toComplex();
  const isReal = imag.upperSize().lessThan(real.upperSize().mulPow2(-40)) || imag.containsZero();
  const short = (part: Ball): string => (part.containsZero() ? "0" : part.mid.toString(12));
  return `x = ${short(real)}${isReal ? "" : ` + ${short(imag)}i`.replace("+ -", "- ")}`;
}
