import { expect, test } from "vitest";
import { assertValue, FINE } from "../testing/values.ts";
import { hyp1f1, hyperU } from "./kummer.ts";

test("M, where its own series cancels", () => {
  assertValue(hyp1f1(9, "8.5", -355, FINE), "-4.5954071598133682620102356664267e-20");
  assertValue(hyp1f1("0.5", 2, 3, FINE), "2.9805776178019889076921801324766");
});

test("U at whole b, and at a large a", () => {
  assertValue(hyperU("0.5", 2, 3, FINE), "0.6209966837000592684650689342964");
  assertValue(hyperU("0.5", "0.3", 3, FINE), "0.49803564675222636758787257622267");
  assertValue(hyperU(300, "1.5", 200, FINE), "1.7016608436362311755834004600289e-788");
});

test("U has no cut where it is rational", () => {
  // U(1, 3, z) = 1/z + 1/z².
  assertValue(hyperU(1, 3, -2, FINE), "-0.25000000000000000000000000000000");
  assertValue(hyperU(1, 3, "-0.1", FINE), "90.000000000000000000000000000000");
});

test("for whole b ≤ a ≤ 0, M ends at its first zero", () => {
  // 1 + 2z/3 + z²/6.
  assertValue(hyp1f1(-2, -3, -128, FINE), "2646.3333333333333333333333333333");
  assertValue(hyp1f1(-3, -3, -2, FINE), "-0.33333333333333333333333333333333");
});

test("U is infinite at zero for b ≥ 1", () => {
  expect(hyperU(2.5, 2, 0).isFinite()).toBe(false);
});
