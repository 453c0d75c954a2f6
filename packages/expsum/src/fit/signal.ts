import { checkBetween, checkExclusive, checkNumber } from "@midrad/kit/internal";
import type { Vector, VectorLike } from "@midrad/linalg";
import { checkVectorShape, copyVector, partsOf, unitScale } from "@midrad/linalg/internal";
import { copyReal, largestPart } from "../complex.ts";
import type { Autoregression } from "../noise/autoregression.ts";

/** The terms that a fit may use: any; plain `"decays"`, which neither oscillate nor grow; or decays with `"positive"` weights. */
export type FitModel = "any" | "decays" | "positive";

/** When the samples were taken, and how much each counts. */
export interface Sampling {
  /** The time between samples; 1 by default. */
  readonly dt?: number;
  /** The time of the first sample; 0 by default. */
  readonly origin?: number;
  /** Each sample's time instead, in order but not necessarily even. Replicates repeat a time. */
  readonly times?: ArrayLike<number>;
  /**
   * Each sample's share in the sum of squares, ideally 1/variance. Zero leaves a sample out. Only their ratios
   * matter.
   */
  readonly weights?: ArrayLike<number>;
  /** Each sample's standard deviation instead. Unlike weights, these also say how large the noise is at least. */
  readonly errors?: ArrayLike<number>;
}

/** Samples without their units: values are near 1, and time counts typical steps from the origin. */
export interface Signal {
  readonly count: number;
  readonly re: Float64Array;
  readonly im: Float64Array | undefined;
  /** Absent if sample k is at time k. */
  readonly times: Float64Array | undefined;
  readonly first: number;
  readonly last: number;
  /** The number of different times, and the steps between the first two and the last two of them. */
  readonly distinct: number;
  readonly firstGap: number;
  readonly lastGap: number;
  readonly model: FitModel;
  /** The correlation of the weighted noise, which least squares is to undo. */
  readonly correlation?: Autoregression;
  /** The square roots of the weights, near 1 at most. */
  readonly emphasis: Float64Array | undefined;
  /** Whether the weights are known to be inverse variances. */
  readonly stated: boolean;
  /** The caller's time is origin + step·(ours). */
  readonly origin: number;
  readonly step: number;
  /** Our values and emphasis are the caller's times these. */
  readonly valueScale: number;
  readonly emphasisScale: number;
}

export const maxSamples = 2 ** 23;

export function readSignal(samples: VectorLike, sampling: Sampling, model: FitModel = "any"): Signal {
  checkExclusive(sampling, ["times", "dt"]);
  checkExclusive(sampling, ["times", "origin"]);
  checkExclusive(sampling, ["weights", "errors"]);
  const length = checkVectorShape("samples", samples);
  if (length > maxSamples)
    throw new RangeError(`samples may have at most ${maxSamples} entries, got ${length}`);
  const values = copyVector("samples", samples);
  const given =
    sampling.times === undefined ? undefined : checkInOrder(copyReal("times", sampling.times, length));
  const weights = sampling.weights === undefined ? undefined : copyReal("weights", sampling.weights, length);
  const negative = weights?.findIndex((weight) => weight < 0) ?? -1;
  if (negative >= 0)
    throw new RangeError(`weights[${negative}] must not be negative, got ${weights?.[negative]}`);
  const errors = sampling.errors === undefined ? undefined : copyReal("errors", sampling.errors, length);
  const bad = errors?.findIndex((error) => !(error > 0 && Number.isFinite(1 / error))) ?? -1;
  if (bad >= 0) throw new RangeError(`errors[${bad}] must be positive, got ${errors?.[bad]}`);
  const dt = checkBetween("dt", sampling.dt ?? 1, 0);
  const origin = given?.[0] ?? checkNumber("origin", sampling.origin ?? 0);

  const masked = weights?.includes(0) ?? false;
  const used = (array: Float64Array) => (masked ? array.filter((_, k) => weights?.[k] !== 0) : array);
  const [allRe, allIm] = partsOf(values);
  if (allIm && model !== "any") throw new RangeError(`model "${model}" needs real samples, got { re, im }`);
  const [re, im] = [used(allRe), allIm && used(allIm)];
  const valueScale = unitScale(largestPart(im ? { re, im } : re));
  for (const part of [re, im]) for (let k = 0; part && k < part.length; k++) part[k] *= valueScale;
  const roots = weights ? used(weights).map(Math.sqrt) : errors?.map((error) => 1 / error);
  const emphasisScale = roots ? unitScale(largestPart(roots)) : 1;

  const grid = given
    ? gridOf(used(given), origin)
    : masked
      ? gridOf(used(allRe.map((_, k) => k)), 0)
      : undefined;
  return {
    count: re.length,
    re,
    im,
    ...extentOf(grid?.times, re.length),
    model,
    emphasis: roots?.map((root) => root * emphasisScale),
    stated: errors !== undefined,
    origin,
    step: dt * (grid?.step ?? 1),
    valueScale,
    emphasisScale,
  };
}

