import type { Complex } from "@midrad/kit";
import {
  checkChoice,
  checkFields,
  checkFunction,
  checkNumber,
  multiply,
  toComplex,
} from "@midrad/kit/internal";
import { type Budget, divergent } from "../../outcome.ts";
import type { Scalar } from "../arguments.ts";
import { checkScalar, type Goal, readBreakPoints, readBudget, readGoal } from "../arguments.ts";
import { cylinder, firstKind, firstKindNear, MAX_ORDER } from "../bessel/bessel.ts";
import { firstZeroFrom, zero } from "../bessel/zeros.ts";
import { type Estimate, failure, join, judge, NOTHING, type Portion, type ValueOf } from "../estimate.ts";
import { subdivide } from "../integrate/adaptive.ts";
import { Sampler } from "../integrate/sampler.ts";
import { type Kernel, surveyKernel, weighted } from "./kernel.ts";
import { ogataSugihara } from "./ogata-sugihara.ts";
import { flagAllZero } from "./oscillatory.ts";
import { extrapolateTail, innerGoal, readTailPlan, TAIL_OPTIONS, type TailOptions } from "./tail.ts";

/** The options of `sommerfeld`. */
export interface SommerfeldOptions extends TailOptions {
  /** The order of the Bessel function, from 0 to 10,000. Defaults to 0. */
  order?: number;
  /** The ρ of J(kρ), at least 0. */
  rho: number;
  /** The lower limit, for a tail alone. Defaults to 0. */
  start?: number;
  /** The kernel's branch points and peaks on the real axis. */
  breakPoints?: ArrayLike<number>;
  /** Defaults to `"partition-extrapolation"`. */
  method?: "partition-extrapolation" | "ogata-sugihara";
  /** Where the tail is cut. Defaults to `"equal"` steps from a true zero, or to `"zeros"` above order 2. */
  partition?: "equal" | "zeros" | "asymptotic-zeros" | "extrema";
}

/** The options of `sommerfeld`, for a path that leaves the real axis. */
export interface DetourOptions extends SommerfeldOptions {
  /** Leaves the real axis from `start` to `end`, by default above it. The kernel then always gets `{ re, im }`. */
  detour: { end: number; side?: "above" | "below" };
}

const OPTIONS = [...TAIL_OPTIONS, "order", "rho", "start", "breakPoints", "method", "partition", "detour"];
const METHODS = ["partition-extrapolation", "ogata-sugihara"];
const PARTITIONS = ["equal", "zeros", "asymptotic-zeros", "extrema"];

/** Along an arch whose slope stays within ½ and whose height stays within 1/ρ, so that J barely grows. */
function alongDetour(
  kernel: (k: Complex) => Scalar,
  order: number,
  rho: number,
  start: number,
  end: number,
  side: number,
): Kernel {
  const wave = Math.PI / (end - start);
  const height = side * Math.min(1 / rho, 0.5 / wave);
  return (re) => {
    const im = height * Math.sin(wave * (re - start));
    const x = re * rho;
    let bessel = { re: firstKind(order, 0), im: 0 };
    if (x > 1e-100) {
      const { j, jNext } = cylinder(order, x);
      bessel = firstKindNear(order, x, j, jNext, im * rho, true);
    }
    const value = toComplex(checkScalar("the kernel's value", kernel({ re, im })));
    return multiply(multiply(value, bessel), { re: 1, im: height * wave * Math.cos(wave * (re - start)) });
  };
}

/** The cuts, in units of kρ, from the first at or beyond x. */
function cutsFrom(partition: string, order: number, x: number): (index: number) => number {
  const first = firstZeroFrom(order, x);
  if (partition === "zeros") return (index) => zero("j", order, first + index);
  const asymptoticZero = (first + order / 2 - 0.25) * Math.PI;
  const origin =
    partition === "equal"
      ? zero("j", order, first)
      : asymptoticZero + (partition === "extrema" ? Math.PI / 2 : 0);
  return (index) => Math.max(origin, x) + index * Math.PI;
}

