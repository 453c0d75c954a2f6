// Reading operands and precisions, as far as that needs neither class of ball.
import type { PrecisionOptions } from "@midrad/bigfloat";
import { DEFAULT_PRECISION, PRECISION_OPTIONS, readPrecision } from "@midrad/bigfloat/internal";
import { checkOptions, wrongType } from "@midrad/kit/internal";

function carriedPrecision(value: unknown): number {
  const precision = (value as { precision?: unknown } | null | undefined)?.precision;
  return typeof precision === "number" ? precision : 0;
}

/** The precision that a value carries, or 0 for a primitive, which adopts that of the operation. */
export function precisionOf(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  if ("rawRe" in value || !("re" in value && "im" in value)) return carriedPrecision(value);
  return Math.max(carriedPrecision(value.re), carriedPrecision(value.im));
}

export function largestPrecision(values: readonly unknown[]): number {
  let most = 0;
  for (const value of values) most = Math.max(most, precisionOf(value));
  return most || DEFAULT_PRECISION;
}

/** The library's own calls pass `{ precision }`, which this sees several times quicker than `checkOptions` does. */
export function isPlainPrecision(options: PrecisionOptions): boolean {
  if (typeof options?.precision !== "number") return false;
  for (const name in options) if (name !== "precision") return false;
  return true;
}

export function workingPrecision(inherited: number, options: PrecisionOptions | undefined): number {
  if (options === undefined) return inherited;
  if (!isPlainPrecision(options)) checkOptions(options, PRECISION_OPTIONS);
  return readPrecision(options, inherited);
}

export function readArray<T>(values: ArrayLike<T>, name: string): T[] {
  if (typeof values !== "object" || typeof values?.length !== "number")
    throw wrongType(name, "an array", values);
  return Array.from(values);
}

/** The two factors of a dot product, and its precision. */
export function readVectors<In, Out>(
  xs: ArrayLike<In>,
  ys: ArrayLike<In>,
  options: PrecisionOptions | undefined,
  convert: (value: In, precision: number, name: string) => Out,
): [Out[], Out[], number] {
  const [left, right] = [readArray(xs, "xs"), readArray(ys, "ys")];
  if (left.length !== right.length) {
    throw new RangeError(`xs and ys must have the same length, got ${left.length} and ${right.length}`);
  }
  const precision = workingPrecision(largestPrecision(left.concat(right)), options);
  return [
    left.map((x) => convert(x, precision, "each entry of xs")),
    right.map((y) => convert(y, precision, "each entry of ys")),
    precision,
  ];
}
