import {
  checkBetween,
  checkChoice,
  checkExclusive,
  checkFlag,
  checkInteger,
  checkOptions,
} from "@midrad/kit/internal";
import { type FitMethod, fitMethods } from "../methods/methods.ts";
import type { NoiseLaw } from "../noise/levels.ts";
import { Monitor, type ProgressHandler } from "../outcome.ts";
import type { FitModel, Sampling, Signal } from "./signal.ts";
import type { WeightSolver } from "./weight-solvers.ts";

/** The options of `fitShared`, which `fit` has too. */
export interface SharedFitOptions {
  /** How many terms, a conjugate pair being two and the offset none. Otherwise the data decide. */
  readonly terms?: number;
  /** The most terms that the data may ask for; 100 by default. */
  readonly maxTerms?: number;
  /** Add a constant: a term whose exponent is exactly 0. */
  readonly offset?: boolean;
  /** Which terms are allowed; `"any"` by default. The others need real samples. */
  readonly model?: FitModel;
  /** Weight each sample by its fitted value: by 1/value² for `"proportional"` noise, and by 1/value for `"poisson"` counts. */
  readonly noise?: NoiseLaw;
  /** How to estimate the exponents. */
  readonly method?: FitMethod;
  /** Called as the work goes on; returning `false` stops it. */
  readonly onProgress?: ProgressHandler;
}

/** The options of `fit`. */
export interface FitOptions extends Sampling, SharedFitOptions {
  /** For clean, evenly spaced data: take the terms needed for this residual, relative to the largest sample. */
  readonly tolerance?: number;
  /**
   * Whether to go on from the estimate to the least-squares minimum; true by default. Without it there are no
   * standard errors.
   */
  readonly refine?: boolean;
  /**
   * How to find the weights once the exponents are known; "qr" by default. The others are for even and unweighted
   * samples, and fall back to QR where they are unsound.
   */
  readonly weightSolver?: WeightSolver;
}

export const termLimit = 500;
export const samplingNames = ["dt", "origin", "times", "weights", "errors"];
export const sharedNames = ["terms", "maxTerms", "offset", "model", "noise", "method", "onProgress"];

export function readOptions(options: FitOptions, known: readonly string[]) {
  checkOptions(options, known);
  checkExclusive(options, ["terms", "tolerance"]);
  checkExclusive(options, ["terms", "maxTerms"]);
  checkExclusive(options, ["noise", "tolerance"]);
  const { terms, tolerance, method, noise } = options;
  return {
    terms: terms === undefined ? undefined : checkInteger("terms", terms, 0, termLimit),
    tolerance: tolerance === undefined ? 0 : checkBetween("tolerance", tolerance, 0, 1),
    maxTerms: checkInteger("maxTerms", options.maxTerms ?? 100, 1, termLimit),
    offset: checkFlag("offset", options.offset ?? false),
    model: checkChoice<FitModel>("model", options.model ?? "any", ["any", "decays", "positive"]),
    law: noise === undefined ? undefined : checkChoice<NoiseLaw>("noise", noise, ["proportional", "poisson"]),
    method: method === undefined ? undefined : checkChoice("method", method, fitMethods),
    refining: checkFlag("refine", options.refine ?? true),
    weightSolver: checkChoice<WeightSolver>("weightSolver", options.weightSolver ?? "qr", [
      "qr",
      "cgls",
      "cauchy",
    ]),
    monitor: new Monitor(options.onProgress),
  };
}

export type Settings = ReturnType<typeof readOptions>;

/** Refuses samples that the settings cannot be applied to. `needed` counts different times. */
export function checkSuitable(
  signal: Signal,
  needed: number,
  { terms, offset, weightSolver, model, law }: Settings,
): void {
  const { count, distinct, times, emphasis } = signal;
  if (distinct < needed) {
    const what = `${terms === undefined || terms === 1 ? "one term" : `${terms} terms`}${offset ? " and an offset" : ""}`;
    const different = distinct < count ? " different times" : "";
    throw new RangeError(
      `too few samples: fitting ${what} takes at least ${needed}${different}, got ${distinct}`,
    );
  }
  if (weightSolver !== "qr" && (times || emphasis || law || model === "positive")) {
    throw new RangeError(
      `weightSolver "${weightSolver}" needs evenly spaced samples without weights or constraints`,
    );
  }
  if (law && signal.stated) throw new TypeError("give errors or noise, not both");
  if (law === "poisson" && (signal.im || signal.re.some((value) => value < 0)))
    throw new RangeError('noise "poisson" needs counts, which are real and not negative');
}
