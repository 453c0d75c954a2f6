// Arithmetic on long balls of up to about 570 bits, in words. Each operation gives undefined where `bigint` must do the work.
// Radii are summed in doubles, over the power of two that the mantissas are scaled by, mostly in assembly/balls.ts.

import { powerOfTwo, WORD_BITS } from "@midrad/bigfloat/internal";
import { LongBall, NARROW } from "../long/long-ball.ts";
import { Magnitude } from "../magnitude.ts";
import {
  FIRST,
  FOURTH,
  fitsWords,
  MAX_WORDS,
  NOTHING,
  OUTCOME,
  PRODUCT,
  SECOND,
  SUM,
  THIRD,
  type WordMachine,
  wordMachine,
} from "./machine.ts";

/** The 4·MAX_WORDS + 3 units that an operation may lose stay below a quarter of a last place. */
const GUARD_BITS = 9;
/** A scaled radius is zero, or from 2^−this to 2⁶⁰, as assembly/balls.ts needs. */
const SCALED_RANGE = 700;
const MAX_TERMS = 0x100000;

/** The words that this precision needs, or 0 if it is too high for them. Two hold any flat operand. */
function wordsFor(precision: number): number {
  const n = ((precision + GUARD_BITS + WORD_BITS - 1) / WORD_BITS) | 0;
  return n > MAX_WORDS ? 0 : Math.max(n, 2);
}

/** The radius over 2^center.top, or NaN if that is no ordinary double. */
function scaled(x: LongBall): number {
  return x.scaledRadius >= 0 ? x.scaledRadius : scaleRadius(x);
}

function scaleRadius(x: LongBall): number {
  const { lead, top } = x.radius;
  const gap = typeof top === "number" ? top - (x.center.top as number) : Number.NaN;
  if (!(lead === 0 || (lead < 1 && gap > -SCALED_RANGE && gap < 60))) return Number.NaN;
  const radius = lead === 0 ? 0 : lead * powerOfTwo(gap);
  // A caller may have frozen the ball.
  if (Object.isExtensible(x)) x.scaledRadius = radius;
  return radius;
}

function unit(n: number): number {
  return powerOfTwo(-WORD_BITS * n);
}

/** Stores an operand for assembly/balls.ts. */
function loadBall(machine: WordMachine, address: number, x: LongBall, n: number): void {
  const { center } = x;
  const { doubles, integers } = machine;
  const start = address >> 3;
  integers[2 * start + 28] = machine.load(address, center, n);
  doubles[start + 12] = center.lead;
  doubles[start + 13] = x.scaledRadius;
  integers[2 * start + 29] = center.top as number;
  if (!(x.scaledRadius >= 0)) doubles[start + 13] = scaleRadius(x);
}

/** The result of an operation that returned `bits`. */
function collectBall(machine: WordMachine, bits: number): LongBall | undefined {
  if (bits < 0) return undefined;
  const { doubles } = machine;
  const own = doubles[OUTCOME >> 3];
  return new LongBall(machine.collect(bits, 1, 0), own >= 0 ? undefined : unscaledRadius(machine), own);
}

function unscaledRadius({ doubles, integers }: WordMachine): Magnitude {
  return Magnitude.up(doubles[(OUTCOME >> 3) + 1], integers[(OUTCOME >> 2) + 4]);
}

/** The ball around the finished result of so many bits, which is within `error` of every value, times 2^top. */
function settle(
  machine: WordMachine,
  bits: number,
  top: number,
  error: number,
  precision: number,
): LongBall | undefined {
  return collectBall(machine, machine.routines.settle(bits, 1, top, error, precision));
}

/** The machine with these two as its first operands, if they fit n words. `filled` words of each are written. */
function loaded(x: LongBall, y: LongBall, n: number, filled: number): WordMachine | undefined {
  const machine = fitsWords(x.center, n) && fitsWords(y.center, n) && wordMachine();
  if (!machine) return undefined;
  loadBall(machine, FIRST, x, filled);
  loadBall(machine, SECOND, y, filled);
  return machine;
}

/** x + sign·y. */
export function add(x: LongBall, y: LongBall, sign: 1 | -1, precision: number): LongBall | undefined {
  const n = wordsFor(precision);
  const machine = loaded(x, y, n, n + 1);
  return machine && collectBall(machine, machine.routines.sum(sign, n, precision));
}

/** x·y, unless both are wide. */
export function multiply(x: LongBall, y: LongBall, precision: number): LongBall | undefined {
  const n = wordsFor(precision);
  const machine = loaded(x, y, n, n);
  return machine && collectBall(machine, machine.routines.product(n, precision));
}

/** x/y for a narrow y, unless the result may be exact. */
export function divide(x: LongBall, y: LongBall, precision: number): LongBall | undefined {
  const n = wordsFor(precision);
  const machine = loaded(x, y, n, n);
  return machine && collectBall(machine, machine.routines.quotient(n, precision));
}

