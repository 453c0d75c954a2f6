import type { VectorLike } from "@midrad/linalg";
import { makeEstimator } from "./estimator.ts";
import { checkSuitable, type FitOptions, readOptions, samplingNames, sharedNames } from "./options.ts";
import { type FitResult, resultsOf } from "./result.ts";
import { readSignal } from "./signal.ts";
import { solve } from "./solve.ts";

/**
 * Fits Σ weight·exp(−exponent·(t − origin)) to real or complex samples. It needs no starting guess, and finds the
 * number of terms and the kind of noise unless it is told them.
 *
 * The Hankel singular values and the residuals suggest numbers of terms. Each is fitted together with the noise
 * that it leaves. A term stays only if it explains the N samples better than such noise does, by log N + 1.5 units
 * of −2 log likelihood for each parameter. Oscillations, growths and terms that touch one sample only must do
 * better still.
 *
 * @example
 * ```ts
 * import { fit } from "@midrad/expsum";
 *
 * const { modes } = fit([8, 4, 2, 1, 0.5], { dt: Math.LN2 });
 * console.log(modes[0].decayTime.toFixed(6)); // → 1.000000
 * ```
 */
export function fit(samples: VectorLike, options: FitOptions = {}): FitResult {
  const settings = readOptions(options, [
    ...samplingNames,
    ...sharedNames,
    "tolerance",
    "refine",
    "weightSolver",
  ]);
  const { tolerance, maxTerms, offset, monitor } = settings;
  const signal = readSignal(samples, options, settings.model);
  checkSuitable(signal, Math.max(2, 2 * (settings.terms ?? 1) + (offset ? 1 : 0)), settings);
  const terms = settings.terms ?? (signal.distinct - (offset ? 1 : 0) < 4 ? 1 : undefined);
  const request = {
    centred: offset,
    most: terms ?? maxTerms,
    known: terms !== undefined,
    tolerance,
    monitor,
  };
  const estimator = makeEstimator(signal, settings.method, request);
  const solution = solve([signal], estimator, terms, settings);
  const [result] = resultsOf(solution, [signal], estimator.method, settings);
  if (solution.flat || (terms !== undefined && !estimator.method.endsWith("esprit"))) return result;
  return { ...result, singularValues: estimator.spectrum().values.map((value) => value / signal.valueScale) };
}
