// The quickest way to add up the first terms of a series. Each way returns a ball that holds their exact sum.
import { MAX_FLAT_PRECISION, Magnitude, sumInWords } from "@midrad/ball/internal";
import { inFixedPoint } from "./fixed-point.ts";
import { bySplitting, onAxis, type PartialSum, termByTerm, turningLoss } from "./in-balls.ts";
import type { Scan, Series } from "./plan.ts";
import { wholeRatios } from "./ratios.ts";

/**
 * The terms before the scan's current one, or with `isWhole` up to and including it. The error is about 2^−bits,
 * times the largest term if the series `isPositive`.
 */
export function partialSum(
  series: Series,
  scan: Scan,
  isWhole: boolean,
  bits: number,
  isPositive: boolean,
): PartialSum {
  const count = scan.count + (isWhole ? 1 : 0);
  const guard = 32 - Math.clz32(count - 1);
  const precision = bits + guard + (isPositive ? 0 : scan.peak);
  const fractionBits = bits - (isPositive ? scan.peak : 0);
  const turned = precision + turningLoss(series, count);
  const isShort = turned <= MAX_FLAT_PRECISION || count < 8;
  const isBounded = scan.isBound && series.z.accuracy() > 2 * guard + 8;
  const next = isWhole ? Magnitude.zero : scan.term;
  const y = onAxis(series.z);
  // A polynomial's zeros stay exact only term by term.
  if (y && isBounded && count > 2 && !(isWhole && isShort)) {
    const sum = sumInWords(series, y, y !== series.z, count, fractionBits + 2, bits + 4);
    if (sum) return { sum, next };
  }
  const ratios = wholeRatios(series, count);
  const [p, q] = ratios;
  if (!isShort && isBounded) {
    if (y && p.isSmall && q.isSmall) {
      const task = { ratios, y, isImaginary: y !== series.z, count, scan };
      const sum = inFixedPoint(task, fractionBits + 2 * guard + 2, precision);
      if (sum) return { sum, next };
    } else if (p.long.length + q.long.length === 0)
      return { sum: bySplitting(series, ratios, count, precision), next };
  }
  return termByTerm(series, ratios, count, isWhole, turned);
}
