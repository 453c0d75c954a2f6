// Numbers of a few 58-bit words. A fixed-point number is a signed whole word and then n fraction words, each from 0 to
// 2⁵⁸ − 1, most significant first. Errors are in units of 2^(−58n). A "fraction" is such a number below 1, whose
// whole word is not read. Addresses below 1024 are this module's own.

const WORD_BITS = 58;
const WORD_MASK: i64 = 0x3ffffffffffffff;
const LIMB_MASK: i64 = 0x1fffffff;
const LIMB: f64 = 536870912;
/** JavaScript keeps a word as the double with these bits. This one makes it a normal number, which no engine alters. */
const TAG: i64 = 0x2000000000000000;
// The operands and the result of a whole operation, as in src/words/machine.ts.
const NOTHING: usize = 1024;
export const FIRST: usize = 1152;
export const SECOND: usize = 1280;
export const SUM: usize = 1536;
export const RESULT: usize = 1664;
export const TERM: usize = 128;

function at(x: usize, i: i32): usize {
  return x + ((i as usize) << 3);
}

function word(x: usize, i: i32): i64 {
  return load<i64>(at(x, i));
}

/** out = a·b for fractions, too small by less than 2n + 1 units, and exact if their lengths total at most 58n bits. `out` may be either. */
export function multiply(out: usize, a: usize, b: usize, n: i32): void {
  multiplyFractions(out + 8, a + 8, b + 8, n);
  store<i64>(out, 0);
}

/** out = base + sign·x·2^−shift, within a unit, for a fraction x of `count` words and shift ≥ −57. `out` may be `base`. */
export function accumulate(
  out: usize,
  base: usize,
  x: usize,
  count: i32,
  shift: i32,
  sign: i32,
  n: i32,
): void {
  // Word j of x falls on words j + offset and j + offset + 1.
  const offset = (((shift + WORD_BITS) as u32) / WORD_BITS - 1) as i32;
  const right = (shift - offset * WORD_BITS) as i64;
  const left = WORD_BITS - right;
  const factor = sign as i64;
  const j = n - offset;
  let lower: i64 = ((j - 1) as u32) < (count as u32) ? word(x, j) & WORD_MASK : 0;
  let carry: i64 = 0;
  // Offsets in bytes. That of x counts from its first word, so one comparison finds both of its ends.
  const end = (count as usize) << 3;
  for (let i = (n as usize) << 3, from = ((j - 2) as usize) << 3; i > 0; i -= 8, from -= 8) {
    const upper: i64 = from < end ? load<i64>(x + from, 8) & WORD_MASK : 0;
    const sum =
      (load<i64>(base + i) & WORD_MASK) + ((lower >> right) | ((upper << left) & WORD_MASK)) * factor + carry;
    store<i64>(out + i, sum & WORD_MASK);
    carry = sum >> WORD_BITS;
    lower = upper;
  }
  store<i64>(out, word(base, 0) + (lower >> right) * factor + carry);
}

/**
 * out = a/b within 3n units, for fractions with b ≥ ½, by long division on 29-bit limbs.
 *
 * Each digit is the nearest integer to an estimate that is right to 2⁻¹⁵, so the next is below 1.01·2²⁸ in size and the
 * remainder's limbs, which are never carried, stay below 2⁶². Each of the 2n + 1 steps omits products worth at most
 * 0.51 units of the remainder, and the last remainder is at most 0.51b. That is 1.02·2n + 0.51 units of the quotient.
 */
export function divide(out: usize, a: usize, b: usize, n: i32): void {
  divideFractions(out, a + 8, b + 8, n);
}

/** Replaces x by |x|, and returns its sign, or 1 for zero. */
export function absolute(x: usize, n: i32): i32 {
  if (word(x, 0) >= 0) return 1;
  let carry: i64 = 0;
  for (let i = n; i > 0; i--) {
    const difference = carry - word(x, i);
    store<i64>(at(x, i), difference & WORD_MASK);
    carry = difference >> WORD_BITS;
  }
  store<i64>(x, carry - word(x, 0));
  return -1;
}

