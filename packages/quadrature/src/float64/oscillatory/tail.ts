// Partition-extrapolation (Michalski and Mosig, section 4): integrate lobe by lobe, and accelerate the series.

import type { Complex } from "@midrad/kit";
import {
  add,
  checkChoice,
  checkFields,
  checkInteger,
  checkNumber,
  distance,
  hypot,
  modulus,
  ZERO,
} from "@midrad/kit/internal";
import { divergent } from "../../outcome.ts";
import { ACCURACY_OPTIONS, type AccuracyOptions, type Goal } from "../arguments.ts";
import { allowedError, failure, join, type Portion, refused, type Trouble } from "../estimate.ts";
import { integrateSmooth } from "../integrate/adaptive.ts";
import { CLENSHAW_CURTIS_COST } from "../integrate/clenshaw-curtis.ts";
import type { Sampler } from "../integrate/sampler.ts";
import { Accelerator, type Remainder } from "../series/accelerator.ts";
import { levin, mosigMichalski, type Transformation, wynn } from "../series/transformations.ts";
import { pointsAlike } from "../series/trend.ts";

/** How an oscillating tail is summed. */
export interface TailOptions extends AccuracyOptions {
  /** Defaults to `"levin-sidi"`. */
  acceleration?: "levin-sidi" | "weighted-averages" | "wynn-epsilon";
  /**
   * One of Levin's estimates, or the envelope exp(−decay·x)·x^power of the whole integrand far out. Defaults to
   * `"t"`, or for `integrateOscillatory` to `"u"`.
   */
  remainder?: "t" | "d" | "u" | "v" | { decay?: number; power?: number };
  /** The most lobes to integrate. Defaults to 2000. */
  maxPanels?: number;
}

export const TAIL_OPTIONS = [...ACCURACY_OPTIONS, "acceleration", "remainder", "maxPanels"];

/** Cuts an oscillating tail into lobes. */
export interface Partition {
  /** The cuts, from index 0, where the tail starts. */
  cut(index: number): number;
  /** The point about which the envelope is expanded in inverse powers. */
  readonly origin: number;
}

export interface TailPlan {
  readonly transformation: Transformation;
  readonly remainder: NonNullable<TailOptions["remainder"]>;
  readonly maxPanels: number;
}

/** A table longer than this has met something that its model does not describe, and a new one starts. */
const TABLE_LENGTH = 40;

const NO_LIMIT: Trouble = {
  status: "exhausted",
  warning: {
    code: "max-panels",
    message:
      "the lobes of the tail did not settle; check their period, or give breakPoints past the last irregularity",
  },
};

export function readTailPlan(options: TailOptions, defaultRemainder: "t" | "u"): TailPlan {
  const { acceleration = "levin-sidi", remainder = defaultRemainder, maxPanels = 2000 } = options;
  const transformations = {
    "levin-sidi": levin,
    "weighted-averages": mosigMichalski(2, "asymptotic"),
    "wynn-epsilon": wynn,
  };
  if (typeof remainder === "string") checkChoice("remainder", remainder, ["t", "d", "u", "v"]);
  else {
    checkFields("remainder", remainder, ["decay", "power"]);
    checkNumber("remainder.decay", remainder.decay ?? 0, 0);
    checkNumber("remainder.power", remainder.power ?? 0);
  }
  checkChoice("acceleration", acceleration, Object.keys(transformations));
  const transformation = transformations[acceleration];
  return { transformation, remainder, maxPanels: checkInteger("maxPanels", maxPanels, 1) };
}

/** The goal for the parts of an integral, which leaves room for them to cancel. */
export function innerGoal(goal: Goal): Goal {
  return { relative: Math.min(goal.relative * 1e-4, 1e-10), absolute: goal.absolute * 1e-3 };
}

/** The paper's (76), scaled to 1 at the start. */
function remainderOf({ remainder, transformation }: TailPlan, start: number, origin: number): Remainder {
  if (transformation === wynn) return "none";
  if (typeof remainder === "string") return remainder;
  const { decay = 0, power = 0 } = remainder;
  return (index, node) => {
    const x = node + origin;
    return {
      re: (index & 1 ? -1 : 1) * Math.exp(decay * (start - x)) * (start > 0 ? x / start : node) ** power,
      im: 0,
    };
  };
}

