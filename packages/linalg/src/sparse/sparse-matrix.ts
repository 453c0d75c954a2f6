import type { Complex } from "@midrad/kit";
import { checkFields, checkInteger, checkNumber, hypot, wrongType } from "@midrad/kit/internal";
import type { EntryOf } from "../vector.ts";
import { checkVectorShape, copyVector, partsOf, type Vector, type VectorLike } from "../vector.ts";
import { type CompressedRows, compressInPlace, maxDimension, maxEntries, transposeRows } from "./compress.ts";

/** Entry p is `values[p]`, at row `rowIndices[p]` and column `colIndices[p]`, counted from zero. */
export interface Triplets<Values extends VectorLike = VectorLike> {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** The row of each entry. */
  readonly rowIndices: ArrayLike<number>;
  /** The column of each entry. */
  readonly colIndices: ArrayLike<number>;
  /** The entries; `{ re, im }` of two arrays makes the matrix complex. */
  readonly values: Values;
}

/** Row i holds the entries from `rowPointers[i]` up to `rowPointers[i + 1]`. */
export interface CompressedRowArrays<Values extends VectorLike = VectorLike> {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** Where each row starts, and where the last one ends. */
  readonly rowPointers: ArrayLike<number>;
  /** The column of each entry. */
  readonly colIndices: ArrayLike<number>;
  /** The entries; `{ re, im }` of two arrays makes the matrix complex. */
  readonly values: Values;
}

let construct: (storage: CompressedRows) => SparseMatrix;

/** Wraps arrays that are already sorted and checked, without copying them. */
export function adoptRows(storage: CompressedRows): SparseMatrix {
  return construct(storage);
}

/**
 * A matrix in compressed rows, with the columns of each row ascending. It is a `SparseMatrix<number>` if real and
 * a `SparseMatrix<Complex>` if complex; plain `SparseMatrix` means either. Do not change its arrays.
 */
export class SparseMatrix<Entry extends number | Complex = number | Complex> {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly cols: number;
  /** Whether the entries are complex. */
  readonly complex: Entry extends number ? false : true;
  /** The number of stored entries, stored zeros included. */
  readonly nonzeros: number;
  /** Row i holds the stored entries from `rowPointers[i]` up to `rowPointers[i + 1]`. */
  readonly rowPointers: Int32Array;
  /** The column of each stored entry. */
  readonly colIndices: Int32Array;
  /** The real part of each stored entry. */
  readonly re: Float64Array;
  /** The imaginary parts, in the same order; `undefined` if the matrix is real. */
  readonly im: Entry extends number ? Float64Array | undefined : Float64Array;

  static {
    construct = (storage) => new SparseMatrix(storage);
  }

  private constructor(storage: CompressedRows) {
    if (!(storage?.rowPointers instanceof Int32Array && storage.re instanceof Float64Array)) {
      throw new TypeError("make a SparseMatrix with fromTriplets, fromCompressedRows or readMatrix");
    }
    this.rows = storage.rows;
    this.cols = storage.cols;
    this.complex = (storage.im !== undefined) as SparseMatrix<Entry>["complex"];
    this.nonzeros = storage.colIndices.length;
    this.rowPointers = storage.rowPointers;
    this.colIndices = storage.colIndices;
    this.re = storage.re;
    this.im = storage.im as SparseMatrix<Entry>["im"];
  }

  /** Copies entries given in any order; duplicates add. */
  static fromTriplets<Values extends VectorLike>(triplets: Triplets<Values>): SparseMatrix<EntryOf<Values>> {
    checkFields("triplets", triplets, ["rows", "cols", "rowIndices", "colIndices", "values"]);
    checkDimension("rows", triplets.rows);
    return build(triplets, copyIndices("rowIndices", triplets.rowIndices, triplets.rows));
  }

