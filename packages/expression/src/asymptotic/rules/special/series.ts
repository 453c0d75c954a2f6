// What the rules for the special functions share: where an argument tends, and two kinds of hypergeometric series.
import type { Ball } from "@midrad/ball";
import { gamma } from "@midrad/elementary";
import { Rational } from "../../../rational.ts";
import type { Algebra, PowerSeries } from "../../algebra.ts";
import { Exact } from "../../exact.ts";
import { ballOf, between, type Coefficient, type Expansion, leadingScale } from "../../expansion.ts";
import { isBounded, signOf } from "../../shape.ts";
import { factorial, recurrence } from "../rule.ts";

/** A larger order would take as many terms before its series can be bounded. */
const LARGEST_ORDER = 200n;

export function tendsToZero(u: Expansion): boolean {
  return (leadingScale(u)?.growth ?? 0) < 0;
}

/** The sign of an argument that is unbounded, if it has one. */
export function infinitySign(algebra: Algebra, u: Expansion): number | undefined {
  return isBounded(u) ? undefined : signOf(algebra, u);
}

/** The rules must know whether an order is whole, so they take only fractions. */
export function orderOf(parameter: Exact): Rational | undefined {
  const whole = parameter.rational?.floor() ?? LARGEST_ORDER;
  return -LARGEST_ORDER < whole && whole < LARGEST_ORDER ? parameter.rational : undefined;
}

export function gammaOf(algebra: Algebra, s: Rational): Coefficient {
  if (s.isWhole) return Exact.of(factorial(Number(s.numerator) - 1));
  return gamma(s.toString(), { precision: algebra.precision });
}

export const harmonic: (n: number) => Rational = /* @__PURE__ */ recurrence(
  /* @__PURE__ */ Rational.of(0),
  (sum, n) => sum.add(Rational.of(1, n)),
);

/** c₀ = 1, and cⱼ₊₁ = cⱼ·ratio(j). */
export function products(ratio: (j: number) => Rational): (j: number) => Rational {
  return recurrence(Rational.of(1), (previous, j) => previous.mul(ratio(j - 1)));
}

/** A series whose remainder R is within `bound(n)` once n ≥ `from`. An earlier remainder takes in the terms between. */
function boundedFrom(from: number, term: (j: number) => Rational, bound: (n: number) => Ball): PowerSeries {
  const coefficient = (j: number): Exact => Exact.of(term(j));
  return {
    coefficient,
    remainder(n, range) {
      let rest = bound(Math.max(n, from));
      for (let j = from - 1; j >= n; j--) rest = rest.mul(range).add(ballOf(coefficient(j)));
      return rest;
    },
  };
}

/** The coefficients must not grow in size from index `from` on. For |h| ≤ 0.51 the tail is then below 2.05 times its first term. */
export function convergent(term: (j: number) => Rational, from = 0): PowerSeries {
  return boundedFrom(from, term, (n) => between(-2.05, 2.05).mul(ballOf(Exact.of(term(n)))));
}

/**
 * V(h) = ∫₀^∞ e⁻ᵗ·t^(a−1)·(1 + th)^(−c) dt/Γ(a) ~ Σ (a)ⱼ(c)ⱼ(−h)ʲ/j!, for a > 0 (DLMF 13.4.4): V(h) for h > 0, or the real
 * or the imaginary part of V(ih). Either way |1 + τh| ≥ 1 for τ ≥ 0. So once c + n ≥ 0, the integral form of Taylor's
 * remainder for (1 + th)^(−c) is at most its first term left out, and that of V is too.
 */
export function asymptotic(a: Rational, c: Rational, part: "whole" | "real" | "imaginary"): PowerSeries {
  const plain = products((j) =>
    a
      .add(Rational.of(j))
      .mul(c.add(Rational.of(j)))
      .div(Rational.of(-1 - j)),
  );
  const signs = { whole: [1, 1, 1, 1], real: [1, 0, -1, 0], imaginary: [0, 1, 0, -1] }[part];
  return boundedFrom(
    Number(-c.floor()),
    (j) => plain(j).mul(Rational.of(signs[j % 4])),
    (n) => between(-1, 1).mul(ballOf(Exact.of(plain(n)))),
  );
}

/** V(ih)·exp(iω), as its real and imaginary parts. */
export function waves(
  algebra: Algebra,
  [a, c]: readonly [Rational, Rational],
  h: Expansion,
  [cos, sin]: readonly Expansion[],
): [real: Expansion, imaginary: Expansion] {
  const [p, q] = (["real", "imaginary"] as const).map((part) => algebra.series(asymptotic(a, c, part), h));
  return [
    algebra.sub(algebra.mul(p, cos), algebra.mul(q, sin)),
    algebra.add(algebra.mul(p, sin), algebra.mul(q, cos)),
  ];
}
