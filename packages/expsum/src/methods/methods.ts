import type { Complex, Vector } from "@midrad/linalg";
import { partsOf } from "@midrad/linalg/internal";
import { espiraOneKnots, espiraTwoKnots } from "./espira.ts";
import { pencilKnots, pronyKnots } from "./polynomial.ts";
import type { Spectrum } from "./spectrum.ts";

/**
 * A way to estimate the exponents, with its cost for n samples and m terms.
 *
 * - `"fast-esprit"`: ESPRIT by FFT products and a few Lanczos steps, in mn log n + m²n. The default above 160
 *   samples.
 * - `"esprit"`: ESPRIT by a full SVD, in n³. The default for fewer samples.
 * - `"matrix-pencil"`: the pencil of a pivoted QR factor, in n³.
 * - `"espira-1"`, `"espira-2"`: rational approximation of the DFT, by its poles or by a Loewner pencil, in
 *   n log n + m³n.
 * - `"prony"`: the roots of a linear predictor, in m²n. For clean data.
 */
export type FitMethod = "esprit" | "fast-esprit" | "prony" | "matrix-pencil" | "espira-1" | "espira-2";

/** One or more sets of that many knots; the caller keeps the set that fits best. */
export type KnotFinder = (order: number) => Complex[][];

function single(find: (order: number) => Complex[]): KnotFinder {
  return (order) => [find(order)];
}

const finders: Readonly<Record<FitMethod, (samples: Vector, spectrum: () => Spectrum) => KnotFinder>> = {
  esprit: (_, spectrum) => single(spectrum().knots),
  "fast-esprit": (_, spectrum) => single(spectrum().knots),
  prony: (samples) => single((order) => pronyKnots(samples, order)),
  "matrix-pencil": (samples) => single(pencilKnots(samples)),
  "espira-1": espiraOneKnots,
  "espira-2": espiraTwoKnots,
};

export const fitMethods = /* @__PURE__ */ Object.keys(finders) as FitMethod[];

/** A constant term is removed by taking differences, which keeps the other knots; ESPRIT centres instead. */
export function knotFinder(
  method: FitMethod,
  samples: Vector,
  offset: boolean,
  spectrum: () => Spectrum,
): KnotFinder {
  const difference = (values: Float64Array) =>
    offset ? values.subarray(1).map((value, k) => value - values[k]) : values;
  const [re, im] = partsOf(samples);
  const used = im ? { re: difference(re), im: difference(im) } : difference(re);
  const most = Math.floor(partsOf(used)[0].length / 2);
  let find: KnotFinder | undefined;
  return (order) => {
    if (Math.min(order, most) === 0) return [[]];
    find ??= finders[method](used, spectrum);
    return find(Math.min(order, most));
  };
}
