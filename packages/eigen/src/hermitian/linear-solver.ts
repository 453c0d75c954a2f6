// Ax = b by Lanczos (Simon, "The Lanczos algorithm with partial reorthogonalization", §2 and §10).

import type { Status } from "@midrad/kit";
import { checkChoice, checkOptions, ifGiven } from "@midrad/kit/internal";
import type {
  ComplexOperator,
  ComplexVector,
  ComplexVectorLike,
  MatrixLike,
  RealMatrixLike,
  Vector,
  VectorLike,
} from "@midrad/linalg";
import {
  addCombination,
  type Block,
  copyVector,
  innerProducts,
  type LuFactors,
  lu,
  Operator,
} from "@midrad/linalg/internal";
import { type CommonOptions, checkCommonOptions } from "../shared/options.ts";
import { describePencil, Pencil } from "../shared/pencil.ts";
import { KrylovPolynomials } from "../shared/probe.ts";
import type { Warning } from "../shared/result.ts";
import { Run } from "../shared/run.ts";
import { Lanczos } from "./lanczos.ts";
import type { Setting } from "./lanczos-state.ts";
import { type Orthogonality, orthogonalities } from "./options.ts";
import { checkHermitianEntries, checkHermitianProducts } from "./problem.ts";
import { regular } from "./transform.ts";

/** The options of `hermitianSolver`. `tolerance` bounds ‖b − Ax‖/‖b‖. */
export interface HermitianSolverOptions
  extends Pick<CommonOptions, "tolerance" | "basisSize" | "maxProducts" | "onProgress"> {
  /** A positive definite approximation to the inverse of A, or of |A|. */
  readonly preconditioner?: MatrixLike;
  /** How the Lanczos vectors are kept orthogonal. The default is "partial". */
  readonly orthogonality?: Orthogonality;
}

/** The answer for one right-hand side. */
export interface LinearSolution<V extends Vector = Vector> {
  /** The x of Ax = b. */
  readonly solution: V;
  /** ‖b − Ax‖ / ‖b‖, recomputed. */
  readonly residual: number;
  /** The Lanczos steps. */
  readonly products: number;
  /** The inner products with basis vectors that they took. */
  readonly innerProducts: number;
  /** How the work ended. */
  readonly status: Status;
  /** Why it fell short, or what else deserves a look. */
  readonly warnings: readonly Warning[];
}

/** `V` is the type of the solution for a real right-hand side. */
export interface HermitianSolver<V extends Vector = Vector> {
  /** Solves Ax = b. */
  solve<B extends VectorLike>(b: B): LinearSolution<B extends ComplexVectorLike ? ComplexVector : V>;
}

/** AP, which is self-adjoint in the inner product of P. */
class Preconditioned extends Operator {
  readonly #pencil: Pencil;

  constructor(pencil: Pencil) {
    super(pencil.a, pencil.a.cost);
    this.#pencil = pencil;
  }

  protected multiply(x: Block, y: Block): void {
    x.space.scoped(() => this.#pencil.a.apply(this.#pencil.massTimes(x), y));
  }
}

/** A Lanczos basis V with the factors of its T. */
interface Reduction {
  readonly process: Lanczos;
  readonly factors: LuFactors;
}

/** A real matrix solves for the two parts of a complex right-hand side in turn; the worse residual bounds the whole. */
function joinParts(re: LinearSolution, im: LinearSolution): LinearSolution {
  return {
    solution: { re: re.solution as Float64Array, im: im.solution as Float64Array },
    residual: Math.max(re.residual, im.residual),
    products: re.products + im.products,
    innerProducts: re.innerProducts + im.innerProducts,
    status: re.status === "converged" ? im.status : re.status,
    warnings: [...re.warnings, ...im.warnings],
  };
}

class Solver implements HermitianSolver {
  readonly #pencil: Pencil;
  readonly #options: HermitianSolverOptions;
  /** The first run's basis is kept, and later runs share another. */
  #first: Reduction | undefined;
  #spare: Lanczos | undefined;
  #setting: { -readonly [Key in keyof Setting]: Setting[Key] } | undefined;

  constructor(pencil: Pencil, options: HermitianSolverOptions) {
    this.#pencil = pencil;
    this.#options = options;
  }

