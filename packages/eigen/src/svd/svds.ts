import type { ComplexOperator, ComplexVector, MatrixLike, RealMatrixLike, Vector } from "@midrad/linalg";
import {
  type DescribedMatrix,
  describeMatrix,
  partsOf,
  StructuredMatrix,
  toDense,
  Workspace,
  zeroVector,
} from "@midrad/linalg/internal";
import { fixPhase } from "../shared/blocks.ts";
import { readVectors } from "../shared/options.ts";
import type { Diagnostics } from "../shared/result.ts";
import { checkRoom } from "../shared/room.ts";
import { Run } from "../shared/run.ts";
import { chooseFilter, type Filtering, mayFilter } from "./filter.ts";
import { resolveHidden } from "./graded.ts";
import { describeInverse, factorInverse } from "./inverse.ts";
import {
  basisSizeOf,
  isAccurate,
  iterate,
  iterateToTolerance,
  judgePairs,
  noSolution,
  type Plan,
  type Solution,
  solveDense,
} from "./iterate.ts";
import { checkSvdsOptions, iterationOptions, planOf, readPairs, type SvdsOptions } from "./options.ts";
import { SvdProblem, typicalSize } from "./problem.ts";
import type { VectorPairs } from "./triplets.ts";

/** A·v[i] = values[i]·u[i]. The residuals are √(‖Av − σu‖² + ‖Aᴴu − σv‖²)/‖A‖. */
export interface SvdsResult<V extends Vector = Vector> extends Diagnostics {
  /** Descending for "largest", ascending for "smallest". */
  readonly values: Float64Array;
  /** The left singular vectors. */
  readonly u: V[];
  /** The right singular vectors. */
  readonly v: V[];
  /** With `center`: the column means that were subtracted. */
  readonly means?: V;
}

/** The most entries that are ever made dense, and the most operations then spent unasked. */
const maxDenseEntries = 5e7;
const maxDenseFlops = 1e11;

function denseFlops({ operator: { rows, cols, complex } }: SvdProblem): number {
  return rows * cols > maxDenseEntries
    ? Number.POSITIVE_INFINITY
    : (complex ? 4 : 1) * (6 * rows + 12 * cols) * cols * cols;
}

function columnMeans(matrix: DescribedMatrix): Vector {
  const ones = zeroVector(matrix.rows, matrix.complex);
  const means = zeroVector(matrix.cols, matrix.complex);
  partsOf(ones)[0].fill(1 / matrix.rows);
  matrix.source.applyAdjoint?.(ones as Float64Array & ComplexVector, means as Float64Array & ComplexVector);
  return "re" in means ? { re: means.re, im: means.im.map((entry) => 0 - entry) } : means;
}

class Solver {
  readonly problem: SvdProblem;
  readonly #matrix: DescribedMatrix;
  readonly #options: SvdsOptions;
  readonly #run: Run;

