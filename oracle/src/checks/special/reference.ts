import type { Ball, ComplexBall } from "@midrad/ball";
import * as special from "@midrad/special";
import { namesWhere, SPECIAL } from "../../functions.ts";
import { arb, type Check, exact, Random, tableCheck } from "../../harness/index.ts";
import {
  ballEndingAt,
  drawDyadic,
  drawNear,
  drawPrecision,
  ensureAgrees,
  readArgument,
  readQuestion,
} from "../../harness/questions.ts";

const whole = (n: number): exact.Dyadic => ({ mantissa: BigInt(n), exponent: 0n });

function drawSize(random: Random, precision: number, top: number): string {
  return exact.toHex(drawDyadic(random, random.pick([precision, random.integer(1, 30)]), top));
}

/** Whole, nearly whole, half, short and long orders. */
function drawParameter(random: Random, precision: number, isComplex: boolean): string {
  const n = random.pick([random.integer(-3, 4), random.integer(-3, 4), random.integer(-40, 60)]);
  const re = random.pick([
    () => `${n}`,
    () => `${n}`,
    () => `${n + 0.5}`,
    () => drawNear(random, whole(n), Math.floor(random.logUniform(2, 2 * precision + 10))),
    () => drawSize(random, precision, random.integer(-3, 4)),
    () => drawSize(random, precision, random.integer(2, 8)),
    () => random.uniform(-9, 9).toFixed(2),
  ])();
  return isComplex && random.uniform() < 0.4
    ? `${re},${drawSize(random, precision, random.pick([-30, -1, 1, 3, 5]))}`
    : re;
}

/** From tiny to vast, with most of the sizes where one series gives way to the other. */
function drawArgument(random: Random, name: string, precision: number, isComplex: boolean): string {
  if (name === "erfinv")
    return random.pick([
      drawSize(random, precision, -random.integer(0, 3)),
      drawSize(random, precision, -random.integer(0, 300)),
      drawNear(random, whole(random.sign()), random.integer(1, 300)),
    ]);
  const top = random.pick([
    random.integer(-2, 4),
    random.integer(2, 7),
    random.integer(4, 10),
    random.pick([-random.integer(3, 2 * precision + 10), -3000, random.integer(10, 100)]),
  ]);
  const part = (): string =>
    random.pick([
      () => drawSize(random, precision, top),
      () => drawSize(random, precision, top),
      () => drawSize(random, precision, top),
      () => drawSize(random, precision, top - random.integer(1, 80)),
      () => random.pick(["0", "0", "1", "-1", drawNear(random, whole(1), random.integer(2, 90))]),
    ])();
  return isComplex ? `${part()},${part()}` : part();
}

/**
 * Values that the unit tests hold instead. Arb leaves Y(−n − ½, 0) = 0 open, and a series at z = 0 whose b is a pole. For whole
 * b ≤ a ≤ 0, M ends at its first zero, as in mpmath; Arb has none if a = b, and on the left takes Kummer's transformation, which fails there.
 * And it gives U(a, b, 0) a finite value for whole b ≥ 2, where U grows as z^(1−b).
 */
function isBeyondArb(name: string, words: readonly string[]): boolean {
  const isPole = (word: string): boolean => /^(0|-\d+)(\.00)?$/.test(word);
  const [a, b] = words;
  const z = words[words.length - 1];
  const isAtZero = /^0(,0)?$/.test(z);
  if (name === "besselY") return isAtZero && /^-\d+\.50?$/.test(a);
  if (name === "hyperU") return isAtZero && !isPole(a) && /^\d+(\.00)?$/.test(b) && Number(b) >= 2;
  if (name === "hyp0f1") return isAtZero && isPole(a);
  if (name !== "hyp1f1" || !isPole(b)) return false;
  return isAtZero || (isPole(a) && (Number(a) === Number(b) || (Number(a) > Number(b) && z.startsWith("-"))));
}

function verify(input: string, expected: string): number | undefined {
  const { name, precision, words } = readQuestion(input);
  const f: (...args: unknown[]) => Ball | ComplexBall = Reflect.get(special, name);
  if (isBeyondArb(name, words)) return undefined;
  const random = new Random(0, input);
  const isModest = words.every((word) => !/\d{4}/.test(word.replace(/0x\w+p-?/g, "")));
  for (let trial = 0; trial < 3 && isModest && precision < 2000; trial++) {
    const isWide = (index: number): boolean => index === words.length - 1 || trial === 2;
    const wide = f(
      ...words.map((word, index) =>
        isWide(index) ? ballEndingAt(word, precision, random) : readArgument(word),
      ),
      { precision },
    );
    if (wide.isFinite()) ensureAgrees(wide, expected, precision);
  }
  return ensureAgrees(f(...words.map(readArgument), { precision }), expected, precision, 4);
}