  /** Copies compressed rows; the columns of a row may come in any order, and duplicates add. */
  static fromCompressedRows<Values extends VectorLike>(
    arrays: CompressedRowArrays<Values>,
  ): SparseMatrix<EntryOf<Values>> {
    checkFields("arrays", arrays, ["rows", "cols", "rowPointers", "colIndices", "values"]);
    const { rows } = arrays;
    checkDimension("rows", rows);
    const count = lengthOf("colIndices", arrays.colIndices);
    const pointers = copyIndices("rowPointers", arrays.rowPointers, count + 1);
    if (pointers.length !== rows + 1 || pointers[0] !== 0 || pointers[rows] !== count) {
      throw new RangeError(
        `rowPointers must hold ${rows + 1} offsets from 0 to ${count}, ` +
          `got ${pointers.length} from ${pointers[0]} to ${pointers.at(-1)}`,
      );
    }
    const rowIndices = new Int32Array(count);
    for (let i = 0; i < rows; i++) {
      if (pointers[i + 1] < pointers[i]) {
        throw new RangeError(`rowPointers must not decrease, got ${pointers[i + 1]} after ${pointers[i]}`);
      }
      for (let p = pointers[i]; p < pointers[i + 1]; p++) rowIndices[p] = i;
    }
    return build(arrays, rowIndices);
  }

  /** The identity matrix of this order. */
  static identity(order: number): SparseMatrix<number> {
    checkDimension("order", order);
    const rowPointers = new Int32Array(order + 1).map((_, i) => i);
    const colIndices = rowPointers.slice(0, order);
    const re = new Float64Array(order).fill(1);
    return new SparseMatrix({ rows: order, cols: order, rowPointers, colIndices, re, im: undefined });
  }

  /** One entry: a number, or `{ re, im }` if the matrix is complex. */
  get(row: number, col: number): Entry {
    checkInteger("row", row, 0, this.rows - 1);
    checkInteger("col", col, 0, this.cols - 1);
    const p = this.#find(row, col);
    const re = p < 0 ? 0 : this.re[p];
    return (this.im ? { re, im: p < 0 ? 0 : this.im[p] } : re) as Entry;
  }

  /** The transpose, without conjugation. */
  transpose(): SparseMatrix<Entry> {
    return new SparseMatrix(transposeRows(this, 1));
  }

  /** The conjugate transpose. */
  adjoint(): SparseMatrix<Entry> {
    return new SparseMatrix(transposeRows(this, -1));
  }

  /** A copy with every entry multiplied by `factor`. */
  scaled(factor: number): SparseMatrix<Entry> {
    checkNumber("factor", factor);
    const scale = (values: Float64Array) => values.map((value) => value * factor);
    return new SparseMatrix({ ...this, re: scale(this.re), im: this.im && scale(this.im) });
  }

  /** √(‖A‖₁‖A‖∞), which is at least the 2-norm, up to rounding. */
  normBound(): number {
    const { rowPointers, colIndices, re, im } = this;
    const colSums = new Float64Array(this.cols);
    let rowMax = 0;
    for (let i = 0; i < this.rows; i++) {
      let sum = 0;
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        const size = im ? hypot(re[p], im[p]) : Math.abs(re[p]);
        sum += size;
        colSums[colIndices[p]] += size;
      }
      if (sum > rowMax) rowMax = sum;
    }
    let colMax = 0;
    for (let j = 0; j < this.cols; j++) if (colSums[j] > colMax) colMax = colSums[j];
    return Math.sqrt(rowMax) * Math.sqrt(colMax);
  }

  /**
   * Compares A with ±Aᴴ, allowing each entry to differ by `tolerance` times the largest entry.
   * For a real matrix "hermitian" means symmetric.
   */
  symmetry(tolerance = 0): "hermitian" | "skew-hermitian" | "general" {
    if (this.rows !== this.cols) return "general";
    const { rowPointers, colIndices, re, im } = this;
    let largest = 0;
    for (let p = 0; tolerance > 0 && p < re.length; p++) {
      largest = Math.max(largest, Math.abs(re[p]), im ? Math.abs(im[p]) : 0);
    }
    const allowed = tolerance * largest;
    // Rows are visited in order, so the mirror of each entry lies at or after a cursor in its row.
    const cursor = rowPointers.slice(0, this.rows);
    let hermitian = true;
    let skew = true;
    for (let i = 0; i < this.rows && (hermitian || skew); i++) {
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        const j = colIndices[p];
        const end = rowPointers[j + 1];
        let q = cursor[j];
        while (q < end && colIndices[q] < i) q++;
        cursor[j] = q;
        const stored = q < end && colIndices[q] === i;
        const mirror = stored ? re[q] : 0;
        if (Math.abs(re[p] - mirror) > allowed) hermitian = false;
        if (Math.abs(re[p] + mirror) > allowed) skew = false;
        if (im) {
          const mirrorIm = stored ? im[q] : 0;
          if (Math.abs(im[p] + mirrorIm) > allowed) hermitian = false;
          if (Math.abs(im[p] - mirrorIm) > allowed) skew = false;
        }
      }
    }
    return hermitian ? "hermitian" : skew ? "skew-hermitian" : "general";
  }

  /** Overwrites y with Ax. y must be `{ re, im }` if A or x is complex. */
  apply(x: VectorLike, y: Vector): void {
    multiply(this, x, y, false);
  }

  /** Overwrites y with Aᴴx. */
  applyAdjoint(x: VectorLike, y: Vector): void {
    multiply(this, x, y, true);
  }

  #find(row: number, col: number): number {
    let low = this.rowPointers[row];
    let high = this.rowPointers[row + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.colIndices[middle] === col) return middle;
      if (this.colIndices[middle] < col) low = middle + 1;
      else high = middle;
    }
    return -1;
  }
}

