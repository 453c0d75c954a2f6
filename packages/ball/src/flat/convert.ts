// Between the two forms. Both directions are exact.
import {
  add,
  Dyadic,
  differenceFrom,
  fromDouble,
  pairToWords,
  powerOfTwo,
  trimmed,
  WORD_BITS,
  wordsBeyond,
  ZERO,
} from "@midrad/bigfloat/internal";
import type { LongBall } from "../long/long-ball.ts";
import type { Magnitude } from "../magnitude.ts";
import { FLAT_RANGE, type Flat, LEAST_PART_EXPONENT, result } from "./flat.ts";
import { top } from "./intervals.ts";

/** The low parts of two such midpoints add exactly whenever the high parts cancel. */
const MAX_FLAT_BITS = 104;

/** Leaves x in `result`, if it has a flat form. */
export function flatten(x: LongBall): boolean {
  return x.center.bits <= MAX_FLAT_BITS && flattenShort(x.center, x.radius);
}

/** mantissa/2^bits less the lead, exactly. */
function beyondLead(x: Dyadic): number {
  const { words, lead, bits } = x;
  if (words) return Math.sign(lead) * wordsBeyond(words, Math.abs(lead)) + 0;
  return differenceFrom(x.mantissa, lead * powerOfTwo(bits)) * powerOfTwo(-bits);
}

function flattenShort(center: Dyadic, radius: Magnitude): boolean {
  const { bits, top: centerTop } = center;
  const { top: radiusTop } = radius;
  if (typeof centerTop !== "number" || typeof radiusTop !== "number") return false;
  if (Math.abs(centerTop) >= FLAT_RANGE || !radius.isFinite()) return false;
  if (radiusTop > FLAT_RANGE || radiusTop <= LEAST_PART_EXPONENT) return false;
  const rest = bits <= 53 ? 0 : beyondLead(center);
  result.set(
    center.lead * powerOfTwo(centerTop),
    rest * powerOfTwo(centerTop),
    radius.lead * powerOfTwo(radiusTop),
    0,
  );
  return true;
}

/** The midpoint of a flat ball. */
export function centerOf(x: Flat): Dyadic {
  if (x.hi === 0) return ZERO;
  const exponent = top(x);
  const lead = x.hi * powerOfTwo(-exponent);
  const low = (x.hi < 0 ? -x.lo : x.lo) * powerOfTwo(2 * WORD_BITS - exponent);
  if (!Number.isInteger(low)) return trimmed(add(fromDouble(x.hi), fromDouble(x.lo)));
  const words = pairToWords(Math.abs(lead) * powerOfTwo(WORD_BITS), low);
  return new Dyadic(undefined, words[0], exponent, lead, words);
}
