import { Ball, ComplexBall, PrecisionError } from "@midrad/ball";
import { integrate } from "@midrad/quadrature";
import { expect, test } from "vitest";
import { calculate } from "./index.ts";

test.each([
  ["0.1 + 0.2 - 0.3", 0],
  ["round(2.5) + round(3.5) + round(-0.7)", 5],
  ["mod(-7, 3)", 2],
  ["mod(7, -3)", -2],
  ["mod(0.3, 0.1)", 0],
  ["mod(100! + 4, 7)", 4],
  ["sign(-pi) + sign(0)", -1],
  ["re(1+2i) + im(1+2i)", 3],
  ["(3+4i)conj(3+4i)", 25],
  ["5 sign(3+4i) - 4i", 3],
  ["4 arg(1+i)/pi", 1],
  ["arg(-1)/pi", 1],
  ["log(8, 2)", 3],
  ["exp(LogGamma(5))", 24],
  ["4 arctan(1)/pi", 1],
  ["2.5!/gamma(3.5)", 1],
  ["psi(1, 1)/zeta(2)", 1],
  ["E^(I pi)", -1],
])("%s holds %d", (text, expected) => {
  const value = calculate(text, { digits: 30, absoluteTolerance: "1e-30" });
  expect(value.contains(expected) && value.rad.lessThan("1e-28")).toBe(true);
});

test("a real result is a Ball, and any other a ComplexBall", () => {
  expect(calculate("i^2")).toBeInstanceOf(Ball);
  expect(calculate("log(-1)")).toBeInstanceOf(ComplexBall);
});

test("variables are exact, keep their case, and hide constants", () => {
  expect(calculate("10a - 3b", { variables: { a: "0.1", b: "1/3" } }).isZero()).toBe(true);
  expect(calculate("10a - 1", { variables: { a: 0.1 } }).equals(2 ** -54)).toBe(true);
  expect(
    calculate("E + i*2i + re(gamma)", { variables: { E: 1n, i: 3, gamma: { re: 2, im: 7 } } }).equals({
      re: 3,
      im: 6,
    }),
  ).toBe(true);
  expect(calculate("a + a", { variables: { a: Ball.from(1, { precision: 200 }) } }).precision).toBe(200);
});

test("serves as a proved integrand, and a look inside it is noticed", () => {
  const integral = (text) => integrate((x) => calculate(text, { variables: { x } }), 0, 1);
  expect(integral("3x^2 + sqrt(x)*1.5").value.contains(2)).toBe(true);
  for (const text of ["abs(x)", "re(x)", "conj(x)", "sign(x)"])
    expect(integral(text).warnings[0].code).toBe("read-out");
});

test("definitions that repeat their arguments do not multiply the work", () => {
  expect(calculate(`${"round(".repeat(100)}pi${")".repeat(100)}`).equals(3)).toBe(true);
});

test.each([
  ["floor(log(128)/log(2))", {}, "the argument of floor may be exactly 7"],
  ["mod(2pi, pi)", {}, "the argument of mod may lie exactly on a jump"],
  ["exp(a)", { a: "[1 +/- 0.01]" }, "the radius of a variable"],
])("%s says why its digits cannot be had", (text, variables, message) => {
  expect(() => calculate(text, { digits: 10, variables })).toThrow(PrecisionError);
  expect(() => calculate(text, { digits: 10, variables })).toThrow(message);
});

test.each([
  ["1 + log(0)", {}, /column 5: log\(0\) is undefined/],
  ["lambertw(0, -1)", {}, /branch -1/],
  ["lambertwm1(1)", {}, /not real/],
  ["mod(1, 0)", {}, /column 1: division by zero/],
  ["pi(2)", {}, /pi is a constant/],
  ["sinx", {}, /did you mean sin\(x\)/],
  ["toString(1)", {}, /unknown function "toString"/],
  ["constructor", { variables: {} }, /unknown name/],
  ["Log[2, 8]", {}, /write log\(x, base\)/],
  ["estimateStieltjes(100)", {}, /proves nothing/],
  ["1", { variables: { "a b": 1 } }, /a variable's name/],
  ["a", { variables: { a: "one" } }, /variables\.a/],
  ["1", { digit: 5 }, /unknown option "digit"/],
  [1, {}, /must be a string/],
])("refuses %s", (text, options, message) => expect(() => calculate(text, options)).toThrow(message));

test("the factorial of a fraction keeps its distance from the pole at −1", () => {
  // Γ(ε) = 1/ε − γ + O(ε).
  const value = calculate("(1e-36 - 1)!", { precision: 80 });
  expect([value.contains(`${"9".repeat(36)}.4227843351`), value.accuracy() > 70]).toEqual([true, true]);
});
