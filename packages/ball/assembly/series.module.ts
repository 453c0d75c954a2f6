// The first terms of a series with t₀ = 1 and tₖ₊₁/tₖ = y·∏(a + k)/(divisor·∏(b + k)), for real y, a and b.
//
// A number is Σ limb[i]·B⁻ⁱ with B = 2²⁹, from i = `top` ≤ 0 on. Its limbs have either sign and are at most 2²⁸ in size, so
// any first limbs are the number within 0.51 of their last place. A double beside it bounds its distance from the true
// value, and every operation brings that up to date, as for a ball; src/words/series.ts covers the roundings in those
// doubles. So the lengths that are chosen here decide the accuracy, and never the truth.

const LIMB_BITS = 29;
const LIMB_MASK: i64 = 0x1fffffff;
const HALF_LIMB: i64 = 0x10000000;
const BASE: f64 = 536870912;
/** With at most 48 limbs, a column of products fits an i64, and every place is a normal double. */
const MAX_WHOLE_LIMBS = 16;
const MAX_PLACES = 32;
/** Eight limbs times such a coefficient, and a remainder times B, stay below 2⁶³. */
const MAX_COEFFICIENT: f64 = 2147483648;
const MAX_GROUP = 7;
const MAX_WIDTH = 14;
/** Long division needs a divisor of at least this size. */
const LEAST_DIVISOR: f64 = 0.00390625;

// Addresses, as in src/words/series.ts: the last page of the memory.
const OUTPUT: usize = 458752;
/** y, then the upper parameters, then the lower ones. */
const INPUTS: usize = OUTPUT + 512;
const INPUT_BYTES = 256;
const MAX_PARAMETERS = 6;
const NUMBER_BYTES = 512;
const POWERS: usize = INPUTS + 2048 + 8 * (MAX_WHOLE_LIMBS + 1);
const PARAMETERS: usize = POWERS + NUMBER_BYTES * (MAX_WIDTH + 1);
const SCRATCH: usize = PARAMETERS + NUMBER_BYTES * (MAX_PARAMETERS + 1);
/** For each of up to 1800 terms, three doubles: the whole numbers p(k) and q(k) of its quotient, and about |tₖ|. */
const TERMS: usize = SCRATCH + 2 * NUMBER_BYTES;

let top = 0;
let mostPlaces = 0;
let width = 0;
let count = 0;
let uppers = 0;
let parameters = 0;
let hasLong = false;
/** Times a term, this is about the reciprocal of the last place that its block needs. */
let demand: f64 = 0;
/** Set when a number outgrows its limbs, or a divisor is too small. */
let hasFailed = false;

function at(x: usize, i: i32): usize {
  return x + ((i as usize) << 3);
}

function limb(x: usize, i: i32): i64 {
  return load<i64>(at(x, i));
}

function double(x: usize, i: i32): f64 {
  return load<f64>(at(x, i));
}

function errorOf(x: usize): f64 {
  return double(x, -MAX_WHOLE_LIMBS - 1);
}

function setError(x: usize, error: f64): void {
  store<f64>(at(x, -MAX_WHOLE_LIMBS - 1), error);
}

/** B⁻ⁱ. */
function place(i: i32): f64 {
  return reinterpret<f64>(((1023 - LIMB_BITS * i) as i64) << 52);
}

function binade(x: f64): i32 {
  return (((reinterpret<i64>(x) >> 52) & 0x7ff) as i32) - 1022;
}

function power(j: i32): usize {
  return POWERS + j * NUMBER_BYTES;
}

function input(j: i32): usize {
  return INPUTS + j * INPUT_BYTES;
}

function isLong(j: i32): bool {
  return double(input(j), 1) === 0;
}

/** The index of the first limb that is not zero, or of the last. */
function firstOf(x: usize, places: i32): i32 {
  let i = top;
  while (i < places && limb(x, i) === 0) i++;
  return i;
}

/** x·Bⁱ without its earlier limbs, within 2⁻⁵⁰ of itself if limb i is the first. Two zeros follow every number. */
function headOf(x: usize, i: i32): f64 {
  return (limb(x, i) as f64) + ((limb(x, i + 1) as f64) + (limb(x, i + 2) as f64) / BASE) / BASE;
}