function checkInOrder(times: Float64Array): Float64Array {
  const k = times.findIndex((t, at) => at > 0 && t < times[at - 1]);
  if (k < 0) return times;
  throw new RangeError(
    `times must increase or repeat, but times[${k}] = ${times[k]} follows ${times[k - 1]}`,
  );
}

function distinctTimes(times: Float64Array): Float64Array {
  const isNew = (t: number, k: number) => k === 0 || t !== times[k - 1];
  return times.every(isNew) ? times : times.filter(isNew);
}

function extentOf(times: Float64Array | undefined, count: number) {
  if (!times) return { times, first: 0, last: count - 1, distinct: count, firstGap: 1, lastGap: 1 };
  const once = distinctTimes(times);
  const [first, last, distinct] = [once[0], once[once.length - 1], once.length];
  const [firstGap, lastGap] = distinct > 1 ? [once[1] - first, last - once[distinct - 2]] : [1, 1];
  return { times, first, last, distinct, firstGap, lastGap };
}

/** The curves in the units of the `lead`, so that one set of rates and one sum of squares serve them all. */
export function inCommonUnits(signals: readonly Signal[], lead: Signal): Signal[] {
  const { step, valueScale } = lead;
  const even = signals.every(
    (signal) => !signal.times && Math.abs(signal.step / step - 1) < 4 * Number.EPSILON,
  );
  const weighted = signals.some(({ emphasis }) => emphasis);
  const emphasisScale = Math.min(...signals.map((signal) => signal.emphasisScale));
  return signals.map((signal) => {
    const scaled = (values: Float64Array) => values.map((value) => value * (valueScale / signal.valueScale));
    const times = even ? undefined : signal.re.map((_, k) => (signal.times?.[k] ?? k) * (signal.step / step));
    const ratio = emphasisScale / signal.emphasisScale;
    return {
      ...signal,
      ...extentOf(times, signal.count),
      re: scaled(signal.re),
      im: signal.im && scaled(signal.im),
      emphasis: weighted ? signal.re.map((_, k) => (signal.emphasis?.[k] ?? 1) * ratio) : undefined,
      step,
      valueScale,
      emphasisScale,
    };
  });
}

/** Times that are even but for the rounding of doubles count as even. */
function gridOf(all: Float64Array, origin: number): { step: number; times?: Float64Array } {
  const times = distinctTimes(all);
  const count = times.length;
  if (count < 2) return { step: 1, times: all.length > 1 ? all.map((t) => t - origin) : undefined };
  const mean = checkNumber("the span of the times", times[count - 1] - times[0]) / (count - 1);
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(origin), Math.abs(times[count - 1]));
  const within = (limit: number) => times.every((t, k) => Math.abs(t - times[0] - k * mean) <= limit);
  if (times === all && times[0] === origin && within(Math.min(rounding, mean / 4))) return { step: mean };
  // Across gaps the median step keeps the frequencies that the samples can show.
  const steps = times.subarray(1).map((t, k) => t - times[k]);
  const step = within(mean / 4) ? mean : Math.max(steps.sort()[steps.length >> 1], mean / 8);
  return { step, times: all.map((t) => (t - origin) / step) };
}

export function largestSample({ re, im }: Signal): number {
  return largestPart(im ? { re, im } : re);
}

/** The number of real equations. */
export function equations({ count, im }: Signal): number {
  return im ? 2 * count : count;
}

/** The mean of the samples at each different time. */
function meansAtTimes(values: Float64Array, times: Float64Array, distinct: number): Float64Array {
  if (distinct === times.length) return values;
  const means = new Float64Array(distinct);
  for (let k = 0, j = -1, count = 0; k < times.length; k++) {
    if (k === 0 || times[k] !== times[k - 1]) [j, count] = [j + 1, 0];
    means[j] += (values[k] - means[j]) / ++count;
  }
  return means;
}

/** The samples at every whole step from the first, interpolated if need be, for the methods that need them even. */
export function evenSamples({ re, im, times: all, first, last, distinct }: Signal): Vector {
  const resample = (given: Float64Array): Float64Array => {
    if (!all) return given;
    const [times, values] = [distinctTimes(all), meansAtTimes(given, all, distinct)];
    let k = 0;
    return new Float64Array(Math.min(maxSamples, Math.round(last - first) + 1)).map((_, index) => {
      while (k + 2 < times.length && times[k + 1] < first + index) k++;
      const share = Math.min(1, (first + index - times[k]) / (times[k + 1] - times[k]));
      return (1 - share) * values[k] + share * values[k + 1];
    });
  };
  return im ? { re: resample(re), im: resample(im) } : resample(re);
}
