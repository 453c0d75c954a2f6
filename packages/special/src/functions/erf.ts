// The error functions.
import { Ball } from "@midrad/ball";
import { type AnyBall, Magnitude } from "@midrad/ball/internal";
import type { UnaryFunction } from "@midrad/elementary";
import { exp, realPart, simplest } from "@midrad/elementary/internal";
import { ofOne } from "../calling/define.ts";
import { sumAsymptotic } from "../engine/asymptotic.ts";
import { sumSeries } from "../engine/convergent.ts";
import { HALF, ONE, THREE_HALVES } from "../engine/parameter.ts";
import { BITS_PER_NAT, extraBits, forPhase, rootOfPi, sideOf, timesI } from "./common.ts";

/** Beyond 2^this, exp(−x²) is out of exp's reach. */
const LARGEST_SQUARE_BITS = 1_000_000;

/** DLMF 7.6.2 and 7.6.1, whichever has the terms that cancel less. */
function bySeries(z: AnyBall, square: AnyBall, bits: number): AnyBall {
  const front = z.at(bits).mulPow2(1).div(rootOfPi(bits));
  if (realPart(square).centerSign < 0)
    return sumSeries({ upper: [HALF], lower: [THREE_HALVES, ONE], z: square.neg() }, bits).mul(front);
  return sumSeries({ upper: [], lower: [THREE_HALVES], z: square }, bits)
    .mul(exp(square.neg(), bits))
    .mul(front);
}

/** erfc z for Re z ≥ 0 (DLMF 7.12.1), if z is large enough. */
function asymptotically(z: AnyBall, square: AnyBall, bits: number): AnyBall | undefined {
  return sumAsymptotic(HALF, ONE, square, bits)
    ?.mul(exp(square.neg(), bits))
    .div(z.at(bits).mul(rootOfPi(bits)));
}

function squareOf(z: AnyBall, bits: number): AnyBall {
  return simplest(forPhase(z, bits, 2).square());
}

/** Whether |exp(−z²)| is certainly below 2^−bits. The factor is 1 + 7·10⁻⁵ times log 2, which covers the roundings. */
function isFarOut(z: AnyBall, bits: number): boolean {
  if (!(z instanceof Ball)) return realPart(squareOf(z, bits)).greaterThan(0.6932 * bits);
  return z.greaterThan(Math.sqrt(0.6932 * bits));
}

/** For Re z ≥ 0, |erfc z| ≤ |exp(−z²)|, as Faddeeva's function is at most 1 in the upper half-plane. */
export function errorFunction(z: AnyBall, bits: number): AnyBall {
  if (sideOf(z) < 0) return errorFunction(z.neg(), bits).neg();
  const one = Ball.one.at(bits);
  if (sideOf(z) > 0 && isFarOut(z, bits))
    return (z instanceof Ball ? one : one.toComplex()).widen(Magnitude.powerOfTwo(-bits));
  const square = squareOf(z, bits);
  if (sideOf(z) === 0) return bySeries(z, square, bits);
  const spared = extraBits(BITS_PER_NAT * realPart(square).approximate());
  const tail = z.upperSize().isBelowPow2(0)
    ? undefined
    : asymptotically(z, square, Math.max(16, bits - spared));
  return tail ? one.sub(tail) : bySeries(z, square, bits);
}

export function complement(z: AnyBall, bits: number): AnyBall {
  const square = squareOf(z, bits);
  if (sideOf(z) <= 0) return errorFunction(z, bits).neg().add(1);
  const tail = asymptotically(z, square, bits);
  if (tail) return tail;
  const more = bits + extraBits(BITS_PER_NAT * realPart(square).approximate() + z.upperSize().log2());
  return bySeries(z, squareOf(z, more), more).neg().add(1);
}

/** At least 2/√π·|exp(−z²)|. */
function slope(z: AnyBall): AnyBall {
  const { real, imag } = z.toComplex();
  const [across, along] = [imag.upperSize().powUp(2), real.lowerSize().mulDown(real.lowerSize())].map(
    (size) => Ball.from(Ball.zero.widen(size).rad),
  );
  const exponent = across.sub(along);
  return exponent.centerTop > LARGEST_SQUARE_BITS && exponent.isNegative()
    ? exp(Ball.from(-1e300))
    : exp(exponent).mul(1.13);
}

const isMonotonic = (): boolean => true;

/** The error function, 2/√π·∫₀ᶻ exp(−t²) dt. */
export const erf: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "erf",
  parameters: ["z"],
  kernel: ([z], bits) => errorFunction(z, bits),
  derivative: ([z]) => slope(z),
  isMonotonic,
});

/** 1 − erf z, accurate where that is tiny. */
export const erfc: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "erfc",
  parameters: ["z"],
  kernel: ([z], bits) => complement(z, bits),
  derivative: ([z]) => slope(z),
  isMonotonic,
});

/** The imaginary error function, −i·erf(iz). */
export const erfi: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "erfi",
  parameters: ["z"],
  kernel: ([z], bits) => timesI(errorFunction(timesI(z), bits), -1),
  derivative: ([z]) => slope(timesI(z)),
  isMonotonic,
});
