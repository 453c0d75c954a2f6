import { checkFunction, checkOptions, ifGiven } from "@midrad/kit/internal";
import type { MatrixLike } from "@midrad/linalg";
import { Grading } from "../shared/grading.ts";
import { describePencil, Pencil } from "../shared/pencil.ts";
import { Run } from "../shared/run.ts";
import { checkInterval, type EigshOptions } from "./options.ts";
import { checkHermitianEntries, HermitianProblem } from "./problem.ts";
import { widen } from "./target.ts";

/**
 * How many eigenvalues of a Hermitian problem lie in a closed interval, by Sylvester's law of inertia. A value
 * within rounding error of an end counts as inside. The ends may be infinite.
 */
export function countEigenvalues(
  matrix: MatrixLike,
  interval: readonly [number, number],
  options: Pick<EigshOptions, "mass" | "factorize"> = {},
): number {
  checkOptions(options, ["mass", "factorize"]);
  ifGiven(checkFunction, "factorize", options.factorize);
  checkInterval("interval", interval ?? null);
  const matrices = describePencil(matrix, options.mass);
  checkHermitianEntries(matrices.a);
  checkHermitianEntries(matrices.m);
  if (matrices.a.rows === 0) return 0;
  const run = new Run({}, matrices.a.rows);
  const grading = options.factorize ? undefined : Grading.ifSuspected(matrices);
  const level = Math.max(grading?.levelOf(1) ?? 0, ...interval.filter(Number.isFinite).map(Math.abs));
  const evened = grading?.hides(level) ? grading.equilibrate(level).matrices : matrices;
  const problem = new HermitianProblem(new Pencil(evened, true), run, options);
  const count = run.attempt(() => {
    const pencil = problem.pencil.normalize();
    problem.chooseMetric();
    return problem.shifts.count([widen(pencil, interval)]);
  });
  if (count !== undefined) return count;
  const needs = "counting needs the inertia from factorize, and finite ends unless mass is definite";
  throw new RangeError(run.warnings[0]?.message ?? needs);
}