/** Brings the limbs back to size, exactly, and writes the two zeros. */
function carry(x: usize, places: i32): void {
  let carried: i64 = 0;
  for (let i = places; i >= top; i--) {
    const sum = limb(x, i) + carried;
    carried = (sum + HALF_LIMB) >> LIMB_BITS;
    store<i64>(at(x, i), sum - (carried << LIMB_BITS));
  }
  if (carried !== 0) hasFailed = true;
  v128.store(at(x, places + 1), i64x2.splat(0));
}

/** 29 bits of a mantissa of so many words, counted from its left end. */
function halfWord(words: usize, length: i32, j: i32): i64 {
  if ((j as u32) >= ((2 * length) as u32)) return 0;
  return (limb(words, j >> 1) >> (j & 1 ? 0 : LIMB_BITS)) & LIMB_MASK;
}

/** Reads a ball, given as its approximate value, 0, its exponent, its radius, its number of words, and those. */
function read(out: usize, source: usize): void {
  const exponent = i32(double(source, 2));
  const length = i32(double(source, 4));
  const sign: i64 = double(source, 0) < 0 ? -1 : 1;
  if (exponent > LIMB_BITS * (1 - top)) hasFailed = true;
  const whole = i32(floor((exponent as f64) / LIMB_BITS));
  const right = (LIMB_BITS * (whole + 1) - exponent) as i64;
  let upper = halfWord(at(source, 5), length, whole + top - 1);
  for (let i = top; i <= mostPlaces; i++) {
    const lower = halfWord(at(source, 5), length, whole + i);
    store<i64>(at(out, i), sign * ((((upper << LIMB_BITS) | lower) >> right) & LIMB_MASK));
    upper = lower;
  }
  carry(out, mostPlaces);
  setError(out, double(source, 3) + place(mostPlaces));
}

/**
 * out = a·b, where a has `places` and b has `mostPlaces`. Columns up to places + 1 are formed. For each limb of a, the
 * omitted ones are worth at most 2²⁸·0.51/B < 0.26 of a last place, and dropping the last column costs 1 more.
 */
function multiply(out: usize, a: usize, b: usize, places: i32): void {
  const aFirst = firstOf(a, places);
  const bFirst = firstOf(b, mostPlaces);
  if (aFirst + bFirst < top) hasFailed = true;
  let carried: i64 = 0;
  for (let column = places + 1; column >= top; column--) {
    const first = max(aFirst, column - mostPlaces);
    const end = at(a, min(places, column - bFirst));
    let sum = carried;
    for (let p = at(a, first), q = at(b, column - first); p <= end; p += 8, q -= 8)
      sum += load<i64>(p) * load<i64>(q);
    carried = (sum + HALF_LIMB) >> LIMB_BITS;
    store<i64>(at(out, column), sum - (carried << LIMB_BITS));
  }
  if (carried !== 0) hasFailed = true;
  v128.store(at(out, places + 1), i64x2.splat(0));
  const aSize = abs(headOf(a, aFirst)) * place(aFirst);
  const bSize = abs(headOf(b, bFirst)) * place(bFirst);
  const rounding = (0.26 * (places + 1 - aFirst) + 1) * place(places);
  setError(out, aSize * errorOf(b) + errorOf(a) * (bSize + errorOf(b)) + rounding);
}

/**
 * out = a/b by long division, for a b without limbs before its units. It spoils a, whose limbs become the remainder's and
 * are never carried. Each digit is at most B, and the nearest integer to an estimate that is right to 2⁻⁸, so the last
 * remainder is below 0.51·|b| last places. Each step omits products worth at most 0.51 of a last place of a.
 */
function divide(out: usize, a: usize, b: usize, places: i32): void {
  const divisor = headOf(b, 0);
  const least = abs(divisor) * (1 - 1e-14) - errorOf(b);
  if (!(least > LEAST_DIVISOR && least > errorOf(b))) {
    hasFailed = true;
    return;
  }
  const inverse = 1 / divisor;
  // All of the remainder down to limb i. It is small, though the shift that makes it may wrap around.
  let head: i64 = 0;
  for (let i = top; i <= places; i++) {
    head = (head << LIMB_BITS) + limb(a, i);
    const estimate =
      ((head as f64) + ((limb(a, i + 1) as f64) + (limb(a, i + 2) as f64) / BASE) / BASE) * inverse;
    if (!(abs(estimate) <= BASE)) {
      hasFailed = true;
      return;
    }
    const digit = i64(nearest(estimate));
    store<i64>(at(out, i), digit);
    head -= digit * limb(b, 0);
    const end = at(b, min(mostPlaces, places + 1 - i));
    for (let p = at(a, i + 1), q = at(b, 1); q <= end; p += 8, q += 8)
      store<i64>(p, load<i64>(p) - digit * load<i64>(q));
  }
  carry(out, places);
  const rounding = 0.51 * (1 + (places + 1 - top) / least) * place(places);
  const first = firstOf(out, places);
  const size = abs(headOf(out, first)) * place(first) + rounding;
  // (a ± r)/(b ± s) is within (r + s|a/b|)/(|b| − s) of a/b.
  setError(out, (errorOf(a) + errorOf(b) * size) / least + rounding);
}

