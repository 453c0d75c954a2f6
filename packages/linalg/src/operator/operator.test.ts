import { expect, it } from "vitest";
import { DenseMatrix } from "../dense/dense-matrix.ts";
import { loadMatrix, storeMatrix } from "../workspace/products.ts";
import { Workspace } from "../workspace/workspace.ts";
import { describeMatrix } from "./matrix.ts";
import { bindOperator } from "./operator.ts";

const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));

it.each([1, 2, 3, 9])("multiplies a symmetric matrix by %i vectors exactly, on integers", (count) => {
  for (const n of [1, 5, 16, 17, 64, 67, 134]) {
    const a = table(n, n, (i, j) => ((i * j + i + j) % 11) - 5);
    const x = table(n, count, (i, j) => ((3 * i + 5 * j) % 7) - 3);
    const expected = table(n, count, (i, j) => a[i].reduce((sum, entry, t) => sum + entry * x[t][j], 0));
    for (const hermitian of [true, false]) {
      const space = new Workspace();
      const operator = bindOperator(space, describeMatrix("A", a), 1, hermitian);
      for (const method of ["apply", "applyAdjoint"]) {
        const y = space.block(n, count);
        operator[method](loadMatrix(space, DenseMatrix.fromRows(x)), y);
        expect(storeMatrix(y).toRows()).toEqual(expected);
      }
    }
  }
});

it("refuses a non-finite entry wherever it is, but not entries whose sum overflows", () => {
  const matrix = DenseMatrix.zeros(3, 5);
  matrix.re.fill(1e308);
  expect(describeMatrix("A", matrix).stored).toBe(matrix);
  for (const p of matrix.re.keys()) {
    for (const bad of [Number.NaN, -Infinity]) {
      matrix.re.fill(1)[p] = bad;
      expect(() => describeMatrix("A", matrix)).toThrow(`A must have finite entries, got ${bad}`);
    }
  }
});
