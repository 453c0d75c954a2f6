// Convergent hypergeometric series, with their tails bounded.
import { Ball } from "@midrad/ball";
import { type AnyBall, Magnitude } from "@midrad/ball/internal";
import { stepper, turningLoss } from "./in-balls.ts";
import { partialSum } from "./partial-sums.ts";
import { inKindOf, lengthOf, ratioBound, Scan, type Series } from "./plan.ts";
import { wholeRatios } from "./ratios.ts";

const MOST_TERMS = 5e6;
/** Terms times bits: about a minute. */
const MOST_WORK = 3e11;
/** The tail's bound has the factor 1/(1 − D). */
const LARGEST_RATIO = 15 / 16;

/** Thrown when a series would take too long; the public function adds its own name. */
export class TooMuchWork extends RangeError {}

function isPositive({ upper, lower, z }: Series): boolean {
  return (
    z instanceof Ball &&
    z.centerSign > 0 &&
    upper.every((a) => a.isReal && a.re > 0) &&
    lower.every((b) => b.isReal && b.re > 0)
  );
}

/** Stops at the first term left out, or at the last of `length`. Small terms alone prove nothing: they can grow again near k = −b. */
function scanTo(series: Series, length: number, bits: number, isRelative: boolean): Scan {
  const size = series.z.upperSize().toNumberUp();
  const scan = new Scan(series, size);
  while (scan.count + 1 < length) {
    scan.advance((isRelative ? scan.peak : 0) - bits - 4, Math.min(length - 1, MOST_TERMS));
    if (
      scan.ratio < 1 &&
      scan.isBelow((isRelative ? scan.peak : 0) - bits - 4) &&
      ratioBound(series, size, scan.count) < LARGEST_RATIO
    )
      break;
    if (scan.count > MOST_TERMS) throw new TooMuchWork(`its series would need over ${MOST_TERMS} terms`);
  }
  if (scan.count * (bits + scan.peak) > MOST_WORK)
    throw new TooMuchWork(`its series would need ${scan.count} terms of ${Math.ceil(bits + scan.peak)} bits`);
  return scan;
}

/** At most 1 − D. */
function slackOf(series: Series, count: number): Magnitude {
  return Magnitude.one.subDown(Magnitude.up(ratioBound(series, series.z.upperSize().toNumberUp(), count)));
}

/**
 * The sum, or that of its first `terms`. The error is about 2^−bits, times the sum if no terms cancel.
 * If every later quotient is at most D < 1, the tail from tₙ is at most |tₙ|/(1 − D).
 */
export function sumSeries(series: Series, bits: number, terms = Infinity): AnyBall {
  if (series.z.isZero()) return Ball.one.at(bits);
  const length = Math.min(terms, lengthOf(series));
  const positive = isPositive(series);
  const scan = scanTo(series, length, bits, positive);
  const isWhole = scan.count + 1 === length;
  const { sum, next } = partialSum(series, scan, isWhole, bits, positive);
  return next.isZero() ? sum : sum.widen(next.divUp(slackOf(series, scan.count)));
}

/**
 * Σ tₖ·hₖ, where h₀ is given and hₖ₊₁ − hₖ = Σ 1/(a + k) − Σ 1/(b + k): the series of integer orders, in which h holds
 * a logarithm and digammas. No a may be an integer ≤ 0. If the steps of h are at most δ from n on, the tail is at most
 * |tₙ|·Σ Dʲ(|hₙ| + jδ) = |tₙ|·(|hₙ|/(1 − D) + δD/(1 − D)²).
 */
export function sumLogarithmicSeries(series: Series, first: AnyBall, bits: number): AnyBall {
  const { upper, lower, z } = series;
  const parameters = [...upper, ...lower];
  const scan = scanTo(series, Infinity, bits + 8, false);
  const count = Math.max(scan.count, ...parameters.map(({ re, slack }) => Math.ceil(2 + 2 * slack - re)));
  if (count > MOST_TERMS) throw new TooMuchWork(`its series would need over ${MOST_TERMS} terms`);
  const precision = bits + Math.ceil(scan.peak + Math.log2(count)) + turningLoss(series, count);
  const step = stepper(wholeRatios(series, count), z, precision);
  const over = (x: AnyBall, k: number, index: number): AnyBall => {
    const parameter = parameters[index];
    return parameter.denominator === 1
      ? x.div(parameter.numerator + k)
      : x.div(parameter.ballAt(k, precision));
  };

  // The product tₖ·hₖ obeys a recurrence too, which has no full product but the one by z.
  let term: AnyBall = Ball.one.at(precision);
  let weighted = first.at(precision);
  let sum: AnyBall = Ball.zero;
  for (let k = 0; k < count; k++) {
    sum = sum.add(weighted);
    for (let index = 0; index < parameters.length; index++)
      weighted =
        index < upper.length ? weighted.add(over(term, k, index)) : weighted.sub(over(term, k, index));
    weighted = step(weighted, k);
    term = step(term, k);
  }
  const slack = slackOf(series, count);
  // Every Re(parameter + count) is above 1.
  const drift = term.upperSize().timesUp(parameters.length).divUp(slack);
  return inKindOf(series, sum).widen(weighted.upperSize().addUp(drift).divUp(slack));
}