/** Inputs that users of mpmath and SciPy reported, zeros, cuts, and large parameters. */
const HARD = [
  "hyperU 1 -473.1 156",
  "besselI 91.5 24.7708",
  "gammaUpper -3200 3200",
  "gammaUpper -1 -1,0",
  "gammaUpper 3 -1,1",
  "erf 8.9,10",
  "hyp1f1 9 8.5 -355",
  "besselJ 2.5 80.1",
  "besselJ 0 2.4048255576957727686216318793",
  "besselY 0 0.89357696627916752158488710205",
  "airyAi -2.3381074104597670384891972524",
  "ei 0.37250741078136663446199186658",
  "li 1.4513692348833810502839684858",
  "ci 0.61650548562071623379711040410",
  "besselK 1.000000000000000000000000000001 2.2",
  "besselY -3.000000000000000000001 5,1",
  "expint 1.0000000000000000000001 0.3",
  "hyperU 0.5 2.000000000000000000001 1.5",
  "hyp1f1 1 -20.000000000000000000001 3",
  "hyp1f1 -3 -5 2.5",
  "hyp0f1 -50.5 30",
  "erfinv 0.99999999999999999999999999999999999999999999",
  "erfc 1e6",
  "gammaUpper 2.5 0",
  "ellipticK 2,0",
  "ellipticE 2,0",
  "ellipticE 1",
  "li -2,0",
  "li 0.5,0",
  "ei -2,0",
  "ci -2,0",
  "besselK 0 -2,0",
  "besselY 1 -200,0",
].map((input) => input.replace(" ", " 100 "));

const LARGE = [
  "besselJ 10000 10000",
  "besselY 10000 10000",
  "besselI 10000 3000",
  "besselK 10000 7000",
  "besselK 0,1000 500",
  "hyp1f1 -10000.5 2 1000",
  "hyperU 10000 1.5 10000",
  "hyperU 1000,30 -2.3,1 1000,500",
  "hyperU 3 -2000 700",
  "gammaUpper -3200.3 3200,1",
  "gammaUpper 10000.5 10000,1",
  "gammaLower 10000 9000",
  "expint 10000 0.5",
].map((input) => input.replace(" ", " 53 "));

const LONG = [
  "erf 1.3",
  "erfc 8.1,2",
  "erfinv 0.3",
  "ei 3.3",
  "airyAi -6.2",
  "airyBi 300.1",
  "besselJ 0 7.3",
  "besselJ 0.3 2000.1,1",
  "besselK 0 2.2",
  "besselY 3 2.2,1",
  "gammaUpper 2.7 5.1",
  "ellipticE 0.3,2",
].map((input) => input.replace(" ", " 3400 "));

/** Just too long for the sums in words, and with so few terms that guard bits hide no error. */
const SHORT_SUMS = ["hyp1f1 -9 0.5 3.3", "hyp1f1 -8 2 -1.7", "hyp1f1 -12 1.5 0,1.1"].map((input) =>
  input.replace(" ", " 1000 "),
);

function table(isComplex: boolean): Check {
  return tableCheck({
    name: `${isComplex ? "complex" : "real"} functions against Arb`,
    tool: arb,
    subjects: namesWhere(SPECIAL, ({ isRealOnly }) => !(isComplex && isRealOnly)),
    size: 30,
    draw(random, _, name) {
      const { arity = 1 } = SPECIAL[name];
      const precision = drawPrecision(random, isComplex ? 400 : 1500);
      const parameters = Array.from({ length: arity - 1 }, () => drawParameter(random, precision, isComplex));
      return [name, precision, ...parameters, drawArgument(random, name, precision, isComplex)].join(" ");
    },
    verify,
  });
}

export const checks: Check[] = [
  table(false),
  table(true),
  tableCheck({
    name: "hard inputs against Arb",
    tool: arb,
    fixed: [...HARD, ...LONG, ...SHORT_SUMS],
    verify,
  }),
  tableCheck({ name: "large parameters against Arb", tool: arb, fixed: LARGE, verify, slow: true }),
];
