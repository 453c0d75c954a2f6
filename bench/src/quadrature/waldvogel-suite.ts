// The test suite of Waldvogel, "Computing Integrals of Analytic Functions to High Precision", section 6.
import type { Ball } from "@midrad/ball";
import { atan, cos, cosh, exp, log, log1p, pi, pow, sin, sqrt } from "@midrad/elementary";

export type SuiteEntry = readonly [f: (x: Ball) => Ball, start: number, end: number];

const minusLog = (x: Ball): Ball => log(x).neg();
const complement = (x: Ball): Ball => x.neg().add(1);
const timesPi = (x: Ball): Ball => x.mul(pi({ precision: x.precision }));
const steep = (x: Ball): Ball =>
  x
    .square()
    .add(exp(x.mul(4)))
    .inv();
const quartic = (x: Ball): Ball => x.pow(4).div(exp(x.neg()).add(1)).add(x.square()).add(1).inv();

/** In the order of oracle/generators/waldvogel_suite.py. */
export const WALDVOGEL: readonly SuiteEntry[] = [
  [(x) => x.pow(0), 0, 1],
  [(x) => exp(x), 0, 1],
  [(x) => x.pow(63), 0, 1],
  [(x) => sin(timesPi(x.square().mul(8))), 0, 1],
  [(x) => exp(x).add(1).inv(), 0, 1],
  [(x) => x.add(0.5).inv(), 0, 1],
  [(x) => sqrt(x.mul(5).sub(3).square().neg().add(12.25)), 0, 1],
  [(x) => x.mul(10).sub(4).square().add(1).inv().mul(10), 0, 1],
  [(x) => sqrt(x.mul(complement(x))).inv(), 0, 1],
  [(x) => cos(timesPi(x.mul(2))).div(sqrt(complement(x))), 0, 1],
  [
    (x) =>
      pow(x, -0.75)
        .mul(pow(complement(x), -0.25))
        .div(x.mul(-2).add(3)),
    0,
    1,
  ],
  [(x) => pow(x.mul(minusLog(x)), -0.75), 0, 1],
  [(x) => pow(x, "0.21").mul(sqrt(minusLog(x))), 0, 1],
  [(x) => pow(minusLog(x), sqrt(minusLog(x))), 0, 1],
  [
    (x) =>
      pow(x, "0.6")
        .mul(pow(minusLog(x), "-0.7"))
        .mul(cos(log(x).mul(2))),
    0,
    1,
  ],
  [steep, 0, Infinity],
  [quartic, 0, Infinity],
  [(x) => pow(x, "2/3").add(pow(x, 1.5)).inv(), 0, Infinity],
  [(x) => exp(sqrt(x).neg()), 0, Infinity],
  [
    (x) => {
      const l = log1p(x.square()).mul(0.5);
      return exp(x.neg())
        .mul(l)
        .div(l.square().add(atan(x).square()));
    },
    0,
    Infinity,
  ],
  [quartic, -Infinity, Infinity],
  [steep, -Infinity, Infinity],
  [(x) => pow(x.square().add(1), -1.25), -Infinity, Infinity],
  [(x) => exp(sqrt(x.square().add(1)).neg()), -Infinity, Infinity],
  [(x) => x.square().add(cosh(x).inv()).inv(), -Infinity, Infinity],
];

export const WALDVOGEL_NAMES: readonly string[] = [
  "1",
  "exp(x)",
  "x^63",
  "sin(8πx²)",
  "1/(1+exp(x))",
  "1/(x+½)",
  "√(12.25−(5x−3)²)",
  "10/(1+(10x−4)²)",
  "1/√(x(1−x))",
  "cos(2πx)/√(1−x)",
  "x^−¾ (1−x)^−¼/(3−2x)",
  "(−x log x)^−¾",
  "x^0.21 √(−log x)",
  "(−log x)^√(−log x)",
  "x^0.6 (−log x)^−0.7 cos(2 log x)",
  "1/(x²+exp(4x))",
  "1/(1+x²+x⁴/(1+exp(−x)))",
  "1/(x^⅔+x^1.5)",
  "exp(−√x)",
  "Re exp(−x)/log(1+ix)",
  "1/(1+x²+x⁴/(1+exp(−x)))",
  "1/(x²+exp(4x))",
  "(1+x²)^−1.25",
  "exp(−√(1+x²))",
  "1/(x²+sech x)",
].map((integrand, i) =>
  `${integrand} from ${WALDVOGEL[i][1]} to ${WALDVOGEL[i][2]}`.replaceAll("Infinity", "inf"),
);
