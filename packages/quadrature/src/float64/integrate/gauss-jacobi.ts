import { checkInteger, checkNumber, jacobiRule } from "@midrad/kit/internal";
import { gammaOfOnePlus } from "../bessel/gamma.ts";

/**
 * The nodes, in rising order, and weights of the n-point Gauss rule for ∫ (1 − x)^α (1 + x)^β f(x) dx over
 * [−1, 1], with n up to 1000. With α = β = 0 it is the Gauss–Legendre rule.
 */
export function gaussJacobi(n: number, alpha = 0, beta = 0): { nodes: Float64Array; weights: Float64Array } {
  checkInteger("n", n, 1, 1000);
  checkNumber("alpha", alpha, -1 + Number.EPSILON, 50);
  checkNumber("beta", beta, -1 + Number.EPSILON, 50);
  const s = alpha + beta;
  const mass = (2 ** (s + 1) * gammaOfOnePlus(alpha) * gammaOfOnePlus(beta)) / gammaOfOnePlus(s + 1);
  const { nodes, weights } = jacobiRule(n, beta + 1, alpha + 1, -1);
  return { nodes, weights: weights.map((weight) => mass * weight) };
}
