import { DenseMatrix } from "../dense/dense-matrix.ts";
import { SparseMatrix } from "../sparse/sparse-matrix.ts";
import { type ComplexVector, partsOf, type Vector, zeroVector } from "../vector.ts";
import type { Block } from "../workspace/block.ts";
import { multiplyAdd, multiplyAdjointAdd } from "../workspace/multiply.ts";
import { loadMatrix } from "../workspace/products.ts";
import { Workspace } from "../workspace/workspace.ts";
import type { DescribedMatrix } from "./matrix.ts";
import { SlicedRows } from "./sliced-rows.ts";

/** A caller's function gave NaN or an infinity. Solvers turn this into the status "failed". */
export class NonFiniteProduct extends RangeError {}

/** A linear map on the blocks of one workspace. A real one takes complex blocks too. */
export abstract class Operator {
  readonly rows: number;
  readonly cols: number;
  readonly complex: boolean;
  /** The time of one product, in units of one multiply-add of a dense matrix-vector product. */
  cost: number;
  /** How many columns the map or its adjoint has been applied to. */
  products = 0;
  /** The factor by which the operators of `bindOperator` multiply their matrix. */
  scale = 1;

  constructor(shape: { rows: number; cols: number; complex: boolean }, cost: number) {
    this.rows = shape.rows;
    this.cols = shape.cols;
    this.complex = shape.complex;
    this.cost = cost;
  }

  protected abstract multiply(x: Block, y: Block, adjoint: boolean): void;

  /** Y = AX, for distinct blocks of one kind. */
  apply(x: Block, y: Block): void {
    this.products += x.cols;
    this.multiply(x, y, false);
  }

  applyAdjoint(x: Block, y: Block): void {
    this.products += x.cols;
    this.multiply(x, y, true);
  }

  /** Y = AX + c·Y and then W = AᴴY, the products of a Golub–Kahan step. Y must be finite. */
  applyThereAndBack(x: Block, y: Block, w: Block, c: number): void {
    if (c === 0) this.apply(x, y);
    else {
      x.space.scoped(() => {
        const product = x.space.block(y.rows, y.cols, y.complex);
        this.apply(x, product);
        y.scale(c).addScaled(product, 1);
      });
    }
    this.applyAdjoint(y, w);
  }

  /**
   * y = Aᴴx + c·y and then w = Ay, for single columns, if one pass over the matrix can give both.
   * Otherwise it does nothing and returns false.
   */
  applyBackAndThere(_x: Block, _y: Block, _w: Block, _c: number): boolean {
    return false;
  }

  /** Y = a·AX + b·X + c·Z, the step of a polynomial recurrence. Z may be Y. */
  applyAffine(x: Block, y: Block, a: number, b: number, c: number, z: Block): void {
    x.space.scoped(() => {
      const product = x.space.block(y.rows, y.cols, y.complex);
      this.apply(x, product);
      y.copyFrom(z, c).addScaled(product, a).addScaled(x, b);
    });
  }
}

/** Scattering is a little slower than gathering, and over this many products loses what laying out a transpose costs. */
const productsBeforeTransposing = 500;

class SparseOperator extends Operator {
  readonly #matrix: SparseMatrix;
  readonly #forward: SlicedRows;
  #backward: SlicedRows | undefined;

  constructor(space: Workspace, matrix: SparseMatrix, hermitian: boolean) {
    const forward = new SlicedRows(space, matrix);
    super(matrix, forward.cost);
    this.#matrix = matrix;
    this.#forward = forward;
    if (hermitian) this.#backward = forward;
  }

  protected multiply(x: Block, y: Block, adjoint: boolean): void {
    if (adjoint && !this.#backward && !this.complex && this.products <= productsBeforeTransposing) {
      this.#forward.multiplyTransposed(x, y, this.scale);
    } else if (adjoint) {
      this.#backward ??= x.space.lasting(() => new SlicedRows(x.space, this.#matrix.adjoint()));
      this.#backward.multiply(x, y, this.scale);
    } else this.#forward.multiply(x, y, this.scale);
  }

