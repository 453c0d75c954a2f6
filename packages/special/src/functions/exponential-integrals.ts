// ei, li, si and ci.
import { Ball } from "@midrad/ball";
import { type AnyBall, indeterminate } from "@midrad/ball/internal";
import { cos, sinc, type UnaryFunction } from "@midrad/elementary";
import { EULER_GAMMA, exp, PI, realPart, simplest } from "@midrad/elementary/internal";
import { ofOne } from "../calling/define.ts";
import { sumAsymptotic } from "../engine/asymptotic.ts";
import { sumSeries } from "../engine/convergent.ts";
import { HALF, ONE, THREE_HALVES, TWO } from "../engine/parameter.ts";
import { BITS_PER_NAT, extraBits, forPhase, heightOf, logarithm, sideOf, timesI } from "./common.ts";

/** E₁(z) for a large z (DLMF 6.12.1), from both sides of the cut. */
function asymptoticE1(z: AnyBall, bits: number): AnyBall | undefined {
  return sumAsymptotic(ONE, ONE, z, bits)?.mul(exp(z.neg(), bits)).div(z.at(bits));
}

/** Ei z = ±πi − E₁(−z) above and below the axis, and the mean of those on it (DLMF 6.5.1 and 6.5.2); otherwise DLMF 6.6.1. */
function exponentialIntegral(z: AnyBall, bits: number): AnyBall {
  const isOnAxis = z instanceof Ball;
  const height = isOnAxis || z.imag.containsZero() ? 0 : z.imag.centerSign;
  const far = isOnAxis || height !== 0 ? sumAsymptotic(ONE, ONE, z.neg(), bits) : undefined;
  if (far) {
    const value = (isOnAxis ? realPart(far) : far).mul(exp(z, bits)).div(z.at(bits));
    return isOnAxis ? value : value.add(timesI(PI.ball(bits), height));
  }
  const more = bits + extraBits(-BITS_PER_NAT * realPart(z).approximate());
  const series = sumSeries({ upper: [ONE], lower: [TWO, TWO], z }, more).mul(z.at(more));
  return series.add(logarithm(isOnAxis ? z.abs() : z, more)).add(EULER_GAMMA.ball(more));
}

/** [Si z, Ci z] for a large z with Re z ≥ 0 (DLMF 6.5.5 and 6.5.6). */
function asymptoticSiCi(z: AnyBall, bits: number): [AnyBall, AnyBall] | undefined {
  const up = asymptoticE1(timesI(z), bits);
  const down = up && (z instanceof Ball ? up.toComplex().conj() : asymptoticE1(timesI(z, -1), bits));
  return up && down && [timesI(down.sub(up)).add(PI.ball(bits)).mulPow2(-1), up.add(down).mulPow2(-1).neg()];
}

function quarterSquare(z: AnyBall, bits: number): AnyBall {
  return simplest(
    z
      .at(bits + extraBits(BITS_PER_NAT * z.upperSize().toNumberUp()))
      .square()
      .mulPow2(-2)
      .neg(),
  );
}

/** DLMF 6.6.5. */
function sineIntegral(z: AnyBall, bits: number): AnyBall {
  const side = sideOf(z);
  // The waves of a vast argument are below the rounding of π/2: |Si x − π/2| ≤ 2/x, by parts.
  if (z instanceof Ball && !z.lowerSize().isBelowPow2(bits + 1))
    return PI.ball(bits)
      .mul(side / 2)
      .widen(z.inv().upperSize().mulPow2(1));
  const far = side !== 0 && asymptoticSiCi(side > 0 ? z : z.neg(), bits);
  if (far) return far[0].mul(side);
  return sumSeries(
    { upper: [HALF], lower: [THREE_HALVES, THREE_HALVES, ONE], z: quarterSquare(z, bits) },
    bits,
  ).mul(z.at(bits));
}

/** DLMF 6.6.6, and Ci(z·exp(±πi)) = Ci z ± πi. */
function cosineIntegral(z: AnyBall, bits: number): AnyBall {
  const [side, height] = [sideOf(z), heightOf(z)];
  const far = (side > 0 || (side < 0 && height !== 0)) && asymptoticSiCi(side > 0 ? z : z.neg(), bits);
  if (far) return side > 0 ? far[1] : far[1].add(timesI(PI.ball(bits), height));
  const w = quarterSquare(z, bits);
  return sumSeries({ upper: [ONE], lower: [TWO, TWO, THREE_HALVES], z: w }, bits)
    .mul(w)
    .add(logarithm(z, bits))
    .add(EULER_GAMMA.ball(bits));
}

const atZero = (): number => 0;
const isZero = ([z]: readonly AnyBall[]): boolean => z.isZero();

/** The exponential integral Ei. On its cut, the negative axis, it is the mean of both sides, which is real. */
export const ei: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "ei",
  parameters: ["z"],
  kernel: ([z], bits) => exponentialIntegral(z, bits),
  isReal: () => true,
  cutEnd: atZero,
  derivative: ([z]) => exp(z).div(z),
  isMonotonic: ([x]) => !x.containsZero(),
  isSingular: isZero,
});

/** The logarithmic integral Ei(log z), from 0. Between 0 and 1 it is the real mean of both sides; on the negative axis, the limit from above. */
export const li: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "li",
  parameters: ["z"],
  kernel([z], bits) {
    if (z.isZero()) return z;
    const rough = logarithm(z, 53);
    return rough.isFinite()
      ? exponentialIntegral(simplest(logarithm(z, forPhase(rough, bits).precision)), bits)
      : indeterminate(bits);
  },
  isReal: ([x]) => x.greaterThanOrEqual(0),
  cutEnd: () => 1,
  derivative: ([z]) => logarithm(z, z.precision).inv(),
  isMonotonic: ([x]) => !x.contains(1),
  isSingular: ([z]) => z.equals(1),
});

/** The sine integral, ∫₀ᶻ sin(t)/t dt. */
export const si: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "si",
  parameters: ["z"],
  kernel: ([z], bits) => sineIntegral(z, bits),
  derivative: ([z]) => sinc(z),
});

/** The cosine integral, −∫ cos(t)/t dt from z to ∞. On its cut, the negative axis, it is the limit from above. */
export const ci: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "ci",
  parameters: ["z"],
  kernel: ([z], bits) => cosineIntegral(z, bits),
  cutEnd: atZero,
  derivative: ([z]) => cos(z).div(z),
  isSingular: isZero,
});
