import type { ComplexBall, NumberLike, RealLike } from "@midrad/ball";
import { jointToken, Magnitude, Token, toBall } from "@midrad/ball/internal";
import type { Status } from "@midrad/kit";
import { checkInteger, checkOptions, wrongType } from "@midrad/kit/internal";
import { CANCELLATION, type Outcome, STOPPED, type Warning } from "../outcome.ts";
import {
  type Limit,
  type Position,
  placeName,
  REQUEST_OPTIONS,
  type Request,
  type RequestOptions,
  readRequest,
  resolveLimit,
} from "../request.ts";
import { type BoxBound, Integrand } from "./integrand.ts";
import { integratePath, type Obstacle, type PassResult } from "./petras.ts";

/** The options of `integrate`. */
export interface IntegrateOptions extends RequestOptions {
  /** A bound on the size of what the limits leave out, such as an infinite tail. It is added to the radius. */
  cutOffBound?: RealLike | ((precision: number) => RealLike);
  /**
   * Your own bound on |f| over a box. By returning one you also vouch that f is holomorphic on the box.
   * Return `Infinity` if there is none, or `undefined` to have f evaluated on the box.
   */
  bound?: (box: ComplexBall) => RealLike | undefined;
  /** How often a segment may be halved. The default is twice the precision, and more for limits of unlike size. */
  maxDepth?: number;
  /** The most nodes in one rule. The default is 60 more than half the precision. */
  maxDegree?: number;
}

/** What `integrate` proved. */
export interface Integral extends Outcome {
  /** Contains the integral, whatever the status. */
  value: ComplexBall;
}

type Verdict = [Status, Warning?];
/** One pass that aims at `bits`, and works with `spare` more than it otherwise would. */
type Run = (bits: number, spare: number, size?: Magnitude) => PassResult;

const OPTIONS = [...REQUEST_OPTIONS, "cutOffBound", "bound", "maxDepth", "maxDegree"];
/** Bits kept for rounding errors, and with `digits` for the sum of many segments' errors. */
const ROUNDING_GUARD = 20;
const SEGMENT_GUARD = 10;
const SECOND_LOOK = 256;
const MAX_DEGREE = 10_000;

class PathPosition implements Position<ComplexBall> {
  readonly precision: number;
  readonly #x: ComplexBall;
  readonly #points: readonly ComplexBall[];

  constructor(x: ComplexBall, points: readonly ComplexBall[]) {
    this.precision = x.precision;
    this.#x = x;
    this.#points = points;
  }

  /** On a real path that runs backwards, distances are still positive. */
  #oriented(difference: ComplexBall): ComplexBall {
    const points = this.#points;
    const isReal = points.every((point) => point.imag.isZero());
    jointToken([points[0], points[points.length - 1]])?.readOut();
    return isReal && points[points.length - 1].real.lessThan(points[0].real) ? difference.neg() : difference;
  }

  get fromStart(): ComplexBall {
    return this.#oriented(this.#x.sub(this.#points[0]));
  }

  get toEnd(): ComplexBall {
    return this.#oriented(this.#points[this.#points.length - 1].sub(this.#x));
  }
}

function readSize(value: RealLike, name: string): Magnitude {
  return value === Infinity ? Magnitude.infinite : toBall(value, 30, name).upperSize();
}

function readBound({ bound }: IntegrateOptions): BoxBound | undefined {
  if (bound === undefined) return undefined;
  if (typeof bound !== "function") throw wrongType("bound", "a function", bound);
  return (box) => {
    const value = bound(box);
    return value === undefined ? undefined : readSize(value, "the bound");
  };
}

/** Bisection needs one level for each factor of two between a limit and the length of the path. */
function defaultDepth(points: readonly ComplexBall[], precision: number): number {
  const sizes = points.map((point) => point.lowerSize().log2()).filter(Number.isFinite);
  return (
    2 * precision + (sizes.length > 0 ? Math.min(1e6, Math.ceil(Math.max(...sizes) - Math.min(...sizes))) : 0)
  );
}