/** √x for a narrow, positive x, unless the result may be exact. */
export function squareRoot(x: LongBall, precision: number): LongBall | undefined {
  const n = wordsFor(precision);
  const { center: a } = x;
  const machine = fitsWords(a, n) && a.lead > 0 && wordMachine();
  if (!machine) return undefined;
  const shift = a.top & 1;
  const r = scaled(x) / (1 + shift);
  const slack = 3 * n * unit(n);
  if (!(r > slack && r < NARROW / 2)) return undefined;
  machine.load(FIRST, a, n);
  const bits = machine.routines.root(shift, n, precision);
  // The mean value theorem, with the derivative at the lower end.
  const inherited = r / (2 * Math.sqrt(a.lead / (1 + shift) - r));
  return bits < 0 ? undefined : settle(machine, bits, (a.top + shift) >> 1, inherited + slack, precision);
}

/** (w + xi)(y + zi), for a rectangle of each, if the radii hide the errors of the products. */
export function complexProduct(
  w: LongBall,
  x: LongBall,
  y: LongBall,
  z: LongBall,
  precision: number,
): [re: LongBall, im: LongBall] | undefined {
  const n = wordsFor(precision);
  const machine = fitsWords(y.center, n) && fitsWords(z.center, n) && loaded(w, x, n, n);
  if (!machine) return undefined;
  loadBall(machine, THIRD, y, n);
  loadBall(machine, FOURTH, z, n);
  const re = collectBall(machine, machine.routines.complexPart(0, n, precision));
  const im = re && collectBall(machine, machine.routines.complexPart(1, n, precision));
  return re && im && [re, im];
}

/** Σ ±xᵢyᵢ, with the sign `secondSign` on the second term, if the radii hide the errors of the products. */
export function dot(
  xs: readonly LongBall[],
  ys: readonly LongBall[],
  secondSign: 1 | -1,
  precision: number,
): LongBall | undefined {
  const n = wordsFor(precision);
  const machine = n > 0 && xs.length <= MAX_TERMS && wordMachine();
  if (!machine) return undefined;
  let top = -0x20000000;
  let isExact = true;
  for (let i = 0; i < xs.length; i++) {
    const { center: a } = xs[i];
    const { center: b } = ys[i];
    if (isExactZero(xs[i]) ? ys[i].isFinite() : isExactZero(ys[i]) && xs[i].isFinite()) continue;
    if (!fitsWords(a, n) || !fitsWords(b, n)) return undefined;
    isExact &&= xs[i].isExact() && ys[i].isExact();
    if (a.top + b.top > top) top = a.top + b.top;
  }
  if (isExact) return undefined;
  let inherited = 0;
  let slack = 0;
  let base = NOTHING;
  for (let i = 0; i < xs.length; i++) {
    const { center: a } = xs[i];
    const { center: b } = ys[i];
    if (!fitsWords(a, n) || !fitsWords(b, n)) continue;
    const gap = top - a.top - b.top;
    // Capping the gap only enlarges the bounds of a negligible term.
    const weight = powerOfTwo(-Math.min(gap, 900));
    const s = scaled(ys[i]);
    inherited += (Math.abs(a.lead) * s + scaled(xs[i]) * (Math.abs(b.lead) + s)) * weight;
    // The product's error, and a unit for its shift, which also makes up for an underflow above.
    slack += (2 * n + 1) * weight + 1;
    machine.load(FIRST, a, n);
    machine.load(SECOND, b, n);
    machine.routines.multiply(PRODUCT, FIRST, SECOND, n);
    machine.routines.accumulate(
      SUM,
      base,
      PRODUCT,
      n,
      gap,
      (a.lead * b.lead < 0 ? -1 : 1) * (i === 1 ? secondSign : 1),
      n,
    );
    base = SUM;
  }
  slack *= unit(n);
  return inherited > slack
    ? settle(machine, machine.routines.finish(SUM, n, precision), top, inherited + slack, precision)
    : undefined;
}

function isExactZero(x: LongBall): boolean {
  return x.center.bits === 0 && x.isExact();
}

/** x with its midpoint cut to `precision` bits, if that is only in words, and in more than two. */
export function cut(x: LongBall, precision: number): LongBall | undefined {
  const { center } = x;
  const machine =
    center.whole === undefined &&
    center.bits > Math.max(precision, 2 * WORD_BITS) &&
    fitsWords(center, MAX_WORDS) &&
    wordMachine();
  if (!machine) return undefined;
  const n = Math.ceil(center.bits / WORD_BITS);
  machine.load(FIRST, center, n);
  machine.routines.accumulate(SUM, NOTHING, FIRST, n, 0, 1, n);
  const short = machine.take(SUM, n, Math.sign(center.lead), center.top, precision);
  return new LongBall(short, x.radius.addUp(Magnitude.up(machine.cutError(precision), center.top)));
}