  solve<B extends VectorLike>(b: B): LinearSolution<B extends ComplexVectorLike ? ComplexVector : Vector>;
  solve(given: VectorLike): LinearSolution {
    const { space, n, complex, a } = this.#pencil;
    const rightSide = copyVector("b", given, n);
    if ("re" in rightSide && !complex) return joinParts(this.solve(rightSide.re), this.solve(rightSide.im));
    const run = new Run(this.#options, n);
    this.#spare ??= this.#newProcess(run);
    if (this.#setting) this.#setting.run = run;
    const processes = [this.#spare, this.#first?.process];
    for (const process of processes) if (process) process.basis.innerProducts = 0;
    return space.scoped(() => {
      const [b, x, r, trial] = [0, 1, 2, 3].map(() => space.block(n, 1, complex));
      const size = b.setVector(rightSide).norm();
      let residual = r.copyFrom(b.divide(size || 1)).norm();
      const improve = ({ process, factors }: Reduction) => {
        // The Galerkin correction P·V·T⁻¹·Vᴴ·P·r.
        const v = process.basis.vectors.columns(0, process.size);
        const y = factors.solve(innerProducts(v, process.basis.image(r)));
        if (!Number.isFinite(y.frobeniusNorm())) return;
        addCombination(trial.clear(), v, y);
        x.addScaled(process.basis.image(trial), 1);
        a.apply(x, r);
        residual = r.scale(-1).addScaled(b, 1).norm();
      };
      run.attempt(() => {
        if (this.#first && residual > 0) improve(this.#first);
        for (let setbacks = 0, least = residual; residual > run.tolerance && run.status === "converged"; ) {
          const reduction = this.#iterate(run, r, residual);
          processes.push(reduction.process);
          improve(reduction);
          setbacks = residual < 0.9 * least ? 0 : setbacks + 1;
          least = Math.min(least, residual);
          if (setbacks < 3) continue;
          run.fallShort(
            "stalled",
            "residual-floor",
            "The residual stopped falling; A may be singular, or need a larger basisSize or tolerance.",
          );
        }
      });
      const count = [...new Set(processes)].reduce(
        (sum, process) => sum + (process?.basis.innerProducts ?? 0),
        0,
      );
      const { products, status, warnings } = run;
      return {
        solution: x.scale(size).scale(a.scale).toVector(),
        residual,
        products,
        innerProducts: count,
        status,
        warnings,
      };
    });
  }

  #newProcess(run: Run): Lanczos {
    const pencil = this.#pencil;
    const { space, n, complex, m } = pencil;
    // Untouched columns take no memory, but two bases must fit within the address space.
    const {
      basisSize = Math.max(20, Math.min(1000, Math.floor(6e7 / (n * (complex ? 2 : 1))))),
      orthogonality = "partial",
    } = this.#options;
    const size = Math.min(n, basisSize);
    this.#setting ??= { space, n, complex, metric: m, run };
    return new Lanczos(
      this.#setting,
      regular(new Preconditioned(pencil), () => 1),
      size,
      orthogonality,
      size + 1,
    );
  }

  /** Runs Lanczos from the residual r until its recurrence promises enough, or the basis is full. */
  #iterate(run: Run, r: Block, residual: number): Reduction {
    const process = this.#spare ?? this.#newProcess(run);
    process.vector(0).copyFrom(r);
    process.start(1, 1);
    // The Galerkin residual is the first one divided by the newest Lanczos polynomial at zero.
    const polynomials = new KrylovPolynomials({ re: 0, im: 0 });
    run.attempt(() => {
      for (
        let estimate = residual;
        !(estimate <= 0.9 * run.tolerance) && process.size < process.maxSize && !process.exhausted;
      ) {
        process.step();
        polynomials.advance(process.t, (process.size - 1) * process.t.rows);
        estimate = residual / polynomials.latest;
        run.report({ phase: "iterate", converged: 0, wanted: 1, residual: estimate });
      }
    });
    const reduction = { process, factors: lu(process.t.slice(0, process.size, 0, process.size)) };
    this.#spare = this.#first ? process : undefined;
    this.#first ??= reduction;
    return reduction;
  }
}

/**
 * A solver for a definite or indefinite Hermitian A, by Lanczos with partial reorthogonalisation. It keeps its
 * first basis, and projects later right-hand sides on it before iterating.
 */
export function hermitianSolver(
  matrix: RealMatrixLike,
  options?: Omit<HermitianSolverOptions, "preconditioner"> & { readonly preconditioner?: RealMatrixLike },
): HermitianSolver<Float64Array>;
/** The same for a complex matrix. */
export function hermitianSolver(
  matrix: ComplexOperator,
  options?: HermitianSolverOptions,
): HermitianSolver<ComplexVector>;
/** The same for a problem that may be real or complex. */
export function hermitianSolver(matrix: MatrixLike, options?: HermitianSolverOptions): HermitianSolver;
export function hermitianSolver(matrix: MatrixLike, options: HermitianSolverOptions = {}): HermitianSolver {
  checkOptions(options, [
    "tolerance",
    "basisSize",
    "maxProducts",
    "onProgress",
    "preconditioner",
    "orthogonality",
  ]);
  checkCommonOptions(options);
  ifGiven(checkChoice, "orthogonality", options.orthogonality, orthogonalities);
  const matrices = describePencil(matrix, options.preconditioner, "preconditioner");
  checkHermitianEntries(matrices.a);
  checkHermitianEntries(matrices.m);
  const pencil = new Pencil(matrices, true).normalize();
  checkHermitianProducts(pencil);
  return new Solver(pencil, options);
}