/** Adds the tail to `head`, which is the integral up to the first cut. */
export function extrapolateTail(
  sampler: Sampler,
  head: Portion,
  partition: Partition,
  plan: TailPlan,
  goal: Goal,
): Portion {
  if (head.trouble) return { ...head, error: Infinity };
  const { cut, origin } = partition;
  const lobeGoal = innerGoal(goal);
  let summed = head;
  let best: Portion = { ...head, error: Infinity };
  let low = cut(0);
  let base = head.value;
  let series = new Accelerator(plan.transformation, remainderOf(plan, low, origin));
  let previous: Complex = ZERO;
  let baseError = head.error;
  let lobeErrors = 0;
  let tableStart = 0;
  let restarts = 0;
  let quiet = 0;
  let growing = 0;
  for (let index = 1; index <= plan.maxPanels; index++) {
    const refusal = sampler.budget.refusal(CLENSHAW_CURTIS_COST);
    if (refusal) return { ...best, trouble: refused(refusal, "loosen the tolerance") };
    const high = cut(index);
    if (!(high > low && high < Infinity))
      throw new RangeError(`the cuts of the tail must rise, got ${low} and then ${high}`);
    const lobe = integrateSmooth(sampler, low, high, lobeGoal);
    if (lobe.trouble) return lobe.trouble.status === "failed" ? lobe : { ...best, trouble: lobe.trouble };
    summed = join(summed, lobe);

    quiet = lobe.mass <= Number.EPSILON * summed.mass ? quiet + 1 : 0;
    if (quiet >= (summed.mass > 0 ? 3 : TABLE_LENGTH)) return summed;
    series.add(lobe.value, high - origin, lobe.error);
    const isSlow = modulus(lobe.value) >= ((low - origin) / (high - origin) - 1e-12) * modulus(previous);
    growing = modulus(previous) > 0 && isSlow && pointsAlike(previous, lobe.value) ? growing + 1 : 0;
    if (growing > 0) series.distrust();
    lobeErrors = hypot(lobeErrors, lobe.error);
    const error = series.error + baseError + lobeErrors / 2;
    const value = series.error < Infinity ? add(base, series.value) : summed.value;
    if (error <= best.error || distance(value, best.value) > error + best.error)
      best = { value, error, mass: summed.mass };
    // A hundredfold margin costs two lobes.
    if (100 * error <= allowedError(goal, best.value) || series.error <= baseError + lobeErrors / 4)
      return best;
    if (series.drowned && series.error < 1e-6 * summed.mass) return best;
    if (index - tableStart === TABLE_LENGTH || series.irregularities > 0) {
      if (best.error <= allowedError(goal, best.value)) return best;
      base = summed.value;
      baseError = summed.error;
      lobeErrors = 0;
      tableStart = index;
      if (series.irregularities > 0) restarts++;
      // Lobes that keep changing their pattern hold several frequencies, which Wynn's algorithm can separate.
      const next = restarts > 3 ? { ...plan, transformation: wynn } : plan;
      series = new Accelerator(next.transformation, remainderOf(next, high, origin));
    }
    previous = lobe.value;
    low = high;
  }
  return growing >= TABLE_LENGTH
    ? failure(divergent("infinity"), summed.value)
    : { ...best, trouble: NO_LIMIT };
}

/** The first sign change of `f` past `start`, or `undefined` if two periods hold none. */
export function nextSignChange(
  f: (x: number) => number,
  start: number,
  halfPeriod: number,
): number | undefined {
  let low = start + halfPeriod / 64;
  const sign = Math.sign(f(low));
  for (let step = 0; step < 16; step++, low += halfPeriod / 4) {
    let high = low + halfPeriod / 4;
    if (Math.sign(f(high)) === sign) continue;
    // A cut needs only to be near the zero.
    for (let halving = 0; halving < 12; halving++) {
      const middle = (low + high) / 2;
      if (Math.sign(f(middle)) === sign) low = middle;
      else high = middle;
    }
    return high;
  }
  return undefined;
}
