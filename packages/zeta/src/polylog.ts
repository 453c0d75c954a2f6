import { Ball, type ComplexBall, type ComplexLike, type NumberLike, type RealLike } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import { isNonpositiveInteger, NOT_REAL } from "@midrad/elementary/internal";
import { call, checkWithin, meetsNegativeAxis, type Task, type ZetaOptions } from "./call.ts";
import { computeLerch } from "./lerch.ts";

const LARGEST_ORDER = 1000;
const GUARD_BITS = 8;

/** Liₛ(z) = z·Φ(z, s, 1). */
function compute(task: Task, precision: number): AnyBall {
  const [s, z] = task.args(precision + GUARD_BITS);
  for (const part of [s.toComplex().real, s.toComplex().imag])
    checkWithin(part, -LARGEST_ORDER, LARGEST_ORDER, "each part of polylog's order");
  if (z.isZero()) return z;
  const args = (bits: number): AnyBall[] => [...task.args(bits).reverse(), Ball.one.at(bits)];
  return computeLerch({ ...task, args }, precision + GUARD_BITS).mul(z);
}

/** The polylogarithm Liₛ(z) = Σ zⁿ/nˢ, continued. On its cut [1, ∞) it is the limit from below. */
export function polylog(s: RealLike, z: RealLike, options?: ZetaOptions): Ball;
/** The same, with a complex order. */
export function polylog(s: ComplexLike, z: NumberLike, options?: ZetaOptions): ComplexBall;
/** The same, with a complex argument. */
export function polylog(s: NumberLike, z: ComplexLike, options?: ZetaOptions): ComplexBall;
/** The same, real or complex as the arguments are. */
export function polylog(s: NumberLike, z: NumberLike, options?: ZetaOptions): Ball | ComplexBall;
export function polylog(s: NumberLike, z: NumberLike, options?: ZetaOptions): AnyBall {
  return call(
    {
      name: "polylog",
      parameters: ["s", "z"],
      compute,
      touchesCut: ([, x]) => !x.isExact() && meetsNegativeAxis(x.neg().add(1)),
      whyUndefined([order, x]) {
        if (x.equals(1) && order.equals(1)) return "s = z = 1 is a pole";
        return order instanceof Ball && x instanceof Ball && x.greaterThan(1) && !isNonpositiveInteger(order)
          ? NOT_REAL
          : undefined;
      },
    },
    [s, z],
    options,
  );
}