function explain(obstacle: Obstacle, place: string): Verdict {
  const verdicts: Record<Obstacle, Verdict> = {
    stopped: ["stopped", { ...STOPPED }],
    exhausted: [
      "exhausted",
      {
        code: "max-evaluations",
        message: `maxEvaluations was reached, with most left to do near ${place}; raise it, or give breakPoints`,
      },
    ],
    depth: ["exhausted", { code: "max-depth", message: `maxDepth was reached near ${place}; raise it` }],
    resolution: [
      "stalled",
      {
        code: "resolution",
        message: `the limits are too inexact to close in on ${place}; give them exactly, or as functions of the precision`,
      },
    ],
    "not-finite": [
      "failed",
      {
        code: "not-finite",
        message: `the integrand is unbounded or undefined near ${place}: a pole, a singular end or 0/0; cut it off and give cutOffBound, or use estimateIntegral`,
      },
    ],
    "read-out": [
      "failed",
      {
        code: "read-out",
        message:
          "the integrand looks inside its argument (re, im, abs, conj, a comparison, digits), so nothing can be proved; use realAbs, floor, max and min, or estimateIntegral",
      },
    ],
  };
  return verdicts[obstacle];
}

const WIDE_INPUT: Warning = {
  code: "wide-input",
  message: "more precision does not help: a limit, cutOffBound or a constant in the integrand is too wide",
};

function allowedRadius({ bits, absolute }: Request, value: ComplexBall): Magnitude {
  return value
    .lowerSize()
    .mulPow2(1 - bits)
    .max(absolute);
}

/** Repeats a pass with more bits until the radius is small enough, or until that is hopeless. */
function reachDigits(request: Request, run: Run): [PassResult, Verdict] {
  let bits = request.bits + SEGMENT_GUARD;
  let spare = 0;
  let best = run(bits, spare);
  if (best.obstacle === "not-finite") {
    // What looks like a pole may be a near miss, or cancellation inside the integrand.
    spare = SECOND_LOOK;
    const second = run(bits, spare);
    if (second.value.isFinite()) best = second;
  }
  for (let latest = best, blindPasses = 0; ; ) {
    const { radius } = best.value;
    const allowed = allowedRadius(request, best.value);
    if (radius.isFinite() && !allowed.lessThan(radius)) return [best, ["converged"]];
    const { obstacle, place } = latest;
    const verdict = obstacle && place ? explain(obstacle, placeName(place)) : undefined;

    if (verdict && obstacle !== "resolution") return [best, verdict];
    const missing = radius.divUp(allowed).log2();
    const cancels = best.value.containsZero() && request.absolute.isZero();
    if (cancels && blindPasses++ > 0) return [best, ["stalled", { ...CANCELLATION }]];
    if (!radius.isFinite()) return [best, ["stalled", { ...WIDE_INPUT }]];
    bits += Math.ceil(Math.min(cancels ? bits + 64 : missing + 8, 4 * bits + 1024));
    latest = run(bits, spare, best.mass.isZero() ? undefined : best.mass);
    const hasGained = latest.value.radius.mulPow2(2).lessThan(radius);
    if (latest.value.radius.lessThan(radius)) best = latest;
    const isBlocked = latest.obstacle !== undefined && latest.obstacle !== "resolution";
    if (!hasGained && !isBlocked) return [best, verdict ?? ["stalled", { ...WIDE_INPUT }]];
  }
}

function onePass(request: Request, run: Run): [PassResult, Verdict] {
  const result = run(request.bits, 0);
  const { obstacle, place, value, mass } = result;
  if (obstacle && place) return [result, explain(obstacle, placeName(place))];
  // One pass promises no accuracy, but a ball that has lost half its bits should not pass for a success.
  const slack = Math.max(request.bits >> 1, 16);
  if (!allowedRadius(request, value).mulPow2(slack).lessThan(value.radius)) return [result, ["converged"]];
  return [
    result,
    [
      "stalled",
      {
        ...(value.radius.lessThan(mass.mulPow2(slack - request.bits)) || value.containsZero()
          ? CANCELLATION
          : WIDE_INPUT),
      },
    ],
  ];
}

