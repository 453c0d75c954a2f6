import {
  type CommonOptions,
  type EigshOptions,
  type EigsOptions,
  type EigsResult,
  eigs,
  eigsh,
} from "@midrad/eigen";
import { IndefinitePencil, symmetryTolerance } from "@midrad/eigen/internal";
import type { Complex, SparseMatrix, Vector } from "@midrad/linalg";
import { InputError } from "../input-error.ts";
import type { ConvergenceLog } from "../report/solver.ts";

/** Each selector's name in `eigsh` and in `eigs`. */
export const SELECTORS = {
  largest: ["largest", "largest-real"],
  smallest: ["smallest", "smallest-real"],
  "largest-magnitude": ["largest-magnitude", "largest-magnitude"],
  "smallest-magnitude": ["smallest-magnitude", "smallest-magnitude"],
  "largest-real": ["largest", "largest-real"],
  "smallest-real": ["smallest", "smallest-real"],
  "largest-imaginary": [undefined, "largest-imaginary"],
  "smallest-imaginary": [undefined, "smallest-imaginary"],
  "both-ends": ["both-ends", undefined],
} as const satisfies Record<string, readonly [EigshOptions["which"], EigsOptions["which"]]>;

export interface EigenvalueRequest {
  readonly k?: number;
  readonly which?: keyof typeof SELECTORS;
  readonly sigma?: Complex;
  readonly interval?: number[];
  readonly tolerance?: number;
  readonly maxProducts?: number;
  readonly verify?: boolean;
}

export interface Outcome {
  readonly hermitian: boolean;
  readonly result: Omit<EigsResult, "vectors">;
  readonly vectors: readonly Vector[];
}

function solveHermitian(
  a: SparseMatrix,
  request: EigenvalueRequest,
  common: CommonOptions & Pick<EigshOptions, "k" | "mass">,
): Outcome | undefined {
  const which = request.which && SELECTORS[request.which][0];
  if (request.which && !which)
    throw new InputError(
      `the problem is Hermitian, so its values are real and --which ${request.which} cannot rank them`,
    );
  const interval = request.interval && ([request.interval[0], request.interval[1]] as const);
  try {
    // Real values rank by their distance from a complex point as they do from its real part.
    const { values, vectors, ...rest } = eigsh(a, { ...common, which, interval, sigma: request.sigma?.re });
    return { hermitian: true, result: { values: { re: values, im: values.map(() => 0) }, ...rest }, vectors };
  } catch (error) {
    if (error instanceof IndefinitePencil) return undefined;
    throw error;
  }
}

export function findEigenvalues(
  a: SparseMatrix,
  mass: SparseMatrix | undefined,
  request: EigenvalueRequest,
  log: ConvergenceLog,
): Outcome {
  const { k, tolerance, maxProducts, verify, sigma } = request;
  const common = { k, mass, tolerance, maxProducts, verify, onProgress: log.onProgress };
  if (a.rows !== a.cols)
    throw new InputError(
      `the matrix is ${a.rows} × ${a.cols}, not square; try midrad svds, or --edges for a list of edges`,
    );
  const symmetric = [a, mass].every(
    (matrix) => !matrix || matrix.symmetry(symmetryTolerance) === "hermitian",
  );
  const hermitian = symmetric && solveHermitian(a, request, common);
  if (hermitian) return hermitian;
  const which = request.which && SELECTORS[request.which][1];
  if (request.interval || (request.which && !which)) {
    throw new InputError(
      `${request.interval ? "--interval" : "--which both-ends"} needs real values, but the problem is not Hermitian definite`,
    );
  }
  const { vectors, ...result } = eigs(a, { ...common, which, sigma });
  return { hermitian: false, result, vectors };
}
