import type { Ball } from "@midrad/ball";
import { Magnitude, truncated } from "@midrad/ball/internal";
import { absolute, bitLength, dyadic } from "@midrad/bigfloat/internal";
import type { Status } from "@midrad/kit";
import { checkFunction, checkInteger, checkOptions, describe, ifGiven } from "@midrad/kit/internal";
import type { MatrixLike, SparseMatrix, VectorLike } from "@midrad/linalg";
import { copyVector } from "@midrad/linalg/internal";
import { eigsh } from "../hermitian/eigsh.ts";
import { HermitianProblem } from "../hermitian/problem.ts";
import { toSparse } from "../shared/entries.ts";
import { type CommonOptions, readVectors } from "../shared/options.ts";
import { describePencil, Pencil } from "../shared/pencil.ts";
import type { Warning } from "../shared/result.ts";
import { Run } from "../shared/run.ts";
import { type Bracket, enclose, type FixedPair } from "./enclose.ts";
import { FixedMatrix, realForm, realVectors } from "./fixed-matrix.ts";
import { placeBrackets } from "./places.ts";
import { refineCluster } from "./refine.ts";

/** A proved statement about some eigenvalues. */
export interface Enclosure {
  /** An interval that holds at least `count` eigenvalues. */
  readonly ball: Ball;
  /** The ball holds at least this many eigenvalues, with multiplicity, that no other enclosure counts. */
  readonly count: number;
  /** Present only where proved: they are the eigenvalues from this index on, ascending and counted from zero. */
  readonly firstIndex?: number;
}

/** What `certifyEigenvalues` returns. Its enclosures are proved whatever the status. */
export interface Certificate {
  /** Ascending. They are proved whatever the status. */
  readonly enclosures: Enclosure[];
  /** How the work ended. */
  readonly status: Status;
  /** Why it fell short, or what else deserves a look. */
  readonly warnings: readonly Warning[];
}

/** The options of `certifyEigenvalues`. */
export interface CertifyOptions extends Pick<CommonOptions, "onProgress"> {
  /** Refine until each radius is at most 10^−digits·‖A‖. */
  readonly digits?: number;
}

interface FloatPair {
  readonly value: number;
  readonly vector: Float64Array;
}

const maxDigits = 10_000;
const guardBits = 80;
const maxIntegerBytes = 1.5e9;
/** Values closer than this part of ‖A‖ are refined together; each step then gains about six digits or more. */
const clusterWidths = [1e-7, 1e-10];
const maxExtraValues = 40;

function clustersOf(pairs: readonly FloatPair[], width: number): FloatPair[][] {
  const clusters: FloatPair[][] = [];
  for (const [i, pair] of pairs.entries()) {
    if (i > 0 && pair.value - pairs[i - 1].value <= 2 * width) clusters[clusters.length - 1].push(pair);
    else clusters.push([pair]);
  }
  return clusters;
}

/** Adds the eigenvectors that lie within `width` of a cluster, since corrections cannot separate it from them. */
function completeCluster(
  problem: HermitianProblem,
  a: SparseMatrix,
  cluster: FloatPair[],
  width: number,
): Float64Array[] | undefined {
  const given = cluster.map(({ vector }) => vector);
  if (!problem.shifts.affordable(1e11)) return given;
  const interval = [cluster[0].value - width, cluster[cluster.length - 1].value + width] as const;
  const count =
    problem.shifts.count([[interval[0] / problem.pencil.unit, interval[1] / problem.pencil.unit]]) ?? 0;
  if (count <= cluster.length) return given;
  return count > cluster.length + maxExtraValues
    ? undefined
    : (eigsh(a, { interval, known: given }).vectors as Float64Array[]);
}

/** For each given value in turn, the nearest refined pair that is still free. */
function match(matrix: FixedMatrix, cluster: readonly FloatPair[], refined: FixedPair[]): FixedPair[] {
  return cluster.flatMap(({ value }) => {
    const distance = (pair: FixedPair) => absolute(pair.value - matrix.fixScaled(value));
    return refined.sort((a, b) => Number(distance(a) - distance(b))).splice(0, 1);
  });
}

function refineAll(matrix: FixedMatrix, given: FloatPair[], goal: bigint, run: Run): FixedPair[] {
  // On the scale of the fixed-point matrix, no width or shift underflows.
  const a = matrix.source.scaled(matrix.scale);
  const norm = a.normBound();
  const pairs = given.map(({ value, vector }) => ({ value: value * matrix.scale, vector }));
  const problem = new HermitianProblem(new Pencil(describePencil(a, undefined), true).normalize(), run, {});
  problem.pencil.sharpenNorms();
  const goalBits = bitLength(goal) - Math.ceil(Math.log2(a.rows * pairs.length) / 2) - 4;
  let done = 0;
  const report = (bits: number) =>
    run.report({
      phase: "iterate",
      converged: done,
      wanted: pairs.length,
      residual: 2 ** (bits - matrix.bits),
    });
  const refine = (members: FloatPair[], level: number): FixedPair[] =>
    clustersOf(members, clusterWidths[level] * norm).flatMap((cluster) => {
      const vectors =
        run.status === "converged"
          ? run.attempt(() => completeCluster(problem, a, cluster, clusterWidths[level] * norm))
          : undefined;
      if (!vectors && level + 1 < clusterWidths.length) return refine(cluster, level + 1);
      const given = cluster.map(({ vector }) => vector);
      const refined =
        run.status === "converged" &&
        run.attempt(() => refineCluster(problem, matrix, vectors ?? given, goalBits, report));
      done += cluster.length;
      return refined
        ? match(matrix, cluster, refined)
        : cluster.map(({ value, vector }) => ({
            value: matrix.fixScaled(value),
            vector: matrix.fixVector(vector),
          }));
    });
  return refine(pairs, 0);
}

