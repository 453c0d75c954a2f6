import { touchesNegativeAxis } from "@midrad/ball/internal";
import * as family from "../gamma/gamma.ts";
import { isNonpositiveInteger, realPart } from "../generic.ts";
import { noCut, type UnaryFunction, unary } from "./define.ts";

/** Γ(x); exact at positive integers if the result fits the precision. */
export const gamma: UnaryFunction = /* @__PURE__ */ unary({
  name: "gamma",
  real: (x, precision) => realPart(family.gamma(x, precision)),
  complex: (z, precision) => family.gamma(z, precision).toComplex(),
  touchesCut: noCut,
  isSingular: isNonpositiveInteger,
  reducesArgument: true,
});

/** The analytic log-gamma, cut along the negative axis. It is not log|Γ(x)|, so a real argument must be positive. */
export const lgamma: UnaryFunction = /* @__PURE__ */ unary({
  name: "lgamma",
  real: (x, precision) => realPart(family.lgamma(x, precision)),
  complex: (z, precision) => family.lgamma(z, precision).toComplex(),
  touchesCut: touchesNegativeAxis,
  isSingular: isNonpositiveInteger,
  isOutside: (x) => x.isNegative(),
});

/** ψ(x) = Γ′(x)/Γ(x). */
export const digamma: UnaryFunction = /* @__PURE__ */ unary({
  name: "digamma",
  real: (x, precision) => realPart(family.digamma(x, precision)),
  complex: (z, precision) => family.digamma(z, precision).toComplex(),
  touchesCut: noCut,
  isSingular: isNonpositiveInteger,
});