/** Where a tail may start, given the last known singular point. */
export function tailStart(
  kernel: Kernel,
  budget: Budget,
  points: number[],
  frequency: number,
): { from: number; origin: number } | undefined {
  // Two lobes of clearance let the envelope's expansion converge.
  const clearance = (2 * Math.PI) / frequency;
  const last = points[points.length - 1];
  const from = points.length > 1 ? last + clearance : last + 1e-3 * clearance;
  const { feature, explodes } = surveyKernel(kernel, budget, Math.max(from, clearance / 3), frequency);
  if (explodes) return undefined;
  return { from: feature === undefined ? from : feature + clearance, origin: points.length > 1 ? last : 0 };
}

function integrateAxis(
  kernel: Kernel,
  budget: Budget,
  before: Portion,
  points: number[],
  options: SommerfeldOptions,
  goal: Goal,
): [Portion, boolean] {
  const { order = 0, rho, method = METHODS[0], partition = order > 2 ? "zeros" : "equal" } = options;
  const plan = readTailPlan(options, "t");
  const sampler = new Sampler(
    weighted(kernel, (k) => firstKind(order, k * rho)),
    budget,
  );
  if (rho === 0)
    return [join(before, subdivide(sampler, [...points, Infinity], goal, true)), sampler.isComplex];
  const tail = tailStart(kernel, budget, points, rho);
  if (!tail) return [failure(divergent("infinity")), false];
  const cuts = cutsFrom(method === "ogata-sugihara" ? "zeros" : partition, order, tail.from * rho);
  const cut = (index: number): number => cuts(index) / rho;
  const head = join(before, subdivide(sampler, [...points, cut(0)], innerGoal(goal), false));
  const whole =
    method === "ogata-sugihara"
      ? ogataSugihara(new Sampler((k) => kernel(k), budget), head, order, rho, cut(0), goal)
      : extrapolateTail(sampler, head, { cut, origin: tail.origin }, plan, goal);
  return [flagAllZero(whole), sampler.isComplex];
}

/** Estimates ∫ kernel(k)·J_order(kρ) dk from 0 to infinity, in Abel's sense if the kernel grows like a power. */
export function sommerfeld(kernel: (k: Complex) => Scalar, options: DetourOptions): Estimate<Complex>;
/** The same along the real axis. */
export function sommerfeld<T extends Scalar>(
  kernel: (k: number) => T,
  options: SommerfeldOptions,
): Estimate<ValueOf<T>>;
export function sommerfeld(
  kernel: Kernel | ((k: Complex) => Scalar),
  options: SommerfeldOptions | DetourOptions,
): Estimate<Scalar> {
  checkFunction("the kernel", kernel);
  checkFields("options", options, OPTIONS);
  const order = checkNumber("order", options.order ?? 0, 0, MAX_ORDER);
  const rho = checkNumber("rho", options.rho, 0, 1e150);
  if (rho > 0) checkNumber("rho, unless 0,", rho, 1e-150);
  const start = checkNumber("start", options.start ?? 0, 0, 1e13 / rho);
  checkChoice("method", options.method ?? METHODS[0], METHODS);
  checkChoice("partition", options.partition ?? PARTITIONS[0], PARTITIONS);
  const goal = readGoal(options);
  const budget = readBudget(options);
  const breakPoints = readBreakPoints(options.breakPoints, start, Math.min(1e13 / rho, Number.MAX_VALUE));
  if (rho === 0 && order > 0) return judge(NOTHING, goal, 0, "detour" in options);

  if (!("detour" in options) || options.detour === undefined) {
    const [whole, isComplex] = integrateAxis(
      kernel as Kernel,
      budget,
      NOTHING,
      [start, ...breakPoints],
      options,
      goal,
    );
    return judge(whole, goal, budget.evaluations, isComplex);
  }
  checkFields("detour", options.detour, ["end", "side"]);
  const end = checkNumber(
    "detour.end",
    options.detour.end,
    start * (1 + 1e-12) + Number.MIN_VALUE,
    Math.min(1e13 / rho, 1e300),
  );
  const side = checkChoice("detour.side", options.detour.side ?? "above", ["above", "below"]);
  const offAxis = kernel as (k: Complex) => Scalar;
  const arch = new Sampler(alongDetour(offAxis, order, rho, start, end, side === "above" ? 1 : -1), budget);
  const before = subdivide(arch, [start, end], innerGoal(goal), false);
  const points = [end, ...breakPoints.filter((k) => k > end)];
  const [whole] = integrateAxis((re) => offAxis({ re, im: 0 }), budget, before, points, options, goal);
  return judge(whole, goal, budget.evaluations, true);
}
