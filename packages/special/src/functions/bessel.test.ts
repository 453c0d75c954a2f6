import { expect, test } from "vitest";
import { assertValue, FINE } from "../testing/values.ts";
import { besselI, besselJ, besselK, besselY, hyp0f1 } from "./bessel.ts";

test("small and large arguments", () => {
  assertValue(besselJ(0, 1, FINE), "0.76519768655796655144971752610266");
  assertValue(besselJ("2.7", 300, FINE), "0.043662216426227960780329297650877");
  assertValue(besselY("0.3", 2, FINE), "0.36348280782609223376154962249813");
  assertValue(besselI(2, 150, FINE), "4.4832184432157015124268267927713e+63");
  assertValue(besselK("0.3", 2, FINE), "0.11603697434811925852153294061821");
  assertValue(besselK(1, 150, FINE), "7.3607854887680709999717200458952e-67");
  assertValue(hyp0f1("1.5", -30, FINE), "-0.091209915425788254495288008875459");
});

test("whole, negative and complex orders", () => {
  assertValue(besselY(2, 3, FINE), "-0.16040039348492372967576829953798");
  assertValue(besselK(0, 2, FINE), "0.11389387274953343565271957493248");
  assertValue(besselJ(-3, 2, FINE), "-0.12894324947440205109879333296924");
  assertValue(besselK({ re: 0.0, im: 3.0 }, 2, FINE), {
    re: "0.014238040755583181127131996948455",
    im: "0.0",
  });
});

test("values at zero where the general formula has a pole", () => {
  // Y of order −n − ½ is ±J of order n + ½ (DLMF 10.2.3).
  expect([besselY(-2.5, 0).isZero(), hyp0f1(-1, 0).equals(1)]).toEqual([true, true]);
});
