import { Rational } from "../../rational.ts";
import type { Algebra } from "../algebra.ts";
import { Exact } from "../exact.ts";
import type { Expansion } from "../expansion.ts";

/** A function of an expansion. */
export type Rule = (algebra: Algebra, u: Expansion) => Expansion;

/** A rule for a function's one varying argument. It gets the rule for regular points, and the other arguments. */
export type FunctionRule = (
  algebra: Algebra,
  u: Expansion,
  otherwise: Rule,
  parameters: readonly Exact[],
) => Expansion;

/** Later terms of a sequence are not kept, which bounds the memory. */
const KEPT_TERMS = 2048;

/** The sequence with this term at 0, and aₙ = next(aₙ₋₁, n). A series asks for every term in turn, so they are kept. */
export function recurrence<T>(first: T, next: (previous: T, n: number) => T): (n: number) => T {
  const known = [first];
  return (n) => {
    let term = known[Math.min(n, known.length - 1)];
    for (let k = known.length; k <= n; k++) {
      term = next(term, k);
      if (k < KEPT_TERMS) known.push(term);
    }
    return term;
  };
}

export const factorial: (n: number) => bigint = /* @__PURE__ */ recurrence(
  1n,
  (previous, n) => previous * BigInt(n),
);

/** sign/n!. */
export function overFactorial(n: number, sign = 1): Exact {
  return Exact.of(Rational.of(sign, factorial(n)));
}
