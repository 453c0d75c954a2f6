import { Ball, evaluate, PrecisionError } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import { type Formula, loadFormula, type Surroundings } from "@midrad/expression/internal";
import { InputError } from "../input-error.ts";
import {
  type AccuracyFlags,
  DEFAULT_DIGITS,
  digitsShown,
  printParts,
  type Result,
} from "../report/number.ts";
import type { ShowProgress } from "./task.ts";

export interface ValueRequest extends AccuracyFlags {
  maxPrecision?: number;
}

function accuracyOf({
  digits = DEFAULT_DIGITS,
  precision,
  absoluteTolerance,
  maxPrecision,
}: ValueRequest): object {
  if (precision === undefined) return { digits, absoluteTolerance, maxPrecision };
  if (absoluteTolerance === undefined && maxPrecision === undefined) return { precision };
  throw new InputError("--absolute-tolerance and --max-precision do not apply to one pass at --precision");
}

/** Has the libraries check a request, before there is an expression. */
export function checkRequest(request: ValueRequest): void {
  if (request.precision === undefined) evaluate(() => Ball.one, accuracyOf(request));
  else Ball.from(1, accuracyOf(request));
}

export function compute(formula: Formula, request: ValueRequest): Result[] {
  const digits = digitsShown(request);
  const result = (value: AnyBall, status = "converged", message?: string): Result => {
    const warnings = message === undefined ? [] : [{ code: "precision", message }];
    return { ...printParts(value, digits), proved: !formula.estimate, status, warnings };
  };
  const decimal = formula.toDecimal(digits);
  if (decimal) return [{ ...result(Ball.zero), re: { mid: decimal, rad: "0" } }];
  try {
    return formula
      .values()
      .map((value) =>
        value.isFinite()
          ? result(value)
          : result(value, "failed", "the value is undefined, or needs more precision"),
      );
  } catch (error) {
    if (!(error instanceof PrecisionError)) throw error;
    return [result(error.ball, error.ball.isFinite() ? "exhausted" : "failed", error.message)];
  }
}

export function readFormula(
  source: string,
  request: ValueRequest,
  progress: ShowProgress,
  surroundings?: Surroundings,
): Promise<Formula> {
  return loadFormula(
    source,
    {
      ...accuracyOf(request),
      onProgress: ({ stage, fraction = 0 }) => progress(`${stage}: ${Math.floor(100 * fraction)}%`),
    },
    surroundings,
  );
}

/** An expression's value, or one result for each item of a list. */
export async function findValues(
  source: string,
  request: ValueRequest,
  progress: ShowProgress,
): Promise<Result[]> {
  return compute(await readFormula(source, request, progress), request);
}
