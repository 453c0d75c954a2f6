// The Bessel functions, and ₀F₁.
import { Ball } from "@midrad/ball";
import { type AnyBall, indeterminate, Magnitude } from "@midrad/ball/internal";
import { type BinaryFunction, cosPi, digamma, gamma, rgamma, sinPi } from "@midrad/elementary";
import {
  EULER_GAMMA,
  exp,
  factorial,
  isNonpositiveInteger,
  PI,
  realPart,
  simplest,
  wholeValue,
} from "@midrad/elementary/internal";
import { ofTwo } from "../calling/define.ts";
import { sumAsymptotic } from "../engine/asymptotic.ts";
import { sumLogarithmicSeries, sumSeries } from "../engine/convergent.ts";
import { ONE, Parameter } from "../engine/parameter.ts";
import {
  acrossIntegers,
  avoidsIntegers,
  BITS_PER_NAT,
  extraBits,
  forPhase,
  forSums,
  heightOf,
  logarithm,
  power,
  root,
  sideOf,
  timesI,
  turn,
} from "./common.ts";

/** −1 for J and Y, and 1 for I and K: the sign of z²/4 in their series. */
type Sign = 1 | -1;

function quarterSquare(z: AnyBall, sign: Sign, bits: number): AnyBall {
  const square = simplest(
    z
      .at(bits + extraBits(BITS_PER_NAT * z.upperSize().toNumberUp()) + 8)
      .square()
      .mulPow2(-2),
  );
  return sign > 0 ? square : square.neg();
}

/** About log₂ of (x/2)^ν/(ν!·|J|), by which J's series falls short of its first term. */
function waveBits(order: number, x: number): number {
  if (x < order) return extraBits((0.45 * x * x) / order);
  return extraBits(order * Math.log2((1.36 * x) / (order + 1)) + Math.log2(x) / 2);
}

/** J or I (DLMF 10.2.2, 10.25.2). */
function firstKindSeries(nu: AnyBall, z: AnyBall, sign: Sign, bits: number): AnyBall {
  const n = wholeValue(nu);
  if (n !== undefined && n < 0) return firstKindSeries(nu.neg(), z, sign, bits).mul(n % 2 === 0 ? 1 : sign);
  const b = forSums(nu, bits).add(1);
  const more =
    bits + (sign < 0 ? waveBits(Math.abs(realPart(nu).approximate()), z.upperSize().toNumberUp()) : 0);
  const sum = sumSeries({ upper: [], lower: [Parameter.of(b), ONE], z: quarterSquare(z, sign, more) }, more);
  return n === 0 ? sum : sum.mul(power(z.mulPow2(-1), nu, bits)).mul(rgamma(b, { precision: bits }));
}

/** Y or K of a whole order n ≥ 0 (DLMF 10.8.1, 10.31.1), with the logarithm taken into the series. */
function secondKindSeries(n: number, z: AnyBall, sign: Sign, bits: number): AnyBall {
  const [half, w, options] = [z.at(bits).mulPow2(-1), quarterSquare(z, sign, bits), { precision: bits }];
  const digammas =
    n === 0 ? EULER_GAMMA.ball(bits).mul(-2) : digamma(n + 1, options).sub(EULER_GAMMA.ball(bits));
  const sum = sumLogarithmicSeries(
    { upper: [], lower: [Parameter.fraction(n + 1), ONE], z: w },
    logarithm(half, bits).mulPow2(1).sub(digammas),
    bits,
  );
  const main = n === 0 ? sum : sum.mul(half.pow(n)).div(factorial(n, bits));
  const poles =
    n === 0
      ? Ball.zero
      : sumSeries({ upper: [], lower: [Parameter.fraction(1 - n), ONE], z: w }, bits, n)
          .mul(factorial(n - 1, bits))
          .div(half.pow(n));
  if (sign < 0) return main.sub(poles).div(PI.ball(bits));
  return (n % 2 === 0 ? poles.sub(main) : poles.add(main)).mulPow2(-1);
}

/** V(ν + ½, 2ν + 1, z). */
function hankelSeries(nu: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  const order = forSums(nu, bits);
  return sumAsymptotic(Parameter.of(order.add(0.5)), Parameter.of(order.neg().add(0.5)), z, bits);
}

function phaseFactor(nu: AnyBall, halfTurns: number, bits: number): AnyBall {
  const angle = nu.at(bits + 16).mul(halfTurns);
  return cosPi(angle, { precision: bits }).add(timesI(sinPi(angle, { precision: bits })));
}

