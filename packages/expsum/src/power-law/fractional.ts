// The Riemann–Liouville integral ∫ (t − s)^(α−1) u(s) ds / Γ(α) of a piecewise constant u, by McLean's
// (5) to (9): the latest steps exactly, and all before them through one number for each exponential.

import { gamma } from "@midrad/elementary";
import {
  checkBetween,
  checkChoice,
  checkExclusive,
  checkFields,
  checkInteger,
  checkNumber,
  checkOptions,
} from "@midrad/kit/internal";
import { checkIncreasing } from "../arguments.ts";
import { copyReal } from "../complex.ts";
import { powerLaw } from "./power-law.ts";

/** How closely a fractional integral follows its kernel. */
export interface FractionalAccuracy {
  /** The relative error allowed in the kernel; 1e-10 by default. */
  readonly tolerance?: number;
  /** Use this many exponentials instead. */
  readonly terms?: number;
  /** How many of the latest steps are integrated exactly; 1 by default. */
  readonly nearSteps?: number;
}

/** The options of a `FractionalIntegrator`. */
export interface FractionalIntegratorOptions extends FractionalAccuracy {
  /** No `nearSteps` steps in a row may together be shorter than this. */
  readonly minStep: number;
  /** No time may lie further than this from the origin. */
  readonly duration: number;
  /** Where the integral starts; 0 by default. */
  readonly origin?: number;
}

/** The options of `fractionalIntegral`. */
export interface FractionalIntegralOptions extends FractionalAccuracy {
  /** Which of the values at a step's ends stands for it: their "mean", the default, or the "left" or "right" one. */
  readonly rule?: "mean" | "left" | "right";
  /** "direct" sums every step exactly, in quadratic time. */
  readonly method?: "fast" | "direct";
}

interface Step {
  readonly from: number;
  readonly to: number;
  readonly value: Float64Array;
}

/**
 * A fractional integral that advances one step at a time, at a cost and in a memory that do not grow. It refuses
 * steps outside its `minStep` and `duration`.
 */
export class FractionalIntegrator {
  /** The largest relative error measured in the kernel. A result errs by at most this times the integral of |u|. */
  readonly kernelError: number;
  readonly #alpha: number;
  readonly #gamma: number;
  readonly #limits: Required<Omit<FractionalIntegratorOptions, "tolerance" | "terms">>;
  readonly #exponents: Float64Array;
  readonly #weights: Float64Array;
  readonly #near: Step[] = [];
  /** For each exponential, its integral against the far steps, as of the end of the last of them. */
  #history: Float64Array | undefined;

  constructor(alpha: number, options: FractionalIntegratorOptions) {
    this.#alpha = checkBetween("alpha", alpha, 0, 1);
    checkFields("options", options, ["minStep", "duration", "origin", "tolerance", "terms", "nearSteps"]);
    checkExclusive(options, ["terms", "tolerance"]);
    const { tolerance, terms } = options;
    const minStep = checkBetween("minStep", options.minStep, 0);
    const duration = checkBetween("duration", options.duration, 0);
    const nearSteps = checkInteger("nearSteps", options.nearSteps ?? 1, 1, 2 ** 31);
    this.#limits = { minStep, duration, nearSteps, origin: checkNumber("origin", options.origin ?? 0) };
    this.#gamma = gamma(alpha, { precision: 80 }).toNumber();
    const kernel = powerLaw(1 - alpha, [Math.min(minStep, duration / 2), duration], { tolerance, terms });
    if (kernel.status !== "converged")
      throw new RangeError(`tolerance ${tolerance} is finer than doubles allow`);
    this.kernelError = kernel.error;
    this.#exponents = Float64Array.from(kernel.sum.terms, ({ exponent }) => exponent.re);
    this.#weights = Float64Array.from(kernel.sum.terms, ({ weight }) => weight.re);
  }

  /** The end of the latest step. */
  get time(): number {
    return this.#near.at(-1)?.to ?? this.#limits.origin;
  }

