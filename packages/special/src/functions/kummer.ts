// The confluent hypergeometric functions M and U.
import { Ball } from "@midrad/ball";
import { type AnyBall, indeterminate, Magnitude } from "@midrad/ball/internal";
import { digamma, gamma, rgamma } from "@midrad/elementary";
import {
  exp,
  factorial,
  isNonpositiveInteger,
  realPart,
  simplest,
  wholeValue,
} from "@midrad/elementary/internal";
import { ofThree, type TernaryFunction } from "../calling/define.ts";
import { sumAsymptotic } from "../engine/asymptotic.ts";
import { sumLogarithmicSeries, sumSeries } from "../engine/convergent.ts";
import { ONE, Parameter } from "../engine/parameter.ts";
import {
  acrossIntegers,
  avoidsIntegers,
  BITS_PER_NAT,
  extraBits,
  forSums,
  logarithm,
  power,
  sideOf,
} from "./common.ts";
import { tricomiRatio } from "./tricomi-ratio.ts";

function isPole(a: AnyBall, b: AnyBall): boolean {
  const depth = wholeValue(b) ?? 1;
  return depth <= 0 && !(isNonpositiveInteger(a) && (wholeValue(a) ?? 0) >= depth);
}

/** a − b, without rounding if both are short. */
function difference(a: AnyBall, b: AnyBall, bits: number): AnyBall {
  return simplest(forSums(a, bits).sub(forSums(b, bits)));
}

function series(a: AnyBall, b: AnyBall, z: AnyBall, bits: number): AnyBall {
  const lower = Parameter.of(b);
  return sumSeries(
    a.equals(1) ? { upper: [], lower: [lower], z } : { upper: [Parameter.of(a)], lower: [lower, ONE], z },
    bits,
  );
}

/** z^(−a)·V, which is U(a, a − c + 1, z). */
function asymptoticU(a: AnyBall, c: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  return sumAsymptotic(Parameter.of(a), Parameter.of(c), z, bits)?.mul(power(z, a.neg(), bits));
}

/** DLMF 13.2.41, with (−z)^(−a) for its exp(±πia)·z^(−a). On the real axis both powers are limits from one side. */
function asymptoticM(a: AnyBall, b: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  const rest = difference(b, a, bits);
  const first = sumAsymptotic(Parameter.of(a), Parameter.of(rest.neg().add(1)), z, bits);
  const second =
    first && sumAsymptotic(Parameter.of(rest), Parameter.of(forSums(a, bits).neg().add(1)), z.neg(), bits);
  if (!first || !second) return undefined;
  const options = { precision: bits };
  const algebraic = first.mul(power(z.neg(), a.neg(), bits)).mul(rgamma(rest, options));
  return algebraic
    .add(
      second
        .mul(power(z, rest.neg(), bits))
        .mul(exp(z, bits))
        .mul(rgamma(a, options)),
    )
    .mul(gamma(b, options));
}

/** On the left, Kummer's transformation (DLMF 13.2.39) keeps the terms from cancelling. */
export function kummerM(a: AnyBall, b: AnyBall, z: AnyBall, bits: number): AnyBall {
  if (z.isZero()) return Ball.one.at(bits);
  if (isPole(a, b)) return indeterminate(bits);
  if (isNonpositiveInteger(a)) return series(a, b, z, bits);
  const rest = difference(b, a, bits);
  const far =
    z.lowerSize().isBelowPow2(3) || isNonpositiveInteger(rest) ? undefined : asymptoticM(a, b, z, bits);
  if (far) return far;
  return realPart(z).centerSign < 0 || isNonpositiveInteger(rest)
    ? series(rest, b, z.neg(), bits).mul(exp(z, bits))
    : series(a, b, z, bits);
}

/** DLMF 13.2.42. */
function generalU(a: AnyBall, b: AnyBall, z: AnyBall, bits: number): AnyBall {
  const options = { precision: bits };
  const shift = forSums(b, bits).neg().add(1);
  const c = difference(a, shift.neg(), bits);
  const regular = kummerM(a, b, z, bits).mul(gamma(shift, options)).mul(rgamma(c, options));
  const singular = kummerM(c, shift.add(1), z, bits).mul(gamma(shift.neg(), options)).mul(rgamma(a, options));
  return regular.add(singular.mul(power(z, shift, bits)));
}

/** U(a, n + 1, z) by DLMF 13.2.9, after 13.2.40 if n < 0. Neither a nor a − n is an integer ≤ 0. */
function logarithmicU(a: AnyBall, n: number, z: AnyBall, bits: number): AnyBall {
  const options = { precision: bits };
  const c = forSums(a, bits).sub(n);
  if (n < 0) return logarithmicU(c, -n, z, bits).mul(z.pow(-n, options));
  const first = logarithm(z, bits)
    .add(digamma(a, options))
    .sub(digamma(1, options))
    .sub(digamma(n + 1, options));
  const sum = sumLogarithmicSeries(
    { upper: [Parameter.of(a)], lower: [Parameter.fraction(n + 1), ONE], z },
    first,
    bits,
  );
  const main = sum
    .mul(rgamma(c, options))
    .div(factorial(n, bits))
    .mul(n % 2 === 0 ? -1 : 1);
  if (n === 0) return main;
  const poles = sumSeries({ upper: [Parameter.of(c)], lower: [Parameter.fraction(1 - n), ONE], z }, bits, n);
  return main.add(
    poles
      .mul(factorial(n - 1, bits))
      .mul(rgamma(a, options))
      .div(z.pow(n, options)),
  );
}

