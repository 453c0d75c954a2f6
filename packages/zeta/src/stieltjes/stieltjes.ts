import { Ball, type ComplexBall, type ComplexLike, type NumberLike, type RealLike } from "@midrad/ball";
import { type AnyBall, indeterminate } from "@midrad/ball/internal";
import { isNonpositiveInteger, NOT_REAL, simplest } from "@midrad/elementary/internal";
import { describe } from "@midrad/kit/internal";
import {
  accuracyOf,
  call,
  meetsNegativeAxis,
  type Task,
  usefulBits,
  withoutCancellation,
  ZETA_OPTIONS,
  type ZetaOptions,
} from "../call.ts";
import { eulerMaclaurin } from "../hurwitz/euler-maclaurin.ts";
import { checkShift, log2Factorial, meetsPole } from "../hurwitz/hurwitz.ts";
import { chooseParameters } from "../hurwitz/remainder.ts";
import { readOrder } from "../zeta.ts";
import { byIntegration, contourPrecision } from "./contour.ts";
import { readIndex } from "./index-argument.ts";

/** The options of `stieltjes` and `stieltjesConstants`. */
export interface StieltjesOptions<V extends NumberLike = NumberLike> extends ZetaOptions {
  /** The second argument of the Hurwitz zeta function. Defaults to 1. */
  v?: V;
  /** By default the quicker is chosen. */
  method?: "euler-maclaurin" | "integration";
}

const OPTIONS = [...ZETA_OPTIONS, "v", "method"];
const MAX_SUMMED_INDEX = 10_000;
const MAX_LIST_INDEX = 100_000;
/** The integral runs past |Im v|, in steps that double. */
const MAX_SHIFT_BITS = 10_000;

/** The last n for which summation is the quicker way to one constant, and to all of them up to it. Measured at 64 to 1000 bits. */
function summationLimit(bits: number, isList: boolean): number {
  return Math.min(MAX_SUMMED_INDEX, isList ? 1200 + 3 * bits : 130 + 0.85 * bits);
}

/** γⱼ(v) = (−1)ʲ times derivative j of ζ(s, v) − 1/(s − 1) at s = 1, for j from `first` to `last`. */
function bySummation(task: Task, first: number, last: number, bits: number): AnyBall[] {
  const [rough] = task.args(64);
  const logV = Math.abs(rough.upperSize().log2()) * Math.LN2;
  // The constants stay above 2^−20 or so, and from n = 50 on grow like (log n/4)ⁿ at least.
  const expected = Math.max(-16, last * Math.log2(Math.max(Math.log(last + 1) / 3.3, 0.75 * logV, 1)) - 16);
  const target = expected - bits - 4;
  const parameters = chooseParameters(
    Ball.one,
    rough,
    last,
    target - log2Factorial(last),
    first === last ? 12 / (1 + last) : 0.5,
  );
  if (!parameters) return Array.from({ length: last - first + 1 }, () => indeterminate(bits));
  const largest = (last + 1) * Math.log2(Math.max(Math.log(parameters.terms + 3), logV) + 1);
  const precision = Math.ceil(
    bits + Math.max(0, largest - expected) + 2 * Math.log2(last + parameters.terms + 2) + 8,
  );
  const v = simplest(task.args(precision)[0]);
  const expansion = { ...parameters, first, last, isDeflated: true, precision, report: task.report };
  return eulerMaclaurin(Ball.one.at(precision), v, expansion).map((value, j) =>
    (first + j) % 2 === 0 ? value : value.neg(),
  );
}

function isUsable(task: Task, precision: number): boolean {
  const [v] = task.args(precision + 32);
  checkShift(v.toComplex().real, "v");
  if (v.upperSize().top > MAX_SHIFT_BITS)
    throw new RangeError(`v must be below 2^${MAX_SHIFT_BITS} in size, got ${v.toString(10)}`);
  return !meetsPole(Ball.zero, v, 1) && v.radius.isBelowPow2(10);
}

