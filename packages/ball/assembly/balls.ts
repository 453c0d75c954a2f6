// Whole operations on balls in words. The radii are summed here too, since JavaScript boxes the doubles that it passes
// between functions. A radius is a double, over the power of two that the mantissas are scaled by. Each operation returns
// the significant bits of its result, or REFUSED where `bigint` must do the work.
import { accumulate, divide, FIRST, finish, multiply, RESULT, SECOND, SUM, TERM } from "./words";

const WORD_BITS = 58;
const REFUSED = -1;
// As in src/words/machine.ts.
const THIRD: usize = 1792;
const FOURTH: usize = 1920;
const OUTCOME: usize = 960;
/** As in src/long/long-ball.ts. */
const NARROW: f64 = 1.0 / 512;
/** Covers the errors of the leads, and the roundings in a sum of up to 2²⁰ bounds. */
const ROUND_UP: f64 = 1 + 1e-9;
/** A scaled radius is zero, or from 2⁻⁷⁰⁰ to 2⁶⁰. So its product with any lead or with 2⁻³⁰⁰ does not underflow. */
const LEAST_SCALED: f64 = 2e-211;
const MOST_SCALED: f64 = 1e18;

// Two doubles and two integers follow the words of an operand.

function leadOf(x: usize): f64 {
  return load<f64>(x, 96);
}

/** NaN if it is out of range. */
function radiusOf(x: usize): f64 {
  return load<f64>(x, 104);
}

function bitsOf(x: usize): i32 {
  return load<i32>(x, 112);
}

function topOf(x: usize): i32 {
  return load<i32>(x, 116);
}

function signOf(x: usize): i32 {
  return leadOf(x) < 0 ? -1 : 1;
}

/** For −1022 ≤ n ≤ 1023. */
function powerOfTwo(n: i32): f64 {
  return reinterpret<f64>(((1023 + n) as i64) << 52);
}

function unit(n: i32): f64 {
  return powerOfTwo(-WORD_BITS * n);
}

/** A bound on what `finish` cut off. */
function cutError(precision: i32): f64 {
  return load<i32>(RESULT, 12) === 0 ? 0 : powerOfTwo(load<i32>(RESULT, 8) - precision);
}

/**
 * Makes the finished number ± bound, times sign·2^top, the result. OUTCOME gets the bound, rounded up to 26 bits: over the
 * midpoint's own power of two, or NaN if that is out of range; then as it is; and then `top`.
 */
function deliver(bits: i32, sign: i32, top: i32, bound: f64): i32 {
  const radius = reinterpret<f64>((reinterpret<i64>(bound) + 0x7ffffff) & ~0x7ffffff);
  let own: f64 = Number.NaN;
  if (bits > 0) {
    const exponent = load<i32>(RESULT, 8);
    const scaled = radius * powerOfTwo(-exponent);
    if (scaled < MOST_SCALED && (scaled > LEAST_SCALED || radius === 0)) own = scaled;
    if (sign < 0) store<f64>(RESULT, -load<f64>(RESULT));
    store<i32>(RESULT, exponent + top, 8);
  }
  store<f64>(OUTCOME, own);
  store<f64>(OUTCOME, radius, 8);
  store<i32>(OUTCOME, top, 16);
  return bits;
}

/** The same for a finished number that was within `error` of every value before it was cut. */
export function settle(bits: i32, sign: i32, top: i32, error: f64, precision: i32): i32 {
  return deliver(bits, sign, top, (error + cutError(precision)) * ROUND_UP);
}

/** FIRST + sign·SECOND, where both have n + 1 words, of which the last is zero. */
export function sum(sign: i32, n: i32, precision: i32): i32 {
  const isFirstLarger = topOf(FIRST) >= topOf(SECOND);
  const major = isFirstLarger ? FIRST : SECOND;
  const minor = isFirstLarger ? SECOND : FIRST;
  const gap = topOf(major) - topOf(minor);
  if (gap > precision) return REFUSED;
  // The smaller radius is kept clear of underflow, far below anything that can be cut.
  let shifted = radiusOf(minor) * powerOfTwo(-gap);
  if (shifted < 1e-300 && radiusOf(minor) !== 0) shifted = 1e-300;
  const inherited = radiusOf(major) + shifted;
  if (!(inherited >= 0) || (inherited > 0 && inherited < LEAST_SCALED)) return REFUSED;
  // With one more word, bits are dropped only where nothing cancels, and then the sum is too long to be exact.
  accumulate(SUM, major, minor, n, gap, sign * signOf(FIRST) * signOf(SECOND), n + 1);
  const bits = finish(SUM, n + 1, precision);
  const error = (gap + bitsOf(minor) > WORD_BITS * (n + 1) ? unit(n + 1) : 0) + cutError(precision);
  // Taking the larger radius off again is exact, so this sees any rounding in their sum.
  const isExact =
    error === 0 && inherited - shifted === radiusOf(major) && inherited - radiusOf(major) === shifted;
  const bound = isExact ? inherited : (inherited + error) * ROUND_UP;
  return deliver(bits, isFirstLarger ? signOf(FIRST) : sign * signOf(SECOND), topOf(major), bound);
}