function placesFor(term: f64): i32 {
  return max(1, (binade(term * demand) + LIMB_BITS - 1) / LIMB_BITS);
}

/** Reads the inputs, for a sum of `terms` terms within about 2^−bits. A small parameter is its numerator and denominator. */
export function prepareSeries(terms: i32, upperCount: i32, lowerCount: i32, divisor: f64, bits: i32): bool {
  count = terms;
  uppers = upperCount;
  parameters = upperCount + lowerCount;
  hasLong = false;
  hasFailed = false;
  let pScale: f64 = 1;
  let qScale = divisor;
  let longSize: f64 = 1;
  for (let j = 1; j <= parameters; j++) {
    if (isLong(j)) {
      hasLong = true;
      if (j <= uppers) longSize *= abs(double(input(j), 0)) + count;
    } else if (j <= uppers) qScale *= double(input(j), 1);
    else pScale *= double(input(j), 1);
  }

  const y = abs(double(INPUTS, 0));
  let term: f64 = 1;
  let peak: f64 = 1;
  for (let k = 0; k < count; k++) {
    let p = pScale;
    let q = qScale;
    let above = y;
    let below: f64 = 1;
    for (let j = 1; j <= parameters; j++) {
      const value = double(input(j), 0);
      const denominator = double(input(j), 1);
      if (denominator === 0) {
        if (j <= uppers) above *= value + k;
        else below *= value + k;
      } else if (j <= uppers) p *= value + k * denominator;
      else q *= value + k * denominator;
    }
    store<f64>(at(TERMS, 3 * k), p);
    store<f64>(at(TERMS, 3 * k + 1), q);
    store<f64>(at(TERMS, 3 * k + 2), term);
    if (term > peak) peak = term;
    if (k < count - 1 && !(abs(p) <= MAX_COEFFICIENT && abs(q) <= MAX_COEFFICIENT && q !== 0)) return false;
    term *= abs((above * p) / (below * q));
  }

  // The powers of y may take up two more limbs, before the point or after it.
  const yBits = binade(y);
  width = hasLong ? 1 : min(i32(sqrt(count as f64)), MAX_WIDTH);
  width = max(1, min(width, (2 * LIMB_BITS) / (abs(yBits) + 1)));
  const wanted = bits + 36 - clz(count) + width * max(0, 1 - yBits);
  if (abs(wanted) > LIMB_BITS * MAX_PLACES) return false;
  demand = reinterpret<f64>(((1023 + wanted) as i64) << 52);
  mostPlaces = placesFor(peak);
  top = -((binade(peak * longSize) + width * max(0, yBits) + 8) / LIMB_BITS);
  if (mostPlaces > MAX_PLACES || top <= -MAX_WHOLE_LIMBS) return false;

  for (let i = top; i <= mostPlaces; i++) store<i64>(at(POWERS, i), i === 0 ? 1 : 0);
  setError(POWERS, 0);
  read(power(1), INPUTS);
  for (let j = 2; j <= width; j++) multiply(power(j), power(j >> 1), power(j - (j >> 1)), mostPlaces);
  for (let j = 1; j <= parameters; j++) if (isLong(j)) read(PARAMETERS + j * NUMBER_BYTES, input(j));
  return !hasFailed;
}

/** 1 for part −1. For parts 0 and 1, the real and the imaginary part of iᵏ. */
function weight(k: i32, part: i32): f64 {
  return part < 0 ? 1 : (k & 1) !== part ? 0 : k & 2 ? -1 : 1;
}

/**
 * Takes v from Vₑ to Vₖ = weight·y^(k−start) + Vₖ₊₁·p(k)/q(k), for as many steps back from e = `end` as can share one
 * division. Returns that k. The coefficients are whole, and exact in doubles.
 */