function readMethod(options: StieltjesOptions | undefined, n: bigint): StieltjesOptions["method"] {
  const method = options?.method;
  if (method !== undefined && method !== "euler-maclaurin" && method !== "integration") {
    throw new RangeError(`method must be euler-maclaurin or integration, got ${describe(method)}`);
  }
  if (method === "euler-maclaurin" && n > MAX_SUMMED_INDEX) {
    throw new RangeError(`method euler-maclaurin takes n up to ${MAX_SUMMED_INDEX}, got ${describe(n)}`);
  }
  return method;
}

/** `shortcut` may supply the value from work that is shared with other indices. */
function callStieltjes(
  n: bigint,
  options: StieltjesOptions | undefined,
  shortcut?: (task: Task, bits: number) => AnyBall | undefined,
): AnyBall {
  const method = readMethod(options, n);
  const compute = (task: Task, precision: number): AnyBall => {
    if (!isUsable(task, precision)) return indeterminate(precision);
    const bits = usefulBits(task, precision);
    const shared = shortcut?.(task, bits);
    if (shared) return shared;
    const sums = method === undefined ? n <= summationLimit(bits, false) : method === "euler-maclaurin";
    const attempt = (extra: number): AnyBall => {
      if (sums) return bySummation(task, Number(n), Number(n), bits + extra)[0];
      const goal = bits + extra + 8;
      const size = Math.max(0, Number(task.args(64)[0].upperSize().top));
      return byIntegration(n, simplest(task.args(contourPrecision(n, goal) + size)[0]), goal, task.report);
    };
    return withoutCancellation(task, bits, attempt, accuracyOf);
  };
  return call(
    {
      name: "stieltjes",
      parameters: ["v"],
      options: OPTIONS,
      compute,
      touchesCut: ([v]) => n > 0n && meetsNegativeAxis(v),
      whyUndefined([v]) {
        if (isNonpositiveInteger(v)) return "v must not be 0 or a negative integer";
        return v instanceof Ball && v.isNegative() && n > 0n ? NOT_REAL : undefined;
      },
    },
    [options?.v ?? 1],
    options,
  );
}

/** The Stieltjes constant γₙ(v), where ζ(s, v) = 1/(s − 1) + Σ (−1)ⁿγₙ(v)(s − 1)ⁿ/n!. */
export function stieltjes(n: number | bigint, options?: StieltjesOptions<RealLike>): Ball;
/** The same, with a complex argument. */
export function stieltjes(n: number | bigint, options: StieltjesOptions<ComplexLike>): ComplexBall;
/** The same, real or complex as the arguments are. */
export function stieltjes(n: number | bigint, options?: StieltjesOptions): Ball | ComplexBall;
export function stieltjes(n: number | bigint, options?: StieltjesOptions): AnyBall {
  return callStieltjes(readIndex(n, 0n), options);
}

/** γ₀(v), …, γₙ(v): the first from one sum, and the rest, once that is quicker, by integration. */
export function stieltjesConstants(n: number | bigint, options?: StieltjesOptions<RealLike>): Ball[];
/** The same, with a complex argument. */
export function stieltjesConstants(n: number | bigint, options: StieltjesOptions<ComplexLike>): ComplexBall[];
/** The same, real or complex as the arguments are. */
export function stieltjesConstants(n: number | bigint, options?: StieltjesOptions): (Ball | ComplexBall)[];
export function stieltjesConstants(n: number | bigint, options?: StieltjesOptions): AnyBall[] {
  const last = readOrder("n", n, MAX_LIST_INDEX);
  const method = readMethod(options, BigInt(last));
  let summed: AnyBall[] | undefined;
  return Array.from({ length: last + 1 }, (_, j) =>
    callStieltjes(BigInt(j), options, (task, bits) => {
      task.report("listing constants", j / (last + 1));
      const count =
        method === "euler-maclaurin" ? last : Math.min(last, Math.floor(summationLimit(bits, true)));
      summed ??= method === "integration" ? [] : bySummation(task, 0, count, bits + 16);
      return summed[j]?.accuracy() >= Math.min(bits - 2, task.inputAccuracy - 64) ? summed[j] : undefined;
    }),
  );
}