/** [J, Y] for a large z, from Hankel's expansions in the right half-plane (DLMF 10.17.5, 10.17.6) and 10.11.1, 10.11.2 in the left. */
function asymptoticJY(nu: AnyBall, z: AnyBall, bits: number): [AnyBall, AnyBall] | undefined {
  const [side, height] = [sideOf(z), heightOf(z)];
  // A half-integer order's series ends, but cancels if z is small.
  if (side === 0 || (side < 0 && height === 0) || z.lowerSize().lessThan(nu.upperSize().max(Magnitude.one)))
    return undefined;
  if (side < 0) {
    const [j, y] = asymptoticJY(nu, z.neg(), bits) ?? [];
    if (!j || !y) return undefined;
    const mixed = timesI(j.mul(cosPi(nu, { precision: bits })).mulPow2(1), height);
    return [j.mul(phaseFactor(nu, height, bits)), y.mul(phaseFactor(nu, -height, bits)).add(mixed)];
  }
  const outgoing = hankelSeries(nu, timesI(z.mulPow2(1), -1), bits);
  if (!outgoing) return undefined;
  const angle = forPhase(z, bits).sub(
    PI.ball(bits + 16)
      .mul(nu.at(bits + 16).add(0.5))
      .mulPow2(-1),
  );
  const size = root(z.at(bits).mul(PI.ball(bits)).mulPow2(-1));
  const first = outgoing.mul(turn(angle, bits)).toComplex();
  if (nu instanceof Ball && z instanceof Ball) return [first.real.div(size), first.imag.div(size)];
  const second = hankelSeries(nu, timesI(z.mulPow2(1)), bits)?.mul(turn(angle.neg(), bits));
  return second && [first.add(second).mulPow2(-1).div(size), timesI(second.sub(first)).mulPow2(-1).div(size)];
}

function j(nu: AnyBall, z: AnyBall, bits: number): AnyBall {
  return asymptoticJY(nu, z, bits)?.[0] ?? firstKindSeries(nu, z, -1, bits);
}

/** I(z) = exp(±πiν/2)·J(∓iz), above and below the axis (DLMF 10.27.6). */
function asymptoticI(nu: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  const height = heightOf(z);
  return height === 0
    ? undefined
    : asymptoticJY(nu, timesI(z, -height), bits)?.[0].mul(phaseFactor(nu, height / 2, bits));
}

/** DLMF 10.2.3 and 10.4.1. */
function y(nu: AnyBall, z: AnyBall, bits: number): AnyBall {
  const far = asymptoticJY(nu, z, bits);
  if (far) return far[1];
  const atInteger = (n: number): AnyBall =>
    secondKindSeries(Math.abs(n), z, -1, bits).mul(n < 0 && n % 2 !== 0 ? -1 : 1);
  return acrossIntegers(nu, bits, atInteger, (order, precision) => {
    const cosine = cosPi(order, { precision });
    const regular = cosine.isZero() ? cosine : firstKindSeries(order, z, -1, precision).mul(cosine);
    return regular.sub(firstKindSeries(order.neg(), z, -1, precision)).div(sinPi(order, { precision }));
  });
}

/** DLMF 10.40.2 and 10.27.4. I/K is about exp(2η), with Debye's η. */
function k(nu: AnyBall, z: AnyBall, bits: number): AnyBall {
  if (z.containsZero()) return indeterminate(bits);
  const far = hankelSeries(nu, z.mulPow2(1), bits);
  if (far)
    return far
      .mul(exp(z.neg(), bits))
      .mul(PI.ball(bits).mulPow2(-1).sqrt())
      .div(root(z.at(bits)));
  const [order, x] = [Math.abs(realPart(nu).approximate()), realPart(z).approximate()];
  const eta = x > 0 ? Math.hypot(x, order) - order * Math.asinh(order / x) : 0;
  const atInteger = (n: number): AnyBall =>
    secondKindSeries(Math.abs(n), z, 1, bits + extraBits(BITS_PER_NAT * (n === 0 ? 1 : 2) * eta));
  return acrossIntegers(nu, bits + extraBits(2 * BITS_PER_NAT * eta), atInteger, (each, precision) => {
    const difference = firstKindSeries(each.neg(), z, 1, precision).sub(
      firstKindSeries(each, z, 1, precision),
    );
    return difference.mul(PI.ball(precision)).mulPow2(-1).div(sinPi(each, { precision }));
  });
}