function fixPair(matrix: FixedMatrix, { value, vector }: FloatPair): FixedPair {
  return { value: matrix.fixValue(value), vector: matrix.fixVector(vector) };
}

function toBall(matrix: FixedMatrix, { low, high }: Bracket): Ball {
  const exponent = -matrix.bits - matrix.exponent - 1;
  return truncated(
    dyadic(low + high, exponent),
    Magnitude.above(dyadic(high - low, exponent)),
    matrix.bits + 64,
  );
}

function readPairs(
  result: { values: ArrayLike<number>; vectors: readonly VectorLike[] },
  n: number,
  complex: boolean,
): FloatPair[] {
  if (typeof result?.values?.length !== "number" || !Array.isArray(result.vectors)) {
    throw new TypeError(
      `result must hold real values and their vectors, as from eigsh, got ${describe(result)}`,
    );
  }
  const vectors = readVectors("result.vectors", result.vectors, n);
  const values = copyVector("result.values", result.values, vectors.length) as Float64Array;
  const pairs = vectors.flatMap((x, i) =>
    realVectors(x, complex).map((vector) => ({ value: values[i], vector })),
  );
  return pairs.sort((a, b) => a.value - b.value);
}

/**
 * Proved enclosures of eigenvalues of a stored Hermitian matrix, whose float64 entries are taken as exact, from
 * approximate eigenpairs of any quality. That they are the extreme values is proved only by `firstIndex`. The
 * balls come from Kahan's residual theorem, in exact integer arithmetic.
 */
export function certifyEigenvalues(
  matrix: MatrixLike,
  result: { readonly values: ArrayLike<number>; readonly vectors: readonly VectorLike[] },
  options: CertifyOptions = {},
): Certificate {
  checkOptions(options, ["digits", "onProgress"]);
  ifGiven(checkInteger, "digits", options.digits, 1, maxDigits);
  ifGiven(checkFunction, "onProgress", options.onProgress);
  const { stored, rows, complex } = describePencil(matrix, undefined).a;
  if (!stored) throw new TypeError("A must be stored, since a proof needs its entries");
  if (stored.symmetry() !== "hermitian") {
    throw new RangeError("A must be exactly symmetric or Hermitian for a proof; average it with its adjoint");
  }
  const pairs = readPairs(result, rows, complex);
  const { digits } = options;
  const copies = complex ? 2 : 1;
  const bits = Math.ceil((digits ?? 0) * Math.log2(10)) + guardBits;
  const bytes = (copies ** 2 * stored.re.length + copies * rows * (pairs.length + 8)) * (32 + bits / 8);
  if (bytes > maxIntegerBytes)
    throw new RangeError(
      `the proof would need ${(bytes / 1e9).toPrecision(2)} GB, above the limit of 1.5 GB`,
    );
  const run = new Run({ onProgress: options.onProgress }, rows);
  const fixed = new FixedMatrix(realForm(toSparse(stored)), bits);
  // No entry exceeds ‖A‖, so this errs towards more digits.
  const largest = fixed.source.re.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const goal = fixed.fixValue(largest) / 10n ** BigInt(digits ?? 4);
  const narrow = ({ low, high }: Bracket) => high - low <= goal + goal / 2n || largest === 0;
  let brackets = enclose(
    fixed,
    pairs.map((pair) => fixPair(fixed, pair)),
  );
  if (digits !== undefined && !brackets.every(narrow)) {
    brackets = enclose(fixed, refineAll(fixed, pairs, goal, run));
  }
  const places = placeBrackets(fixed, brackets);
  // The real form has each value of a complex matrix twice, and disjoint brackets cannot share the two.
  const enclosures = brackets.map((bracket, i): Enclosure => {
    const place = places[i];
    return {
      ball: toBall(fixed, bracket),
      count: Math.ceil(bracket.count / copies),
      ...(place !== undefined && { firstIndex: place / copies }),
    };
  });
  if (!brackets.every(narrow)) {
    const message =
      "Some balls are wide: the vectors are not accurate eigenvectors of A, or cut through a dense cluster of values.";
    run.fallShort("stalled", "wide-enclosure", message);
  }
  if (enclosures.reduce((sum, { count }) => sum + count, 0) < pairs.length / copies) {
    run.fallShort(
      "stalled",
      "dependent-vectors",
      "Some vectors repeat others, so fewer eigenvalues are proved than were given.",
    );
  }
  return { enclosures, status: run.status, warnings: run.warnings };
}
