import { expect, test } from "vitest";
import { Ball, evaluate } from "../index.ts";

test("a bigint that is too long for the engine gets its limit and a remedy", () => {
  const overflow = (precision) => Ball.from(1n << (BigInt(precision) << 32n));
  expect(() => evaluate(overflow, { digits: 20 })).toThrow(/^20 digits .* longer bigint .* fewer digits$/);
});
