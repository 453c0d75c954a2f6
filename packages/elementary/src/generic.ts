// Functions of either kind of ball, at that ball's own precision.
import { Ball, type ComplexBall } from "@midrad/ball";
import type { AnyBall } from "@midrad/ball/internal";
import * as complexExponential from "./complex/exponential.ts";
import * as complexLogarithm from "./complex/logarithm.ts";
import * as realExponential from "./real/exponential.ts";
import * as realLogarithm from "./real/logarithm.ts";
import type { RealFunction } from "./real/monotonic.ts";
import * as trigonometric from "./real/trigonometric.ts";

type Generic = <T extends AnyBall>(x: T, precision?: number) => T;

function either(real: RealFunction, complex: complexExponential.ComplexFunction): Generic {
  return <T extends AnyBall>(x: T, precision = x.precision): T =>
    (x instanceof Ball ? real(x, precision) : complex(x as ComplexBall, precision)) as T;
}

export const exp = /* @__PURE__ */ either(realExponential.exp, complexExponential.exp);
export const log = /* @__PURE__ */ either(realLogarithm.log, complexLogarithm.log);
export const sin = /* @__PURE__ */ either(trigonometric.sin, complexExponential.sin);
export const cos = /* @__PURE__ */ either(trigonometric.cos, complexExponential.cos);
export const tan = /* @__PURE__ */ either(trigonometric.tan, complexExponential.tan);

export function realPart(x: AnyBall): Ball {
  return x instanceof Ball ? x : x.real;
}

/** The value of x if it is exactly real. */
export function asReal(x: AnyBall): Ball | undefined {
  return x instanceof Ball ? x : x.imag.isZero() ? x.real : undefined;
}

/** A complex ball that is exactly real as a real one, which is quicker. */
export function simplest(x: AnyBall): AnyBall {
  return asReal(x) ?? x;
}

/** About the value of x, if that is exactly an integer. It is exact up to 2⁵³, and never −0. */
export function wholeValue(x: AnyBall): number | undefined {
  const real = asReal(x);
  return real?.isInteger() ? real.toNumber() : undefined;
}

/** Whether x is exactly a pole of Γ. */
export function isNonpositiveInteger(x: AnyBall): boolean {
  const real = asReal(x);
  return real?.isInteger() === true && !real.isPositive();
}