  override applyThereAndBack(x: Block, y: Block, w: Block, c: number): void {
    if (this.#forward.thereAndBack(x, y, w, this.scale, c)) this.products += 2 * x.cols;
    else super.applyThereAndBack(x, y, w, c);
  }

  override applyAffine(x: Block, y: Block, a: number, b: number, c: number, z: Block): void {
    if (this.complex) super.applyAffine(x, y, a, b, c, z);
    else {
      this.products += x.cols;
      this.#forward.multiply(x, y, a * this.scale, b, c, z);
    }
  }
}

/** A dense matrix with fewer entries stays in the cache between two products anyway. */
const cachedEntries = 2 ** 18;

class DenseOperator extends Operator {
  readonly #entries: Block;

  constructor(entries: Block) {
    super(entries, entries.rows * entries.cols * (entries.complex ? 4 : 1));
    this.#entries = entries;
  }

  protected multiply(x: Block, y: Block, adjoint: boolean): void {
    const a = this.#entries;
    y.clear();
    (adjoint ? multiplyAdjointAdd : multiplyAdd)(y, 1, a, x);
    y.scale(this.scale);
  }

  override applyBackAndThere(x: Block, y: Block, w: Block, c: number): boolean {
    if (this.complex || this.rows * this.cols < cachedEntries) return false;
    this.products += 2;
    y.scale(c);
    w.clear();
    for (let from = 0; from < this.cols; from += 4) {
      const to = Math.min(this.cols, from + 4);
      const [panel, part] = [this.#entries.columns(from, to), y.slice(from, to)];
      multiplyAdjointAdd(part, this.scale, panel, x);
      multiplyAdd(w, 1, panel, part);
    }
    w.scale(this.scale);
    return true;
  }
}

/** A panel of this many columns stays in the cache while each vector of a block meets it. */
const symmetricPanel = 16;

/** A real symmetric matrix as panels of its lower triangle. They leave no gaps, which would slow the stream from memory. */
class SymmetricOperator extends Operator {
  readonly #panels: Block[] = [];

  constructor(space: Workspace, matrix: DenseMatrix) {
    const n = matrix.rows;
    super(matrix, n * n);
    for (let first = 0; first < n; ) {
      const rows = n - first;
      const panel = space.block(rows, rows % symmetricPanel || symmetricPanel, false, false);
      for (let j = 0; j < panel.cols; j++, first++)
        panel.re(j).set(matrix.re.subarray(first * n + first, first * n + n), j);
      this.#panels.push(panel);
    }
  }

  protected multiply(x: Block, y: Block): void {
    const { kernels } = x.space;
    y.clear();
    for (const { rows, cols, address, stride } of this.#panels) {
      const offset = 8 * (this.rows - rows);
      for (let j = 0; j < x.width; j++) {
        const [from, to] = [x.address + j * x.stride + offset, y.address + j * y.stride + offset];
        kernels.addSymmetricProduct(rows, cols, address, stride, from, to);
      }
    }
    y.scale(this.scale);
  }
}

/** A dense matrix less the mean of each column, and those means. Each column is centred while it is in the cache. */
export function bindCentred(space: Workspace, matrix: DenseMatrix): { operator: Operator; means: Vector } {
  const { rows, cols, complex } = matrix;
  const means = zeroVector(cols, complex);
  const entries = space.lasting(() => space.block(rows, cols, complex, false));
  space.scoped(() => {
    const weights = space.block(rows, 1);
    weights.re().fill(1 / rows);
    for (const [plane, part] of [matrix.re, matrix.im].entries()) {
      const sums = partsOf(means)[plane];
      for (let j = 0; part && sums && j < cols; j++) {
        const column = entries
          .part(plane as 0 | 1)
          .column(j)
          .setVector(part.subarray(j * rows, (j + 1) * rows));
        // The second pass removes the rounding error of the first mean, which counts if the means dwarf the spread.
        for (let pass = 0; pass < 2; pass++) {
          const mean = column.dot(weights);
          column.addScaled(weights, -mean * rows);
          sums[j] += mean;
        }
      }
    }
  });
  return { operator: new DenseOperator(entries), means };
}

/** The caller's products. They get copies, so that nothing they do can reach the workspace. */
class CallbackOperator extends Operator {
  readonly #matrix: DescribedMatrix;
  readonly #hermitian: boolean;
  readonly #short: Vector;
  readonly #long: Vector;

