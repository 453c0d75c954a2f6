// The Airy functions.
import { Ball } from "@midrad/ball";
import { type AnyBall, Magnitude } from "@midrad/ball/internal";
import { toFixed } from "@midrad/bigfloat/internal";
import { cbrt, type UnaryFunction } from "@midrad/elementary";
import { Constant, exp, PI, simplest } from "@midrad/elementary/internal";
import { ofOne } from "../calling/define.ts";
import { sumAsymptotic } from "../engine/asymptotic.ts";
import { sumSeries } from "../engine/convergent.ts";
import { ONE, Parameter } from "../engine/parameter.ts";
import { arithmeticGeometricMean } from "./agm.ts";
import {
  BITS_PER_NAT,
  extraBits,
  forPhase,
  heightOf,
  root,
  rootOfPi,
  sideOf,
  timesI,
  turn,
} from "./common.ts";

const TWO_THIRDS = /* @__PURE__ */ Parameter.fraction(2, 3);
const FOUR_THIRDS = /* @__PURE__ */ Parameter.fraction(4, 3);
const ONE_SIXTH = /* @__PURE__ */ Parameter.fraction(1, 6);
const FIVE_SIXTHS = /* @__PURE__ */ Parameter.fraction(5, 6);

/** −Ai′(0) = 1/(∛3·Γ(⅓)), where Γ(⅓)³ = 2^(4/3)·π²/(3^(1/4)·agm(1, cos 15°)) (Borwein and Zucker, 1992). */
function slopeAtZero(bits: number): Ball {
  const three = Ball.from(3, { precision: bits });
  const mean = arithmeticGeometricMean(three.sqrt().add(2).sqrt().mulPow2(-1), bits).mean.toComplex().real;
  return cbrt(
    mean.mul(three.sqrt().sqrt()).div(
      PI.ball(bits)
        .square()
        .mul(6)
        .mul(cbrt(2, { precision: bits })),
    ),
  );
}

const SLOPE = /* @__PURE__ */ new Constant((bits) => toFixed(slopeAtZero(bits + 32).center, bits));
/** Ai(0)·|Ai′(0)| = 1/(2√3·π), by the reflection formula. */
const VALUE = /* @__PURE__ */ new Constant((bits) =>
  toFixed(
    SLOPE.ball(bits + 32)
      .mul(PI.ball(bits + 32))
      .mul(Ball.from(12, { precision: bits + 32 }).sqrt())
      .inv().center,
    bits,
  ),
);

/** DLMF 9.4.1 and 9.4.3. */
function bySeries(z: AnyBall, isBi: boolean, bits: number): AnyBall {
  const { real, imag } = z.toComplex();
  const zeta = (2 / 3) * z.upperSize().toNumberUp() ** 1.5;
  const growth = zeta * Math.cos(1.5 * Math.atan2(imag.approximate(), real.approximate()));
  const more = bits + (isBi ? 0 : extraBits(BITS_PER_NAT * growth * (z instanceof Ball ? 2 : 1)));
  const cube = simplest(z.pow(3, { precision: more + extraBits(BITS_PER_NAT * zeta) + 8 }));
  const even = sumSeries({ upper: [], lower: [TWO_THIRDS, ONE], z: cube, divisor: 9 }, more).mul(
    VALUE.ball(more),
  );
  const odd = sumSeries({ upper: [], lower: [FOUR_THIRDS, ONE], z: cube, divisor: 9 }, more)
    .mul(SLOPE.ball(more))
    .mul(z.at(more));
  return isBi ? even.add(odd).mul(Ball.from(3, { precision: bits }).sqrt()) : even.sub(odd);
}

/** ζ = ⅔·z^(3/2), and 2√π·z^(1/4). */
function scalesOf(z: AnyBall, bits: number): [zeta: AnyBall, size: AnyBall] {
  const half = root(forPhase(z, bits + 4, 1.5));
  return [half.mul(z).mulPow2(1).div(3), root(half.at(bits)).mul(rootOfPi(bits)).mulPow2(1)];
}

function series(twiceZeta: AnyBall, bits: number): AnyBall | undefined {
  return sumAsymptotic(FIVE_SIXTHS, ONE_SIXTH, twiceZeta, bits);
}

/** Within 60° of the negative axis (DLMF 9.7.9 and 9.7.11, as two waves). `v` is −z. */
function oscillating(v: AnyBall, isBi: boolean, bits: number): AnyBall | undefined {
  const [zeta, size] = scalesOf(v, bits);
  const angle = zeta.sub(PI.ball(bits).mulPow2(-2));
  const first = series(timesI(zeta.mulPow2(1), -1), bits)
    ?.mul(turn(angle, bits))
    .toComplex();
  const second =
    first &&
    (v instanceof Ball ? first.conj() : series(timesI(zeta.mulPow2(1)), bits)?.mul(turn(angle.neg(), bits)));
  return first && second && (isBi ? timesI(first.sub(second)) : first.add(second)).div(size);
}

/** Within 120° of the positive axis (DLMF 9.7.5, and 9.2.11 for Bi). */
function exponential(z: AnyBall, isBi: boolean, bits: number): AnyBall | undefined {
  const [zeta, size] = scalesOf(z, bits);
  const ai = series(zeta.mulPow2(1), bits)?.mul(exp(zeta.neg(), bits)).div(size);
  if (!isBi || !ai) return ai;
  const height = heightOf(z);
  return height === 0
    ? undefined
    : series(zeta.mulPow2(1).neg(), bits)?.mul(exp(zeta, bits)).mulPow2(1).div(size).add(timesI(ai, height));
}

function airy(z: AnyBall, isBi: boolean, bits: number): AnyBall {
  // The asymptotic series gives about 2·1.44·|ζ| bits.
  if (1.93 * z.lowerSize().toNumberUp() ** 1.5 + 8 < bits) return bySeries(z, isBi, bits);
  const { real, imag } = z.at(2 * bits).toComplex();
  const sector = sideOf(z) > 0 ? 1 : sideOf(imag.square().sub(real.square().mul(3)));
  const far =
    sector > 0
      ? exponential(z, isBi, bits)
      : sector < 0 && sideOf(z) < 0
        ? oscillating(z.neg(), isBi, bits)
        : undefined;
  return far ?? bySeries(z, isBi, bits);
}

/** f″ = z·f. The bound keeps away from zero so that the step for the slope stays short. */
function equation([z]: readonly AnyBall[]): { p: Magnitude; q: Magnitude } {
  return { p: Magnitude.zero, q: z.upperSize().max(Magnitude.one) };
}

const isMonotonic = ([x]: readonly Ball[]): boolean => x.greaterThanOrEqual(-1);

/** Airy's function Ai, the solution of f″ = z·f that decays along the positive axis. */
export const airyAi: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "airyAi",
  parameters: ["z"],
  kernel: ([z], bits) => airy(z, false, bits),
  equation,
  isMonotonic,
});

/** Airy's function Bi, the solution of f″ = z·f that lags Ai by a quarter turn along the negative axis. */
export const airyBi: UnaryFunction = /* @__PURE__ */ ofOne({
  name: "airyBi",
  parameters: ["z"],
  kernel: ([z], bits) => airy(z, true, bits),
  equation,
  isMonotonic,
});
