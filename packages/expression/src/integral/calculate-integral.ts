import { Ball, type ComplexBall, type NumberLike, type RealLike } from "@midrad/ball";
import {
  type AnyBall,
  complexIndeterminate,
  jointToken,
  largestPrecision,
  toBall,
} from "@midrad/ball/internal";
import { BigFloat, type PrecisionOptions } from "@midrad/bigfloat";
import { readPrecision } from "@midrad/bigfloat/internal";
import type { ProgressHandler } from "@midrad/kit";
import { checkFlag, checkInteger, checkOptions, describe, ifGiven, wrongType } from "@midrad/kit/internal";
import type { Limit, Progress } from "@midrad/quadrature";
import type { Exact } from "../asymptotic/exact.ts";
import { Unproved } from "../asymptotic/unproved.ts";
import { readSource, readVariables, type Variables } from "../formula.ts";
import { Library } from "../library.ts";
import { canonicalName } from "../names.ts";
import { ALL_PACKAGES } from "../packages.ts";
import { Source } from "../syntax/error.ts";
import { simplest } from "../tree/evaluate.ts";
import { callsOf } from "../tree/node.ts";
import { numberNode, readTree, type Scope } from "../tree/resolve.ts";
import { contextOf } from "./context.ts";
import { Integrand } from "./integrand.ts";
import { integrateRealPath } from "./real-path.ts";
import type { CalculatedIntegral } from "./result.ts";
import { type Accuracy, estimate, integrateStretch, type Share } from "./stretch.ts";

/** An expression, `"inf"` or `"-inf"`, or any number, `Infinity` included. */
export type IntegralLimit = NumberLike;

/** The options of `calculateIntegral`. Without `digits` it aims at `precision` bits, or at 53. */
export interface CalculateIntegralOptions extends PrecisionOptions {
  /** An absolute error that is also good enough. An integral that is zero needs one. */
  absoluteTolerance?: RealLike;
  /** Points that the path passes through, in order. Singular points with simple values are found without them. */
  breakPoints?: readonly IntegralLimit[];
  /** Values for names in the integrand and the limits. */
  variables?: Variables;
  /** Skips the proof. */
  estimate?: boolean;
  /** The most calls of the integrand, for the proof and again for an estimate. */
  maxEvaluations?: number;
  /** Called now and then. Returning `false` stops the work. */
  onProgress?: ProgressHandler<Progress>;
}

const OPTIONS = [
  "digits",
  "precision",
  "absoluteTolerance",
  "breakPoints",
  "variables",
  "estimate",
  "maxEvaluations",
  "onProgress",
];
/** As for the integrators. */
const MAX_BITS = 100_000;

/** A point of the path, as the integrators take it and, if it is real, exactly. */
interface PathPoint {
  readonly limit: Limit;
  readonly isReal: boolean;
  exact(): Exact | number;
}

function infinityOf(limit: IntegralLimit, scope: Scope): number | undefined {
  if (typeof limit === "number" || limit instanceof BigFloat) {
    const isInfinite =
      typeof limit === "number" ? Math.abs(limit) === Infinity : !limit.isFinite() && !limit.isNaN();
    return isInfinite ? Number(limit) : undefined;
  }
  const [, sign, name] =
    (typeof limit === "string" && /^([-+−]?)\s*(?:\w+\.)?(\w{2,8}|∞)$/.exec(limit.trim())) || [];
  if (name !== "∞" && (!name || scope.variables.has(name) || canonicalName(name) !== "inf")) return undefined;
  return sign === "" || sign === "+" ? Infinity : -Infinity;
}

function readPoint(limit: IntegralLimit, name: string, scope: Scope): PathPoint {
  const infinity = infinityOf(limit, scope);
  if (infinity) return { limit: infinity, isReal: true, exact: () => infinity };
  const isText = typeof limit === "string" && !limit.trimStart().startsWith("[");
  const source = new Source(isText ? limit : "", name);
  const tree = isText ? readTree(source, scope) : numberNode(limit, name);
  const context = contextOf(source, scope);
  const evaluate = context.evaluator(tree);
  // Cancellation inside the expression must not leave the limit short of bits.
  const value = (precision: number): AnyBall => {
    const first = evaluate(precision + 16);
    return simplest(first.accuracy() >= precision ? first : evaluate(3 * precision + 256));
  };
  if (callsOf(tree, ["estimateStieltjes"]).length > 0 || !value(64).isFinite())
    throw source.error("it has no definite value", 0);
  return { limit: value, isReal: value(64) instanceof Ball, exact: () => context.exactOf(tree) };
}