function stepBack(v: usize, start: i32, end: i32, part: i32, places: i32): i32 {
  let first = end;
  let divisor: f64 = 1;
  for (let largest: f64 = 1; first > start && end - first < MAX_GROUP; first--) {
    const p = abs(double(TERMS, 3 * first - 3));
    const q = double(TERMS, 3 * first - 2);
    largest *= max(p, abs(q));
    if (largest > MAX_COEFFICIENT) break;
    divisor *= q;
  }
  let factor: f64 = 1;
  for (let k = first; k < end; k++) factor *= double(TERMS, 3 * k);
  const last = at(v, places);
  const scale = i64(factor);
  if (scale !== 1) for (let p = at(v, top); p <= last; p += 8) store<i64>(p, load<i64>(p) * scale);
  let error = errorOf(v) * abs(factor);

  let coefficient = divisor;
  for (let k = first; k < end; k++) {
    const multiple = i64(coefficient * weight(k, part));
    if (multiple !== 0) {
      const source = power(k - start);
      for (let p = at(v, top), q = at(source, top); p <= last; p += 8, q += 8)
        store<i64>(p, load<i64>(p) + multiple * load<i64>(q));
      error += abs(coefficient) * (errorOf(source) + 0.51 * place(places));
    }
    coefficient = (coefficient / double(TERMS, 3 * k + 1)) * double(TERMS, 3 * k);
  }

  const whole = i64(divisor);
  let remainder: i64 = 0;
  if (whole !== 1) {
    for (let p = at(v, top); p <= last; p += 8) {
      const dividend = (remainder << LIMB_BITS) + load<i64>(p);
      const digit = dividend / whole;
      remainder = dividend - digit * whole;
      store<i64>(p, digit);
    }
  }
  carry(v, places);
  setError(v, error / abs(divisor) + place(places));
  return first;
}

/** OUTPUT gets the error, about the size, an exponent, and then v over 2 to that, in words. Returns their number. */
function write(v: usize, places: i32): i32 {
  const words = (places - top + 1) >> 1;
  let carried: i64 = 0;
  for (let i = words; i > 0; i--) {
    const sum = (limb(v, top + 2 * i - 1) << LIMB_BITS) + limb(v, top + 2 * i) + carried;
    carried = sum >> (2 * LIMB_BITS);
    store<i64>(at(OUTPUT, 3 + i), sum - (carried << (2 * LIMB_BITS)));
  }
  store<i64>(at(OUTPUT, 3), limb(v, top) + carried);
  const first = firstOf(v, places);
  store<f64>(OUTPUT, errorOf(v));
  store<f64>(at(OUTPUT, 1), abs(headOf(v, first)) * place(first));
  store<f64>(at(OUTPUT, 2), (-LIMB_BITS * top) as f64);
  return words;
}

/**
 * The prepared sum with the terms weighted for this part, or 0 on failure. It is rectangular splitting from the last
 * term back: a block of `width` terms takes one full product, and has only the places that its terms need. With a long
 * parameter, each term is a block.
 */
export function sumSeries(part: i32): i32 {
  let v = SCRATCH;
  let spare = SCRATCH + NUMBER_BYTES;
  for (let i = top; i <= 3; i++) store<i64>(at(v, i), 0);
  store<i64>(v, i64(weight(count - 1, part)));
  setError(v, 0);
  let places = 1;
  for (let end = count - 1; end > 0 && !hasFailed; ) {
    const start = end - 1 - ((end - 1) % width);
    let largest: f64 = 0;
    for (let k = start; k <= end; k++)
      if (double(TERMS, 3 * k + 2) > largest) largest = double(TERMS, 3 * k + 2);
    for (const wanted = min(placesFor(largest), mostPlaces); places < wanted; places++)
      store<i64>(at(v, places + 3), 0);

    for (let j = 0; j <= (hasLong ? parameters : 0); j++) {
      if (j === 0) multiply(spare, v, power(end - start), places);
      else if (isLong(j)) {
        const shifted = PARAMETERS + j * NUMBER_BYTES;
        store<i64>(shifted, limb(shifted, 0) + start);
        if (j <= uppers) multiply(spare, v, shifted, places);
        else divide(spare, v, shifted, places);
        store<i64>(shifted, limb(shifted, 0) - start);
      } else continue;
      const result = spare;
      spare = v;
      v = result;
    }
    while (end > start) end = stepBack(v, start, end, part, places);
  }
  return hasFailed ? 0 : write(v, places);
}
