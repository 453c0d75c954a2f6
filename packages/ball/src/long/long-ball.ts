// The long form of a ball, which serves every precision and size, with its roundings and sums.
// Midpoints are rounded down, which costs one shift.
import {
  add as addDyadics,
  addExponents,
  bigCount,
  Dyadic,
  dyadic,
  endsInZeros,
  exponentGap,
  negate,
  ONE,
  round,
  trimmed,
  ZERO,
} from "@midrad/bigfloat/internal";
import { Magnitude } from "../magnitude.ts";
import type { ErrorSum } from "./error-sum.ts";

/** The ball center ± radius. */
export class LongBall {
  /** Meaningless when the radius is infinite. */
  declare readonly center: Dyadic;
  /** The radius over 2^center.top, with 26 bits, if the ball has met arithmetic in words; else NaN. */
  declare scaledRadius: number;
  /** Made from `scaledRadius` on demand. */
  declare knownRadius: Magnitude | undefined;

  constructor(center: Dyadic, radius: Magnitude | undefined, scaledRadius = Number.NaN) {
    this.center = center;
    this.scaledRadius = scaledRadius;
    this.knownRadius = radius;
  }

  get radius(): Magnitude {
    return this.knownRadius ?? radiusOf(this);
  }

  isFinite(): boolean {
    return this.scaledRadius >= 0 || this.radius.lead < 1;
  }

  isExact(): boolean {
    return this.scaledRadius >= 0 ? this.scaledRadius === 0 : this.radius.lead === 0;
  }

  neg(): LongBall {
    return new LongBall(negate(this.center), this.knownRadius, this.scaledRadius);
  }

  widen(error: Magnitude): LongBall {
    return new LongBall(this.center, this.radius.addUp(error));
  }

  upperSize(): Magnitude {
    return Magnitude.above(this.center).addUp(this.radius);
  }

  accuracy(): number {
    const { center, radius } = this;
    if (radius.lead === 0) return Infinity;
    if (radius.lead > 1 || center.bits === 0) return -Infinity;
    return (
      exponentGap(center.top, radius.top) -
      (Math.abs(center.lead) > radius.lead || radius.lead === 0.5 ? 0 : 1)
    );
  }
}

function radiusOf(x: LongBall): Magnitude {
  const radius = Magnitude.up(x.scaledRadius, x.center.top);
  // A caller may have frozen the ball.
  if (Object.isExtensible(x)) x.knownRadius = radius;
  return radius;
}

/** A radius below this share of the midpoint's power of two makes a narrow ball. */
export const NARROW = 1 / 512;

export const INDETERMINATE: LongBall = /* @__PURE__ */ new LongBall(ZERO, Magnitude.infinite);
export const LONG_ONE: LongBall = /* @__PURE__ */ new LongBall(ONE, Magnitude.zero);

export function exact(value: Dyadic): LongBall {
  return new LongBall(value, Magnitude.zero);
}

/** Whether the radius may exceed 1/256 of the midpoint, so that a first-order bound would be loose. */
export function isWide(x: LongBall): boolean {
  if (x.scaledRadius < NARROW) return false;
  const { center, radius } = x;
  if (radius.lead === 0) return false;
  return center.bits === 0 || radius.lead > 1 || exponentGap(center.top, radius.top) < 9;
}

/** x rounded down to `precision` bits, for x longer than that. */
function floorTo(x: Dyadic, precision: number): Dyadic {
  const mantissa = x.mantissa >> bigCount(x.bits - precision);
  // From 64 bits on the old lead is still accurate enough, and only −0.11…1 can gain a bit.
  return precision >= 64 && x.lead > -1
    ? new Dyadic(mantissa, precision, x.top, x.lead)
    : dyadic(mantissa, addExponents(x.top, -precision), precision + 1);
}

/** The ball center ± radius, with the center cut to `precision` bits. */
export function truncated(center: Dyadic, radius: Magnitude, precision: number): LongBall {
  if (center.bits <= precision) return new LongBall(center, radius);
  if (radius.lead === 0 && endsInZeros(center.mantissa, center.bits - precision)) {
    return new LongBall(trimmed(center), radius);
  }
  const ulp = Magnitude.powerOfTwo(addExponents(center.top, -precision));
  return new LongBall(floorTo(center, precision), radius.addUp(ulp));
}

/** The same for a radius that is still being summed. */
export function settled(center: Dyadic, radius: ErrorSum, precision: number): LongBall {
  if (radius.value === 0 || center.bits <= precision) return truncated(center, radius.total(), precision);
  radius.add(1, addExponents(center.top, -precision));
  return new LongBall(floorTo(center, precision), radius.total());
}

/** The ball center ± radius, with the center rounded to nearest. */
export function nearest(center: Dyadic, radius: Magnitude, precision: number): LongBall {
  if (center.bits <= precision || endsInZeros(center.mantissa, center.bits - precision)) {
    return new LongBall(center.bits <= precision ? center : trimmed(center), radius);
  }
  const halfUlp = Magnitude.powerOfTwo(addExponents(center.top, -precision - 1));
  return new LongBall(round(center, precision, "nearest"), radius.addUp(halfUlp));
}

/** Whether b is so far below a that a + b has more than `precision` bits, and need not be formed. */
function isNegligible(b: Dyadic, a: Dyadic, precision: number): boolean {
  return a.bits > 0 && b.bits > 0 && exponentGap(a.top, b.top) > Math.max(a.bits, precision) + 2;
}

/** The ball (a + b) ± radius. */
export function sumOf(a: Dyadic, b: Dyadic, radius: Magnitude, precision: number): LongBall {
  if (isNegligible(b, a, precision)) return truncated(a, radius.addUp(Magnitude.above(b)), precision);
  if (isNegligible(a, b, precision)) return truncated(b, radius.addUp(Magnitude.above(a)), precision);
  return truncated(addDyadics(a, b), radius, precision);
}

export function add(x: LongBall, y: LongBall, precision: number): LongBall {
  return sumOf(x.center, y.center, x.radius.addUp(y.radius), precision);
}

export function subtract(x: LongBall, y: LongBall, precision: number): LongBall {
  return sumOf(x.center, negate(y.center), x.radius.addUp(y.radius), precision);
}

/** Adds |a|s + r|b| + rs, which bounds the distance of (a ± r)(b ± s) from ab. */
export function addProductError(sum: ErrorSum, x: LongBall, y: LongBall): void {
  sum.addProduct(x.center, y.radius);
  sum.addProduct(x.radius, y.center);
  sum.addProduct(x.radius, y.radius);
}
