import type { Ball } from "@midrad/ball";
import { MAX_FLAT_PRECISION, Magnitude, truncated } from "@midrad/ball/internal";
import { bitLength, dyadic, shift } from "@midrad/bigfloat/internal";
import { arctangentOfRatio, splitSum } from "./splitting.ts";

/** Makes the bits handed out independent of what was asked for earlier. */
const GUARD = 64;
/** A formula asks for a few precisions in turn. They differ by round numbers, so this is a prime. */
const KEPT_BALLS = 7;

/** A number between ¼ and 4, remembered at the highest precision so far. */
export class Constant {
  readonly #compute: (bits: number) => bigint;
  #known = { bits: 0, value: 0n };
  #recent = { bits: 0, value: 0n };
  /** By the precision modulo `KEPT_BALLS`. */
  readonly #balls: (Ball | undefined)[] = new Array(KEPT_BALLS);
  #flat: Ball | undefined;

  /** `compute` gives the constant times 2^bits, within 2³². */
  constructor(compute: (bits: number) => bigint) {
    this.#compute = compute;
  }

  /** The constant times 2^bits, within 1 + 2⁻³². */
  fixed(bits: number): bigint {
    if (bits === this.#recent.bits) return this.#recent.value;
    if (bits + GUARD > this.#known.bits) {
      // Up to a thousand bits the cost is mostly that of starting, so the steps there are long.
      const known = this.#known.bits;
      const next = Math.max(
        bits + GUARD,
        Math.ceil(1.25 * Math.min(known, 1e6)),
        Math.min(4 * known, 1024),
        256,
      );
      this.#known = { bits: next, value: this.#compute(next) };
    }
    this.#recent = { bits, value: shift(this.#known.value, bits - this.#known.bits) };
    return this.#recent.value;
  }

  ball(precision: number): Ball {
    if (precision < MAX_FLAT_PRECISION) {
      this.#flat ??= fromFixed(this.fixed(128), 128, 2, 104);
      return this.#flat.cut(precision);
    }
    const kept = this.#balls[precision % KEPT_BALLS];
    if (kept?.precision === precision) return kept;
    const made = fromFixed(this.fixed(precision + 8), precision + 8, 2, precision);
    this.#balls[precision % KEPT_BALLS] = made;
    return made;
  }
}

/** The ball (value ± error)/2^bits, for a value below 2^(bits + 64). */
export function fromFixed(value: bigint, bits: number, error: number, precision: number): Ball {
  return truncated(dyadic(value, -bits, bits + 64), Magnitude.up(error, -bits), precision);
}

/** 2^bits/√n within 2, for an integer 1 ≤ n < 2¹⁴, without a division. */
function inverseRoot(n: number, bits: number): bigint {
  if (bits <= 50) return BigInt(Math.round(Number(shift(1n, bits)) / Math.sqrt(n)));
  // Newton's step takes a relative error ε ≤ 2^(8−half) to at most 2ε², which is below 2^(−bits−3).
  const half = (bits >> 1) + 11;
  const root = inverseRoot(n, half);
  const defect = shift(1n, 2 * half) - BigInt(n) * root * root;
  return shift(root, bits - half) + shift(root * defect, bits - 3 * half - 1);
}

/**
 * The Chudnovskys' series for 426880·√10005/π. It alternates, and term k is below 2^(30−47k)·(k + 1), so
 * the tail is negligible. The root and the quotient each have a relative error below 2^(9−bits).
 */
function computePi(bits: number): bigint {
  const count = Math.ceil(bits / 47) + 2;
  const twos = 15;
  const { sum, denominator } = splitSum(
    {
      numerator: (k) => BigInt((6 * k - 5) * (2 * k - 1)) * BigInt(1 - 6 * k),
      // 640320³/24 = 2¹⁵·333833583375
      denominator: (k) => BigInt(k * k) * BigInt(k) * 333833583375n,
      weight: (k) => BigInt(13591409 + 545140134 * k),
      twos,
    },
    count,
  );
  const excess = bitLength(denominator) - bits;
  const below = shift(denominator, -excess);
  const total = 13591409n * below + shift(sum, -excess - twos * count);
  return (426880n * 10005n * inverseRoot(10005, bits) * below) / total;
}

function computeLn2(bits: number): bigint {
  const atanh = (q: bigint): bigint => arctangentOfRatio(1n, q, 1n, bits);
  return 18n * atanh(26n) - 2n * atanh(4801n) + 8n * atanh(8749n);
}

export const PI: Constant = /* @__PURE__ */ new Constant(computePi);
export const LN2: Constant = /* @__PURE__ */ new Constant(computeLn2);
