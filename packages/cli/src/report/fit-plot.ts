// The picture of a fit. It needs nothing of Node.
import type { FitResult } from "@midrad/expsum";
import { deviationsOf, type FitRequest } from "../samples/fit-samples.ts";
import type { Curve, Samples } from "../samples/samples.ts";
import { renderPlot, type Series } from "./plot.ts";

export interface FitPlotOptions extends Pick<FitRequest, "poisson" | "proportional"> {
  /** The axes that are logarithmic. */
  readonly log?: "x" | "y" | "xy";
}

/** Points enough for the curve to be smooth between few samples. */
const CURVE_POINTS = 2000;

/** Times that are evenly spread on the axis, and those of the samples if they are closer. */
function curveTimes(times: Float64Array, logX: boolean): Float64Array {
  const [start, end] = [logX ? (times.find((t) => t > 0) ?? times[0]) : times[0], times[times.length - 1]];
  const fine = new Float64Array(CURVE_POINTS + 1).map((_, k) =>
    logX && start > 0
      ? start * (end / start) ** (k / CURVE_POINTS)
      : start + (end - start) * (k / CURVE_POINTS),
  );
  if (times.length < CURVE_POINTS) return fine;
  const both = new Float64Array(fine.length + times.length);
  both.set(fine);
  both.set(times, fine.length);
  return both.sort();
}

function seriesOf(
  curve: Curve,
  { sum }: FitResult,
  index: number,
  names: readonly string[],
  options: FitPlotOptions,
) {
  const { times, re, im, label, errors } = curve;
  const x = curveTimes(times, options.log?.includes("x") ?? false);
  const [atSamples, line] = [sum.evaluate(times), sum.evaluate(x)];
  const deviations = options.proportional
    ? atSamples.re.map((value, k) => Math.hypot(value, atSamples.im[k]))
    : deviationsOf(curve, options);
  return (im ? [re, im] : [re]).map((y, plane) => {
    const part = plane === 0 ? "re" : "im";
    const name = [label, im && names[plane + 1]].filter(Boolean).join(" ");
    const colour = im ? 2 * index + plane : index;
    const data: Series = { label: name || "data", x: times, y, style: "points", colour };
    const misses = y.map((value, k) => (value - atSamples[part][k]) / (deviations?.[k] ?? 1));
    // Among several curves a line takes the colour of its points, unless they are so many as to hide it.
    const lineColour = label === undefined ? colour + (im ? 2 : 1) : times.length > 200 ? "black" : colour;
    const lineLabel = label === undefined ? (im ? `fit, ${part}` : "fit") : "";
    return {
      data: { ...data, errors },
      fit: { label: lineLabel, x, y: line[part], style: "line", colour: lineColour } satisfies Series,
      residuals: { ...data, y: misses },
    };
  });
}

/** An SVG document with the samples and their fits, above the residuals. */
export function plotFit(
  title: string,
  samples: Samples,
  fits: readonly FitResult[],
  options: FitPlotOptions = {},
): string {
  const { curves, names } = samples;
  const parts = curves.flatMap((curve, g) => seriesOf(curve, fits[g], g, names, options));
  const [logX, logY] = ["x", "y"].map((axis) => options.log?.includes(axis));
  const unit = options.proportional
    ? " / fit"
    : deviationsOf(curves[0], options)
      ? " / standard deviation"
      : "";
  const series = [...parts.map(({ data }) => data), ...parts.map(({ fit }) => fit)];
  return renderPlot(title, [
    { xLabel: names[0], yLabel: names.slice(1).join(", "), logX, logY, series },
    { xLabel: names[0], yLabel: `residual${unit}`, logX, series: parts.map(({ residuals }) => residuals) },
  ]);
}

/** Says how many samples a logarithmic axis cannot show, if any. */
export function hiddenSamplesNotes({ curves }: Samples, { log }: FitPlotOptions): string[] {
  const [logX, logY] = ["x", "y"].map((axis) => log?.includes(axis));
  const hidden = ({ times, re, im }: Curve) =>
    times.filter((t, k) => (logX && t <= 0) || (logY && (re[k] <= 0 || (im?.[k] ?? 1) <= 0))).length;
  const count = curves.reduce((sum, curve) => sum + hidden(curve), 0);
  return count > 0
    ? [`a logarithmic axis shows positive numbers only, which leaves out ${count} of the samples`]
    : [];
}