/** ₀F₁(b, z) = Γ(b)·(√z)^(1−b)·I_(b−1)(2√z) (DLMF 10.39.9). */
function confluentLimit(b: AnyBall, z: AnyBall, bits: number): AnyBall {
  if (z.isZero()) return Ball.one.at(bits);
  if (isNonpositiveInteger(b)) return indeterminate(bits);
  const nu = forSums(b, bits).sub(1);
  const half = simplest(root(forPhase(z, bits, 0.5)));
  const far = z.lowerSize().isBelowPow2(4) ? undefined : asymptoticI(nu, half.mulPow2(1), bits);
  return (
    far?.mul(gamma(b, { precision: bits })).mul(power(half, nu.neg(), bits)) ??
    sumSeries({ upper: [], lower: [Parameter.of(b), ONE], z }, bits)
  );
}

/** z²f″ + z·f′ ± (z² ∓ ν²)·f = 0. */
function equation([nu, z]: readonly AnyBall[]): { p: Magnitude; q: Magnitude } {
  const p = Magnitude.one.divUp(z.lowerSize());
  return { p, q: nu.upperSize().mulUp(p).powUp(2).addUp(Magnitude.one) };
}

/** |Jₙ(z)| ≤ exp|Im z| for a whole n (DLMF 10.14.3). */
function wholeOrderCeiling(nu: AnyBall, height: Ball): Magnitude {
  return wholeValue(nu) === undefined || !height.upperSize().isBelowPow2(1000)
    ? Magnitude.infinite
    : exp(Ball.from(height.abs().upper())).upperSize();
}

const parameters = ["order", "z"];
const cutUnlessWhole = ([nu]: readonly AnyBall[]): number | undefined =>
  wholeValue(nu) === undefined ? 0 : undefined;
const firstKindSingular = ([nu, z]: readonly AnyBall[]): boolean =>
  z.isZero() && avoidsIntegers(nu) && realPart(nu).lessThanOrEqual(0);
const secondKindSingular = ([, z]: readonly AnyBall[]): boolean => z.isZero();

/** `besselJ(order, z)`, of the first kind. Unless the order is whole, the negative axis is a cut, with the limit from above. */
export const besselJ: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "besselJ",
  parameters,
  kernel: ([nu, z], bits) => j(nu, z, bits),
  cutEnd: cutUnlessWhole,
  equation,
  ceiling: ([nu, z]) => wholeOrderCeiling(nu, z.toComplex().imag),
  isSingular: firstKindSingular,
});

/** `besselY(order, z)`, of the second kind. On its cut, the negative axis, it is the limit from above. */
export const besselY: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "besselY",
  parameters,
  kernel: ([nu, z], bits) => y(nu, z, bits),
  cutEnd: () => 0,
  equation,
  isSingular: secondKindSingular,
});

/** `besselI(order, z)`, the modified function of the first kind, with the cut of `besselJ`. */
export const besselI: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "besselI",
  parameters,
  kernel: ([nu, z], bits) => asymptoticI(nu, z, bits) ?? firstKindSeries(nu, z, 1, bits),
  cutEnd: cutUnlessWhole,
  equation,
  ceiling: ([nu, z]) => wholeOrderCeiling(nu, realPart(z)),
  isMonotonic: ([nu, x]) => nu.greaterThanOrEqual(0) && x.greaterThanOrEqual(0),
  isSingular: firstKindSingular,
});

/** `besselK(order, z)`, the modified function of the second kind, with the cut of `besselY`. */
export const besselK: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "besselK",
  parameters,
  kernel: ([nu, z], bits) => k(nu, z, bits),
  cutEnd: () => 0,
  equation,
  // For a real order and Re z > 0, DLMF 10.32.9 gives |K(z)| ≤ K(Re z), which falls.
  ceiling: ([nu, z]) =>
    nu instanceof Ball && realPart(z).isPositive()
      ? k(nu, Ball.from(realPart(z).lower()), 24).upperSize()
      : Magnitude.infinite,
  isMonotonic: ([, x]) => x.isPositive(),
  isSingular: secondKindSingular,
});

/** `hyp0f1(b, z)` is ₀F₁ = Σ zᵏ/((b)ₖ·k!). It has poles where b is an integer ≤ 0, but is 1 at z = 0. */
export const hyp0f1: BinaryFunction = /* @__PURE__ */ ofTwo({
  name: "hyp0f1",
  parameters: ["b", "z"],
  kernel: ([b, z], bits) => confluentLimit(b, z, bits),
  // z·f″ + b·f′ − f = 0.
  equation: ([b, z]) => ({ p: b.upperSize().divUp(z.lowerSize()), q: Magnitude.one.divUp(z.lowerSize()) }),
  isSingular: ([b]) => isNonpositiveInteger(b),
});
