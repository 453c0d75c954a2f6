// From estimated triplets to the caller's result.
import { modulus } from "@midrad/kit/internal";
import { type ComplexVector, DenseMatrix } from "@midrad/linalg";
import { type DescribedMatrix, lu } from "@midrad/linalg/internal";
import { fixPhase } from "../shared/blocks.ts";
import type { Diagnostics } from "../shared/result.ts";
import { nameValues, type Run } from "../shared/run.ts";
import type { Solve } from "../shared/shifted-solve.ts";
import type { EstimatedTriplet, Pass } from "./estimates.ts";
import { groupsOf, illConditioned } from "./solution.ts";

/** What `eigs` returns. */
export interface EigsResult extends Diagnostics {
  /** The eigenvalues, best first. */
  readonly values: ComplexVector;
  /** Unit vectors. */
  readonly vectors: ComplexVector[];
  /** With `left`: yᴴA = λyᴴM and YᴴMX = I, except that a defective value has a unit vector. */
  readonly leftVectors?: ComplexVector[];
  /**
   * With `left`: how many times a small change of A the change of each value can be. They are those of your
   * matrix, so they may be huge where balancing has found accurate values.
   */
  readonly conditionNumbers?: Float64Array;
}

function massTimes(mass: DescribedMatrix | undefined, x: ComplexVector): ComplexVector {
  if (!mass) return x;
  const image = { re: new Float64Array(x.re.length), im: new Float64Array(x.re.length) };
  const apply = (from: unknown, to: unknown) => mass.source.apply(...([from, to] as Parameters<Solve>));
  if (mass.complex) apply({ re: x.re.slice(), im: x.im.slice() }, image);
  else for (const part of ["re", "im"] as const) apply(x[part].slice(), image[part]);
  return image;
}

/** Scales the left vectors, and combines those of one repeated value, so that YᴴMX = I. */
function dualVectors(
  triplets: readonly EstimatedTriplet[],
  lefts: ComplexVector[],
  mass?: DescribedMatrix,
): ComplexVector[] {
  const equal = (i: number, j: number) =>
    Math.hypot(triplets[i].value.re - triplets[j].value.re, triplets[i].value.im - triplets[j].value.im) <=
    triplets[i].error + triplets[j].error;
  for (const group of groupsOf(triplets.length, equal)) {
    if (group.some((i) => triplets[i].defective)) continue;
    const y = DenseMatrix.fromColumns(group.map((i) => lefts[i]));
    const images = DenseMatrix.fromColumns(group.map((i) => massTimes(mass, triplets[i].vector)));
    const overlaps = images.adjoint().multiply(y);
    if (!(overlaps.frobeniusNorm() > 0)) continue;
    const duals = y.multiply(lu(overlaps).solve(DenseMatrix.identity(group.length)));
    if (Number.isFinite(duals.frobeniusNorm()))
      for (const [t, i] of group.entries()) lefts[i] = duals.column(t) as ComplexVector;
  }
  return lefts;
}

function warnOfSensitivity(run: Run, triplets: readonly EstimatedTriplet[]): void {
  const all = [...triplets.keys()];
  const sensitive = all.filter((i) => triplets[i].sensitivity > illConditioned);
  if (sensitive.length > 0) {
    const worst = Math.max(...sensitive.map((i) => triplets[i].sensitivity)).toPrecision(2);
    run.warn(
      "ill-conditioned",
      `${nameValues(sensitive)} ill-conditioned, by a factor of up to ${worst}, so a small residual does not show accuracy; read errorEstimates.`,
    );
  }
  const defective = all.filter((i) => triplets[i].defective);
  if (defective.length > 0)
    run.warn(
      "defective",
      `${nameValues(defective)} defective to working precision, without independent, biorthonormal vectors.`,
    );
}

export function presentPass(
  run: Run,
  { triplets, completeness, typicalLevel }: Pass,
  wanted: { readonly left?: boolean; readonly valuesOnly?: boolean },
  mass: DescribedMatrix | undefined,
): EigsResult {
  const field = (read: (triplet: EstimatedTriplet) => number) => Float64Array.from(triplets, read);
  const values = { re: field(({ value }) => value.re), im: field(({ value }) => value.im + 0) };
  const [residuals, errorEstimates] = [field(({ residual }) => residual), field(({ error }) => error)];
  warnOfSensitivity(run, triplets);
  run.judge(
    field(({ value }) => modulus(value)),
    wanted.valuesOnly ? new Float64Array(0) : residuals,
    errorEstimates,
    () => typicalLevel,
    "the matrix is too far from normal, or far larger entries hide them: give a stored matrix, and a sigma near the values",
  );
  const vectors = triplets.map(({ vector }) => fixPhase(vector));
  const { products, status, warnings } = run;
  const result = {
    values,
    vectors: wanted.valuesOnly ? [] : vectors,
    residuals,
    errorEstimates,
    completeness,
    products,
    status,
    warnings,
  };
  const lefts = triplets.flatMap(({ left }) => left ?? []);
  if (!wanted.left || lefts.length < triplets.length) return result;
  return {
    ...result,
    leftVectors: dualVectors(triplets, lefts, mass),
    conditionNumbers: field(({ conditionNumber }) => conditionNumber),
  };
}
