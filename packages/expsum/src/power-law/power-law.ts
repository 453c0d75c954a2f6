import type { Ball } from "@midrad/ball";
import {
  checkBetween,
  checkChoice,
  checkExclusive,
  checkFields,
  checkFlag,
  checkInteger,
  checkOptions,
} from "@midrad/kit/internal";
import { checkInterval } from "../arguments.ts";
import { Monitor, type Outcome, type ProgressHandler, roughly, type Shortfall } from "../outcome.ts";
import { balance } from "../reduce/balanced.ts";
import { ExponentialSum } from "../sum/exponential-sum.ts";
import { certifyError } from "./certify.ts";
import {
  dyadicGaussRule,
  type GaussBounds,
  type GaussSizes,
  gaussBounds,
  gaussSizes,
} from "./dyadic-gauss.ts";
import { type Kernel, makeKernel, measureError, type Rule } from "./rule.ts";
import { compactRule, compactRuleWithTerms, trapezoidRule } from "./trapezoid.ts";
import { tune } from "./tune.ts";

/** The quadrature rule from which `powerLaw` takes its terms. */
export type PowerLawMethod = "compact" | "trapezoid" | "gauss";

/** The options of `powerLaw`. */
export interface PowerLawOptions {
  /** The relative error allowed anywhere in the interval; 1e-10 by default, unless `terms` or `sizes` is given. */
  readonly tolerance?: number;
  /** Use at most this many terms. The "trapezoid" and "gauss" rules get there by balanced truncation. */
  readonly terms?: number;
  /**
   * "compact", the default, is the trapezoidal rule with its slow terms replaced by a few. "trapezoid" is the
   * plain rule, and "gauss" has Gauss rules on intervals that double in length.
   */
  readonly method?: PowerLawMethod;
  /** The sizes of the "gauss" rule, instead of those that the tolerance asks for. */
  readonly sizes?: GaussSizes;
  /**
   * Move the terms towards the least maximum error. By default only a "compact" rule with up to 100 `terms` is
   * tuned.
   */
  readonly tune?: boolean;
  /** Prove the error, by Taylor models in ball arithmetic. */
  readonly certify?: boolean;
  /** Called as the work goes on; returning `false` stops it. */
  readonly onProgress?: ProgressHandler;
}

/** What `powerLaw` returns. */
export interface PowerLawResult extends Outcome {
  /** Positive exponents and weights, with origin 0. */
  readonly sum: ExponentialSum;
  /** The largest relative error measured on a fine grid. */
  readonly error: number;
  /** With `certify`: a ball proved to hold the largest relative error of `sum` over the whole interval. */
  readonly provedError?: Ball;
  /** For the "gauss" method: the rule before any truncation or tuning. */
  readonly gaussRule?: GaussSizes & GaussBounds;
}

const maxTunedTerms = 200;
/** Rounding in the weights leaves about this much. */
const leastTolerance = 1e-16;

function checkSizes(sizes: GaussSizes): GaussSizes {
  checkFields("sizes", sizes, ["levels", "jacobiNodes", "legendreNodes"]);
  return {
    levels: checkInteger("sizes.levels", sizes.levels, 1, 200),
    jacobiNodes: checkInteger("sizes.jacobiNodes", sizes.jacobiNodes, 1, 40),
    legendreNodes: checkInteger("sizes.legendreNodes", sizes.legendreNodes, 1, 40),
  };
}

/** Truncates exp(−damping·t) times the sum, which spends no terms on times far beyond 1/damping. */
function truncate(rule: Rule, count: number, damping: number): Rule {
  if (count >= rule.nodes.length) return rule;
  const form = balance(
    Array.from(rule.nodes, (re, j) => ({
      exponent: { re: re + damping, im: 0 },
      weight: { re: rule.weights[j], im: 0 },
    })),
  );
  const terms = form.truncate(Math.min(count, form.singularValues.length));
  return {
    nodes: Float64Array.from(terms, ({ exponent }) => Math.max(exponent.re - damping, Number.EPSILON)),
    weights: Float64Array.from(terms, ({ weight }) => weight.re),
  };
}

