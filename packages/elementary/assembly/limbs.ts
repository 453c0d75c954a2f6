// Fixed-point numbers Σ limb[i]·B⁻ⁱ, B = 2²³, as arrays of n doubles; n is even and at most 480.
// Limbs are integers of size at most L = 2²² + 2¹⁰, so a column of n products stays below 2⁵³ and all
// arithmetic here is exact. Only columns from n on are dropped. Eight zeros precede every number, and
// eight spare places follow it.

const LIMB_BITS: i32 = 23;
const BASE: f64 = 8388608;
const INVERSE_BASE: f64 = 1 / BASE;

function limb(x: usize, i: i32): f64 {
  return load<f64>(x + ((i as usize) << 3));
}

function at(x: usize, i: i32): usize {
  return x + ((i as usize) << 3);
}

function leadingZeros(x: usize, n: i32): i32 {
  let i = 0;
  while (i < n && limb(x, i) == 0) i++;
  return i;
}

/** Two rounds of carries bring limbs below 2⁵³ down to 2²² + 2³⁰, and then to 2²² + 2⁷ + 1. */
function carry(x: usize, n: i32): void {
  const base = f64x2.splat(BASE);
  const inverse = f64x2.splat(INVERSE_BASE);
  const zero = f64x2.splat(0);
  let firstBelow = zero;
  let secondBelow = zero;
  for (let p = at(x, n - 2); p >= x; p -= 16) {
    let pair = v128.load(p);
    const first = f64x2.nearest(f64x2.mul(pair, inverse));
    pair = f64x2.add(f64x2.sub(pair, f64x2.mul(first, base)), v128.shuffle<f64>(first, firstBelow, 1, 2));
    const second = f64x2.nearest(f64x2.mul(pair, inverse));
    v128.store(
      p,
      f64x2.add(f64x2.sub(pair, f64x2.mul(second, base)), v128.shuffle<f64>(second, secondBelow, 1, 2)),
    );
    firstBelow = first;
    secondBelow = second;
  }
  // The integer part keeps its own carries.
  store<f64>(x, limb(x, 0) + BASE * f64x2.extract_lane(f64x2.add(firstBelow, secondBelow), 0));
  const padding = x - 64;
  v128.store(padding, zero);
  v128.store(padding, zero, 16);
  v128.store(padding, zero, 32);
  v128.store(padding, zero, 48);
}

/** out = a·b + addend, where a has `aLength` limbs. The dropped columns total under n·2²¹·1.001 last places. */
export function multiplyAdd(out: usize, a: usize, aLength: i32, b: usize, addend: usize, n: i32): void {
  const aStart = at(a, leadingZeros(a, aLength));
  const bZeros = leadingZeros(b, n);
  for (let column = 0; column < n; column += 8) {
    const source = at(addend, column);
    let sum0 = v128.load(source);
    let sum1 = v128.load(source, 16);
    let sum2 = v128.load(source, 32);
    let sum3 = v128.load(source, 48);
    const aEnd = at(a, min(aLength, min(column + 8, n) - bZeros));
    let window = at(b, column) - (aStart - a);
    for (let p = aStart; p < aEnd; p += 8) {
      const factor = v128.load64_splat(p);
      sum0 = f64x2.add(sum0, f64x2.mul(factor, v128.load(window)));
      sum1 = f64x2.add(sum1, f64x2.mul(factor, v128.load(window, 16)));
      sum2 = f64x2.add(sum2, f64x2.mul(factor, v128.load(window, 32)));
      sum3 = f64x2.add(sum3, f64x2.mul(factor, v128.load(window, 48)));
      window -= 8;
    }
    const target = at(out, column);
    v128.store(target, sum0);
    v128.store(target, sum1, 16);
    v128.store(target, sum2, 32);
    v128.store(target, sum3, 48);
  }
  carry(out, n);
}

/** out = x + y·digit/2^shift, for |digit| ≤ 256. The dropped columns total under 2²⁹·1.001 last places. */
export function addScaled(out: usize, x: usize, y: usize, digit: i32, shift: i32, n: i32): void {
  const offset = (shift + LIMB_BITS - 1) / LIMB_BITS;
  const factor = f64x2.splat((digit as f64) * ((1 << (offset * LIMB_BITS - shift)) as f64));
  let i = 0;
  for (; i + 1 < offset && i < n; i += 2) v128.store(at(out, i), v128.load(at(x, i)));
  for (; i < n; i += 2) {
    v128.store(at(out, i), f64x2.add(v128.load(at(x, i)), f64x2.mul(factor, v128.load(at(y, i - offset)))));
  }
  carry(out, n);
}

function leadingValue(x: usize): f64 {
  return limb(x, 0) + INVERSE_BASE * (limb(x, 1) + INVERSE_BASE * (limb(x, 2) + INVERSE_BASE * limb(x, 3)));
}

/**
 * out = y/x, for 0.49 ≤ x ≤ 8 and |y| ≤ 8, by long division without carries (Smith, "A Multiple-Precision
 * Division Algorithm"). Each digit is estimated within 2⁻¹⁸, so the next is at most B(½ + 2⁻¹⁸) + 1 ≤ L. Then
 * y − out·x is the dropped columns and a last remainder, and `out` is within n·2²¹·1.001/x + 1 last places.
 */
