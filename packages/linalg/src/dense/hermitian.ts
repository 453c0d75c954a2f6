// Hermitian eigenproblems: reduction to a real tridiagonal matrix, then implicit QR with Wilkinson's shift.
import { hypot } from "@midrad/kit/internal";
import type { Block } from "../workspace/block.ts";
import { storeMatrix } from "../workspace/products.ts";
import { withScratch } from "../workspace/workspace.ts";
import { DenseMatrix } from "./dense-matrix.ts";
import {
  expandReflections,
  makeReflection,
  type Reflection,
  reflectLeft,
  reflectRight,
} from "./householder.ts";
import { checkSquare, loadScaled, sortedIndices } from "./input.ts";
import { deflateBand, makeRotation, RotationSequence, scaledDiagonals } from "./rotations.ts";

export interface HermitianEigen {
  /** Ascending. */
  readonly values: Float64Array;
  /** Orthonormal columns; without rows if they were not asked for. */
  readonly vectors: DenseMatrix;
}

/** A ← HAH on the lower triangle of a real symmetric A, as one update of rank two. */
function reflectSymmetric({ v, tau }: Reflection, a: Block): void {
  const { space } = a;
  space.scoped(() => {
    const w = space.block(a.rows, 1);
    space.kernels.addSymmetricProduct(a.rows, a.rows, a.address, a.stride, v.address, w.address);
    w.scale(tau.re).addScaled(v, -0.5 * tau.re * w.dot(v));
    space.kernels.subtractSymmetricPair(a.rows, a.address, a.stride, v.address, w.address);
  });
}

function tridiagonalize(a: Block): Reflection[] {
  const n = a.rows;
  for (let j = 0; a.complex && j < n; j++) {
    a.set(j, j, a.getRe(j, j));
    for (let i = j + 1; i < n; i++) a.set(j, i, a.getRe(i, j), -a.getIm(i, j));
  }
  const reflections: Reflection[] = [];
  for (let j = 0; j + 1 < n; j++) {
    const reflection = makeReflection(a.slice(j + 1, n, j, j + 1));
    const rest = a.slice(j + 1, n, j + 1);
    if (a.complex) {
      reflectLeft(reflection, rest, true);
      reflectRight(reflection, rest);
    } else if (reflection.tau.re !== 0) reflectSymmetric(reflection, rest);
    reflections.push(reflection);
  }
  return reflections;
}

function sweep(d: Float64Array, e: Float64Array, low: number, high: number, pairs: Float64Array): void {
  const half = (d[high - 1] - d[high]) / 2;
  const coupling = e[high - 1];
  const shift = d[high] - coupling * (coupling / (half + (half < 0 ? -1 : 1) * hypot(half, coupling)));
  let lead = d[low] - shift;
  let bulge = e[low];
  for (let k = low; k < high; k++) {
    const r = makeRotation(lead, bulge, pairs, 2 * k);
    const c = pairs[2 * k];
    const s = pairs[2 * k + 1];
    if (k > low) e[k - 1] = r;
    const t = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * t;
    d[k + 1] -= s * t;
    lead = c * t - e[k];
    e[k] = lead;
    bulge = s * e[k + 1];
    e[k + 1] *= c;
  }
}

/** Diagonalises a tridiagonal matrix of norm near 1, rotating the columns of z along. */
function diagonalize(d: Float64Array, e: Float64Array, scale: number, z: Block | undefined): HermitianEigen {
  const rotations = new RotationSequence(d.length, z);
  deflateBand(d, e, (low, high) => {
    sweep(d, e, low, high, rotations.pairs);
    rotations.apply(low, high);
  });
  const order = sortedIndices(d);
  const vectors = z ? storeMatrix(z).selectColumns(order) : DenseMatrix.zeros(0, d.length);
  return { values: Float64Array.from(order, (i) => d[i] / scale), vectors };
}

/**
 * The eigenpairs of the Hermitian matrix with A's lower triangle. `lastRows` limits the vectors to
 * their last entries, which are all that a Krylov method needs to judge convergence.
 */
export function hermitianEigen(matrix: DenseMatrix, { lastRows = matrix.rows } = {}): HermitianEigen {
  const n = checkSquare(matrix);
  return withScratch((space) => {
    const [a, scale] = loadScaled(space, matrix);
    const reflections = tridiagonalize(a);
    const d = Float64Array.from({ length: n }, (_, i) => a.getRe(i, i));
    const e = d.map((_, i) => reflections[i]?.beta ?? 0);
    if (lastRows === 0) return diagonalize(d, e, scale, undefined);
    const z = space.block(lastRows, n, a.complex);
    if (lastRows === n) expandReflections(reflections, z);
    else {
      z.columns(n - lastRows, n).withUnitDiagonal();
      for (const reflection of reflections) reflectRight(reflection, z.columns(n - reflection.v.rows, n));
    }
    return diagonalize(d, e, scale, z);
  });
}

/** The eigenpairs of a real symmetric tridiagonal matrix; `lastRows` as in `hermitianEigen`. */
export function tridiagonalEigen(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  { lastRows = diagonal.length } = {},
): HermitianEigen {
  const [d, e, scale] = scaledDiagonals(diagonal, offDiagonal);
  return withScratch((space) => {
    const z = space.block(lastRows, d.length);
    z.columns(d.length - lastRows, d.length).withUnitDiagonal();
    return diagonalize(d, e, scale, lastRows > 0 ? z : undefined);
  });
}