function buildRule(
  kernel: Kernel,
  method: PowerLawMethod,
  tolerance: number | undefined,
  { terms, sizes }: PowerLawOptions,
) {
  const goal = Math.max(tolerance ?? 0, leastTolerance);
  if (method === "compact" && terms) return { rule: compactRuleWithTerms(kernel, terms) };
  // Truncation wastes terms on a rule that is much more accurate than its result can be.
  const accuracy = terms
    ? Math.max(leastTolerance, Math.min(0.1, measureError(kernel, compactRuleWithTerms(kernel, terms))))
    : goal;
  const shorten = (rule: Rule) => (terms ? truncate(rule, terms, method === "gauss" ? 0 : 1) : rule);
  if (method === "gauss") {
    const used = sizes ?? gaussSizes(kernel, accuracy);
    return {
      rule: shorten(dyadicGaussRule(kernel, used)),
      gaussRule: { ...used, ...gaussBounds(kernel, used) },
    };
  }
  // The trapezoidal sizes rest on asymptotic estimates, so they are checked.
  const make = method === "compact" ? compactRule : trapezoidRule;
  let rule = make(kernel, accuracy);
  for (
    let asked = 0.7 * accuracy;
    asked > accuracy / 30 && asked > 1e-15 && measureError(kernel, rule) > 0.99 * accuracy;
    asked *= 0.7
  ) {
    rule = make(kernel, asked);
  }
  return { rule: shorten(rule) };
}

/** A sum of decaying exponentials with positive weights that approximates t^−β in relative terms. */
export function powerLaw(
  beta: number,
  interval: readonly [number, number],
  options: PowerLawOptions = {},
): PowerLawResult {
  checkBetween("beta", beta, 0, 30);
  const [start, end] = checkInterval(interval, 0);
  checkOptions(options, ["tolerance", "terms", "method", "sizes", "tune", "certify", "onProgress"]);
  checkExclusive(options, ["tolerance", "sizes"]);
  const method = checkChoice<PowerLawMethod>(
    "method",
    options.method ?? (options.sizes ? "gauss" : "compact"),
    options.sizes ? ["gauss"] : ["compact", "trapezoid", "gauss"],
  );
  const terms = options.terms === undefined ? undefined : checkInteger("terms", options.terms, 1, 1000);
  const sizes = options.sizes === undefined ? undefined : checkSizes(options.sizes);
  const tolerance =
    options.tolerance === undefined
      ? terms || sizes
        ? undefined
        : 1e-10
      : checkBetween("tolerance", options.tolerance, 0, 1);
  const tuning = checkFlag(
    "tune",
    options.tune ?? (method === "compact" && terms !== undefined && terms <= 100),
  );
  const certifying = checkFlag("certify", options.certify ?? false);
  const monitor = new Monitor(options.onProgress);
  const decades = [start, end, start / end].map((t) => Math.abs(Math.log10(t)));
  if (decades[2] > 40 || Math.max(beta, 1) * Math.max(...decades) > 250) {
    throw new RangeError(
      `the interval may span 40 decades, with t and t^−β between 1e-250 and 1e250; got [${start}, ${end}]`,
    );
  }

  const kernel = makeKernel(beta, start / end);
  let { rule, gaussRule } = buildRule(kernel, method, tolerance, { terms, sizes });
  if (tuning) {
    if (rule.nodes.length > maxTunedTerms)
      throw new RangeError(`tune takes at most ${maxTunedTerms} terms, got ${rule.nodes.length}`);
    const tuned = tune(kernel, rule, monitor);
    if (measureError(kernel, tuned) < measureError(kernel, rule)) rule = tuned;
  }
  const error = measureError(kernel, rule);
  const scaled = {
    nodes: rule.nodes.map((node) => node / end),
    weights: rule.weights.map((weight) => weight * end ** -beta),
  };
  const list = Array.from(scaled.nodes, (exponent, j) => ({ exponent, weight: scaled.weights[j] }));
  const sum = new ExponentialSum(list.sort((a, b) => a.exponent - b.exponent));
  const provedError = certifying ? certifyError(beta, [start, end], scaled, error, monitor) : undefined;

  let shortfall: Shortfall | undefined;
  if (certifying && !provedError)
    shortfall = { status: "failed", code: "not-proved", message: "The error could not be proved." };
  else if (
    tolerance !== undefined &&
    !(provedError ? provedError.lessThanOrEqual(tolerance) : error <= tolerance)
  ) {
    const reached = `The error is ${roughly(provedError?.toNumber() ?? error)}, not within the tolerance.`;
    shortfall = terms
      ? { status: "exhausted", code: "max-terms", message: `${reached} Allow more terms.` }
      : { status: "stalled", code: "rounding", message: `${reached} Doubles allow little less.` };
  }
  return {
    sum,
    error,
    ...(provedError && { provedError }),
    ...(gaussRule && { gaussRule }),
    ...monitor.outcome(shortfall),
  };
}
