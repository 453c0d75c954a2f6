import type { Complex } from "@midrad/kit";
import type { SparseMatrix } from "../sparse/sparse-matrix.ts";
import { readHarwellBoeing } from "./harwell-boeing.ts";
import { readMatrixMarket } from "./matrix-market.ts";
import { Scanner, toBytes } from "./scanner.ts";

/**
 * Reads a Matrix Market or Harwell-Boeing file, given as its text or its bytes. A file that stores one triangle
 * gives the whole matrix, and the entries of a pattern are 1. Testing the result's `complex` tells the compiler
 * which kind it is.
 *
 * - Matrix Market may be coordinate or array; real, integer (signed or not), complex or pattern; and general,
 *   symmetric, skew-symmetric or Hermitian.
 * - Harwell-Boeing and Rutherford-Boeing numbers are read by Fortran's rules: groups, skipped columns, scale
 *   factors, implied decimals, blank fields as zeros, and card numbers in columns 73 to 80. A file that misses its
 *   declared columns is split at blanks instead, and has no implied decimals.
 * - Any letter case and line ending, byte-order marks, UTF-16, blank and comment lines, tabs and Fortran exponents
 *   are accepted.
 *
 * @throws MatrixFileError with the line at fault.
 */
export function readMatrix(
  source: string | Uint8Array | ArrayBuffer,
): SparseMatrix<number> | SparseMatrix<Complex>;
export function readMatrix(source: string | Uint8Array | ArrayBuffer): SparseMatrix {
  const bytes = toBytes(source);
  const scanner = new Scanner(bytes);
  if (!scanner.skipToContent(false)) scanner.fail("the file is empty");
  for (let text = "%"; text.startsWith("%") && scanner.skipToContent(false); ) {
    const { position, line } = scanner;
    text = scanner.readLine();
    if (/^%+matrixmarket\b/i.test(text)) {
      scanner.position = position;
      scanner.line = line;
      return readMatrixMarket(scanner);
    }
  }
  return readHarwellBoeing(new Scanner(bytes));
}
