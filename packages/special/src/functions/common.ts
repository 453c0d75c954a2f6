// Small steps that many formulas share.
import { Ball, ComplexBall } from "@midrad/ball";
import { type AnyBall, indeterminate, Magnitude } from "@midrad/ball/internal";
import { toFixed } from "@midrad/bigfloat/internal";
import { Constant, exp, log, PI, pow, realPart, simplest, wholeValue } from "@midrad/elementary/internal";

/** log₂ e: the bits in a factor eˣ, for each unit of x. */
export const BITS_PER_NAT = 1.4427;
/** Larger arguments of exp and cos are refused, so no more bits than this are spent on them. */
const MOST_SPARE_BITS = 2 ** 21;

export function timesI(z: AnyBall, sign = 1): AnyBall {
  const turned = z.toComplex().timesI();
  return simplest(sign > 0 ? turned : turned.neg());
}

/** z with enough precision for z^power to be within 2^−bits, as an exponent or an angle must be. */
export function forPhase(z: AnyBall, bits: number, power = 1): AnyBall {
  return z.at(bits + Math.max(0, Math.min(MOST_SPARE_BITS, Math.ceil(power * Number(z.upperSize().top)))));
}

/** z with enough precision for its sums with small numbers to be exact, or else within 2^−bits of z itself. */
export function forSums(z: AnyBall, bits: number): AnyBall {
  const { centerTop, center } = realPart(z);
  return z.at(Math.max(bits, center.bits) + 20 + Math.min(bits, Math.max(0, -Number(centerTop))));
}

/** The principal power, or its continuation from above to the cut. */
export function power(z: AnyBall, exponent: AnyBall, bits: number): AnyBall {
  const isReal = z instanceof Ball && (z.greaterThanOrEqual(0) || wholeValue(exponent) !== undefined);
  return simplest(pow(isReal ? z : z.toComplex(), exponent, bits));
}

export function logarithm(z: AnyBall, bits: number): AnyBall {
  return log(z instanceof Ball && z.isPositive() ? z : z.toComplex(), bits);
}

export function root(z: AnyBall): AnyBall {
  return (z instanceof Ball && z.isPositive() ? z : z.toComplex()).sqrt();
}

const ROOT_OF_PI = /* @__PURE__ */ new Constant((bits) => toFixed(PI.ball(bits + 16).sqrt().center, bits));

export function rootOfPi(bits: number): Ball {
  return ROOT_OF_PI.ball(bits);
}

/** exp(iz). */
export function turn(z: AnyBall, bits: number): AnyBall {
  return exp(z.toComplex().timesI(), bits);
}

/** Whether an integer is certainly not its value, as for the decimal 0.1. */
export function avoidsIntegers(z: AnyBall): boolean {
  return z.radius.isBelowPow2(-1) && !z.contains(Math.round(realPart(z).approximate()));
}

/** 1 if Re z ≥ 0 throughout, −1 if Re z < 0 throughout, and otherwise 0. */
export function sideOf(z: AnyBall): number {
  const x = realPart(z);
  return x.isZero() ? 1 : x.containsZero() ? 0 : x.centerSign;
}

/** The same for Im z, so that the cut counts as above. */
export function heightOf(z: AnyBall): number {
  return z instanceof Ball ? 1 : sideOf(z.imag);
}

/** A number of bits from a guess in doubles, which may be negative or have overflowed. */
export function extraBits(guess: number): number {
  return guess > 0 ? Math.ceil(Math.min(guess, 1e7)) : 0;
}

/** Boxes of this half-width around this many even points cover a circle of radius ½: 2π·½/(2·24) < 0.07. */
const [CIRCLE_BOXES, BOX_RADIUS] = [24, 0.07];

/**
 * A function of a parameter ν, whose `general` formula is 0/0 at the integers where `atInteger` applies. It must be entire
 * in ν. Beside an integer the formula gets the bits that it cancels. If ν may be the integer n, or all but is, let M
 * bound the function on the circle |ν − n| = ½; by Schwarz's lemma it moves by at most 2M·|ν − n|/½.
 */
export function acrossIntegers(
  nu: AnyBall,
  bits: number,
  atInteger: (n: number) => AnyBall,
  general: (nu: AnyBall, bits: number) => AnyBall,
): AnyBall {
  const n = Math.round(realPart(nu).approximate()) + 0;
  const offset = nu.sub(n);
  if (offset.isZero()) return atInteger(n);
  const distance = offset.upperSize();
  const lost = extraBits(-offset.lowerSize().log2());
  // A radius ρ at the distance ε becomes ρ/ε² in the formula, and about ε by the circle.
  const isClear =
    !distance.isBelowPow2(-4) || offset.radius.lessThan(distance.powUp(3)) || offset.accuracy() >= bits / 2;
  if (isClear && !offset.containsZero() && lost <= 2 * bits) return general(nu.at(bits + lost), bits + lost);
  if (!distance.isBelowPow2(-1)) return indeterminate(bits);
  let most = Magnitude.zero;
  for (let k = 0; k < CIRCLE_BOXES; k++) {
    const angle = (2 * Math.PI * k) / CIRCLE_BOXES;
    const box = ComplexBall.from({ re: n + Math.cos(angle) / 2, im: Math.sin(angle) / 2 }).widen(
      Magnitude.up(BOX_RADIUS),
    );
    most = most.max(general(box, 53).upperSize());
  }
  return atInteger(n).toComplex().widen(most.mulUp(distance).mulPow2(2));
}
