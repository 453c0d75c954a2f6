import { pi } from "@midrad/elementary";
import { expect, test } from "vitest";
import { calculateIntegral } from "../index.ts";

test.each([
  ["1/(1+x^2)", -Infinity, "oo", {}, 1],
  ["1/(1+t^2)", "+Infinity", 0, {}, -0.5],
  ["1/sqrt(a^2-x^2)", "-a", "a", { variables: { a: "0.3" } }, 1],
  ["z/(1+x^2)", "-inf", "inf", { variables: { z: 2 }, breakPoints: [3, "-pi"] }, 2],
  ["re(exp(i x))^2 + im(conj(exp(i x)))^2", 0, "pi", {}, 1],
  ["binomial(x, -1) + 1/(1+x^2)", 0, "inf", {}, 0.5],
  ["(1 + binomial(x, -1))/sqrt(1-x^2)", 0, 1, {}, 0.5],
  ["x!/gamma(x)/x*(1/2)!/sqrt(x)", 0, "pi", {}, 1],
  ["sign(x) + 2 arg(x + i x)", 0, "pi/(1 + pi/2)", {}, 1],
])("%s from %s to %s", (integrand, start, end, options, multipleOfPi) => {
  const { proved, status, value } = calculateIntegral(integrand, start, end, { digits: 20, ...options });
  expect([proved, status]).toEqual([true, "converged"]);
  expect(value.overlaps(pi({ digits: 40 }).mul(multipleOfPi)) && value.accuracy() > 66).toBe(true);
});

test("a pole in our formula for a function is not the integrand's fault", () => {
  const { status, value } = calculateIntegral("binomial(-1, floor(x))/sqrt(x)", 0, "1/4", { digits: 8 });
  expect(status).toBe("converged");
  expect(Number(value.toString())).toBeCloseTo(1, 7);
  expect(() => calculateIntegral("binomial(-1, x)/sqrt(x)", 0, "1/4")).toThrow("undefined");
});

test("a constant base, and a real argument, may lie on the cut", () => {
  const turned = calculateIntegral("(-1)^x", 0, 1, { digits: 20 });
  expect(turned.proved && turned.value.mul(pi({ digits: 30 })).contains({ re: 0, im: 2 })).toBe(true);
  const root = calculateIntegral("3sqrt(x)", -1, 1, { digits: 20 });
  expect(root.proved && root.status === "converged" && root.value.contains({ re: 2, im: 2 })).toBe(true);
});

test("an exact zero converges, and any other needs a tolerance", () => {
  expect(calculateIntegral("floor(x)", 0, "0.1")).toMatchObject({ proved: true, status: "converged" });
  expect(calculateIntegral("exp(x)", "pi", "2pi - pi").value.isZero()).toBe(true);
  const odd = (options) => calculateIntegral("x exp(-x^2)", "-inf", "inf", { digits: 10, ...options });
  expect(odd().warnings[0].code).toBe("cancellation");
  expect(odd({ absoluteTolerance: 1e-20 }).status).toBe("converged");
});

test("an inexact limit or variable gives a ball for all its points", () => {
  const { value, status } = calculateIntegral("exp(-a x)", 0, "inf", {
    digits: 10,
    variables: { a: "[2 +/- 0.001]" },
  });
  expect(status !== "converged" && value.contains(1 / 2.00099) && value.contains(1 / 1.99901)).toBe(true);
  expect(calculateIntegral("x", "[0 +/- 1]", "[0 +/- 1]").value.contains("[0 +/- 0.499]")).toBe(true);
});

test("only the share without a proof is estimated, so a far bump is kept", () => {
  const result = calculateIntegral("1/sqrt(abs(x^3+x-1))*exp(-x) + exp(-(x-500)^2)", 0, "inf", { digits: 8 });
  const without = calculateIntegral("1/sqrt(abs(x^3+x-1))*exp(-x)", 0, "inf", { digits: 8 });
  expect(result).toMatchObject({ proved: false, status: "converged", warnings: [{ code: "not-proved" }] });
  expect(result.value.sub(without.value).toNumber()).toBeCloseTo(Math.sqrt(Math.PI), 7);
});

test("a slow tail with a wave inside it gets a wide ball, and the cause", () => {
  const { proved, value, warnings } = calculateIntegral("(x - floor(x))/x^2", 1, "inf");
  expect([proved, warnings[0].code, value.contains("0.42278433509846714")]).toEqual([
    true,
    "slow-decay",
    true,
  ]);
});

test.each(["sinc(0)", "1 + rgamma(0)", "1 + li(0)", "1 + binomial(2, 5)"])(
  "the constant %s is 1, though its formula has a pole",
  (one) => {
    const { proved, status, value } = calculateIntegral(`(${one})/sqrt(x)`, 0, 1, { digits: 10 });
    expect([proved, status, value.contains(2)]).toEqual([true, "converged", true]);
  },
);

test("stops when told to", () => {
  const { status, value } = calculateIntegral("sin(x)/x", 0, "inf", { onProgress: ({ step }) => step < 3 });
  expect([status, value.isFinite()]).toEqual(["stopped", false]);
});

test.each([
  [["x*t", 0, 1], /column 3: the variable is already x/],
  [["x", 0, "x"], /in the end, column 1/],
  [["x + log(0)", 0, 1], /column 5: log\(0\)/],
  [["lambertwm1(x)", 1, 2], /not real/],
  [["x", Number.NaN, 1], /the start/],
  [["x", 0, 1, { breakPoints: ["inf"] }], /must be finite/],
  [["x", 0, 1, { digits: 1e6 }], /at most 100000 bits/],
])("refuses %j", (args, message) => expect(() => calculateIntegral(...args)).toThrow(message));

test("a wide limit that contains a singular point ends the work", () => {
  const { status } = calculateIntegral("1/((x-1.1)*sqrt(abs(x-0.5)))", "[0.45 +/- 0.45]", 1);
  expect(status).not.toBe("converged");
});
