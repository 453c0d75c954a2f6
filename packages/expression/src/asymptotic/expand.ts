// The expansion of a whole expression.

import { ExpressionError } from "../syntax/error.ts";
import { type Call, type Chain, callsOf, JUMPS, type Node, perNode } from "../tree/node.ts";
import type { Algebra } from "./algebra.ts";
import { exactCall } from "./constants.ts";
import type { Context } from "./context.ts";
import { Exact } from "./exact.ts";
import { constant, type Expansion, negated } from "./expansion.ts";
import { atan, circular } from "./rules/circular.ts";
import { digamma, gamma, lgamma } from "./rules/gamma.ts";
import { holomorphic } from "./rules/holomorphic.ts";
import { abs, floor, max, sign } from "./rules/piecewise.ts";
import { exp, inverse, log, power } from "./rules/powers.ts";
import type { FunctionRule, Rule } from "./rules/rule.ts";
import * as bessel from "./rules/special/bessel.ts";
import * as elliptic from "./rules/special/elliptic.ts";
import * as integrals from "./rules/special/integrals.ts";
import { lambertw0, zeta } from "./rules/transcendental.ts";
import { Unproved } from "./unproved.ts";

const RULES: Readonly<Record<string, FunctionRule>> = {
  exp,
  log,
  sin: (algebra, u) => circular(algebra, u, true),
  cos: (algebra, u) => circular(algebra, u, false),
  atan,
  abs,
  sign,
  floor,
  gamma,
  lgamma,
  digamma,
  lambertw0,
  zeta,
  ...integrals,
  ...bessel,
  ...elliptic,
};

/** `x` is the variable as a function of y. */
export function expand(context: Context, root: Node, algebra: Algebra, x: Expansion): Expansion {
  const { exactOf } = context;

  const ofChain = ({ first, rest }: Chain): Expansion => {
    if (rest[0].operator === "+" || rest[0].operator === "-") {
      const summands = rest.map(({ operator, operand }) =>
        operator === "+" ? of(operand) : negated(of(operand)),
      );
      return algebra.add(of(first), ...summands);
    }
    return rest.reduce(
      (product, { operator, operand }) =>
        algebra.mul(product, operator === "*" ? of(operand) : inverse(algebra, of(operand))),
      of(first),
    );
  };

  const ofFunction = ({ name, args }: Call): Expansion => {
    const varying = args.find((arg) => arg.varies) ?? args[0];
    const others = args.filter((arg) => arg !== varying);
    if (others.some((arg) => arg.varies)) throw new Unproved(`${name} has two arguments that vary`);
    const withArgument = <T>(value: T, ofOther: (other: Exact) => T): T[] =>
      args.map((arg) => (arg === varying ? value : ofOther(exactOf(arg))));
    const otherwise: Rule = (_, u) =>
      holomorphic(algebra, u, {
        name,
        value: (z) =>
          context.apply(
            name,
            withArgument(z, (other) => other.value(z.precision)),
            z.precision,
          ),
        at: (point) =>
          exactCall(
            context,
            name,
            withArgument(point, (other) => other),
          ),
      });
    const parameters = others.map(exactOf);
    const isPrincipalW = name === "lambertw" && parameters.every((branch) => branch.isZero);
    const rule = isPrincipalW ? lambertw0 : varying === args.at(-1) ? RULES[name] : undefined;
    return (rule ?? otherwise)(algebra, of(varying), otherwise, parameters);
  };

  const ofCall = (node: Call): Expansion => {
    try {
      const rewritten = context.rewritten(node);
      if (rewritten) return of(rewritten);
    } catch (error) {
      // binomial(−1, k) has Γ(0) in its formula, yet is finite for a whole k. Only steps can keep to such points.
      if (error instanceof ExpressionError && callsOf(node, JUMPS).length > 0)
        throw new Unproved(`the formula for ${node.name} has a pole there`);
      throw error;
    }
    const [a, b] = node.args;
    if (node.name === "max") return max(algebra, of(a), of(b));
    if (node.name !== "pow") return ofFunction(node);
    return b.varies
      ? exp(algebra, algebra.mul(of(b), log(algebra, of(a))))
      : power(algebra, of(a), exactOf(b));
  };

  const of: (node: Node) => Expansion = perNode((node) => {
    if (!node.varies) return constant(exactOf(node));
    if (node.kind === "variable") return x;
    if (node.kind === "negation") return negated(of(node.operand));
    if (node.kind === "power") return power(algebra, of(node.base), Exact.of(node.exponent));
    if (node.kind === "chain") return ofChain(node);
    if (node.kind === "call") return ofCall(node);
    throw new Unproved("the integrand is complex");
  });
  return of(root);
}