function readAccuracy(options: CalculateIntegralOptions, numbers: readonly NumberLike[]): Accuracy {
  const { digits, absoluteTolerance = 0, maxEvaluations } = options;
  const bits = readPrecision(options, Math.max(53, largestPrecision(numbers)));
  if (bits > MAX_BITS)
    throw new RangeError(`an integral takes at most ${MAX_BITS} bits (30,000 digits), got ${bits} bits`);
  const tolerance = toBall(absoluteTolerance, 30, "absoluteTolerance");
  if (!tolerance.isPositive() && !tolerance.isZero())
    throw new RangeError(`absoluteTolerance must be at least 0, got ${describe(absoluteTolerance)}`);
  ifGiven(checkInteger, "maxEvaluations", maxEvaluations, 1, Number.MAX_SAFE_INTEGER);
  return {
    request: digits === undefined ? { precision: bits } : { digits },
    bits,
    absolute: tolerance.lowerSize(),
    maxEvaluations,
  };
}

function solve(
  integrand: Integrand,
  points: readonly PathPoint[],
  accuracy: Accuracy,
  skipsProof: boolean,
): Share {
  const whole = {
    path: points.map(({ limit }) => limit),
    f: (x: AnyBall, precision: number) => integrand.at(x, precision),
  };
  if (skipsProof) return estimate(integrand, whole, accuracy, "");
  if (!points.every(({ isReal }) => isReal)) return integrateStretch(integrand, whole, accuracy);
  try {
    return integrateRealPath(
      integrand,
      points.map((point) => point.exact()),
      accuracy,
    );
  } catch (error) {
    // Such as limits that cannot be told apart.
    if (error instanceof Unproved)
      return integrateStretch(integrand, { ...whole, doubt: error.message }, accuracy);
    throw error;
  }
}

function present(
  share: Share,
  { evaluations, reporter }: Integrand,
  bits: number,
  isRealPath: boolean,
): CalculatedIntegral {
  const { unproved, status } = share;
  if (reporter.stopped) {
    const warnings = [{ code: "stopped", message: "onProgress stopped the work" }];
    return { proved: true, value: complexIndeterminate(bits), status: "stopped", warnings, evaluations };
  }
  const value: ComplexBall = share.value.toComplex().at(bits + 16);
  const warnings = share.warnings.map((warning) => ({ ...warning }));
  if (unproved === undefined) return { proved: true, value, status, warnings, evaluations };
  if (unproved)
    warnings.unshift({ code: "not-proved", message: `this is an estimate, not a proof: ${unproved}` });
  const { re, im } = value;
  const seemsReal = im.isZero() || !im.isFinite() || (isRealPath && im.containsZero());
  const error = Ball.zero.widen(re.radius.max(im.radius)).rad;
  return { proved: false, value: seemsReal ? re.mid : value.mid, error, status, warnings, evaluations };
}

/**
 * The integral of an expression in x, t or z, along the straight path from `start` to `end`. Singular and infinite ends
 * are proved from the expression's own expansion, and so is divergence. Where no proof is found, the result is an estimate.
 *
 * @throws ExpressionError if the integrand or a limit is at fault.
 */
export function calculateIntegral(
  integrand: string,
  start: IntegralLimit,
  end: IntegralLimit,
  options: CalculateIntegralOptions = {},
): CalculatedIntegral {
  checkOptions(options, OPTIONS);
  const { breakPoints = [], maxEvaluations, onProgress } = options;
  if (!Array.isArray(breakPoints)) throw wrongType("breakPoints", "an array", breakPoints);
  const source = readSource(integrand, "the integrand");
  const scope: Scope = { library: new Library(ALL_PACKAGES), variables: readVariables(options.variables) };
  const numbers = [start, end, ...breakPoints, ...scope.variables.values()];
  if (jointToken(numbers))
    throw new TypeError(
      "calculateIntegral cannot depend on the variable of a proved integral; nest integrate instead",
    );
  const points = [
    readPoint(start, "the start", scope),
    ...breakPoints.map((point, index) => readPoint(point, `break point ${index + 1}`, scope)),
    readPoint(end, "the end", scope),
  ];
  if (points.slice(1, -1).some(({ limit }) => typeof limit === "number"))
    throw new RangeError("a break point must be finite");
  const accuracy = readAccuracy(options, numbers);

  const isRealPath = points.every(({ isReal }) => isReal);
  const pathScope: Scope = { ...scope, path: isRealPath ? "real" : "complex" };
  const tree = readTree(source, pathScope);
  const f = new Integrand(contextOf(source, pathScope), tree, maxEvaluations, onProgress);
  const skipsProof =
    ifGiven(checkFlag, "estimate", options.estimate) || callsOf(tree, ["estimateStieltjes"]).length > 0;
  return present(solve(f, points, accuracy, skipsProof), f, accuracy.bits, isRealPath);
}
