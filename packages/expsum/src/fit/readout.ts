// From a model in the signal's units to terms, modes, errors and warnings in the caller's.
import { add, divide, modulus, multiply, times } from "@midrad/kit/internal";
import type { Complex } from "@midrad/linalg";
import { exponential } from "../complex.ts";
import { ExponentialSum } from "../sum/exponential-sum.ts";
import { type Mode, modeOf } from "../sum/modes.ts";
import { conjugateTerm, readingOrder, type Term } from "../sum/term.ts";
import type { Model } from "./model.ts";
import { anchorOf, lifetimeOf, type Rate } from "./rates.ts";
import { errorsOf, type Spreads } from "./uncertainty.ts";

/** A mode of a fit. */
export interface FittedMode extends Mode {
  /** The standard error of each quantity, where the fit has them. */
  readonly errors?: Mode;
}

/** The terms of a fit. */
export interface FittedSum {
  /** Its origin is the time of the first sample. */
  readonly sum: ExponentialSum;
  /**
   * The standard errors of the real and imaginary parts in each of `sum.terms`. They come from the linearised
   * problem, and allow for the noise that was found. Where that changes them by less than their own uncertainty,
   * they are the textbook's.
   */
  readonly standardErrors?: readonly Term[];
  /** In a real signal each conjugate pair is one mode. */
  readonly modes: readonly FittedMode[];
}

export interface Readout extends FittedSum {
  /** The rate of each mode, and whether the samples fail to pin it down. */
  readonly components: readonly { readonly rate: Rate; readonly doubtful: boolean }[];
}

interface Component {
  readonly rate: Rate;
  readonly term: Term;
  readonly mode: FittedMode;
  readonly errors?: Term;
  readonly doubtful: boolean;
}

function componentOf(model: Model, rate: Rate, c: Complex, spreads?: Spreads): Component {
  const { signal } = model;
  const copies = rate.kind === "pair" ? 2 : 1;
  const anchor = anchorOf(signal, rate);
  const shift = exponential(rate, anchor);
  const atOrigin = multiply(c, rate.kind === "alternating" ? { re: shift.re, im: 0 } : shift);
  const weight = times(atOrigin, 1 / (copies * signal.valueScale));
  const term = { exponent: { re: rate.re / signal.step, im: rate.im / signal.step }, weight };
  const turned = rate.kind === "alternating" ? conjugateTerm(term) : term;
  const mode = modeOf(turned, !signal.im, copies);
  if (!spreads) {
    const cancelling = modulus(c) ** 2 * Math.max(1, lifetimeOf(signal, rate) / 2) > 1e6 * model.energy;
    return { rate, term, mode, doubtful: cancelling && !signal.emphasis };
  }

  // The relative change of the weight: its real part moves the amplitude, its imaginary part the phase.
  const relative = spreads.coefficient.map((change, k) =>
    add(divide(change, c), times(spreads.rate[k], anchor)),
  );
  const finite = ({ re, im }: Complex) => ({
    re: Number.isNaN(re) ? Infinity : re,
    im: Number.isNaN(im) ? Infinity : im,
  });
  const polar = finite(errorsOf(relative));
  const direction = times(weight, 1 / modulus(weight));
  const weightErrors =
    modulus(c) === 0
      ? times(errorsOf(spreads.coefficient), 1 / signal.valueScale)
      : times(errorsOf(relative.map((change) => multiply(change, direction))), modulus(weight));
  const rateErrors = errorsOf(spreads.rate);
  const exponent = times(rateErrors, 1 / signal.step);
  const qualityChanges = spreads.rate.map(({ re, im }) => ({ re: im / rate.im - re / rate.re, im: 0 }));
  const errors: Mode = {
    frequency: exponent.im / (2 * Math.PI),
    decayRate: exponent.re,
    decayTime: rate.kind === "constant" ? 0 : Math.abs(mode.decayTime) * (rateErrors.re / Math.abs(rate.re)),
    amplitude: modulus(c) === 0 ? weightErrors.re : Math.abs(mode.amplitude) * polar.re,
    phase: signal.im || copies === 2 ? polar.im : 0,
    quality: rate.im === 0 ? 0 : Math.abs(mode.quality) * errorsOf(qualityChanges).re,
  };
  const sizeError = modulus(errorsOf(spreads.coefficient));
  const worst = Math.max(sizeError / modulus(c), modulus(rateErrors) * lifetimeOf(signal, rate));
  const entangled = worst > 1e-3 && sizeError > 1e3 * spreads.alone;
  return {
    rate,
    term,
    mode: { ...mode, errors },
    errors: { exponent, weight: finite(weightErrors) },
    doubtful: rate.kind !== "constant" && (!(worst < 0.5) || entangled),
  };
}

/** There are standard errors if there are `spreads`. */
export function readOut(
  model: Model,
  spreads?: readonly Spreads[],
  coefficients = model.coefficients,
): Readout {
  const components = model.rates
    .map((rate, j) => componentOf(model, rate, model.coefficient(j, coefficients), spreads?.[j]))
    .sort((a, b) => readingOrder(a.term, b.term));
  const copies = components.flatMap(({ rate, term, errors }) =>
    (rate.kind === "pair" ? [term, conjugateTerm(term)] : [term]).map((copy) => ({ copy, errors })),
  );
  return {
    sum: new ExponentialSum(
      copies.map(({ copy }) => copy),
      { origin: model.signal.origin },
    ),
    ...(spreads && { standardErrors: copies.flatMap(({ errors }) => errors ?? []) }),
    modes: components.map(({ mode }) => mode),
    components,
  };
}