/** Inside another integrand, all but the value depend on that integrand's argument, so reading them is a read-out. */
function watched(integral: Integral, token: Token): Integral {
  const { value, ...rest } = integral;
  const result = { ...integral, value: value.withToken(token) };
  for (const [name, field] of Object.entries(rest)) {
    const get = (): unknown => {
      token.readOut();
      return field;
    };
    Object.defineProperty(result, name, { get, enumerable: true });
  }
  return result;
}

/**
 * Encloses the integral of `f` along the straight path from `start` through any `breakPoints` to `end`. `f` must
 * be pure. It needs no care at cuts and kinks: the library's functions report them.
 *
 * The method is adaptive Gauss–Legendre quadrature, with proved nodes and error bounds.
 */
export function integrate(
  f: (x: ComplexBall, position: Position<ComplexBall>) => NumberLike,
  start: Limit,
  end: Limit,
  options: IntegrateOptions = {},
): Integral {
  checkOptions(options, OPTIONS);
  if ([start, end].some((limit) => limit === Infinity || limit === -Infinity)) {
    throw new RangeError(
      "a proved integral needs finite limits; cut the range and give cutOffBound, prove it with @midrad/expression, or use estimateIntegral",
    );
  }
  const request = readRequest(f, [start, end], options, (bits) => 100_000 + bits * (1000 + bits));
  const { cutOffBound = 0, maxDepth, maxDegree } = options;
  if (maxDepth !== undefined) checkInteger("maxDepth", maxDepth, 0, 1e7);
  if (maxDegree !== undefined) checkInteger("maxDegree", maxDegree, 2, MAX_DEGREE);
  const bound = readBound(options);
  const limits = [start, ...request.breakPoints, end];
  const wantsDigits = options.digits !== undefined;
  // One decimal names one point, although its two roundings are balls. A ball, or a function's result, may hold two.
  const isClosed = start === end && limits.length === 2 && typeof start === "string" && !start.includes("[");
  let outerToken: Token | undefined;

  const run: Run = (bits, spare, size) => {
    const precision = bits + spare + ROUNDING_GUARD;
    const names = limits.map((_, i) =>
      i === 0 ? "start" : i === limits.length - 1 ? "end" : `breakPoints[${i - 1}]`,
    );
    const given = limits.map((limit, i) => resolveLimit(limit, precision, names[i]).toComplex());
    const cutOff = readSize(
      typeof cutOffBound === "function" ? cutOffBound(precision) : cutOffBound,
      "cutOffBound",
    );
    const points = given.map((point) => point.withToken(undefined));
    const pathToken = jointToken(given);
    const integrand = new Integrand(
      (x) => f(x, new PathPosition(x, given)),
      request.budget,
      bound,
      pathToken,
    );
    const result = integratePath(integrand, isClosed ? [points[0]] : points, {
      bits,
      size,
      absolute: request.absolute.mulPow2(request.bits - bits),
      maxDepth: maxDepth ?? defaultDepth(points, precision),
      maxDegree: maxDegree ?? Math.min(60 + (bits >> 1), MAX_DEGREE),
    });
    // A caller's bound is not watched by any token, and says nothing about another variable.
    if (bound) integrand.outerToken?.touchCut();
    outerToken = Token.join(outerToken, integrand.outerToken);
    return { ...result, value: result.value.widen(cutOff) };
  };

  const [{ value }, [status, warning]] = (wantsDigits ? reachDigits : onePass)(request, run);
  const kept = request.bits + (wantsDigits ? 16 : 0);

  const integral = {
    value: value.at(kept),
    status,
    evaluations: request.budget.evaluations,
    warnings: warning ? [warning] : [],
  };
  return outerToken ? watched(integral, outerToken) : integral;
}
