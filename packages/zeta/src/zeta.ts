import { Ball, type ComplexBall, type ComplexLike, type NumberLike, type RealLike } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import { digamma } from "@midrad/elementary";
import { factorial, isNonpositiveInteger, NOT_REAL } from "@midrad/elementary/internal";
import { checkInteger } from "@midrad/kit/internal";
import { call, isWhole, meetsNegativeAxis, type Task, ZETA_OPTIONS, type ZetaOptions } from "./call.ts";
import { hurwitz, suitsRiemannSiegel } from "./hurwitz/hurwitz.ts";
import { checkDigitsAtHeight } from "./zeros/hardy.ts";

/** The options of `zeta` and `hurwitzZeta`. */
export interface DerivativeOptions extends ZetaOptions {
  /** The order of the derivative in s, up to 10,000. Defaults to 0. */
  derivative?: number | bigint;
}

const OPTIONS = [...ZETA_OPTIONS, "derivative"];
const MAX_DERIVATIVE = 10_000;
const MAX_POLYGAMMA_ORDER = 1_000_000;

export function readOrder(name: string, value: number | bigint, most: number): number {
  return checkInteger(name, typeof value === "bigint" ? Number(value) : value, 0, most);
}

function callHurwitz(
  name: string,
  values: readonly NumberLike[],
  options: DerivativeOptions | undefined,
): AnyBall {
  const order = readOrder("derivative", options?.derivative ?? 0, MAX_DERIVATIVE);
  const compute = (task: Task, precision: number): AnyBall => {
    const args = (working: number): AnyBall[] =>
      task.args(working).concat(values.length === 1 ? Ball.one.at(working) : []);
    const [s, a] = args(64);
    if (order === 0 && a.equals(1) && suitsRiemannSiegel(s)) checkDigitsAtHeight(s.toComplex().imag, options);
    return hurwitz(task, args, order, precision);
  };
  return call(
    {
      name,
      parameters: ["s", "a"],
      options: OPTIONS,
      compute,
      touchesCut: ([s, a]) => a !== undefined && meetsNegativeAxis(a) && !(order === 0 && isWhole(s)),
      whyUndefined([s, a]) {
        if (s.equals(1)) return "s = 1 is a pole";
        if (a === undefined) return undefined;
        if (isNonpositiveInteger(a)) return "a must not be 0 or a negative integer";

        return s instanceof Ball && a instanceof Ball && a.isNegative() && !(order === 0 && isWhole(s))
          ? NOT_REAL
          : undefined;
      },
    },
    values,
    options,
  );
}

/** The Riemann zeta function, or one of its derivatives. */
export function zeta(s: RealLike, options?: DerivativeOptions): Ball;
/** The same, with a complex argument. */
export function zeta(s: ComplexLike, options?: DerivativeOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function zeta(s: NumberLike, options?: DerivativeOptions): Ball | ComplexBall;
export function zeta(s: NumberLike, options?: DerivativeOptions): AnyBall {
  return callHurwitz("zeta", [s], options);
}

/** Σ (a + k)⁻ˢ over k ≥ 0, with principal powers, continued to all s ≠ 1; or one of its derivatives in s. */
export function hurwitzZeta(s: RealLike, a: RealLike, options?: DerivativeOptions): Ball;
/** The same, with a complex argument. */
export function hurwitzZeta(s: ComplexLike, a: NumberLike, options?: DerivativeOptions): ComplexBall;
/** The same, with a complex argument. */
export function hurwitzZeta(s: NumberLike, a: ComplexLike, options?: DerivativeOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function hurwitzZeta(s: NumberLike, a: NumberLike, options?: DerivativeOptions): Ball | ComplexBall;
export function hurwitzZeta(s: NumberLike, a: NumberLike, options?: DerivativeOptions): AnyBall {
  return callHurwitz("hurwitzZeta", [s, a], options);
}

/** Derivative n of the digamma function: (−1)ⁿ⁺¹·n!·ζ(n + 1, z) for n ≥ 1. */
export function polygamma(n: number | bigint, z: RealLike, options?: ZetaOptions): Ball;
/** The same, with a complex argument. */
export function polygamma(n: number | bigint, z: ComplexLike, options?: ZetaOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function polygamma(n: number | bigint, z: NumberLike, options?: ZetaOptions): Ball | ComplexBall;
export function polygamma(n: number | bigint, z: NumberLike, options?: ZetaOptions): AnyBall {
  const order = readOrder("n", n, MAX_POLYGAMMA_ORDER);
  const compute = (task: Task, precision: number): AnyBall => {
    if (order === 0) return digamma(task.args(precision + 32)[0], { precision });
    const args = (working: number): AnyBall[] => [Ball.one.at(working).mul(order + 1), ...task.args(working)];
    const value = hurwitz(task, args, 0, precision + 4)
      .at(precision + 8)
      .mul(factorial(order, precision + 8));
    return order % 2 === 0 ? value.neg() : value;
  };
  const whyUndefined = ([x]: readonly AnyBall[]): string | undefined =>
    isNonpositiveInteger(x) ? "it has a pole there" : undefined;
  return call(
    { name: "polygamma", parameters: ["z"], compute, touchesCut: () => false, whyUndefined },
    [z],
    options,
  );
}
