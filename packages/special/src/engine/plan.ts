// How many terms a series needs, and how large they get, from a scan in doubles.
import { Ball } from "@midrad/ball";
import { type AnyBall, Magnitude } from "@midrad/ball/internal";
import { powerOfTwo } from "@midrad/bigfloat/internal";
import type { Parameter } from "./parameter.ts";

/** Σ tₖ, with t₀ = 1 and tₖ₊₁/tₖ = z·∏(a + k)/(divisor·∏(b + k)). The k! of a hypergeometric series is a lower parameter 1. */
export interface Series {
  readonly upper: readonly Parameter[];
  readonly lower: readonly Parameter[];
  readonly z: AnyBall;
  /** A small whole number, which spares z a rounding. */
  readonly divisor?: number;
}

export type Shape = Omit<Series, "z">;

/** A complex series needs a complex ball, even if the terms that were added up are real: its tail is not. */
export function inKindOf({ upper, lower, z }: Series, sum: AnyBall): AnyBall {
  return z instanceof Ball && upper.every((a) => a.isReal) && lower.every((b) => b.isReal)
    ? sum
    : sum.toComplex();
}

/** The sizes of z for which a scan is a bound. */
const [LEAST_Z, MOST_Z] = [1e-100, 1e100];
/** Each quotient is within 2⁻⁴⁶ of itself. */
const ROUNDING = 1 + 2 ** -40;
/** The running sizes are rescaled by 2^this. */
const STRIDE = 128;
const [HUGE, TINY] = [2 ** STRIDE, 2 ** -STRIDE];

/** A blurred parameter makes the scan's quotients too large by twice this. */
const MOST_BLUR = 2 ** -24;

/** At least the relative error of each parameter + k in doubles, summed. */
function blurOf(parameters: readonly Parameter[]): number {
  let blur = 0;
  for (const { denominator, slack, gap } of parameters)
    if (denominator === 0) blur += gap > 1e-9 ? slack / gap : 1;
  return blur;
}

/** Walks along the terms' sizes. If `isBound`, they are upper bounds; otherwise they are guesses. */
export class Scan {
  /** The index of the current term. */
  count = 0;
  /** The quotient of the current term and the one before. */
  ratio = 0;
  readonly isBound: boolean;
  readonly #series: Shape;
  readonly #z: number;
  /** The current term is size·2^exponent. */
  #size = 1;
  #exponent = 0;
  #peak = 0;
  /** Pairs of an index and an exponent: from that term on, none so far exceeds 2^exponent. */
  readonly #levels: number[] = [];

  /** `z` is at least the size of the argument. */
  constructor(series: Shape, z: number) {
    this.#series = series;
    const blur = blurOf(series.upper) + blurOf(series.lower);
    this.isBound = z >= LEAST_Z && z <= MOST_Z && blur < MOST_BLUR;
    const rounding = ROUNDING + (this.isBound ? 2 * blur : 0);
    this.#z = (Math.min(MOST_Z, Math.max(LEAST_Z, z)) / (series.divisor ?? 1)) * rounding;
  }

  #ratioAt(k: number): number {
    const { upper, lower } = this.#series;
    let ratio = this.#z;
    for (let j = 0; j < upper.length; j++) ratio *= upper[j].sizeAt(k);
    for (let j = 0; j < lower.length; j++) ratio /= lower[j].sizeAt(k);
    return ratio;
  }

  /** Passes quickly over falling terms that stay above 2^exponent and before the index `end`, and takes one more step. */
  advance(exponent: number, end: number): void {
    let ratio = this.#ratioAt(this.count);
    if (this.ratio < 1) {
      const floor = Math.max(TINY, this.#scaled(exponent));
      let size = this.#size;
      let { count } = this;
      while (ratio < 1 && size * ratio >= floor && count + 1 < end) {
        size *= ratio;
        ratio = this.#ratioAt(++count);
      }
      this.#size = size;
      this.count = count;
    }
    // The maxima are taken only where the terms turn, which spares a logarithm for each.
    if (ratio < 1 && this.ratio >= 1) this.#note();
    this.ratio = ratio;
    this.count++;
    this.#size *= ratio;
    for (; this.#size > HUGE && this.#size < Infinity; this.#size *= TINY) this.#exponent += STRIDE;
    if (ratio >= 1 && this.#levels.length > 0) this.#levels.length = 0;
    for (; this.#size < TINY && this.#size > 0; this.#size *= HUGE) {
      this.#exponent -= STRIDE;
      this.#levels.push(this.count, this.#exponent);
    }
  }

  #note(): void {
    this.#peak = Math.max(this.#peak, Number(this.term.top));
  }

  /** 2^exponent on the scale of the running size, as far as doubles reach. */
  #scaled(exponent: number): number {
    return powerOfTwo(Math.max(-1022, Math.min(1023, exponent - this.#exponent)) | 0);
  }

  /** Whether the current term is below about 2^exponent. */
  isBelow(exponent: number): boolean {
    return this.#size < this.#scaled(exponent);
  }

  /** No term from this index to the current one exceeds 2^this. It never rises with the index. */
  levelFrom(index: number): number {
    let level = this.peak;
    for (let j = 0; j < this.#levels.length && this.#levels[j] <= index; j += 2) level = this.#levels[j + 1];
    return Math.min(level, this.#peak);
  }

  get term(): Magnitude {
    return Magnitude.up(this.#size, this.#exponent);
  }

  /** No term so far exceeds 2^this, and the largest is about half that. */
  get peak(): number {
    if (this.ratio >= 1) this.#note();
    return this.#peak;
  }
}

/**
 * A D that is at least |tₖ₊₁/tₖ| for all k ≥ n; infinite if none is known. `z` bounds the argument.
 * Each a is paired with a b. Once every
 * Re(b + n) > 0, |b + k| only grows, and |a + k|/|b + k| ≤ 1 + |a − b|/|b + n|.
 */
export function ratioBound({ upper, lower, divisor = 1 }: Shape, z: number, n: number): number {
  let bound = z / divisor;
  for (let index = 0; index < lower.length; index++) {
    const b = lower[index];
    const a = index < upper.length ? upper[index] : undefined;
    const re = b.re + n;
    if (!(re > 2 * b.slack)) return Infinity;
    const size = Math.sqrt(re * re + b.im * b.im) / ROUNDING - b.slack;
    if (a) bound *= 1 + (Math.abs(a.re - b.re) + Math.abs(a.im - b.im) + a.slack + b.slack) / size;
    else bound /= size;
  }
  return bound * ROUNDING + 1e-300;
}

/** The number of terms, if an upper parameter ends the series. */
export function lengthOf({ upper }: Pick<Series, "upper">): number {
  let length = Infinity;
  for (const { depth } of upper) if (depth !== undefined) length = Math.min(length, depth + 1);
  return length;
}
