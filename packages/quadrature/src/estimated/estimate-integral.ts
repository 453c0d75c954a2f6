import { Ball, type ComplexBall, type ComplexLike, type NumberLike, type RealLike } from "@midrad/ball";
import { Magnitude } from "@midrad/ball/internal";
import { BigFloat } from "@midrad/bigfloat";
import { checkOptions, describe, wrongType } from "@midrad/kit/internal";
import { CANCELLATION, type Outcome, type Warning } from "../outcome.ts";
import {
  type Limit,
  type Position,
  REQUEST_OPTIONS,
  type Request,
  type RequestOptions,
  readRequest,
} from "../request.ts";
import { buildParts } from "./parts.ts";
import { Anchor, type EstimatedIntegrand, Sampler } from "./sampler.ts";
import { allowedError, subdivide, type Total } from "./subdivision.ts";
import type { Decay } from "./waldvogel.ts";

const DECAYS = {
  "doubly-logarithmic": -2,
  logarithmic: -1,
  algebraic: 0,
  exponential: 1,
  "doubly-exponential": 2,
} as const;

/** How fast the integrand's weight falls towards an end. */
export type DecayType =
  "doubly-logarithmic" | "logarithmic" | "algebraic" | "exponential" | "doubly-exponential";

/** The options of `estimateIntegral`. */
export interface EstimateOptions extends RequestOptions {
  /**
   * How the integrand behaves at `start` and at `end`. A regular end is `"algebraic"`. Detected where not given. A
   * doubly logarithmic end yields only a few digits for each power of log log x.
   */
  decay?: readonly [DecayType | undefined, DecayType | undefined];
}

/** A complex number without an error bound. */
export interface ComplexFloat {
  /** The real part. */
  re: BigFloat;
  /** The imaginary part. */
  im: BigFloat;
}

/** What `estimateIntegral` found. */
export interface EstimatedIntegral<Value = BigFloat | ComplexFloat> extends Outcome {
  /** The estimate of the integral. */
  value: Value;
  /** An estimate of the absolute error, not a bound. */
  error: BigFloat;
}

/** A real limit, or a function that gives it at each precision. */
export type RealLimit = RealLike | ((precision: number) => RealLike);

const GUARD_BITS = 16;

const WIDE_INPUT: Warning = {
  code: "wide-input",
  message: "more precision does not help: a limit or a constant in the integrand is too inexact",
};

/** 1 or −1 for an infinite limit, and 0 for any other. */
function infinitySign(limit: Limit): number {
  const isInfinite =
    limit instanceof BigFloat
      ? !limit.isFinite() && !limit.isNaN()
      : limit === Infinity || limit === -Infinity;
  return isInfinite ? Math.sign(Number(limit)) : 0;
}

function readDecay({ decay = [undefined, undefined] }: EstimateOptions): (Decay | undefined)[] {
  if (!Array.isArray(decay) || decay.length !== 2) throw wrongType("decay", "an array of two types", decay);
  return decay.map((name: DecayType | undefined) => {
    if (name === undefined || Object.hasOwn(DECAYS, name)) return name && DECAYS[name];
    throw new RangeError(
      `each decay must be one of ${Object.keys(DECAYS).join(", ")}, got ${describe(name)}`,
    );
  });
}

/** The finite points of the path, in order, and the way that it runs if it is real. */
function layOut(start: Limit, end: Limit, request: Request): { anchors: Anchor[]; direction: number } {
  const precision = request.bits + 64;
  const inner = request.breakPoints.map((limit, i) => new Anchor(limit, `breakPoints[${i}]`));
  const first = infinitySign(start) ? [] : [new Anchor(start, "start")];
  const last = infinitySign(end) ? [] : [new Anchor(end, "end")];
  if ([...first, ...inner, ...last].some((anchor) => !(anchor.at(precision) instanceof Ball))) {
    return { anchors: [...first, ...inner, ...last], direction: 0 };
  }
  const order = (a: Anchor, b: Anchor): number =>
    a.at(precision).sub(b.at(precision)).toComplex().real.mid.sign();
  const direction = infinitySign(end) || -infinitySign(start) || order(last[0], first[0]) || 1;
  for (const [i, point] of inner.entries()) {
    if (
      first.some((limit) => direction * order(point, limit) < 0) ||
      last.some((limit) => direction * order(point, limit) > 0)
    ) {
      throw new RangeError(
        `breakPoints[${i}] must lie between the limits, got ${point.at(precision).toString(10)}`,
      );
    }
  }
  return { anchors: [...first, ...inner.sort((a, b) => direction * order(a, b)), ...last], direction };
}

