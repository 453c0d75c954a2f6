import type { Complex } from "@midrad/kit";
import { wrongType, ZERO } from "@midrad/kit/internal";
import type { ComplexVector, ComplexVectorLike } from "../vector.ts";
import { copyVector, partsOf, type Vector, type VectorLike, zeroVector } from "../vector.ts";
import type { FrontalFactors } from "./frontal-factors.ts";
import { factorGeneral } from "./general-factors.ts";
import { maxFittingFlops, ShiftedFamily, tooLarge } from "./shifted-family.ts";
import { SparseMatrix } from "./sparse-matrix.ts";

/** The factors of a sparse matrix. `V` is the type of the solution for a real right-hand side. */
export interface SparseFactorization<V extends Vector = Vector> {
  /** How many eigenvalues have each sign, if the matrix is Hermitian. Zero means zero to rounding. */
  readonly inertia?: { readonly negative: number; readonly zero: number; readonly positive: number };
  /**
   * A pivot of the equilibrated matrix was below 8ε√n. Such pivots are the `zero` of the inertia. Solves then
   * return a vector dominated by the null space, if they need to.
   */
  readonly singular: boolean;
  /** The entries of both triangular factors, counting the diagonal once. */
  readonly fill: number;
  /** The solution of Ax = b, with iterative refinement. */
  solve<B extends VectorLike>(b: B): B extends ComplexVectorLike ? ComplexVector : V;
  /** The solution of Aᴴx = b. */
  solveAdjoint<B extends VectorLike>(b: B): B extends ComplexVectorLike ? ComplexVector : V;
}

/**
 * Factorises a square sparse matrix by the multifrontal method, after equilibration and a minimum-fill ordering.
 *
 * An exactly Hermitian matrix, definite or not, becomes LDLᴴ with 1 × 1 and 2 × 2 pivots, and any other LU with
 * threshold pivoting. If the diagonal of an LU is weak, as when equations are in no order, a matching first moves
 * large entries there and scales them.
 */
export function factorize(matrix: SparseMatrix<number>): SparseFactorization<Float64Array>;
/** The same for a complex matrix. */
export function factorize(matrix: SparseMatrix<Complex>): SparseFactorization<ComplexVector>;
/** The same for a matrix that may be real or complex. */
export function factorize(matrix: SparseMatrix): SparseFactorization;
export function factorize(matrix: SparseMatrix): SparseFactorization {
  if (!(matrix instanceof SparseMatrix)) throw wrongType("matrix", "a SparseMatrix", matrix);
  const { rows, cols } = matrix;
  if (rows !== cols) throw new RangeError(`matrix must be square, got ${rows} × ${cols}`);
  const solver = makeSolver(maxFittingFlops, matrix, 0);
  if (!solver) throw tooLarge();
  const { factors, hermitian, solve } = solver;
  const { negativePivots: negative, zeroPivots: zero } = factors;
  const solverFor = (adjoint: boolean) =>
    ((b: VectorLike) => solve(copyVector("b", b, rows), adjoint)) as SparseFactorization["solve"];
  return {
    ...(hermitian && { inertia: { negative, zero, positive: rows - negative - zero } }),
    singular: zero > 0,
    fill: 2 * factors.fill - rows,
    solve: solverFor(false),
    solveAdjoint: solverFor(true),
  };
}

export interface SparseSolver {
  readonly factors: FrontalFactors;
  readonly hermitian: boolean;
  /** Returns the solution, for which it may use b's own memory. */
  solve(b: Vector, adjoint: boolean): Vector;
}

/**
 * Factorises a matrix, unless that takes more than `maxFlops` operations. Solves go unrefined if a trial has a
 * backward error within `accuracy`.
 */
export function makeSolver(
  maxFlops: number,
  matrix: SparseMatrix,
  accuracy: number,
): SparseSolver | undefined {
  const hermitian = matrix.symmetry() === "hermitian";
  const factors = hermitian
    ? ShiftedFamily.within(maxFlops, matrix)?.factorHermitian(0)
    : factorGeneral(maxFlops, matrix, undefined, ZERO);
  if (!factors) return undefined;
  const norm = matrix.normBound();
  const passesTrial = () => {
    const b = new Float64Array(matrix.rows).map((_, i) => Math.sin(i * i));
    const x = solveOnce(factors, b.slice(), false);
    return largestPart(excessOf(matrix, b, x, false)) <= accuracy * norm * largestPart(x);
  };
  const direct = factors.zeroPivots > 0 || (accuracy > 0 && passesTrial());
  return {
    factors,
    hermitian,
    solve: (b, adjoint) =>
      direct ? solveOnce(factors, b, adjoint) : solveRefined(matrix, norm, factors, b, adjoint),
  };
}

/** Overwrites b with the solution, which it returns, complex if the factors are. */
function solveOnce(factors: FrontalFactors, b: Vector, adjoint: boolean): Vector {
  const x = factors.complex && !("re" in b) ? { re: b, im: new Float64Array(b.length) } : b;
  factors[adjoint ? "solveAdjoint" : "solve"](...partsOf(x));
  return x;
}

/** y += factor·x, for y complex if x is. */
function addScaled(y: Vector, factor: number, x: Vector): Vector {
  const targets = partsOf(y);
  for (const [plane, source] of partsOf(x).entries()) {
    const target = targets[plane];
    for (let i = 0; source && target && i < source.length; i++) target[i] += factor * source[i];
  }
  return y;
}

function largestPart(x: Vector): number {
  let most = 0;
  for (const part of partsOf(x))
    for (let i = 0; part && i < part.length; i++) most = Math.max(most, Math.abs(part[i]));
  return most;
}

/** Ax − b */
function excessOf(matrix: SparseMatrix, b: Vector, x: Vector, adjoint: boolean): Vector {
  const image = zeroVector(matrix.rows, "re" in x);
  matrix[adjoint ? "applyAdjoint" : "apply"](x, image);
  return addScaled(image, -1, b);
}

/** Threshold pivoting lets entries grow a little; iterative refinement wins those digits back. */
function solveRefined(
  matrix: SparseMatrix,
  norm: number,
  factors: FrontalFactors,
  b: Vector,
  adjoint: boolean,
): Vector {
  const x = solveOnce(factors, addScaled(zeroVector(matrix.rows, "re" in b), 1, b), adjoint);
  for (let step = 0, previous = Number.POSITIVE_INFINITY; step < 3; step++) {
    const excess = excessOf(matrix, b, x, adjoint);
    const error = largestPart(excess);
    if (error <= 2 * Number.EPSILON * norm * largestPart(x) || !(error < previous / 2)) break;
    previous = error;
    addScaled(x, -1, solveOnce(factors, excess, adjoint));
  }
  return x;
}
