// Products of long polynomials whose coefficients differ wildly in size. The index rectangle is split
// until, after scaling x by a power of two, a block fits in fixed point; one `bigint` product then does the
// whole block (Kronecker substitution). The idea of scaling and blocks is from van der Hoeven, "Making
// fast multiplication of polynomials numerically stable".
import { bigCount, type Dyadic, dyadic, multiply, shift } from "@midrad/bigfloat/internal";
import { Magnitude } from "../magnitude.ts";
import { Ball, exactBall } from "../real/ball.ts";

/** Coefficients with indices from `start` up to `end`. */
interface Run {
  readonly values: readonly Dyadic[];
  readonly start: number;
  readonly end: number;
}

/** A run after dividing coefficient i by 2^(slope·i): all are below 2^top and multiples of 2^unit. */
interface Extent {
  readonly top: number;
  readonly unit: number;
  readonly longest: number;
}

const SMALL_BLOCK = 12;
/** Well within the 2³⁰ bits of V8's `bigint`. */
const MAX_PACKED_BITS = 2e8;
/** Firefox, and older versions of Safari and Bun, end at 2²⁰ bits. */
const MAX_PACKED_BITS_OF_SHORT_ENGINES = 1e6;
let maxPackedBits: number | undefined;

/** Whether this engine can form a product of so many bits. */
function canPack(bits: number): boolean {
  if (bits <= MAX_PACKED_BITS_OF_SHORT_ENGINES) return true;
  try {
    maxPackedBits ??= shift(1n, 2 * MAX_PACKED_BITS_OF_SHORT_ENGINES) > 0n ? MAX_PACKED_BITS : 0;
  } catch {
    maxPackedBits = MAX_PACKED_BITS_OF_SHORT_ENGINES;
  }
  return bits <= maxPackedBits;
}

function withoutZeroEnds(values: readonly Dyadic[], from: number, to: number): Run {
  let [start, end] = [from, to];
  while (start < end && values[start].bits === 0) start++;
  while (start < end && values[end - 1].bits === 0) end--;
  return { values, start, end };
}

function rise({ values, start, end }: Run): number {
  return Number(values[end - 1].top) - Number(values[start].top);
}

function extent({ values, start, end }: Run, slope: number): Extent {
  let [top, unit, longest] = [-Infinity, Infinity, 0];
  for (let i = start; i < end; i++) {
    const { bits } = values[i];
    if (bits === 0) continue;
    const level = Number(values[i].top) - slope * i;
    top = Math.max(top, level);
    unit = Math.min(unit, level - bits);
    longest = Math.max(longest, bits);
  }
  return { top, unit, longest };
}

function pack(run: Run, slope: number, unit: number, slot: number): bigint {
  const gather = (start: number, end: number): bigint => {
    if (end - start > 1) {
      const middle = (start + end) >> 1;
      return gather(start, middle) + (gather(middle, end) << bigCount((middle - start) * slot));
    }
    const { mantissa, top, bits } = run.values[start];
    return bits === 0 ? 0n : shift(mantissa, Number(top) - bits - slope * start - unit);
  };
  return gather(run.start, run.end);
}

/** Visits the first `count` signed digits of `packed`, each smaller than half a slot. */
function unpack(
  packed: bigint,
  slot: number,
  first: number,
  count: number,
  visit: (digit: bigint, index: number) => void,
): void {
  if (count === 1) {
    visit(BigInt.asIntN(slot, packed), first);
    return;
  }
  const half = count >> 1;
  const low = BigInt.asIntN(half * slot, packed);
  const high = packed >> bigCount(half * slot);
  unpack(low, slot, first, half, visit);
  unpack(low < 0n ? high + 1n : high, slot, first + half, count - half, visit);
}

/** For each output index, the exponent of one of its terms; a largest one if both sequences are log-concave. */
function typicalTerms(a: readonly Dyadic[], b: readonly Dyadic[], length: number): Float64Array {
  const size = (i: number, j: number): number =>
    a[i]?.bits > 0 && b[j]?.bits > 0 ? Number(a[i].top) + Number(b[j].top) : -Infinity;
  const sizes = new Float64Array(length);
  for (let k = 0, i = 0; k < length; k++) {
    if (k > 0 && size(i + 1, k - i - 1) > size(i, k - i)) i++;
    sizes[k] = Math.max(
      size(i, k - i),
      size(0, k),
      size(k, 0),
      size(k >> 1, k - (k >> 1)),
      size(1, k - 1),
      size(k - 1, 1),
    );
  }
  return sizes;
}

/**
 * Encloses the first `length` coefficients of a·b, for exponents below 2³⁰ in size. With `dropsSmall`, blocks
 * far below another term of the same coefficient go into the radius.
 */
export function convolve(
  a: readonly Dyadic[],
  b: readonly Dyadic[],
  length: number,
  precision: number,
  dropsSmall: boolean,
): Ball[] {
  const sums = new Array<Ball>(length).fill(Ball.zero);
  const typical = dropsSmall ? typicalTerms(a, b, length) : undefined;
  const accumulate = (k: number, term: Dyadic): void => {
    if (term.bits > 0) sums[k] = sums[k].plus(exactBall(term, precision), precision);
  };

  const block = (aStart: number, aEnd: number, bStart: number, bEnd: number): void => {
    const left = withoutZeroEnds(a, aStart, Math.min(aEnd, length - bStart));
    const right = withoutZeroEnds(b, bStart, Math.min(bEnd, length - left.start));
    const [m, n] = [left.end - left.start, right.end - right.start];
    if (m <= 0 || n <= 0) return;
    const first = left.start + right.start;
    const count = Math.min(m + n - 1, length - first);
    if (m * n <= SMALL_BLOCK) {
      for (let i = left.start; i < left.end; i++) {
        for (let j = right.start; j < right.end && i + j < length; j++)
          accumulate(i + j, multiply(a[i], b[j]));
      }
      return;
    }

    const slope = Math.round((rise(left) + rise(right)) / (m + n - 2));
    const [x, y] = [extent(left, slope), extent(right, slope)];
    // Each coefficient of the scaled block is a sum of min(m, n) products, and so is below 2^top.
    const top = x.top + y.top + 32 - Math.clz32(Math.min(m, n));
    if (
      typical?.subarray(first, first + count).every((size, k) => top + slope * (first + k) < size - precision)
    ) {
      for (let k = first; k < first + count; k++)
        sums[k] = sums[k].widen(Magnitude.powerOfTwo(top + slope * k));
      return;
    }

    const unit = x.unit + y.unit;
    const slot = top - unit + 1;
    if (slot <= 2 * (x.longest + y.longest) + 1000 && canPack(slot * (m + n))) {
      const packed = pack(left, slope, x.unit, slot) * pack(right, slope, y.unit, slot);
      unpack(packed, slot, first, count, (digit, k) => accumulate(k, dyadic(digit, unit + slope * k, slot)));
    } else if (m >= n) {
      block(left.start, left.start + (m >> 1), right.start, right.end);
      block(left.start + (m >> 1), left.end, right.start, right.end);
    } else {
      block(left.start, left.end, right.start, right.start + (n >> 1));
      block(left.start, left.end, right.start + (n >> 1), right.end);
    }
  };
  block(0, a.length, 0, b.length);
  return sums;
}
