import {
  checkBetween,
  checkExclusive,
  checkInteger,
  checkOptions,
  modulus,
  subtract,
  times,
} from "@midrad/kit/internal";
import { unitScale } from "@midrad/linalg/internal";
import { type Outcome, outcomeOf, roughly } from "../outcome.ts";
import {
  conjugateMean,
  conjugateTerm,
  isSelfConjugate,
  matchConjugates,
  readingOrder,
  type Term,
  transformAt,
  valueAt,
} from "../sum/term.ts";
import { balance } from "./balanced.ts";

/** The options of `reduce`; give at most one. */
export interface ReduceOptions {
  /**
   * The error allowed in the Laplace transform on the imaginary axis, over the largest Hankel singular value. That
   * value is at most the transform's own maximum. The default is 1e-12.
   */
  readonly tolerance?: number;
  /** The error allowed there, in the transform's own units. */
  readonly absoluteTolerance?: number;
  /** Keep this many terms instead. */
  readonly terms?: number;
}

/** A shorter list of terms, with its errors. */
export interface Reduction extends Outcome {
  /** Those that are kept. */
  readonly terms: readonly Term[];
  /** The Hankel singular values of the original sum, descending. */
  readonly singularValues: Float64Array;
  /** Twice the sum of those dropped, which bounds `laplaceError` in exact arithmetic. */
  readonly errorBound: number;
  /** The largest error measured in the Laplace transform on the imaginary axis. */
  readonly laplaceError: number;
  /** The largest error measured in f(t), from the origin on. No theorem bounds it. */
  readonly timeError: number;
}

const maxTerms = 5000;

export function reduceTerms(terms: readonly Term[], options: ReduceOptions): Reduction {
  checkOptions(options, ["tolerance", "absoluteTolerance", "terms"]);
  checkExclusive(options, ["terms", "tolerance"]);
  checkExclusive(options, ["terms", "absoluteTolerance"]);
  const { tolerance, absoluteTolerance } = options;
  const wanted = options.terms === undefined ? undefined : checkInteger("terms", options.terms, 0, maxTerms);
  const absolute =
    absoluteTolerance === undefined ? 0 : checkBetween("absoluteTolerance", absoluteTolerance, 0);
  const relative =
    tolerance === undefined ? (absolute > 0 ? 0 : 1e-12) : checkBetween("tolerance", tolerance, 0);
  if (terms.length > maxTerms)
    throw new RangeError(`reduce takes at most ${maxTerms} terms, got ${terms.length}`);
  for (const [j, { exponent }] of terms.entries()) {
    if (exponent.re > 0) continue;
    throw new RangeError(`reduce needs terms that decay, but terms[${j}].exponent.re is ${exponent.re}`);
  }

  // Powers of two bring the exponents and the largest |weight|/exponent near 1.
  const rates = terms.map(({ exponent }) => exponent.re);
  const timeScale = unitScale(Math.sqrt(Math.min(...rates)) * Math.sqrt(Math.max(0, ...rates)));
  const largest = Math.max(
    0,
    ...terms.map(({ exponent, weight }) => modulus(weight) / (exponent.re * timeScale)),
  );
  const weightScale = unitScale(largest);
  const scaled = rescale(terms, timeScale, weightScale);
  const form = largest > 0 ? balance(scaled) : { singularValues: new Float64Array(0), truncate: () => [] };
  const singularValues = form.singularValues.map((value) => (value / weightScale) * timeScale);

  const goal = Math.max(absolute, relative * (singularValues[0] ?? 0));
  let count = singularValues.length;
  let errorBound = 0;
  while (
    count > 0 &&
    (wanted === undefined ? errorBound + 2 * singularValues[count - 1] <= goal : count > wanted)
  ) {
    errorBound += 2 * singularValues[--count];
  }
  let kept = terms;
  if (count < terms.length) {
    const truncated = count === 0 ? [] : rescale(form.truncate(count), 1 / timeScale, 1 / weightScale);
    kept = (isSelfConjugate(terms) ? symmetrized(truncated) : truncated).sort(readingOrder);
  }
  const errors = kept === terms ? { laplaceError: 0, timeError: 0 } : measureErrors(terms, kept);
  const facts = { singularValues, errorBound, ...errors };
  const allowed = wanted === undefined ? goal : 2 * errorBound + 1e-9 * (singularValues[0] ?? 0);
  if (kept.every(({ exponent }) => exponent.re > 0) && errors.laplaceError <= allowed) {
    return { terms: kept, ...facts, ...outcomeOf() };
  }
  if (!Number.isFinite(errors.laplaceError) || kept.some(({ exponent }) => !(exponent.re > 0))) {
    const message = "The truncation broke down, so the sum is unchanged. Ask for another number of terms.";
    const unchanged = { singularValues, errorBound: 0, laplaceError: 0, timeError: 0 };
    return { terms, ...unchanged, ...outcomeOf({ status: "failed", code: "breakdown", message }) };
  }
  const message = `Rounding left an error of ${roughly(errors.laplaceError)}, above ${roughly(allowed)}. Ask for less.`;
  return { terms: kept, ...facts, ...outcomeOf({ status: "stalled", code: "rounding", message }) };
}

function rescale(terms: readonly Term[], timeScale: number, weightScale: number): Term[] {
  return terms.map(({ exponent, weight }) => ({
    exponent: times(exponent, timeScale),
    weight: times(weight, weightScale),
  }));
}

/** Averaging each term with its partner's conjugate takes the real part of the sum, to second order. */
function symmetrized(terms: readonly Term[]): Term[] {
  return matchConjugates(terms.map(({ exponent }) => exponent)).flatMap(([i, j]) => {
    const exponent = conjugateMean(terms[i].exponent, terms[j].exponent);
    const term = { exponent, weight: conjugateMean(terms[i].weight, terms[j].weight) };
    return i === j ? [term] : [term, conjugateTerm(term)];
  });
}

/** Looks round each resonance of the transform, and at eight times in each factor e of the decay times. */
function measureErrors(original: readonly Term[], reduced: readonly Term[]) {
  const poles = [...original, ...reduced].map(({ exponent }) => exponent);
  const frequencies = new Set(poles.flatMap(({ re, im }) => [-im - re, -im, re - im]));
  let laplaceError = 0;
  for (const im of frequencies) {
    const s = { re: 0, im };
    laplaceError = Math.max(
      laplaceError,
      modulus(subtract(transformAt(original, s), transformAt(reduced, s))),
    );
  }
  const errorAt = (t: number) => modulus(subtract(valueAt(original, t), valueAt(reduced, t)));
  const shortest = Math.log(0.01) - Math.log(Math.max(...poles.map(modulus)));
  const longest = Math.log(10) - Math.log(Math.min(...original.map(({ exponent }) => exponent.re)));
  let timeError = errorAt(0);
  for (let logTime = shortest; logTime < longest && Number.isFinite(logTime); logTime += 1 / 8) {
    timeError = Math.max(timeError, errorAt(Math.exp(logTime)));
  }
  return { laplaceError, timeError };
}
