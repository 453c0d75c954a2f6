import {
  checkBetween,
  checkFlag,
  checkFunction,
  checkInteger,
  describe,
  ifGiven,
} from "@midrad/kit/internal";
import type { VectorLike } from "@midrad/linalg";
import { copyVector } from "@midrad/linalg/internal";
import type { Progress } from "./result.ts";

/** The options that every solver takes. */
export interface CommonOptions {
  /**
   * The bound on each relative residual. The default is 1e-12. Shift-invert work also converges each value
   * relative to its distance from the pole.
   */
  readonly tolerance?: number;
  /** How many vectors advance together. The default is 1, or for LOBPCG a few more than k. */
  readonly blockSize?: number;
  /** How many basis vectors are held between restarts, not counting converged ones. The default depends on k. */
  readonly basisSize?: number;
  /** The budget of products. The default is 30 times the order, and at least 100,000. */
  readonly maxProducts?: number;
  /** A start vector, or several; random by default. For `svds` it is a right vector. */
  readonly start?: VectorLike | readonly VectorLike[];
  /** Seeds the random vectors, so that runs repeat exactly. The default is 0. */
  readonly seed?: number;
  /** Whether to look for missed values, such as further copies of a repeated one. The default is true. */
  readonly verify?: boolean;
  /** Returning `false` stops the work. */
  readonly onProgress?: (progress: Progress) => unknown;
}

export const commonOptionNames = [
  "tolerance",
  "blockSize",
  "basisSize",
  "maxProducts",
  "start",
  "seed",
  "verify",
  "onProgress",
] as const;

export const defaultTolerance = 1e-12;

/** Checks every common option but `start`, which `readVectors` reads. */
export function checkCommonOptions(options: CommonOptions): void {
  ifGiven(checkBetween, "tolerance", options.tolerance, 0, 1);
  ifGiven(checkInteger, "blockSize", options.blockSize, 1);
  ifGiven(checkInteger, "basisSize", options.basisSize, 2);
  ifGiven(checkInteger, "maxProducts", options.maxProducts, 1);
  ifGiven(checkInteger, "seed", options.seed, 0);
  ifGiven(checkFlag, "verify", options.verify);
  ifGiven(checkFunction, "onProgress", options.onProgress);
}

/** Copies one vector or an array of them, none of which may be zero. */
export function readVectors(
  name: string,
  given: VectorLike | readonly VectorLike[] | undefined,
  length: number,
) {
  if (given === undefined) return [];
  const several = Array.isArray(given) && (given.length === 0 || typeof given[0] === "object");
  return ((several ? given : [given]) as VectorLike[]).map((vector, i) => {
    const label = several ? `${name}[${i}]` : name;
    const copy = copyVector(label, vector, length);
    const parts = "re" in copy ? [copy.re, copy.im] : [copy];
    if (parts.every((part) => part.every((entry) => entry === 0)))
      throw new RangeError(`${label} must not be zero`);
    return copy;
  });
}

export function checkResume(resume: { readonly vectors: readonly VectorLike[] } | undefined): void {
  if (resume !== undefined && !Array.isArray(resume?.vectors)) {
    throw new TypeError(`resume must be an earlier result, got ${describe(resume)}`);
  }
}
