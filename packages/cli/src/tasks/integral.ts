import { Ball, ComplexBall } from "@midrad/ball";
import { type AnyBall, indeterminate } from "@midrad/ball/internal";
import { BigFloat } from "@midrad/bigfloat";
import { type CalculatedIntegral, calculateIntegral } from "@midrad/expression";
import {
  type AccuracyFlags,
  DEFAULT_DIGITS,
  digitsShown,
  printParts,
  type Result,
} from "../report/number.ts";
import type { ShowProgress } from "./task.ts";

export interface IntegralRequest extends AccuracyFlags {
  breakPoints?: string;
  maxEvaluations?: number;
  estimate?: boolean;
}

/** Splits at the commas that are outside all brackets. */
export function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += "([".includes(character) ? 1 : ")]".includes(character) ? -1 : 0;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}

/** An estimate is printed to the digits that its error allows. */
function ballOf(integral: CalculatedIntegral): AnyBall {
  if (integral.proved) return integral.value;
  const { value, error } = integral;
  if (!error.isFinite()) return indeterminate(53);
  return (value instanceof BigFloat ? Ball.from(value) : ComplexBall.from(value)).addError(error);
}

export function findIntegral(
  [integrand, start, end]: readonly string[],
  request: IntegralRequest,
  progress: ShowProgress,
): Result {
  const { digits = DEFAULT_DIGITS, precision, absoluteTolerance, maxEvaluations, estimate } = request;
  const integral = calculateIntegral(integrand, start, end, {
    ...(precision === undefined ? { digits } : { precision }),
    absoluteTolerance,
    maxEvaluations,
    estimate,
    breakPoints: request.breakPoints === undefined ? [] : splitList(request.breakPoints),
    onProgress: ({ evaluations }) => progress(`${evaluations} evaluations`),
  });
  const { proved, status, warnings } = integral;
  return { ...printParts(ballOf(integral), digitsShown(request)), proved, status, warnings };
}
