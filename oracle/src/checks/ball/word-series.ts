// The series that WebAssembly sums, against exact fractions. Guard bits would hide a short bound from the special functions' checks.
import { Ball } from "@midrad/ball";
import { type SeriesParameter, sumInWords } from "@midrad/ball/internal";
import { type Check, ensure, exact, type Random } from "../../harness/index.ts";
import { drawDyadic } from "../../harness/questions.ts";

type Fraction = readonly [above: bigint, below: bigint];

function fractionOf({ mantissa, exponent }: exact.Dyadic): Fraction {
  return exponent < 0n ? [mantissa, 1n << -exponent] : [mantissa << exponent, 1n];
}

/** A ball, and its midpoint or one of its ends. */
function drawBall(random: Random, top: number, isInexact: boolean): [Ball, Fraction] {
  const mid = drawDyadic(random, random.pick([8, 53, 120, 300]), top);
  const ball = Ball.from(exact.toHex(mid));
  if (!isInexact) return [ball, fractionOf(mid)];
  const offset = { mantissa: BigInt(random.sign()), exponent: BigInt(top - random.integer(12, 90)) };
  return [ball.addError(exact.toHex(offset)), fractionOf(exact.add(mid, offset))];
}

function drawParameter(random: Random, mayBeInexact: boolean): [SeriesParameter, Fraction] {
  if (random.uniform() < 0.3) {
    const [real, point] = drawBall(random, random.integer(-5, 9), mayBeInexact && random.uniform() < 0.5);
    return [{ numerator: 0, denominator: 0, real }, point];
  }
  const denominator = random.pick([1, 1, 2, 3, 8]);
  const numerator = random.integer(1, random.pick([5, 5, 3000])) * (denominator > 1 ? random.sign() : 1);
  return [{ numerator, denominator, real: undefined }, [BigInt(numerator), BigInt(denominator)]];
}

/** Σ weight(k)·tₖ for k < count, by Horner's rule. */
function exactSum(count: number, ratio: (k: bigint) => Fraction, weight: (k: number) => number): Fraction {
  let [above, below] = [BigInt(weight(count - 1)), 1n];
  for (let k = count - 2; k >= 0; k--) {
    const [p, q] = ratio(BigInt(k));
    below *= q;
    above = above * p + below * BigInt(weight(k));
  }
  return below < 0n ? [-above, -below] : [above, below];
}

function ensureHolds(ball: Ball, [above, below]: Fraction): void {
  const [mid, radius] = [ball.mid, ball.rad].map((x) =>
    exact.mul(exact.parseHex(x.toHex()), { mantissa: below, exponent: 0n }),
  );
  const distance = exact.abs(exact.add(mid, { mantissa: -above, exponent: 0n }));
  ensure(below > 0n && exact.compare(distance, radius) <= 0, `WRONG BALL ${ball}`);
}

export const checks: Check[] = [
  {
    name: "series in words hold their exact sums",
    run(context) {
      const { random } = context;
      let summed = 0;
      for (let index = context.count(600, 4000); index > 0; index--) {
        const mayBeInexact = random.uniform() < 0.4;
        const [upper, lower] = [2, 3].map((most) =>
          Array.from({ length: random.integer(0, most) }, () => drawParameter(random, mayBeInexact)),
        );
        const top = random.pick([random.integer(-8, 8), random.integer(-3, 3), random.integer(-70, 30)]);
        const [y, point] = drawBall(random, top, mayBeInexact && random.uniform() < 0.5);
        const [divisor, isImaginary] = [random.pick([1, 1, 9]), random.uniform() < 0.25];
        const count = Math.ceil(random.logUniform(1.5, 120));
        const bits = Math.round(random.logUniform(20, 950)) - 30;
        const ratio = (k: bigint): Fraction => {
          let [p, q] = [point[0], point[1] * BigInt(divisor)];
          for (const [, [a, b]] of upper) [p, q] = [p * (a + k * b), q * b];
          for (const [, [a, b]] of lower) [p, q] = [p * b, q * (a + k * b)];
          return [p, q];
        };
        context.test(`${count} terms at ${y} to ${bits} bits, case ${index}`, () => {
          const shape = { upper: upper.map(([a]) => a), lower: lower.map(([b]) => b), divisor };
          // So long a midpoint is never cut, which leaves the kernel's own bound.
          const sum = sumInWords(shape, y, isImaginary, count, bits, index % 4 === 0 ? 20 : 2000);
          if (!sum) return;
          summed++;
          if (sum instanceof Ball)
            return ensureHolds(
              sum,
              exactSum(count, ratio, () => 1),
            );
          ensureHolds(
            sum.re,
            exactSum(count, ratio, (k) => [1, 0, -1, 0][k & 3]),
          );
          ensureHolds(
            sum.im,
            exactSum(count, ratio, (k) => [0, 1, 0, -1][k & 3]),
          );
        });
      }
      context.note(`${summed} were summed`);
      context.test("most series are summed", () =>
        ensure(summed > context.count(600, 4000) / 2, `only ${summed}`),
      );
    },
  },
];