/** Whether two neighbouring points overlap by more than their rounding, so that the stretch between them is unknown, not empty. */
function hasOverlap(anchors: readonly Anchor[], bits: number): boolean {
  const points = anchors.map((anchor) => anchor.at(bits + 64));
  return points.slice(1).some((point, index) => {
    const length = point.sub(points[index]);
    return (
      length.containsZero() &&
      point
        .upperSize()
        .mulPow2(4 - bits)
        .lessThan(length.radius)
    );
  });
}

/** Repeats the work with more bits while cancellation, and not the rule, limits the result. */
function reachRequest(request: Request, run: (bits: number) => Total): Total {
  let bits = request.bits + GUARD_BITS;
  let best = run(bits);
  for (let blindPasses = 0; !best.verdict; ) {
    const size = best.value.lowerSize().subDown(best.error);
    const allowed = allowedError(request, size);
    if (!allowed.lessThan(best.error)) break;
    if (allowed.isZero() && blindPasses++ > 0) return { ...best, verdict: ["stalled", CANCELLATION] };
    bits += Math.ceil(
      Math.min(best.error.divUp(allowed).log2() + 8, allowed.isZero() ? bits : 4 * bits + 1024),
    );
    const next = run(bits);
    if (!next.error.mulPow2(2).lessThan(best.error))
      return { ...best, verdict: next.verdict ?? ["stalled", WIDE_INPUT] };
    best = next;
  }
  return best;
}

/**
 * Estimates the integral of `f` from `start` to `end`, either of which may be infinite or singular. Nothing is
 * proved. On a real path `f` gets a `Ball`, and on a complex one a `ComplexBall`.
 *
 * A regular span takes Gauss rules, and any other the trapezoidal rule after Waldvogel's maps. A span on which
 * they are slow is split.
 */
export function estimateIntegral(
  f: (x: Ball, position: Position<Ball>) => RealLike,
  start: RealLimit,
  end: RealLimit,
  options?: EstimateOptions,
): EstimatedIntegral<BigFloat>;
/** The same for a complex integrand. */
export function estimateIntegral(
  f: (x: Ball, position: Position<Ball>) => ComplexLike,
  start: RealLimit,
  end: RealLimit,
  options?: EstimateOptions,
): EstimatedIntegral<ComplexFloat>;
/** The same along a complex path. */
export function estimateIntegral(
  f: (x: ComplexBall, position: Position<ComplexBall>) => NumberLike,
  start: Limit,
  end: Limit,
  options?: EstimateOptions,
): EstimatedIntegral;
export function estimateIntegral(
  f: (x: never, position: never) => NumberLike,
  start: Limit,
  end: Limit,
  options: EstimateOptions = {},
): EstimatedIntegral {
  checkOptions(options, [...REQUEST_OPTIONS, "decay"]);
  const request = readRequest(f, [start, end], options, (bits) => 100_000 + 1000 * bits);
  const decay = readDecay(options);
  const signs = [infinitySign(start), infinitySign(end)];
  const { anchors, direction } = layOut(start, end, request);
  const ends = {
    start: signs[0] ? undefined : anchors[0],
    end: signs[1] ? undefined : anchors.at(-1),
    isBackwards: direction < 0,
  };
  const sampler = new Sampler(f as EstimatedIntegrand, ends, request.budget, direction === 0);

  const { value, error, verdict } = reachRequest(request, (bits) => {
    if (hasOverlap(anchors, request.bits))
      return {
        value: Ball.zero,
        error: Magnitude.infinite,
        mass: Magnitude.zero,
        verdict: ["stalled", WIDE_INPUT],
      };
    const isEmpty = signs[0] !== 0 && signs[0] === signs[1] && direction !== 0;
    const parts = isEmpty ? [] : buildParts(sampler, anchors, signs, decay, bits + 24);
    if (parts.length === 0) return { value: Ball.zero, error: Magnitude.zero, mass: Magnitude.zero };
    const total = subdivide(sampler, parts, request, bits);
    // The rule takes each length as exact.
    const slack = parts.reduce(
      (most, { unit }) => most.max(unit.radius.divUp(unit.lowerSize())),
      Magnitude.zero,
    );
    return { ...total, error: total.error.addUp(total.mass.mulUp(slack)) };
  });
  const rounded = value.toComplex().round({ precision: request.bits + 8 });
  const { re, im } = rounded.mid;
  return {
    value: sampler.isComplex || direction === 0 ? { re, im } : re,
    error: Ball.zero.widen(error.addUp(rounded.radius)).rad,
    status: verdict?.[0] ?? "converged",
    evaluations: request.budget.evaluations,
    warnings: verdict ? [{ ...verdict[1] }] : [],
  };
}
