import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Ball } from "../index.ts";

afterEach(() => vi.unstubAllGlobals());

test.each([107, 333, 571])("integers of %i bits stay exact, carries and all", (precision) => {
  const half = 2n ** BigInt(precision >> 1);
  const integer = fc.oneof(
    fc.bigInt(1n - half, half - 1n),
    fc.constantFrom(half - 1n, half / 2n + 1n, 1n - half),
  );
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      const product = Ball.from(a, { precision }).mul(b);
      expect([product.equals(a * b), product.sub(a).add(product.neg()).equals(-a)]).toEqual([true, true]);
    }),
    { seed: precision, numRuns: 200 },
  );
});

test("a chain of operations makes no bigint", () => {
  const x = Ball.from("0.3", { precision: 333 });
  const { center } = x.mul(x).add(x).div(x.sub(2)).neg().mulPow2(3);
  expect([center.whole, center.words.length]).toEqual([undefined, 7]);
});

test("bigint takes over where WebAssembly is forbidden", async () => {
  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  const third = (await import("../index.ts")).Ball.from("1/3", { precision: 333 });
  const result = third.mul(third).add(third).div(third);
  expect([result.center.words, result.contains("4/3"), result.accuracy() > 328]).toEqual([
    undefined,
    true,
    true,
  ]);
});

test("the WebAssembly loads in a runtime without a decoder of its own", async () => {
  vi.resetModules();
  const fresh = await import("../index.ts");
  const third = fresh.Ball.from("1/3", { precision: 333 });
  vi.stubGlobal("Buffer", undefined);
  const square = third.mul(third);
  vi.unstubAllGlobals();
  expect([square.center.whole, square.contains("1/9")]).toEqual([undefined, true]);
});
