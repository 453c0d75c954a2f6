// A parameter of a series, in the forms that the ways of summing need.
import { Ball } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";

/** Fractions with this denominator and a numerator below 2²³ multiply exactly in doubles. */
const SMALL_DENOMINATOR = 8;
/** The least distance from an integer that a plan takes note of. */
const LEAST_OFFSET = 1e-100;

export class Parameter {
  /** Every point of the parameter lies within `slack` of re + im·i. */
  readonly re: number;
  readonly im: number;
  readonly slack: number;
  /** Set if the value is numerator/denominator, in small whole doubles. */
  readonly numerator: number;
  readonly denominator: number;
  /** At most |re + k| for every k ≥ 0, if it is real and no small fraction; otherwise 0. */
  readonly gap: number;
  /** The value, if it is real and no small fraction. */
  readonly real: Ball | undefined;
  readonly #value: AnyBall | undefined;

  private constructor(
    value: AnyBall | undefined,
    re: number,
    im: number,
    numerator: number,
    denominator: number,
  ) {
    this.#value = value;
    this.real = value instanceof Ball ? value : undefined;
    this.re = re;
    this.im = im;
    this.slack = (value ? value.radius.toNumberUp() : 0) + 2 ** -50 * (Math.abs(re) + Math.abs(im)) + 1e-300;
    this.numerator = numerator;
    this.denominator = denominator;
    this.gap = value instanceof Ball ? (re > 0 ? re : Math.abs(re - Math.round(re))) : 0;
  }

  /** A positive fraction, or a whole number. */
  static fraction(numerator: number, denominator = 1): Parameter {
    return new Parameter(undefined, numerator / denominator, 0, numerator, denominator);
  }

  static of(value: AnyBall): Parameter {
    if (!(value instanceof Ball)) {
      return value.imag.isZero()
        ? Parameter.of(value.real)
        : new Parameter(value, value.real.approximate(), value.imag.approximate(), 0, 0);
    }
    const re = value.approximate();
    if (!(Number.isInteger(re * SMALL_DENOMINATOR) && Math.abs(re) < 2 ** 20 && value.equals(re)))
      return new Parameter(value, re, 0, 0, 0);
    let denominator = 1;
    while (!Number.isInteger(re * denominator)) denominator *= 2;
    return new Parameter(undefined, re, 0, re * denominator, denominator);
  }

  get isReal(): boolean {
    return !this.#value || this.#value instanceof Ball;
  }

  /** n, if the parameter is exactly the integer −n ≤ 0. */
  get depth(): number | undefined {
    return this.denominator === 1 && this.numerator <= 0 ? Math.abs(this.numerator) : undefined;
  }

  /** Close to |parameter + k|, and not zero unless that is. */
  sizeAt(k: number): number {
    const re = this.re + k;
    const size = this.im === 0 ? Math.abs(re) : Math.sqrt(re * re + this.im * this.im);
    if (!this.#value || size > 1e-9) return size;
    return Math.max(LEAST_OFFSET, this.ballAt(k, 64).upperSize().toNumberUp());
  }

  /** parameter + k. */
  ballAt(k: number, precision: number): AnyBall {
    if (this.#value) return this.#value.at(precision).add(k);
    return Ball.from(this.numerator + k * this.denominator)
      .at(precision)
      .div(this.denominator);
  }
}

export const ONE: Parameter = /* @__PURE__ */ Parameter.fraction(1);
export const HALF: Parameter = /* @__PURE__ */ Parameter.fraction(1, 2);
export const THREE_HALVES: Parameter = /* @__PURE__ */ Parameter.fraction(3, 2);
export const TWO: Parameter = /* @__PURE__ */ Parameter.fraction(2);