  constructor(matrix: DescribedMatrix, options: SvdsOptions, run: Run, space: Workspace) {
    this.#matrix = matrix;
    this.#options = options;
    this.#run = run;
    this.problem = new SvdProblem(this.#matrix, { centred: options.center }, space);
  }

  solve(plan: Plan, given: VectorPairs, starts: readonly Vector[]): Solution {
    const { problem } = this;
    const [options, run] = [this.#options, this.#run];
    const { rows, cols, cost } = problem.operator;
    problem.normalize(run.random, plan.largest ? 0 : 6);
    const { method = "auto" } = options;
    const free =
      method === "auto" && !options.solve && iterationOptions.every((name) => options[name] === undefined);
    const mayBeDense = free && (this.#matrix.stored !== undefined || run.affords(cols));
    const flops = denseFlops(problem);
    const structured = this.#matrix.source instanceof StructuredMatrix;
    if (method === "dense" && flops === Number.POSITIVE_INFINITY) {
      throw new RangeError(`method "dense" takes at most ${maxDenseEntries} entries, got ${rows} × ${cols}`);
    }
    const crowded = cols <= 1.5 * basisSizeOf(plan);
    if (
      method === "dense" ||
      (mayBeDense && (flops < 2e7 || (crowded && !structured && flops < Number.POSITIVE_INFINITY)))
    )
      return this.#dense(plan);

    let known = problem.flipped ? { u: given.v, v: given.u } : given;
    const shortStarts = problem.flipped ? starts.map((start) => problem.image(start, true)) : starts;
    // Beside dear products reorthogonalisation is cheap, and making U late would cost more of them.
    if (options.orthogonality === undefined && cost > 5 * rows * basisSizeOf(plan))
      plan = { ...plan, orthogonality: "full" };
    // A complete bidiagonalisation by FFT products, as Browne, Qiao and Wei make it.
    if (free && crowded && structured) plan = { ...plan, basisSize: cols, orthogonality: "partial" };
    const inverted =
      plan.largest || !(free || options.solve || method === "inverse")
        ? undefined
        : this.#invert(plan, known, shortStarts);
    if (inverted) {
      const checked = judgePairs(problem, plan, run, inverted);
      if (run.status !== "converged") return checked;
      // A wrong solve can hide a value without spoiling any residual.
      const trusted = !options.solve || problem.isInvertedBy(options.solve, run.random);
      if (trusted && isAccurate(problem, checked, run)) return checked;
      known = inverted;
    }
    const stepFlops = 4 * cost + 4 * basisSizeOf(plan) * (rows + cols);
    const patience =
      mayBeDense && flops <= maxDenseFlops
        ? Math.min(30_000, Math.max(200, flops / stepFlops / 4))
        : plan.patience;
    const direct = { ...plan, patience };
    const filterable = free && plan.largest && known.v.length === 0 && mayFilter(problem.operator);
    return (
      (filterable
        ? this.#iterateOrFilter(direct)
        : iterateToTolerance(problem, direct, run, known, shortStarts)) ?? this.#dense(plan)
    );
  }

  /** Starts on the matrix, and moves to a polynomial of it if the values prove crowded. */
  #iterateOrFilter(plan: Plan): Solution | undefined {
    const { problem } = this;
    const run = this.#run;
    const none = { u: [], v: [] };
    let chosen: Filtering | undefined;
    const handOver: Plan["handOver"] = (process, ritz) => {
      chosen = chooseFilter(process, ritz, plan.count);
      problem.norm = process.norm;
      return chosen !== undefined;
    };
    const unaided = iterateToTolerance(problem, { ...plan, handOver }, run, none, []);
    if (!chosen) return unaided;
    const filtered = { space: problem.space, operator: chosen.filter, view: {}, norm: 0 };
    // The matrix's residuals can be a few times the polynomial's.
    const found = iterate(filtered, { ...plan, relative: true, margin: 0.25 }, run, none, [chosen.start]);
    if (!found) return undefined;
    const checked = judgePairs(problem, plan, run, found);
    problem.norm = Math.max(problem.norm, ...checked.values);
    if (run.status !== "converged" || isAccurate(problem, checked, run)) return checked;
    return iterateToTolerance(problem, plan, run, checked, []);
  }

  #dense(plan: Plan): Solution {
    const entries = this.#matrix.stored && !this.problem.view.centred ? toDense(this.#matrix) : undefined;
    return solveDense(this.problem, plan, entries, this.#run);
  }

  /** Vectors from the inverse, if there is one to be had. They are then judged on the matrix itself. */
  #invert(plan: Plan, known: VectorPairs, starts: readonly Vector[]): Solution | undefined {
    const { solve, solveAdjoint, method, center } = this.#options;
    const { rows, cols, cost } = this.problem.operator;
    // Without an inverse, the smallest values seldom come in under a thousand steps.
    const maxFlops = method === "inverse" ? 1e13 : Math.max(1e9, 4000 * (cost + 30 * (rows + cols)));
    const inverse =
      solve && solveAdjoint
        ? describeInverse(this.#matrix, solveAdjoint, solve)
        : center
          ? undefined
          : factorInverse(this.#matrix, maxFlops, this.#run.tolerance / 1000);
    if (!inverse && method === "inverse") {
      throw new RangeError(
        'method "inverse" needs solve and solveAdjoint, or a sparse matrix of full rank whose factors fit in memory',
      );
    }
    if (!inverse) return undefined;
    const problem = new SvdProblem(inverse, {}, this.problem.space);
    problem.normalize(this.#run.random, 0);
    return iterate(problem, { ...plan, largest: true, relative: true }, this.#run, { u: [], v: [] }, [
      ...starts,
      ...known.v,
    ]);
  }
}

/**
 * The largest or smallest singular values of a matrix of any shape, with their vectors. AᴴA is never formed.
 *
 * If far larger entries of a stored matrix hide the values, they are found again as eigenvalues of [0 A; Aᴴ 0],
 * except with `center` and for the smallest of a rectangular matrix.
 *
 * @example
 * ```ts
 * import { svds } from "@midrad/eigen";
 *
 * console.log(svds([[3, 0, 0], [0, -4, 0]], { k: 1 }).values[0].toFixed(6)); // → 4.000000
 * ```
 *
 * @throws RangeError if the matrix holds NaN, or if sizes or options do not fit.
 */
export function svds(matrix: RealMatrixLike, options?: SvdsOptions<Float64Array>): SvdsResult<Float64Array>;
/** The same for a complex matrix. */
export function svds(
  matrix: ComplexOperator,
  options?: SvdsOptions<ComplexVector>,
): SvdsResult<ComplexVector>;
/** The same for a matrix that may be real or complex. */
export function svds(matrix: MatrixLike, options?: SvdsOptions): SvdsResult;
export function svds(matrix: MatrixLike, options: SvdsOptions = {}): SvdsResult {
  const described = describeMatrix("matrix", matrix);
  checkSvdsOptions(options, described);
  const dimension = Math.min(described.rows, described.cols);
  const plan = planOf(options, options.k ?? Math.min(6, dimension), dimension);
  const { rows, cols, complex } = described;
  const partnerLength = Math.max(rows, cols);
  checkRoom(
    { order: dimension, complex, count: plan.count, usualBasis: basisSizeOf(plan), partnerLength },
    options,
  );
  const known = readPairs(options, described);
  const starts = readVectors("start", options.start, described.cols);
  const run = new Run(options, dimension);
  run.decorrelate([...starts, ...known.v]);
  const [solution, { flipped, scale, norm, means: found }] = Workspace.lend(
    (space): [Solution, SvdProblem] => {
      const solver = new Solver(described, options, run, space);
      if (dimension === 0) return [{ ...noSolution, completeness: "dense" }, solver.problem];
      return [run.attempt(() => solver.solve(plan, known, starts)) ?? noSolution, solver.problem];
    },
  );

  const [left, right] = flipped ? [solution.v, solution.u] : [solution.u, solution.v];
  const first = {
    values: solution.values.map((value) => value / scale),
    u: [...left],
    v: [...right],
    residuals: solution.residuals.map((residual) => residual && residual / norm),
    // The pair is an approximate eigenvector of [0 A; Aᴴ 0], so a singular value lies within residual/√2.
    errorEstimates: solution.residuals.map(
      (residual) => (residual / Math.SQRT2 + 2 * Number.EPSILON * norm) / scale,
    ),
    completeness: solution.completeness,
  };
  const triplets = resolveHidden(described, options, first, run) ?? first;
  for (const [i, vector] of triplets.v.entries()) fixPhase(vector, triplets.u[i]);
  const remedy = "tighten tolerance, or scale down the rows or columns that are far larger than the rest";
  run.judge(
    triplets.values,
    triplets.residuals,
    triplets.errorEstimates,
    () => typicalSize(described),
    remedy,
  );
  const { products, status, warnings } = run;
  const means = options.center && status !== "failed" ? { means: found ?? columnMeans(described) } : {};
  return { ...triplets, ...means, products, status, warnings };
}
