// 1/Γ, and the products and quotients of Γ that have names.
import { Ball } from "@midrad/ball";
import { type AnyBall, indeterminate, isWideComplex } from "@midrad/ball/internal";
import { type BinaryFunction, binary, noCut, type UnaryFunction } from "../api/define.ts";
import { PI } from "../constants/constants.ts";
import { gamma, lgamma } from "../gamma/gamma.ts";
import { exp, isNonpositiveInteger, realPart, wholeValue } from "../generic.ts";
import { derive } from "./derive.ts";
import { sineOfHalfTurns } from "./half-turns.ts";

/** Longer products are slower than three values of Γ. */
const LONGEST_PRODUCT = 2000;
/** A sum that must keep its small terms gets at most this many more bits; Γ refuses larger arguments. */
const MOST_SPARE_BITS = 2 ** 20;

/** A precision at which sums of these numbers and small integers lose nothing that Γ would notice. */
function precisionForSums(values: readonly AnyBall[], precision: number): number {
  const bits = values.map((z) =>
    Math.max(realPart(z).center.bits, 2 * Math.min(MOST_SPARE_BITS, Number(z.upperSize().top))),
  );
  return precision + 16 + Math.max(...bits);
}

function reciprocalGamma(z: AnyBall, precision: number): AnyBall {
  const x = realPart(z);
  if (x.isPositive())
    return z instanceof Ball || !isWideComplex(z)
      ? gamma(z, precision).inv()
      : exp(lgamma(z, precision).neg(), precision);
  if (x.lessThan(1)) {
    const mirrored = z.neg().add(1, { precision: precisionForSums([z], precision) });
    const sine = sineOfHalfTurns(z, 0, precision);
    return sine.isZero() ? sine : gamma(mirrored, precision).mul(sine).div(PI.ball(precision));
  }
  // The ball reaches from the zeros to beyond 1, so the recurrence takes it to the right of them all.
  const steps = Math.ceil(1 - x.lower().toNumber());
  if (!(steps <= LONGEST_PRODUCT)) return z.mul(indeterminate(precision));
  let product = reciprocalGamma(z.add(steps), precision);
  for (let k = 0; k < steps; k++) product = product.mul(z.add(k));
  return product;
}

function choose(n: AnyBall, k: AnyBall, precision: number): AnyBall {
  const wide = { precision: precisionForSums([n, k], precision) };
  const [top, count, rest] = [n, k, n.sub(k, wide)].map(wholeValue);
  if (
    count !== undefined &&
    (count < 0 || (top !== undefined && top >= 0 && n.sub(k, wide).toComplex().real.isNegative()))
  )
    return Ball.zero;
  if (count !== undefined && top !== undefined && top < 0) {
    const sign = sineOfHalfTurns(k, 1, precision);
    return choose(k.sub(n, wide).sub(1), k, precision).mul(sign);
  }
  if (count !== undefined && rest !== undefined && rest >= 0 && rest < count)
    return choose(n, n.sub(k, wide), precision);
  if (count !== undefined && count <= LONGEST_PRODUCT) {
    // Each partial product of whole numbers is whole, and so is exact if the result fits.
    const working = { precision: wide.precision + 24 };
    let product: AnyBall = Ball.one;
    for (let j = 0; j < count; j++) product = product.mul(n.sub(j, working), working).div(j + 1, working);
    return product;
  }
  const bits = precision + 8;
  return gamma(n.add(1, wide), bits)
    .mul(reciprocalGamma(k.add(1, wide), bits))
    .mul(reciprocalGamma(n.sub(k, wide).add(1), bits));
}

function eulerBeta(a: AnyBall, b: AnyBall, precision: number): AnyBall {
  const [wide, bits] = [{ precision: precisionForSums([a, b], precision) }, precision + 8];
  const sum = a.add(b, wide);
  // Where two poles cancel, B(a, n) = 1/(n·C(a + n − 1, n)) gives the limit.
  const whole = isNonpositiveInteger(a) ? b : isNonpositiveInteger(b) ? a : undefined;
  if (whole && (wholeValue(whole) ?? 0) > 0) return choose(sum.sub(1), whole, bits).mul(whole).inv();
  return gamma(a, bits).mul(gamma(b, bits)).mul(reciprocalGamma(sum, bits));
}

function ofTwo(
  name: string,
  parameters: string[],
  f: (x: AnyBall, y: AnyBall, precision: number) => AnyBall,
  isInfinite: (x: AnyBall, y: AnyBall) => boolean,
): BinaryFunction {
  return binary({
    name,
    parameters,
    reducesArgument: true,
    compute([x, y], precision) {
      const value = f(x, y, precision).cut(precision).at(precision);
      return x instanceof Ball && y instanceof Ball ? realPart(value) : value.toComplex();
    },
    touchesCut: noCut,
    whyUndefined: ([x, y]) => (isInfinite(x, y) ? "it has a pole there" : undefined),
  });
}

/** 1/Γ(z), which is 0 at the poles of Γ. */
export const rgamma: UnaryFunction = /* @__PURE__ */ derive({
  name: "rgamma",
  formula: reciprocalGamma,
  reducesArgument: true,
});

/** z! = Γ(z + 1); exact for a whole number if the result fits the precision. */
export const factorial: UnaryFunction = /* @__PURE__ */ derive({
  name: "factorial",
  formula: (z, precision) => gamma(z.add(1, { precision: precisionForSums([z], precision) }), precision),
  isSingular: (z) => isNonpositiveInteger(z) && !z.isZero(),
  reducesArgument: true,
});

/** `binomial(n, k)` is n!/(k!·(n − k)!). For a whole k it is n(n − 1)…(n − k + 1)/k!, or 0 if k is negative, whatever n is. */
export const binomial: BinaryFunction = /* @__PURE__ */ ofTwo(
  "binomial",
  ["n", "k"],
  choose,
  (n, k) => isNonpositiveInteger(n) && k.isExact(),
);

/** Euler's beta function, Γ(a)Γ(b)/Γ(a + b). */
export const beta: BinaryFunction = /* @__PURE__ */ ofTwo(
  "beta",
  ["a", "b"],
  eulerBeta,
  (a, b) => (isNonpositiveInteger(a) || isNonpositiveInteger(b)) && a.isExact() && b.isExact(),
);
