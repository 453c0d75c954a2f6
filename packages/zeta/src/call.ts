// What this package's functions share beyond `callFunction`: progress, and a second try when digits cancel.

import {
  Ball,
  ComplexBall,
  type FunctionOptions,
  type NumberLike,
  PrecisionError,
  type RealLike,
} from "@midrad/ball";
import {
  type AnyBall,
  callFunction,
  type Definition,
  FUNCTION_OPTIONS,
  indeterminate,
  isComplexLike,
  toAnyBall,
  touchesNegativeAxis,
} from "@midrad/ball/internal";
import { readPrecision } from "@midrad/bigfloat/internal";
import { wholeValue } from "@midrad/elementary/internal";
import type { Progress as CommonProgress } from "@midrad/kit";
import { checkOptions, Reporter } from "@midrad/kit/internal";

/** What `onProgress` is told. */
export interface Progress extends CommonProgress {
  /** How much of that stage is done, from 0 to 1. */
  fraction: number;
}

/** The precision or the digits, and a way to watch or stop the work. */
export interface ZetaOptions extends FunctionOptions {
  /** Called now and then. Returning `false` stops the work with a `PrecisionError`. */
  onProgress?: (progress: Progress) => unknown;
}

export type Report = (stage: string, fraction: number) => void;

export const ZETA_OPTIONS = [...FUNCTION_OPTIONS, "onProgress"];
/** About 30,000 digits. Beyond, the Bernoulli numbers and quadrature nodes take hours. */
export const MAX_BITS = 100_000;

const MOST_RETRIES = 4;
/** A result that still contains zero with this many extra bits may well be zero. */
const MOST_BLIND_BITS = 200;
/** A pass that loses no more bits than this is good enough. */
const TOLERATED_LOSS = 4;

export function readReport(options: ZetaOptions | undefined, names: readonly string[]): Report {
  checkOptions(options, names);
  const bits = readPrecision(options, 53);
  if (bits > MAX_BITS)
    throw new RangeError(`this function takes at most ${MAX_BITS} bits (30,000 digits), got ${bits} bits`);
  const reporter = new Reporter(options?.onProgress);
  return (stage, fraction) => {
    if (!reporter.report({ stage, fraction }))
      throw new PrecisionError("onProgress stopped the work", indeterminate(bits));
  };
}

/** One call's arguments and its reporter. */
export interface Task {
  /** The arguments at this working precision. Decimals are read afresh, so they are as accurate as asked. */
  args(precision: number): AnyBall[];
  /** The accuracy in bits of the least accurate argument that is a ball, which no rereading improves. */
  readonly inputAccuracy: number;
  readonly report: Report;
}

/** Against the modulus, or against 1 if that is larger: a ball around zero may be very accurate too. */
function ownAccuracy(value: NumberLike): number {
  const isBall = (part: unknown): boolean =>
    part instanceof Ball || (typeof part === "string" && part.includes("["));
  const read = (part: RealLike): Ball => {
    const ball = Ball.from(part, { precision: 64 + (typeof part === "string" ? 4 * part.length : 0) });
    return isBall(part) ? ball : ball.midpoint();
  };
  let ball: AnyBall;
  if (value instanceof ComplexBall) ball = value.withToken(undefined);
  else if (!(isComplexLike(value) ? isBall(value.re) || isBall(value.im) : isBall(value))) return Infinity;
  else ball = isComplexLike(value) ? new ComplexBall(read(value.re), read(value.im)) : read(value);
  return Math.max(ball.accuracy(), Math.floor(-ball.radius.log2()));
}

export function taskFor(values: readonly NumberLike[], report: Report): Task {
  const read = (value: NumberLike, precision: number): AnyBall => {
    const ball = toAnyBall(value, precision);
    return (ball instanceof ComplexBall ? ball.withToken(undefined) : ball).at(precision);
  };
  return {
    args: (precision) => values.map((value) => read(value, precision)),
    inputAccuracy: Math.min(...values.map(ownAccuracy)),
    report,
  };
}

export interface ZetaDefinition extends Omit<Definition, "compute"> {
  compute(task: Task, precision: number): AnyBall;
}

export function call(
  definition: ZetaDefinition,
  values: readonly NumberLike[],
  options: ZetaOptions | undefined,
): AnyBall {
  const names = definition.options ?? ZETA_OPTIONS;
  const report = readReport(options, names);
  const compute = (args: readonly AnyBall[], precision: number): AnyBall => {
    if (precision > 5 * MAX_BITS)
      throw new RangeError(`${definition.name} takes at most ${MAX_BITS} bits, got ${precision}`);
    const value = definition.compute(taskFor(values, report), precision);
    const isComplex = definition.isComplex || args.some((arg) => arg instanceof ComplexBall);
    if (isComplex) return value.toComplex().cut(precision);
    const { real, imag } = value.toComplex();
    return imag.isZero() ? real.cut(precision) : indeterminate(precision);
  };
  return callFunction({ ...definition, options: names, compute }, values, options);
}

/** The bits worth aiming for: an inexact argument leaves no more than its own, give or take the function's condition. */
export function usefulBits({ inputAccuracy }: Task, precision: number): number {
  return Math.max(16, Math.min(precision, inputAccuracy + 40));
}

/**
 * Runs `attempt` with more and more `extra` bits until it is accurate to `bits`. A method's own cancellation is
 * then no concern of its caller. Near a true zero it gives up after a few tries.
 */
export function withoutCancellation<T>(
  task: Task,
  bits: number,
  attempt: (extra: number) => T,
  accuracyOf: (result: T) => number,
): T {
  let result = attempt(0);
  const goal = Math.min(bits - TOLERATED_LOSS, task.inputAccuracy - 64);
  for (let tries = 0, extra = 0; tries < MOST_RETRIES; tries++) {
    const accuracy = accuracyOf(result);
    if (accuracy >= goal || goal < 0 || (accuracy <= 0 && extra > MOST_BLIND_BITS)) break;
    extra += accuracy > 0 ? bits - accuracy + 16 : Math.max(bits, extra, 64);
    const next = attempt(extra);
    if (accuracy > 0 && accuracyOf(next) < accuracy + 4) break;
    result = next;
  }
  return result;
}

export function accuracyOf(x: AnyBall): number {
  return x.accuracy();
}

/** Whether x may meet the cut (−∞, 0] of log x. */
export function meetsNegativeAxis(x: AnyBall): boolean {
  return touchesNegativeAxis(x.toComplex());
}

export function isWhole(x: AnyBall): boolean {
  return wholeValue(x) !== undefined;
}

/** Refuses a part of an argument that is certainly beyond a limit. */
export function checkWithin(part: Ball, least: number, most: number, what: string): void {
  if (part.lessThan(least) || part.greaterThan(most)) {
    const limits = [least, most].map((limit) => limit.toExponential().replace("+", ""));
    throw new RangeError(`${what} must be from ${limits[0]} to ${limits[1]}, got ${part.toString(10)}`);
  }
}
