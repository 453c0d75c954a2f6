import { modulus } from "@midrad/kit/internal";
import type { ComplexOperator, ComplexVector, MatrixLike, RealMatrixLike } from "@midrad/linalg";
import { Workspace } from "@midrad/linalg/internal";
import { readVectors } from "../shared/options.ts";
import { describePencil, type Matrices, Pencil } from "../shared/pencil.ts";
import { checkRoom } from "../shared/room.ts";
import { lacksDigits, Run } from "../shared/run.ts";
import { balance, balanceEvident, balancingCost, evenMasses } from "./balancing.ts";
import { decouple } from "./decoupling.ts";
import { estimateErrors, type Pass } from "./estimates.ts";
import type { Beginning } from "./iterative.ts";
import { solveGeneral } from "./method.ts";
import { checkEigsOptions, type EigsOptions, methodOf, sigmaOf } from "./options.ts";
import { type Circumstances, GeneralProblem } from "./problem.ts";
import { type EigsResult, presentPass } from "./result.ts";
import { type Scaling, scalePencil } from "./scaling.ts";
import { resolveSoft } from "./stiff.ts";
import { solveBySymmetry } from "./symmetric-input.ts";
import { unscale } from "./unscaling.ts";

function solveOnce(
  matrices: Matrices,
  options: EigsOptions,
  beginning: Beginning,
  run: Run,
  circumstances: Circumstances,
): Pass {
  return Workspace.lend((space) => {
    const pencil = new Pencil(matrices, false, space);
    const solve = () =>
      solveGeneral(new GeneralProblem(pencil.normalize(), run, options, circumstances), beginning);
    const solution = pencil.n === 0 ? { triplets: [], completeness: "dense" as const } : run.attempt(solve);
    return estimateErrors(
      pencil,
      solution ?? { triplets: [], completeness: "unchecked" },
      () => run.attempt(() => pencil.typicalLevel()) ?? 0,
    );
  });
}

/** Solves the scaled pencil by `solve`, and answers for the one that was given. */
function solveScaled(
  matrices: Matrices,
  scaling: Scaling,
  { starts, known }: Beginning,
  run: Run,
  solve: (scaled: Matrices, beginning: Beginning) => Pass,
): Pass {
  const scaled = scalePencil(matrices, scaling);
  const inverse = scaling.right.inverse();
  const [scaledStarts, scaledKnown] = [starts, known].map((vectors) =>
    vectors.map((vector) => inverse.direction(vector)),
  );
  const pass = solve(scaled, { starts: scaledStarts, known: scaledKnown });
  return { ...pass, triplets: unscale(matrices, scaled, scaling, pass.triplets, run) };
}

function worstError({ triplets }: Pass): number {
  return Math.max(...triplets.map(({ error }) => error));
}

/** Ways to find a similarity, gentlest first. */
type Remedies = readonly ((matrices: Matrices) => Scaling | undefined)[];

/** Solves a pencil as it stands and, if its values prove doubtful, again after the first remedy that applies. */
function solveBalanced(
  matrices: Matrices,
  options: EigsOptions,
  beginning: Beginning,
  run: Run,
  remedies: Remedies,
  circumstances: Circumstances,
): Pass {
  const untried = [...remedies];
  let found: Scaling | undefined;
  const helps = () => {
    while (!found && untried.length > 0) found = untried.shift()?.(matrices);
    return found !== undefined;
  };
  const first = solveOnce(matrices, options, beginning, run, {
    balancer: { cost: balancingCost(matrices), helps },
    ...circumstances,
  });
  const scaling = found;
  if (!scaling || run.isOver) return first;
  const answered = run.status === "converged" && first.triplets.length > 0;
  run.forgive();
  const second = solveScaled(matrices, scaling, beginning, run, (balanced, from) =>
    solveBalanced(balanced, options, from, run, untried, { ...circumstances, scaled: true }),
  );
  const sound =
    run.status === "converged" && second.triplets.every(({ residual }) => residual <= run.tolerance);
  if (run.isOver) return answered ? first : second;
  // The inverse has an imbalance of its own, so balancing A may harm the values near a pole.
  if (sound && answered && worstError(first) <= worstError(second)) return first;
  // A decoupling rests on the zeros being exact, so the values stay as sensitive to those as they seemed.
  const seen = scaling.decouples ? Math.max(0, ...first.triplets.map(({ sensitivity }) => sensitivity)) : 0;
  if (sound)
    return {
      ...second,
      triplets: second.triplets.map((triplet) => ({
        ...triplet,
        sensitivity: Math.max(triplet.sensitivity, seen),
      })),
    };
  // Right values with poor vectors are worth more than wrong ones, and the status says what they lack.
  const hasDigits = ({ triplets }: Pass) =>
    triplets.length > 0 && triplets.every(({ value, error }) => !lacksDigits(modulus(value), error));
  if (!(answered && hasDigits(first)) && hasDigits(second)) return second;
  run.forgive();
  return answered ? first : solveOnce(matrices, options, beginning, run, circumstances);
}

