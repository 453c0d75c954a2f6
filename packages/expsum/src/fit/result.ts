// From a solution to what the caller gets.
import type { Vector } from "@midrad/linalg";
import { partsOf } from "@midrad/linalg/internal";
import type { FitMethod } from "../methods/methods.ts";
import type { Outcome } from "../outcome.ts";
import type { ExponentialSum } from "../sum/exponential-sum.ts";
import { remarksOn, shortfallOf } from "./advice.ts";
import { sumOfSquares } from "./columns.ts";
import { residualsOf } from "./compress.ts";
import type { JointModel } from "./joint-model.ts";
import type { Model } from "./model.ts";
import type { Settings } from "./options.ts";
import { type FittedSum, readOut } from "./readout.ts";
import { largestSample, type Signal } from "./signal.ts";
import type { Solution } from "./solve.ts";
import { solveWeights } from "./weight-solvers.ts";

/** How far a fit lies from the samples. */
export interface Misfit {
  /** The root-mean-square distance from the samples, unweighted. */
  readonly residual: number;
  /** Σ weight·|sample − fit|², which is χ² if the weights are inverse variances. */
  readonly sumOfSquares: number;
}

/** The best fit that was found with one number of terms. */
export interface FitOrder extends Misfit {
  /** The number of terms, a conjugate pair being two and the offset none. */
  readonly terms: number;
  /** What it loses by against the chosen order, whose score is 0. The odds against it are about exp(score/2). */
  readonly score: number;
}

/** The noise that the residuals show, beyond what the weights say. The standard errors allow for it. */
export interface FitNoise {
  /** How its size follows the signal: not at all, as the square root, or in proportion. */
  readonly size: "even" | "poisson" | "proportional";
  /** Between neighbouring samples; 0 if none was found. */
  readonly correlation: number;
  /** Whether the rounding of the samples is much of it. */
  readonly rounded: boolean;
}

/** What `fit` returns. */
export interface FitResult extends FittedSum, Misfit, Outcome {
  /**
   * Real equations less real parameters. With inverse variances as weights, `sumOfSquares` over this is the
   * reduced χ².
   */
  readonly degreesOfFreedom: number;
  /** The method that estimated the exponents. */
  readonly method: FitMethod;
  /** The leading singular values of the samples' Hankel matrix, if the work needed them. */
  readonly singularValues?: Float64Array;
  /** If the data chose the number of terms: that order and its neighbours, from the fewest terms up. */
  readonly orders?: readonly FitOrder[];
  /** Absent if the fit is exact or unrefined. */
  readonly noise?: FitNoise;
}

/** The samples less the sum as the caller will evaluate it, which differs where its terms cancel or underflow. */
function evaluatedMisses({ re, im, times, origin, step, valueScale }: Signal, sum: ExponentialSum): Vector {
  const values = sum.evaluate(re.map((_, k) => origin + step * (times ? times[k] : k)));
  return {
    re: values.re.map((value, k) => value * valueScale - re[k]),
    im: values.im.map((value, k) => value * valueScale - (im ? im[k] : 0)),
  };
}

/** `given` is the signal with the caller's weights, to which a named law adds its own. */
function misfitOf(model: Model, given: Signal, { law }: Settings, misses?: Vector): Misfit {
  const { valueScale, emphasisScale, count } = given;
  const { emphasis } = law ? model.signal : given;
  const plain = misses ? sumOfSquares(misses) : model.plainSquares;
  const weighted = emphasis
    ? partsOf(model.misses).reduce(
        (sum, part) => sum + (part ? sumOfSquares(part.map((miss, k) => miss * emphasis[k])) : 0),
        0,
      )
    : plain;
  const unit = law === "proportional" ? 1 : law === "poisson" ? Math.sqrt(valueScale) : valueScale;
  return {
    residual: Math.sqrt(plain / count) / valueScale,
    sumOfSquares: (Math.sqrt(weighted) / unit / emphasisScale) ** 2,
  };
}

function pooled(misfits: readonly Misfit[], signals: readonly Signal[]): Misfit {
  const count = signals.reduce((sum, signal) => sum + signal.count, 0);
  return {
    residual: Math.hypot(...misfits.map(({ residual }, g) => residual * Math.sqrt(signals[g].count / count))),
    sumOfSquares: misfits.reduce((sum, misfit) => sum + misfit.sumOfSquares, 0),
  };
}

/** The result for each curve; all have the same status, warnings and orders. */
export function resultsOf(
  solution: Solution,
  signals: readonly Signal[],
  method: FitMethod,
  settings: Settings,
): FitResult[] {
  const { model, spreads, neighbours, noise } = solution;
  const parts = model.curves.map((curve, g) => {
    const signal = signals[g];
    const other = solution.reweighted ? undefined : solveWeights(settings.weightSolver, signal, curve.rates);
    const readout = readOut(curve, spreads?.[g], other);
    const fragile =
      signal.valueScale > 1e250 || curve.cancellation > Math.max(1e-4 * curve.squares, 1e-24 * curve.energy);
    const misses = fragile
      ? evaluatedMisses(signal, readout.sum)
      : other && residualsOf(signal, curve.rates, other);
    return { readout, misfit: misfitOf(curve, signal, settings, misses) };
  });
  const whole = pooled(
    parts.map(({ misfit }) => misfit),
    signals,
  );
  const orderOf = (rival?: { model: JointModel; score: number }): FitOrder[] => {
    if (!rival) return [];
    const misfits = rival.model.curves.map((curve, g) => misfitOf(curve, signals[g], settings));
    return [{ terms: rival.model.terms, ...pooled(misfits, signals), score: rival.score }];
  };
  const orders = neighbours && [
    ...orderOf(neighbours.fewer),
    { terms: model.terms, ...whole, score: 0 },
    ...orderOf(neighbours.more),
  ];
  const remarks = remarksOn(
    solution,
    parts.map(({ readout }) => readout),
    settings,
  );
  const relative = (whole.residual * signals[0].valueScale) / largestSample(signals[0]);
  const outcome = settings.monitor.outcome(shortfallOf(solution, relative, settings), remarks);
  return parts.map(({ readout: { components: _, ...sum }, misfit }, g) => ({
    ...sum,
    ...misfit,
    // Each curve bears its share of the common exponents.
    degreesOfFreedom: (signals[g].im ? 2 : 1) * signals[g].count - model.parameters / signals.length,
    method,
    ...(orders && { orders }),
    ...(noise && {
      noise: {
        size: (["even", "poisson", "proportional"] as const)[noise.power],
        correlation: noise.correlation.partials[0] ?? 0,
        rounded: solution.rounded ?? false,
      },
    }),
    ...outcome,
  }));
}