/** |a|s + r|b| + rs, which bounds the distance of (a ± r)(b ± s) from ab. */
function productRadius(a: usize, b: usize): f64 {
  return abs(leadOf(a)) * radiusOf(b) + radiusOf(a) * (abs(leadOf(b)) + radiusOf(b));
}

/** FIRST·SECOND, unless both are wide. */
export function product(n: i32, precision: i32): i32 {
  const inherited = productRadius(FIRST, SECOND);
  if (!(inherited >= 0 && (radiusOf(FIRST) < NARROW || radiusOf(SECOND) < NARROW))) return REFUSED;
  const omitted = bitsOf(FIRST) + bitsOf(SECOND) > WORD_BITS * n ? (2 * n + 1) * unit(n) : 0;
  multiply(SUM, FIRST, SECOND, n);
  const top = topOf(FIRST) + topOf(SECOND);
  return settle(
    finish(SUM, n, precision),
    signOf(FIRST) * signOf(SECOND),
    top,
    inherited + omitted,
    precision,
  );
}

/** FIRST/SECOND for a narrow divisor, unless the result may be exact. */
export function quotient(n: i32, precision: i32): i32 {
  const s = radiusOf(SECOND);
  // (a ± r)/(b ± s) is within (r + s|a/b|)/(|b| − s) of a/b.
  const inherited = (radiusOf(FIRST) + s * abs(leadOf(FIRST) / leadOf(SECOND))) / (abs(leadOf(SECOND)) - s);
  if (!(inherited >= 0 && s < NARROW)) return REFUSED;
  // A quotient that is exact has no more bits than the dividend less the divisor, and one.
  const mayBeExact = bitsOf(FIRST) >= bitsOf(SECOND);
  const slack = 3 * n * unit(n);
  if (mayBeExact && inherited < slack) return REFUSED;
  divide(SUM, FIRST, SECOND, n);
  const top = topOf(FIRST) - topOf(SECOND);
  return settle(finish(SUM, n, precision), signOf(FIRST) * signOf(SECOND), top, inherited + slack, precision);
}

/** sign·a·b + otherSign·c·d, where a·b has the larger exponent. The midpoints' sum is within 4n + 3 units. */
function productSum(
  a: usize,
  b: usize,
  sign: i32,
  c: usize,
  d: usize,
  otherSign: i32,
  n: i32,
  precision: i32,
): i32 {
  const top = topOf(a) + topOf(b);
  const gap = top - topOf(c) - topOf(d);
  // Capping the gap only enlarges the bound, and the slack makes up for an underflow.
  const inherited = productRadius(a, b) + productRadius(c, d) * powerOfTwo(-min(gap, 900));
  const slack = (4 * n + 3) * unit(n);
  if (!(inherited > slack)) return REFUSED;
  const majorSign = sign * signOf(a) * signOf(b);
  multiply(SUM, a, b, n);
  multiply(TERM, c, d, n);
  accumulate(SUM, SUM, TERM, n, gap, majorSign * otherSign * signOf(c) * signOf(d), n);
  return settle(finish(SUM, n, precision), majorSign, top, inherited + slack, precision);
}

/** The real (0) or imaginary (1) part of (FIRST + SECOND·i)(THIRD + FOURTH·i), if the radii hide the errors of the products. */
export function complexPart(part: i32, n: i32, precision: i32): i32 {
  if (!(radiusOf(FIRST) + radiusOf(SECOND) < NARROW || radiusOf(THIRD) + radiusOf(FOURTH) < NARROW))
    return REFUSED;
  const b = part === 0 ? THIRD : FOURTH;
  const d = part === 0 ? FOURTH : THIRD;
  const sign = part === 0 ? -1 : 1;
  return topOf(FIRST) + topOf(b) >= topOf(SECOND) + topOf(d)
    ? productSum(FIRST, b, 1, SECOND, d, sign, n, precision)
    : productSum(SECOND, d, sign, FIRST, b, 1, n, precision);
}