function solve(matrices: Matrices, options: EigsOptions, beginning: Beginning, run: Run): Pass {
  // A caller's solve is for the pencil as it stands, and the papers' variants are wanted for their own behaviour.
  const asGiven =
    options.solve || methodOf(options) === "able" || options.restart === "explicit" || options.window;
  if (asGiven) return solveOnce(matrices, options, beginning, run, {});
  const remedies = [balance, decouple];
  const after = (steps: Remedies, pencil: Matrices, from: Beginning): Pass => {
    const [step, ...rest] = steps;
    if (!step) return solveBalanced(pencil, options, from, run, remedies, { scaled: pencil !== matrices });
    const scaling = step(pencil);
    return scaling
      ? solveScaled(pencil, scaling, from, run, (scaled, inner) => after(rest, scaled, inner))
      : after(rest, pencil, from);
  };
  // Unknowns in different units leave the equations so too. An inverse has an imbalance of its own, which A's does not foretell.
  const congruence = evenMasses(matrices);
  return after(
    congruence ? [() => congruence, balance] : sigmaOf(options) ? [] : [balanceEvident],
    matrices,
    beginning,
  );
}

/**
 * Eigenvalues and eigenvectors of any square A, or of Ax = λMx.
 *
 * Stored Hermitian and real skew-symmetric matrices go to the engines made for them, as do sparse ones that a
 * diagonal similarity makes Hermitian. Hankel, Toeplitz and circulant pencils are inverted by two preconditioned
 * GMRES solves and then by FFT, in O(n) memory.
 *
 * @example
 * ```ts
 * import { eigs } from "@midrad/eigen";
 *
 * console.log(eigs([[0, -4], [1, 0]], { k: 1 }).values.im[0].toFixed(6)); // → 2.000000
 * ```
 *
 * @throws RangeError if A holds NaN, or if sizes or options do not fit.
 */
export function eigs(
  matrix: RealMatrixLike,
  options?: Omit<EigsOptions<Float64Array>, "mass"> & {
    readonly mass?: RealMatrixLike;
    readonly sigma?: number;
  },
): EigsResult;
/** The same for a complex matrix. */
export function eigs(matrix: ComplexOperator, options?: EigsOptions<ComplexVector>): EigsResult;
/** The same for a real matrix with a complex `sigma` or `mass`. */
export function eigs(matrix: RealMatrixLike, options?: EigsOptions): EigsResult;
/** The same for a problem that may be real or complex. */
export function eigs(matrix: MatrixLike, options?: EigsOptions): EigsResult;
export function eigs(matrix: MatrixLike, options: EigsOptions = {}): EigsResult {
  const matrices = describePencil(matrix, options?.mass);
  const n = matrices.a.rows;
  checkEigsOptions(options, n);
  if ((options.left || methodOf(options) === "able") && !options.complexSymmetric) {
    const lacking = [matrices.a, matrices.m].find((described) => described && !described.hasAdjoint);
    if (lacking)
      throw new TypeError(`${lacking.name} needs an applyAdjoint(x, y) method for left vectors and for ABLE`);
  }
  const { k = Math.min(6, n) } = options;
  const complex = matrices.a.complex || matrices.m?.complex === true;
  // ABLE fits its basis to the memory, or keeps none; its basisSize may then count steps alone.
  const able = methodOf(options) === "able";
  checkRoom(
    { order: n, complex, count: k, usualBasis: able ? 2 : Math.max(24, 2 * k + 10) },
    options.lowStorage ? {} : options,
  );
  const starts = readVectors("start", options.start, n);
  const known = [
    ...readVectors("known", options.known, n),
    ...readVectors("resume.vectors", options.resume?.vectors, n),
  ];
  const special = n > 0 && solveBySymmetry(matrices, options, k);
  if (special) return special;
  const run = new Run(options, n);
  run.decorrelate([...starts, ...known]);
  const pass = resolveSoft(
    matrices,
    options,
    solve(matrices, options, { starts, known }, run),
    run,
    (count, radius) => {
      const request = { k: count, which: options.which, left: options.left, method: "arnoldi" } as const;
      return solveBalanced(matrices, request, { starts: [], known: [] }, run, [balance], { radius });
    },
  );
  const found = pass.triplets.length;
  if (found < k && run.status === "converged")
    run.warn("fewer-values", `Only ${found} finite values were found, not ${k}.`);
  return presentPass(run, pass, options, matrices.m);
}