function multiply(a: SparseMatrix, x: VectorLike, y: Vector, adjoint: boolean): void {
  checkVectorShape("x", x, adjoint ? a.rows : a.cols);
  checkVectorShape("y", y, adjoint ? a.cols : a.rows);
  const [xRe, xIm] = partsOf(x);
  const [yRe, yIm] = partsOf(y);
  if (!yIm && (xIm || a.im)) throw new TypeError("y must be { re, im } when the matrix or x is complex");
  if (xRe === yRe) throw new TypeError("x and y must be different arrays");
  const add = adjoint ? addTransposedProduct : addProduct;
  const sign = adjoint ? -1 : 1;
  yRe.fill(0);
  yIm?.fill(0);
  add(a, a.re, 1, xRe, yRe);
  if (yIm && xIm) add(a, a.re, 1, xIm, yIm);
  if (yIm && a.im) add(a, a.im, sign, xRe, yIm);
  if (xIm && a.im) add(a, a.im, -sign, xIm, yRe);
}

function addProduct(
  a: SparseMatrix,
  values: Float64Array,
  sign: number,
  x: ArrayLike<number>,
  y: Float64Array,
) {
  const { rowPointers, colIndices } = a;
  for (let i = 0, p = 0; i < a.rows; i++) {
    let sum = 0;
    for (const end = rowPointers[i + 1]; p < end; p++) sum += values[p] * x[colIndices[p]];
    y[i] += sign * sum;
  }
}

function addTransposedProduct(
  a: SparseMatrix,
  values: Float64Array,
  sign: number,
  x: ArrayLike<number>,
  y: Float64Array,
) {
  const { rowPointers, colIndices } = a;
  for (let i = 0, p = 0; i < a.rows; i++) {
    const factor = sign * x[i];
    for (const end = rowPointers[i + 1]; p < end; p++) y[colIndices[p]] += values[p] * factor;
  }
}

function build<Values extends VectorLike>(
  input: Triplets<Values> | CompressedRowArrays<Values>,
  rowIndices: Int32Array,
): SparseMatrix<EntryOf<Values>> {
  checkDimension("cols", input.cols);
  const colIndices = copyIndices("colIndices", input.colIndices, input.cols);
  if (colIndices.length !== rowIndices.length) {
    throw new RangeError(`colIndices must have length ${rowIndices.length}, got ${colIndices.length}`);
  }
  const [re, im] = partsOf(copyVector("values", input.values, rowIndices.length));
  return adoptRows(compressInPlace(input.rows, input.cols, rowIndices, colIndices, re, im)) as SparseMatrix<
    EntryOf<Values>
  >;
}

function lengthOf(name: string, array: ArrayLike<number>): number {
  if (typeof array !== "object" || !Number.isInteger(array?.length)) {
    throw wrongType(name, "an array of numbers", array);
  }
  if (array.length > maxEntries) {
    throw new RangeError(`${name} may hold at most ${maxEntries} numbers, got ${array.length}`);
  }
  return array.length;
}

function copyIndices(name: string, source: ArrayLike<number>, bound: number): Int32Array {
  const copy = new Int32Array(lengthOf(name, source));
  for (let p = 0; p < copy.length; p++) {
    const index = source[p];
    if (!(Number.isInteger(index) && index >= 0 && index < bound))
      checkInteger(`${name}[${p}]`, index, 0, bound - 1);
    copy[p] = index;
  }
  return copy;
}

function checkDimension(name: string, value: number): void {
  checkInteger(name, value, 0, maxDimension);
}
