// From the curves of a table to their fits. It needs nothing of Node.
import { type FitResult, fit, fitShared, type Sampling, type SharedFitOptions } from "@midrad/expsum";
import type { Curve, Samples } from "./samples.ts";

export interface FitRequest extends Omit<SharedFitOptions, "noise"> {
  readonly poisson?: boolean;
  readonly proportional?: boolean;
}

/** Each sample's standard deviation, if the table or the request gives them before the fit. */
export function deviationsOf({ re, errors }: Curve, { poisson }: FitRequest): Float64Array | undefined {
  return poisson ? re.map((count) => Math.sqrt(Math.max(count, 1))) : errors;
}

export function countWeights({ re }: Curve): Float64Array {
  return re.map((count) => 1 / Math.max(count, 1));
}

/** How many terms the data asked for, if they were left to decide. */
export function chosenTerms(orders: FitResult["orders"]): number | undefined {
  return orders?.find(({ score }) => score === 0)?.terms;
}

function fitCurves(samples: Samples, options: SharedFitOptions, weigh?: (curve: Curve) => Sampling) {
  const curves = samples.curves.map((curve) => {
    const { times, re, im } = curve;
    return { samples: im ? { re, im } : re, times, ...weigh?.(curve) };
  });
  if (samples.groupName !== undefined) return fitShared(curves, options).fits;
  const [{ samples: values, ...sampling }] = curves;
  return [fit(values, { ...sampling, ...options })];
}

/** One fit for each curve; they share their exponents, status and warnings. */
export function fitSamples(samples: Samples, request: FitRequest): FitResult[] {
  const { terms, maxTerms, offset, model, method, onProgress, poisson, proportional } = request;
  const options = { terms, maxTerms, offset, model, method, onProgress };
  if (proportional) return fitCurves(samples, { ...options, noise: "proportional" });
  if (!poisson) return fitCurves(samples, options, ({ errors }) => ({ errors }));
  const reciprocals = (curve: Curve) => ({ weights: countWeights(curve) });
  if (terms !== undefined) return fitCurves(samples, options, reciprocals);
  // A count's own reciprocal favours the low ones. That bends a tail of few counts, which would pass for a term.
  const [{ orders, status, warnings }] = fitCurves(samples, { ...options, noise: "poisson" });
  const chosen = chosenTerms(orders);
  if (chosen === undefined) return fitCurves(samples, options, reciprocals);
  const onOrder = warnings.filter(({ code }) => ["max-terms", "order-in-doubt", "no-signal"].includes(code));
  return fitCurves(samples, { ...options, terms: chosen, maxTerms: undefined }, reciprocals).map(
    (result) => ({
      ...result,
      orders,
      status: onOrder[0]?.code === "max-terms" ? status : result.status,
      warnings: [...onOrder, ...result.warnings],
    }),
  );
}
