// Lucas's splitting: far out, J·J is the sum of two plain oscillations, ½(JJ − YY) and ½(JJ + YY).
import { checkFields, checkFunction, checkNumber, wrongType } from "@midrad/kit/internal";
import { divergent } from "../../outcome.ts";
import type { Scalar } from "../arguments.ts";
import { readBreakPoints, readBudget, readGoal } from "../arguments.ts";
import { cylinder, firstKind, MAX_ORDER } from "../bessel/bessel.ts";
import { zero } from "../bessel/zeros.ts";
import { type Estimate, failure, join, judge, NOTHING, type ValueOf } from "../estimate.ts";
import { subdivide } from "../integrate/adaptive.ts";
import { Sampler } from "../integrate/sampler.ts";
import { weighted } from "./kernel.ts";
import { flagAllZero } from "./oscillatory.ts";
import { sommerfeld, tailStart } from "./sommerfeld.ts";
import {
  extrapolateTail,
  innerGoal,
  nextSignChange,
  readTailPlan,
  TAIL_OPTIONS,
  type TailOptions,
} from "./tail.ts";

/** The options of `sommerfeldProduct`. */
export interface BesselProductOptions extends TailOptions {
  /** The two orders, each at least 0. Defaults to [0, 0]. */
  order?: readonly [number, number];
  /** The two scales, each at least 0. */
  rho: readonly [number, number];
  /** The lower limit, for a tail alone. Defaults to 0. */
  start?: number;
  /** The kernel's branch points and peaks. */
  breakPoints?: ArrayLike<number>;
}

function readPair(name: string, pair: readonly number[], most: number): number[] {
  if (!Array.isArray(pair) || pair.length !== 2) throw wrongType(name, "an array of two numbers", pair);
  return pair.map((x, i) => checkNumber(`${name}[${i}]`, x, 0, most));
}

/**
 * Estimates `∫ kernel(k)·J_order[0](k·rho[0])·J_order[1](k·rho[1]) dk` from 0 to infinity. It uses Lucas's
 * splitting.
 */
export function sommerfeldProduct<T extends Scalar>(
  kernel: (k: number) => T,
  options: BesselProductOptions,
): Estimate<ValueOf<T>> {
  checkFunction("the kernel", kernel);
  checkFields("options", options, [...TAIL_OPTIONS, "order", "rho", "start", "breakPoints"]);
  const [nu, sigma] = readPair("order", options.order ?? [0, 0], MAX_ORDER);
  const [rho, tau] = readPair("rho", options.rho, 1e150);
  const goal = readGoal(options);
  if ((rho === 0 && nu > 0) || (tau === 0 && sigma > 0)) return judge(NOTHING, goal, 0, false);
  if (rho === 0 || tau === 0) return sommerfeld(kernel, { ...options, order: nu + sigma, rho: rho + tau });
  const plan = readTailPlan(options, "t");
  const budget = readBudget(options);
  const start = checkNumber("start", options.start ?? 0, 0, 1e13 / (rho + tau));
  const points = [start, ...readBreakPoints(options.breakPoints, start, 1e13 / (rho + tau))];
  const tail = tailStart(kernel, budget, points, rho + tau);
  if (!tail) return judge(failure(divergent("infinity")), goal, budget.evaluations, false);

  // Before its first zero Y is huge, and the two halves would cancel.
  const split = Math.max(tail.from, zero("y", nu, 1) / rho, zero("y", sigma, 1) / tau);
  const sampler = new Sampler(
    weighted(kernel, (k) => firstKind(nu, k * rho) * firstKind(sigma, k * tau)),
    budget,
  );
  let whole = subdivide(sampler, [...points, split], innerGoal(goal), false);
  for (const sign of [-1, 1]) {
    const half = (k: number): number => {
      const a = cylinder(nu, k * rho);
      const b = cylinder(sigma, k * tau);
      return (a.j * b.j + sign * a.y * b.y) / 2;
    };
    const part = new Sampler(weighted(kernel, half), budget);
    const halfPeriod = Math.PI / Math.abs(rho - sign * tau);
    if (halfPeriod === Infinity) {
      whole = join(whole, subdivide(part, [split, Infinity], innerGoal(goal), false));
      continue;
    }
    const first = nextSignChange(half, split, halfPeriod) ?? split + halfPeriod;
    const head = join(whole, subdivide(part, [split, first], innerGoal(goal), false));
    // The first half cannot know how far the second will cancel it.
    const partition = { cut: (index: number): number => first + index * halfPeriod, origin: tail.origin };
    whole = extrapolateTail(part, head, partition, plan, sign < 0 ? innerGoal(goal) : goal);
  }
  return judge(flagAllZero(whole), goal, budget.evaluations, sampler.isComplex);
}