  constructor(matrix: DescribedMatrix, hermitian: boolean) {
    // Nothing is known of the cost; this is about that of an FFT, or of a sparse product in JavaScript.
    super(matrix, 100 * Math.max(matrix.rows, matrix.cols));
    this.#matrix = matrix;
    this.#hermitian = hermitian;
    this.#short = zeroVector(matrix.cols, matrix.complex);
    this.#long = zeroVector(matrix.rows, matrix.complex);
  }

  protected multiply(x: Block, y: Block, adjoint: boolean): void {
    const { source, name } = this.#matrix;
    const method = adjoint && !this.#hermitian ? "applyAdjoint" : "apply";
    if (!source[method]) throw new TypeError(`${name} needs an applyAdjoint(x, y) method for this work`);
    const [input, output] = adjoint ? [this.#long, this.#short] : [this.#short, this.#long];
    const [from, to] = this.complex ? [x, y] : [x.asReal(), y.asReal()];
    for (let j = 0; j < from.cols; j++) {
      const [re, im] = partsOf(input);
      from.column(j).store({ rows: from.rows, cols: 1, re, im });
      for (const part of partsOf(output)) part?.fill(0);
      source[method]?.(input as Float64Array & ComplexVector, output as Float64Array & ComplexVector);
      const largest = to.setVector(output, j).column(j).largest();
      if (!Number.isFinite(largest)) throw new NonFiniteProduct(`${name}.${method} gave ${largest}`);
    }
    y.scale(this.scale);
  }
}

/** Puts `scale` times a matrix into a workspace. A Hermitian one needs less room, and no adjoint. */
export function bindOperator(
  space: Workspace,
  matrix: DescribedMatrix,
  scale = 1,
  hermitian = false,
): Operator {
  const { stored } = matrix;
  const operator = space.lasting(() => {
    if (!stored) return new CallbackOperator(matrix, hermitian);
    if (stored instanceof SparseMatrix) return new SparseOperator(space, stored, hermitian);
    return hermitian && !stored.complex
      ? new SymmetricOperator(space, stored)
      : new DenseOperator(loadMatrix(space, stored));
  });
  operator.scale = scale;
  return operator;
}

/** Every entry of a matrix; an operator is applied to each unit vector. The result may be the matrix itself. */
export function toDense(matrix: DescribedMatrix): DenseMatrix {
  const { rows, cols, complex, stored } = matrix;
  if (stored instanceof DenseMatrix) return stored;
  const dense = DenseMatrix.zeros(rows, cols, complex);
  if (stored) {
    for (let i = 0; i < rows; i++) {
      for (let p = stored.rowPointers[i]; p < stored.rowPointers[i + 1]; p++) {
        dense.set(i, stored.colIndices[p], stored.re[p], stored.im?.[p]);
      }
    }
    return dense;
  }
  const space = new Workspace();
  const product = space.block(rows, cols, complex);
  const unit = space.block(cols, 1, complex);
  const operator = bindOperator(space, matrix);
  for (let j = 0; j < cols; j++) {
    unit.clear().set(j, 0, 1);
    operator.apply(unit, product.column(j));
  }
  return product.store(dense);
}