/**
 * Cuts x towards zero to `precision` bits, spoiling it, and returns the number of significant bits left. RESULT gets the
 * signed lead as a double, the exponent and whether anything was cut as two i32, and then the tagged mantissa.
 */
export function finish(x: usize, n: i32, precision: i32): i32 {
  const sign = word(x, 0) < 0 ? absolute(x, n) : 1;
  const end = at(x, n + 1);
  let source = x;
  while (source < end && word(source, 0) === 0) source += 8;
  store<i32>(RESULT, 0, 12);
  if (source === end) return 0;
  store<i64>(end, 0);
  let upper = word(source, 0);
  const left = clz(upper) - (64 - WORD_BITS);
  store<i32>(RESULT, WORD_BITS * (1 - (((source - x) >> 3) as i32)) - (left as i32), 8);

  // `last` is the latest word of the mantissa, and `room` the bits that it may keep.
  let last = RESULT + 8;
  let room = precision + WORD_BITS;
  let piece: i64;
  do {
    source += 8;
    last += 8;
    room -= WORD_BITS;
    const lower = word(source, 0);
    piece = ((upper << left) & WORD_MASK) | (lower >> (WORD_BITS - left));
    store<i64>(last, piece | TAG);
    upper = lower;
  } while (room > WORD_BITS && source < end);
  let lost = piece & (WORD_MASK >> (min(room, WORD_BITS) as i64));
  piece -= lost;
  store<i64>(last, piece | TAG);
  lost |= (upper << left) & WORD_MASK;
  for (source += 8; source < end; source += 8) lost |= word(source, 0);
  while (piece === 0) {
    last -= 8;
    piece = word(last, 0) & WORD_MASK;
  }
  store<f64>(RESULT, ((sign * (word(RESULT, 2) & WORD_MASK)) as f64) * (1 / (LIMB * LIMB)));
  store<i32>(RESULT, lost !== 0 ? 1 : 0, 12);
  return WORD_BITS * ((((last - RESULT) >> 3) as i32) - 1) - (ctz(piece) as i32);
}

/**
 * The root of a = FIRST·2^−shift, for shift 0 or 1, by Newton's method; or −1. Once x and q = a/x differ by at most
 * 2·2^(−29n), their mean is within a unit above the root. Reading a, half of q's error and halving add 1.5n + 2.
 */
export function root(shift: i32, n: i32, precision: i32): i32 {
  accumulate(TERM, NOTHING, FIRST, n, shift, 1, n);
  for (let i = 0; i <= n; i++) store<i64>(at(SECOND, i), 0);
  store<i64>(at(SECOND, 1), min(WORD_MASK, i64(sqrt(word(TERM, 1) as f64) * LIMB)));
  for (let step = 0, words = 2; step < 5; step++, words = min(2 * words, n)) {
    if (word(SECOND, 1) < WORD_MASK >> 1) return -1;
    divide(SUM, TERM, SECOND, words);
    // SUM = q − x, and then x + that/2.
    accumulate(SUM, SUM, SECOND, words, 0, -1, words);
    const sign = absolute(SUM, words);
    if (word(SUM, 0) !== 0) return -1;
    let isClose = words === n && ((n & 1) === 0 || word(SUM, (n >> 1) + 1) <= LIMB_MASK);
    for (let i = n >> 1; isClose && i > 0; i--) isClose = word(SUM, i) === 0;
    if (isClose) {
      accumulate(TERM, SECOND, SUM, n, 1, sign, n);
      return finish(TERM, n, precision);
    }
    accumulate(SECOND, SECOND, SUM, words, 1, sign, words);
    const isFraction = word(SECOND, 0) === 0;
    store<i64>(SECOND, 0);
    if (!isFraction) return -1;
  }
  return -1;
}
