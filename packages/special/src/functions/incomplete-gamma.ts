// The incomplete gamma functions, and the exponential integrals Eₛ.
import { Ball } from "@midrad/ball";
import { type AnyBall, indeterminate } from "@midrad/ball/internal";
import { type BinaryFunction, gamma } from "@midrad/elementary";
import { exp, isNonpositiveInteger, realPart, wholeValue } from "@midrad/elementary/internal";
import { ofTwo } from "../calling/define.ts";
import { sumAsymptotic } from "../engine/asymptotic.ts";
import { ONE, Parameter } from "../engine/parameter.ts";
import { BITS_PER_NAT, extraBits, forSums, power } from "./common.ts";
import { kummerM, kummerU } from "./kummer.ts";

/** γ(s, z) = zˢ·M(s, s + 1, −z)/s (DLMF 8.5.1). */
function lower(s: AnyBall, z: AnyBall, bits: number): AnyBall {
  if (isNonpositiveInteger(s)) return indeterminate(bits);
  // Beyond twice the precision and the order, the upper function is far below the rounding of Γ(s).
  const tail = realPart(z).greaterThan(bits + 2 * s.upperSize().toNumberUp())
    ? asymptoticUpper(s, z, bits)
    : undefined;
  if (tail) return gamma(s, { precision: bits }).sub(tail);
  const shifted = forSums(s, bits).add(1);
  const kummer =
    realPart(z).centerSign < 0
      ? kummerM(s, shifted, z.neg(), bits)
      : kummerM(Ball.one, shifted, z, bits).mul(exp(z.neg(), bits));
  return kummer.mul(power(z, s, bits)).div(s.at(bits));
}

/** DLMF 8.11.2. */
function asymptoticUpper(s: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  const a = forSums(s, bits).neg().add(1);
  return sumAsymptotic(Parameter.of(a), ONE, z, bits)
    ?.mul(power(z, a.neg(), bits))
    .mul(exp(z.neg(), bits));
}

/** About log₂ of |Γ(s)/Γ(s, z)|, for a real part x beyond the order. */
function cancellation(order: number, x: number): number {
  const s = Math.max(order, 1);
  return x > s ? BITS_PER_NAT * (x - s - (s - 1) * Math.log(x / s)) + (order < 1 ? Math.log2(x) : 0) : 0;
}

/** Γ(s) − γ(s, z), or exp(−z)·U(1 − s, 1 − s, z) (DLMF 8.5.3) where the two have poles or cancel heavily. */
function upper(s: AnyBall, z: AnyBall, bits: number): AnyBall {
  if (z.isZero()) return realPart(s).isPositive() ? gamma(s, { precision: bits }) : indeterminate(bits);
  const far = asymptoticUpper(s, z, bits);
  if (far) return far;
  const order = realPart(s).approximate();
  const isBesidePole = order < 0.5 && s.sub(Math.round(order)).lowerSize().isBelowPow2(-4);
  if (isBesidePole || (order < -bits && realPart(z).greaterThan(bits))) {
    const a = forSums(s, bits).neg().add(1);
    return kummerU(a, a, z, bits).mul(exp(z.neg(), bits));
  }
  const more = bits + extraBits(cancellation(order, realPart(z).approximate()));
  return gamma(s, { precision: more }).sub(lower(s, z, more));
}

/** Eₛ(z) = z^(s−1)·Γ(1 − s, z) (DLMF 8.19.1). */
function generalisedIntegral(s: AnyBall, z: AnyBall, bits: number): AnyBall {
  const order = forSums(s, bits).neg().add(1);
  if (z.isZero()) return realPart(order).isNegative() ? order.neg().inv() : indeterminate(bits);
  return upper(order, z, bits).mul(power(z, order.neg(), bits));
}

const cutEnd = ([s]: readonly AnyBall[]): number | undefined => ((wholeValue(s) ?? 0) > 0 ? undefined : 0);
const derivative = ([s, z]: readonly AnyBall[]): AnyBall => power(z, s.sub(1), z.precision).mul(exp(z.neg()));
const isMonotonic = ([, x]: readonly Ball[]): boolean => x.greaterThanOrEqual(0);
const isSingularAtZero = ([s, z]: readonly AnyBall[]): boolean =>
  z.isZero() && realPart(s).lessThanOrEqual(0);

/** `gammaUpper(s, z)` is Γ(s, z) = ∫ t^(s−1)·e⁻ᵗ dt from z to ∞. On its cut, the negative axis, it is the limit from above. */
export const gammaUpper: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "gammaUpper",
  parameters: ["s", "z"],
  kernel: ([s, z], bits) => upper(s, z, bits),
  cutEnd,
  derivative,
  isMonotonic,
  isSingular: isSingularAtZero,
});

/** `gammaLower(s, z)` is γ(s, z) = Γ(s) − Γ(s, z), with the same cut. It has poles where Γ(s) does. */
export const gammaLower: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "gammaLower",
  parameters: ["s", "z"],
  kernel: ([s, z], bits) => lower(s, z, bits),
  cutEnd,
  derivative,
  isMonotonic,
  isSingular: (args) => isNonpositiveInteger(args[0]) || isSingularAtZero(args),
});

/** `expint(s, z)` is Eₛ(z) = ∫₁^∞ exp(−zt)/tˢ dt, continued. On its cut, the negative axis, it is the limit from above. */
export const expint: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "expint",
  parameters: ["s", "z"],
  kernel: ([s, z], bits) => generalisedIntegral(s, z, bits),
  cutEnd: ([s]) => (isNonpositiveInteger(s) ? undefined : 0),
  // z·f″ + (z + 2 − s)·f′ + (1 − s)·f = 0, from z·f′ = (s − 1)·f − exp(−z).
  equation: ([s, z]) => ({
    p: s.sub(2).upperSize().divUp(z.lowerSize()).addUp(Ball.one.upperSize()),
    q: s.sub(1).upperSize().divUp(z.lowerSize()),
  }),
  isMonotonic,
  isSingular: ([s, z]) => z.isZero() && realPart(s).lessThanOrEqual(1),
});