/** DLMF 13.2.7 for a polynomial, and 13.2.19 to 13.2.22 for Re b < 1. */
function atZeroU(a: AnyBall, b: AnyBall, bits: number): AnyBall {
  const degree = -(wholeValue(a) ?? 1);
  let product: AnyBall = Ball.one;
  for (let k = 0; k < degree; k++)
    product = product.mul(
      b
        .at(bits + 16)
        .add(k)
        .neg(),
    );
  if (degree >= 0) return product;
  const shift = forSums(b, bits).neg().add(1);
  if (!realPart(shift).isPositive()) return indeterminate(bits);
  return gamma(shift, { precision: bits }).mul(rgamma(difference(a, shift.neg(), bits), { precision: bits }));
}

/** Below this many bits of cancellation, the series are quicker than the recurrence. */
const CHEAP_CANCELLATION = 400;

/**
 * For Re b ≥ 1: the Wronskian M·U′ − M′·U = −Γ(b)·z⁻ᵇ·eᶻ/Γ(a) (DLMF 13.2.34), with z·U′ = ((a − b + 1)·r − a)·U
 * (13.3.10 and 13.3.22), where r = a·U(a + 1)/U(a).
 */
function wronskianU(a: AnyBall, b: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  const ratio = tricomiRatio(a, b, z, bits + 8);
  if (!ratio) return undefined;
  const [up, over, options] = [forSums(a, bits), forSums(b, bits), { precision: bits }];
  const rising = kummerM(up.add(1), over.add(1), z, bits).mul(z).mul(a).div(b);
  const falling = kummerM(a, b, z, bits).mul(up.sub(ratio.mul(up.sub(over).add(1))));
  return gamma(b, options)
    .mul(power(z, over.neg().add(1), bits))
    .mul(exp(z, bits))
    .mul(rgamma(a, options))
    .div(rising.add(falling));
}

/** For a large a or c = a − b + 1, after Kummer's transformation (DLMF 13.2.40) if Re b < 1. */
function largeOrderU(a: AnyBall, b: AnyBall, c: AnyBall, z: AnyBall, bits: number): AnyBall | undefined {
  const isMirrored = realPart(b).approximate() < 1;
  const order = realPart(isMirrored ? c : a).approximate();
  const cancelled = 4 * BITS_PER_NAT * Math.sqrt(order * z.lowerSize().toNumberUp());
  if (!(cancelled > Math.max(2 * bits, CHEAP_CANCELLATION)) || order < 2 || sideOf(z) <= 0) return undefined;
  if (!isMirrored) return wronskianU(a, b, z, bits);
  const shift = forSums(b, bits).neg().add(1);
  return wronskianU(c, shift.add(1), z, bits)?.mul(power(z, shift, bits));
}

export function kummerU(a: AnyBall, b: AnyBall, z: AnyBall, bits: number): AnyBall {
  if (z.isZero()) return atZeroU(a, b, bits);
  const c = difference(a, forSums(b, bits).sub(1), bits);
  const far = asymptoticU(a, c, z, bits);
  if (far) return far;
  if (z.containsZero()) return indeterminate(bits);
  const large = largeOrderU(a, b, c, z, bits);
  if (large) return large;
  const more = bits + extraBits(BITS_PER_NAT * realPart(z).approximate());
  return acrossIntegers(
    b,
    more,
    (whole) => logarithmicU(a, whole - 1, z, more),
    (each, working) => generalU(a, each, z, working),
  );
}

/** Whether U is z⁻ᵃ times a polynomial in 1/z for a whole a (DLMF 13.2.7, 13.2.8), and so has no cut. */
function isRationalU(a: AnyBall, b: AnyBall): boolean {
  const order = wholeValue(a);
  return order !== undefined && (order <= 0 || (wholeValue(b) ?? 0) > order);
}

/** z·f″ + (b − z)·f′ − a·f = 0. */
function equation([a, b, z]: readonly AnyBall[]): { p: Magnitude; q: Magnitude } {
  const least = z.lowerSize();
  return { p: b.upperSize().divUp(least).addUp(Magnitude.one), q: a.upperSize().divUp(least) };
}

/** `hyp1f1(a, b, z)` is Kummer's function M = ₁F₁. If b is an integer ≤ 0, a must be one too, and not below b, unless z is 0. */
export const hyp1f1: TernaryFunction = /* @__PURE__ */ ofThree({
  name: "hyp1f1",
  parameters: ["a", "b", "z"],
  kernel: ([a, b, z], bits) => kummerM(a, b, z, bits),
  equation,
  isSingular: ([a, b]) => (a.isExact() || avoidsIntegers(a)) && isPole(a, b),
});

/** `hyperU(a, b, z)` is Tricomi's function U. On its cut, the negative axis, it is the limit from above. */
export const hyperU: TernaryFunction = /* @__PURE__ */ ofThree({
  name: "hyperU",
  parameters: ["a", "b", "z"],
  kernel: ([a, b, z], bits) => kummerU(a, b, z, bits),
  cutEnd: ([a, b]) => (isRationalU(a, b) ? undefined : 0),
  equation,
  isSingular: ([a, b, z]) =>
    z.isZero() &&
    (a.isExact() || avoidsIntegers(a)) &&
    !isNonpositiveInteger(a) &&
    realPart(b).greaterThanOrEqual(1),
});
