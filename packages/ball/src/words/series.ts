// Partial sums of hypergeometric series of up to about 900 bits, whole, in assembly/series.module.ts.

import { binade, WORD_BITS } from "@midrad/bigfloat/internal";
import { compileWasm } from "@midrad/kit/internal";
import { ComplexBall } from "../complex/complex-ball.ts";
import { seriesHex } from "../generated/wasm.ts";
import { Magnitude } from "../magnitude.ts";
import type { AnyBall } from "../precision/evaluate.ts";
import { type Ball, makeBall } from "../real/ball.ts";
import { fitsWords, type WordMachine, wordMachine } from "./machine.ts";

/** A real parameter: the fraction of two small whole numbers, or `real` if the denominator is 0. */
export interface SeriesParameter {
  readonly numerator: number;
  readonly denominator: number;
  readonly real: Ball | undefined;
}

/** Σ tₖ, with t₀ = 1 and tₖ₊₁/tₖ = y·∏(a + k)/(divisor·∏(b + k)). */
export interface SeriesShape {
  readonly upper: readonly SeriesParameter[];
  readonly lower: readonly SeriesParameter[];
  readonly divisor?: number;
}

// Places in the memory, counted in doubles, and the room there.
const OUTPUT = 57344;
const INPUTS = OUTPUT + 64;
const INPUT_LENGTH = 32;
const MAX_INPUT_WORDS = 20;
const MAX_PARAMETERS = 6;
const MAX_TERMS = 1800;
/** With the index added, a parameter below this fits one limb. */
const MAX_PARAMETER = 0x4000000;
const MAX_TOP = 400;
/**
 * The kernel's bound is a sum of products of at most 10⁵ positive factors, each within 2⁻⁵⁰ of itself. What underflows
 * in an operation is far below the last place that it adds.
 */
const ROUND_UP = 1 + 1e-9;

interface SeriesRoutines {
  prepareSeries(count: number, uppers: number, lowers: number, divisor: number, bits: number): number;
  sumSeries(part: number): number;
}

let routines: SeriesRoutines | undefined;

function routinesIn({ routines: { memory } }: WordMachine): SeriesRoutines {
  routines ??= {
    ...new WebAssembly.Instance(compileWasm(seriesHex), { env: { memory } }).exports,
  } as unknown as SeriesRoutines;
  return routines;
}

function writeBall(machine: WordMachine, index: number, ball: Ball): boolean {
  const x = ball.center.bits > WORD_BITS * MAX_INPUT_WORDS ? ball.cut(WORD_BITS * MAX_INPUT_WORDS) : ball;
  const { center } = x;
  if (!fitsWords(center, MAX_INPUT_WORDS) || Math.abs(center.top) > MAX_TOP) return false;
  const { doubles } = machine;
  const start = INPUTS + INPUT_LENGTH * index;
  doubles[start] = x.approximate();
  doubles[start + 1] = 0;
  doubles[start + 2] = center.top;
  doubles[start + 3] = x.radius.toNumberUp();
  doubles[start + 4] = Math.ceil(machine.load(8 * (start + 4), center, 0) / WORD_BITS);
  return true;
}

function writeParameters(
  machine: WordMachine,
  first: number,
  parameters: readonly SeriesParameter[],
): boolean {
  for (let j = 0; j < parameters.length; j++) {
    const { numerator, denominator, real } = parameters[j];
    if (denominator > 0) {
      machine.doubles[INPUTS + INPUT_LENGTH * (first + j)] = numerator;
      machine.doubles[INPUTS + INPUT_LENGTH * (first + j) + 1] = denominator;
    } else if (!(real && Math.abs(real.approximate()) < MAX_PARAMETER && writeBall(machine, first + j, real)))
      return false;
  }
  return true;
}

/** The part's sum, with `precision` bits, or with as many more as reach 2^−bits. */
function sumPart(machine: WordMachine, part: number, bits: number, precision: number): Ball | undefined {
  const words = routinesIn(machine).sumSeries(part);
  const { doubles } = machine;
  if (words === 0 || !(doubles[OUTPUT] < Infinity)) return undefined;
  const kept = Math.max(precision, bits + binade(doubles[OUTPUT + 1]));
  const exponent = doubles[OUTPUT + 2] | 0;
  const center = machine.take(8 * (OUTPUT + 3), words, 1, exponent, kept);
  const error = doubles[OUTPUT] + machine.cutError(kept, exponent);
  return makeBall(center, Magnitude.up(error * ROUND_UP), kept);
}

/**
 * The first `count` terms within about 2^−bits, or undefined where other means must serve. With `isImaginary`, y·i
 * stands in the place of y.
 */
export function sumInWords(
  { upper, lower, divisor = 1 }: SeriesShape,
  y: Ball,
  isImaginary: boolean,
  count: number,
  bits: number,
  precision: number,
): AnyBall | undefined {
  const machine = count <= MAX_TERMS && upper.length + lower.length <= MAX_PARAMETERS && wordMachine();
  const isReady =
    machine &&
    writeBall(machine, 0, y) &&
    writeParameters(machine, 1, upper) &&
    writeParameters(machine, 1 + upper.length, lower) &&
    routinesIn(machine).prepareSeries(count, upper.length, lower.length, divisor, bits);
  if (!isReady) return undefined;
  if (!isImaginary) return sumPart(machine, -1, bits, precision);
  const re = sumPart(machine, 0, bits, precision);
  const im = re && sumPart(machine, 1, bits, precision);
  if (!re || !im) return undefined;
  const most = Math.max(re.precision, im.precision);
  return new ComplexBall(re.at(most), im.at(most));
}
