import { checkChoice, checkFunction, checkNumber, checkOptions, subtract, ZERO } from "@midrad/kit/internal";
import type { Scalar } from "../arguments.ts";
import {
  ACCURACY_OPTIONS,
  type AccuracyOptions,
  type Goal,
  readBreakPoints,
  readBudget,
  readGoal,
} from "../arguments.ts";
import { type Estimate, join, judge, NOTHING, type Portion, refused, type ValueOf } from "../estimate.ts";
import { faultOf, subdivide, total } from "./adaptive.ts";
import { singleRule } from "./double-exponential.ts";
import { SUBSTITUTIONS } from "./maps.ts";
import { type Integrand, Sampler } from "./sampler.ts";
import { spansBetween, sweepForWeight, withPeaks } from "./survey.ts";

/** A trapezoidal rule after one substitution. The last two are for an infinite range. */
export type RuleName = "tanh-sinh" | "tanh" | "tanh3" | "tanh5" | "exp-sinh" | "mixed";

/** The options of `integrate`. */
export interface IntegrateOptions extends AccuracyOptions {
  /** Points inside the range where the integrand has a kink, a peak or a singularity. */
  breakPoints?: ArrayLike<number>;
  /** One rule between the break points, with no subdivision. Defaults to `"adaptive"`. */
  method?: "adaptive" | RuleName;
}

const OPTIONS = [...ACCURACY_OPTIONS, "breakPoints", "method"];
const METHODS = ["adaptive", "tanh-sinh", "tanh", "tanh3", "tanh5", "exp-sinh", "mixed"];
function adapt(sampler: Sampler, points: readonly number[], goal: Goal): Portion {
  const result = subdivide(sampler, withPeaks(sampler, points), goal, true);
  const found = result.trouble?.warning.code === "all-zero" ? sweepForWeight(sampler, points) : undefined;
  return found === undefined
    ? result
    : subdivide(
        sampler,
        withPeaks(
          sampler,
          [...points, found].sort((x, y) => x - y),
        ),
        goal,
        true,
      );
}

function applyRule(sampler: Sampler, points: number[], name: RuleName, goal: Goal): Portion {
  const map = SUBSTITUTIONS[name];
  if (map.range === "finite" && !points.every(Number.isFinite))
    throw new RangeError(`method ${name} needs finite limits`);
  if (map.range === "infinite" && points.every(Number.isFinite))
    throw new RangeError(`method ${name} needs an infinite limit`);
  const spans = spansBetween(sampler, points);
  const allowed = (size: number): number => Math.max(goal.absolute / spans.length, goal.relative * size);
  return spans.reduce((sum, span) => {
    const bounded = span.high - span.low < Infinity;
    const piece = singleRule(
      sampler,
      span,
      bounded && map.range === "infinite" ? SUBSTITUTIONS["tanh-sinh"] : map,
      allowed,
    );
    const trouble = piece.settled
      ? undefined
      : refused(sampler.budget.refusal() ?? "exhausted", "leave the method to be chosen");
    return join(sum, faultOf(piece) ?? { ...total([piece]), trouble });
  }, NOTHING);
}

/**
 * Estimates the integral of `f` from `start` to `end`; either may be infinite. `f` is never called at a limit or a
 * break point, so it may be singular there.
 *
 * It uses tanh-sinh, exp-sinh and the mixed rule at the ends, Clenshaw–Curtis rules inside, and extrapolation at
 * an end that doubles cannot reach. Isolated singular points are found and made break points.
 */
export function integrate<T extends Scalar>(
  f: Integrand<T>,
  start: number,
  end: number,
  options: IntegrateOptions = {},
): Estimate<ValueOf<T>> {
  checkFunction("the integrand", f);
  checkNumber("start", start, -Infinity, Infinity);
  checkNumber("end", end, -Infinity, Infinity);
  checkOptions(options, OPTIONS);
  const goal = readGoal(options);
  const method = options.method ?? "adaptive";
  checkChoice("method", method, METHODS);
  const sampler = new Sampler(f, readBudget(options), start, end);
  const low = Math.min(start, end);
  const high = Math.max(start, end);
  const inner = readBreakPoints(options.breakPoints, low, high);
  if (low === high) return judge(NOTHING, goal, 0, false);

  // Integrands tend to have their features at the origin.
  const splitsAtOrigin = method === "adaptive" || (low === -Infinity && high === Infinity);
  if (splitsAtOrigin && low < 0 && high > 0 && !inner.includes(0)) inner.push(0);
  const points = [low, ...inner.sort((x, y) => x - y), high];
  const result =
    method === "adaptive" ? adapt(sampler, points, goal) : applyRule(sampler, points, method, goal);
  const value = sampler.reversed ? subtract(ZERO, result.value) : result.value;
  return judge({ ...result, value }, goal, sampler.budget.evaluations, sampler.isComplex);
}
