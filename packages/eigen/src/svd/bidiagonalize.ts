import { checkChoice, checkOptions, ifGiven } from "@midrad/kit/internal";
import type { ComplexOperator, ComplexVector, MatrixLike, RealMatrixLike, Vector } from "@midrad/linalg";
import { describeMatrix } from "@midrad/linalg/internal";
import { type CommonOptions, checkCommonOptions } from "../shared/options.ts";
import type { Diagnostics } from "../shared/result.ts";
import { Run } from "../shared/run.ts";
import { diagonalsOf } from "./extraction.ts";
import { SvdProblem } from "./problem.ts";
import { Bidiagonalization } from "./process.ts";

/** The options of `bidiagonalize`. */
export interface BidiagonalizeOptions extends Pick<CommonOptions, "seed" | "maxProducts" | "onProgress"> {
  /** "partial", the default, keeps U and V orthonormal to about √ε, which is enough for the singular values of B. */
  readonly orthogonality?: "partial" | "full";
}

/** A = U·B·Vᴴ with B real, square and bidiagonal: upper, or lower if A is wide. */
export interface BidiagonalForm<V extends Vector = Vector>
  extends Pick<Diagnostics, "products" | "status" | "warnings"> {
  /** The columns of U. */
  readonly u: V[];
  /** The diagonal of B. */
  readonly diagonal: Float64Array;
  /** The entries beside it. */
  readonly offDiagonal: Float64Array;
  /** The columns of V. */
  readonly v: V[];
  /** The inner products spent on reorthogonalisation. */
  readonly innerProducts: number;
}

/**
 * The complete bidiagonalisation of a matrix from its products alone. For a Hankel or Toeplitz matrix that takes
 * O(n² log n) operations besides reorthogonalisation (Browne, Qiao and Wei). `svds` goes this way when it is asked
 * for every value of such a matrix.
 */
export function bidiagonalize(
  matrix: RealMatrixLike,
  options?: BidiagonalizeOptions,
): BidiagonalForm<Float64Array>;
/** The same for a complex matrix. */
export function bidiagonalize(
  matrix: ComplexOperator,
  options?: BidiagonalizeOptions,
): BidiagonalForm<ComplexVector>;
/** The same for a matrix that may be real or complex. */
export function bidiagonalize(matrix: MatrixLike, options?: BidiagonalizeOptions): BidiagonalForm;
export function bidiagonalize(matrix: MatrixLike, options: BidiagonalizeOptions = {}): BidiagonalForm {
  const described = describeMatrix("matrix", matrix);
  checkOptions(options, ["orthogonality", "seed", "maxProducts", "onProgress"]);
  checkCommonOptions(options);
  ifGiven(checkChoice, "orthogonality", options.orthogonality, ["partial", "full"]);
  const problem = new SvdProblem(described);
  const { space, operator } = problem;
  const { cols } = operator;
  const run = new Run(options, cols);
  const { orthogonality = "partial" } = options;
  const process = new Bidiagonalization(
    space,
    operator,
    { capacity: cols, width: 1, lockRoom: 0, orthogonality, allowedLoss: 1, skew: false, degree: 1 },
    run,
  );
  run.attempt(() => {
    if (cols === 0) return;
    problem.normalize(run.random, 2);
    process.observeNorm(problem.norm);
    process.begin(0, 1);
    while (process.size < cols) {
      process.step();
      run.report({
        phase: "iterate",
        converged: process.size,
        wanted: cols,
        residual: 1 - process.size / cols,
      });
    }
  });
  const [diagonal, above] = diagonalsOf(process).map((band) => band.map((entry) => entry / problem.scale));
  const sides = [process.u, process.v].map(({ vectors }) =>
    Array.from({ length: process.size }, (_, j) => vectors.toVector(j)),
  );
  const [u, v] = problem.flipped ? sides.reverse() : sides;
  const { products, status, warnings } = run;
  const innerProducts = process.u.innerProducts + process.v.innerProducts;
  return { u, diagonal, offDiagonal: above.slice(0, -1), v, innerProducts, products, status, warnings };
}