  /** Takes u to be `value` from the latest time up to `t`, and returns the integral at `t`. A refused step changes nothing. */
  step(t: number, value: number): number;
  /** The same for a vector of values. */
  step(t: number, value: ArrayLike<number>): Float64Array;
  step(t: number, value: number | ArrayLike<number>): number | Float64Array {
    const near = this.#near;
    const { minStep, duration, nearSteps, origin } = this.#limits;
    checkBetween("t", t, this.time);
    const copy = copyReal("value", typeof value === "number" ? [value] : value, near[0]?.value.length);
    // Times such as k·dt miss their exact values by rounding, which must not count against them.
    const rounding = 4 * Number.EPSILON * Math.max(Math.abs(t), Math.abs(origin));
    if (t - origin > duration * (1 + 1e-9) + rounding)
      throw new RangeError(`t must be at most ${origin + duration}, got ${t}`);
    const leaving = near.length === nearSteps ? near[0] : undefined;
    if (leaving && t - leaving.to < minStep * (1 - 1e-9) - rounding) {
      throw new RangeError(`t must be at least minStep = ${minStep} after ${leaving.to}, got ${t}`);
    }

    near.push({ from: this.time, to: t, value: copy });
    const result = new Float64Array(copy.length);
    if (leaving) this.#addFar(near.shift() as Step, t, result);
    for (const { from, to, value: u } of near) {
      // (t − from)^α − (t − to)^α, without cancellation.
      const share =
        -((t - from) ** this.#alpha * Math.expm1(this.#alpha * Math.log1p((from - to) / (t - from)))) /
        this.#alpha;
      for (let i = 0; i < u.length; i++) result[i] += share * u[i];
    }
    for (let i = 0; i < result.length; i++) result[i] /= this.#gamma;
    return typeof value === "number" ? result[0] : result;
  }

  #addFar({ from, to, value }: Step, t: number, result: Float64Array): void {
    const size = value.length;
    this.#history ??= new Float64Array(this.#exponents.length * size);
    const history = this.#history;
    for (let l = 0, p = 0; l < this.#exponents.length; l++) {
      const a = this.#exponents[l];
      const loss = -Math.expm1(-a * (to - from));
      const reach = this.#weights[l] * Math.exp(-a * (t - to));
      for (let i = 0; i < size; i++, p++) {
        history[p] += loss * (value[i] / a - history[p]);
        result[i] += reach * history[p];
      }
    }
  }
}

/** The fractional integral of order α, from the first of the times, at each of them. */
export function fractionalIntegral(
  alpha: number,
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  options?: FractionalIntegralOptions,
): Float64Array;
/** The same for a vector of values at each time. */
export function fractionalIntegral(
  alpha: number,
  times: ArrayLike<number>,
  values: readonly ArrayLike<number>[],
  options?: FractionalIntegralOptions,
): Float64Array[];
export function fractionalIntegral(
  alpha: number,
  times: ArrayLike<number>,
  values: ArrayLike<number> | readonly ArrayLike<number>[],
  options: FractionalIntegralOptions = {},
): Float64Array | Float64Array[] {
  checkOptions(options, ["rule", "method", "tolerance", "terms", "nearSteps"]);
  const { rule = "mean", method = "fast", ...accuracy } = options;
  checkChoice("rule", rule, ["mean", "left", "right"]);
  const right = rule === "mean" ? 0.5 : rule === "right" ? 1 : 0;
  const direct = checkChoice("method", method, ["fast", "direct"]) === "direct";
  const mesh = checkIncreasing("times", copyReal("times", times));
  const count = checkInteger("the number of times", mesh.length, 2, 2 ** 31);
  if (values?.length !== count)
    throw new RangeError(`values must have length ${count}, got ${values?.length}`);
  const scalars = typeof values[0] === "object" ? undefined : copyReal("values", values as ArrayLike<number>);
  const valueAt = (n: number, length?: number) =>
    scalars ? scalars.subarray(n, n + 1) : copyReal(`values[${n}]`, values[n] as ArrayLike<number>, length);

  const nearSteps = direct ? count : checkInteger("nearSteps", accuracy.nearSteps ?? 1, 1, 2 ** 31);
  const duration = mesh[count - 1] - mesh[0];
  let minStep = duration;
  for (let n = nearSteps + 1; n < count; n++) minStep = Math.min(minStep, mesh[n] - mesh[n - nearSteps]);
  const integrator = new FractionalIntegrator(alpha, {
    ...accuracy,
    nearSteps,
    minStep,
    duration,
    origin: mesh[0],
  });
  let previous = valueAt(0);
  const flat = new Float64Array(scalars ? count : 0);
  const vectors = [new Float64Array(previous.length) as Float64Array];
  for (let n = 1; n < count; n++) {
    const current = valueAt(n, previous.length);
    const result = integrator.step(
      mesh[n],
      current.map((value, i) => right * value + (1 - right) * previous[i]),
    );
    if (scalars) flat[n] = result[0];
    else vectors.push(result);
    previous = current;
  }
  return scalars ? flat : vectors;
}