export function divide(out: usize, y: usize, x: usize, remainder: usize, n: i32): void {
  for (let i = 0; i < n; i += 2) v128.store(at(remainder, i), v128.load(at(y, i)));
  v128.store(at(remainder, n), f64x2.splat(0));
  v128.store(at(remainder, n), f64x2.splat(0), 16);
  const inverse = 1 / leadingValue(x);
  // What remains in the columns already passed, in units of the current one.
  let head: f64 = 0;
  for (let i = 0; i < n; i++) {
    const here = at(remainder, i);
    head = head * BASE + limb(here, 0);
    const tail =
      INVERSE_BASE * (limb(here, 1) + INVERSE_BASE * (limb(here, 2) + INVERSE_BASE * limb(here, 3)));
    const digit = nearest<f64>((head + tail) * inverse);
    store<f64>(at(out, i), digit);
    head -= digit * limb(x, 0);
    const factor = f64x2.splat(digit);
    for (let j = (i + 1) & ~1; j < n; j += 2) {
      const p = at(remainder, j);
      v128.store(p, f64x2.sub(v128.load(p), f64x2.mul(factor, v128.load(at(x, j - i)))));
    }
  }
  carry(out, n);
}

/** The powers of a table's argument are in unsigned i64 words of two limbs, which halves the divisions. Word 0 is the whole part. */
const WORD_BITS = 2 * LIMB_BITS;
const WORD_MASK: i64 = 0x3fffffffffff;

/**
 * Replaces an x ≤ 1, whose words before `first` are zero, by x·factor/2^shift, rounded down to the word `last`. That must be
 * below x, and the factor at most 2¹⁶. Returns the index of the first word that is not zero, or last + 1.
 */
function shrink(x: usize, first: i32, last: i32, factor: i32, shift: i32): i32 {
  const offset = shift / WORD_BITS;
  const right = (shift - offset * WORD_BITS) as i64;
  let carried: i64 = 0;
  let lower: i64 = 0;
  for (let i = last; i + offset + 1 >= first; i--) {
    if (i >= first) carried += load<i64>(at(x, i)) * factor;
    const upper = carried & WORD_MASK;
    carried >>= WORD_BITS;
    if (i + offset < last)
      store<i64>(at(x, i + offset + 1), (lower >> right) | ((upper << (WORD_BITS - right)) & WORD_MASK));
    lower = upper;
  }
  while (first <= last && load<i64>(at(x, first)) === 0) first++;
  return first;
}

/**
 * out = log(1 + x) for `step` 1, or atan x for `step` 2, at x = digit/2^shift with |x| ≤ ½ and |digit| ≤ 256. The powers of |x|
 * have one limb more than `out`, so each term is within 2 last places, and so is the tail after a power that is zero.
 */
export function tableEntry(out: usize, power: usize, digit: i32, shift: i32, step: i32, n: i32): void {
  const last = n >> 1;
  for (let i = 0; i <= n; i++) store<f64>(at(out, i), 0);
  for (let i = 0; i <= last; i++) store<i64>(at(power, i), i === 0 ? 1 : 0);
  const factor = step === 1 ? -digit : -digit * digit;
  let sign: f64 = digit < 0 ? -1 : 1;
  for (let j: u64 = 1, first = shrink(power, 0, last, abs(digit), shift); first <= last; j += step) {
    let remainder: u64 = 0;
    for (let i = first; i <= last; i++) {
      const dividend = (remainder << WORD_BITS) + load<u64>(at(power, i));
      const quotient = dividend / j;
      remainder = dividend - quotient * j;
      store<f64>(at(out, 2 * i - 1), limb(out, 2 * i - 1) + sign * ((quotient >> LIMB_BITS) as i32 as f64));
      store<f64>(at(out, 2 * i), limb(out, 2 * i) + sign * ((quotient & 0x7fffff) as i32 as f64));
    }
    store<f64>(at(out, n), 0);
    first = shrink(power, first, last, abs(factor), step * shift);
    if (factor < 0) sign = -sign;
  }
  carry(out, n);
}

/** out = the signed lower-case hex integer in `text`, times 2^shift last places. */
export function readHex(out: usize, text: usize, length: i32, shift: i32, n: i32): void {
  const isNegative = load<u8>(text) == 45;
  const start = text + (isNegative ? 1 : 0);
  const sign: f64 = isNegative ? -1 : 1;
  let p = text + (length as usize);
  let pending: u32 = 0;
  let count = shift;
  for (let i = n - 1; i >= 0; i--) {
    for (; count < LIMB_BITS && p > start; count += 4) {
      const code = load<u8>(--p) as u32;
      pending |= ((code & 15) + 9 * (code >> 6)) << count;
    }
    store<f64>(at(out, i), sign * ((pending & 0x7fffff) as i32 as f64));
    pending >>= LIMB_BITS;
    count -= LIMB_BITS;
  }
  carry(out, n);
}

/**
 * Writes |x| without its last `shift` bits as "0x…", backwards from `end`. Returns the length of
 * the text, with the sign of x.
 */
export function writeHex(end: usize, x: usize, shift: i32, n: i32): i32 {
  const first = leadingZeros(x, n);
  const sign = first < n && limb(x, first) < 0 ? -1 : 1;
  let p = end;
  let pending: u32 = 0;
  let count = -shift;
  let borrow = 0;
  for (let i = n - 1; i >= 0; i--) {
    const value = sign * (limb(x, i) as i32) + borrow;
    borrow = value >> LIMB_BITS;
    const digit = (value & 0x7fffff) as u32;
    if (count >= 0) pending |= digit << count;
    else if (count > -LIMB_BITS) pending = digit >> -count;
    for (count += LIMB_BITS; count >= 4; count -= 4) {
      const nibble = pending & 15;
      store<u8>(--p, nibble + 48 + 39 * ((nibble + 6) >> 4));
      pending >>= 4;
    }
  }
  store<u16>(p - 2, 0x7830);
  return sign * ((end - p + 2) as i32);
}
