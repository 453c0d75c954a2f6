import {
  checkChoice,
  checkFlag,
  checkFunction,
  checkInteger,
  checkOptions,
  describe,
  ifGiven,
} from "@midrad/kit/internal";
import type { ComplexVector, Vector, VectorLike } from "@midrad/linalg";
import type { DescribedMatrix } from "@midrad/linalg/internal";
import { type CommonOptions, checkCommonOptions, commonOptionNames, readVectors } from "../shared/options.ts";
import type { Solve } from "../shared/shifted-solve.ts";
import type { Plan } from "./iterate.ts";
import type { VectorPairs } from "./triplets.ts";

const methods = ["auto", "dense", "lanczos", "inverse"] as const;
const orthogonalities = ["one-sided", "full", "partial"] as const;
const restarts = ["thick", "exact", "refined", "explicit"] as const;

/** The options of `svds`. `V` is the type of the vectors that the caller's solves are given. */
export interface SvdsOptions<V extends Vector = Float64Array & ComplexVector> extends CommonOptions {
  /** How many values; the default is 6, or all if there are fewer. */
  readonly k?: number;
  /** The default is "largest". */
  readonly which?: "largest" | "smallest";
  /**
   * The default is "one-sided" for the largest values, which stores no left basis while that is safe, and else
   * "full". "partial" needs `blockSize` 1.
   */
  readonly orthogonality?: "one-sided" | "full" | "partial";
  /**
   * How a full basis is cut back. "exact" and "refined" restart implicitly, with those shifts, and need
   * `blockSize` 1. "explicit" locks converged vectors and shrinks the block.
   */
  readonly restart?: "thick" | "exact" | "refined" | "explicit";
  /** Which vectors are taken from the basis. The default is "ritz". */
  readonly extraction?: "ritz" | "refined";
  /** Subtract each column's mean first, as principal components need. A sparse matrix stays sparse. */
  readonly center?: boolean;
  /**
   * The default, "auto", chooses by estimated cost, and solves small problems densely.
   *
   * - If the largest values are crowded and products are cheap, as on a stencil, it iterates on an odd Chebyshev
   *   polynomial of A. That takes more products and less time; "lanczos" never does it.
   * - For the smallest values of a sparse matrix, it iterates on the inverse or pseudo-inverse if a sparse
   *   factorisation is affordable and finds full rank. Otherwise it iterates on A, and ends with a dense SVD if
   *   that would be quicker.
   */
  readonly method?: "auto" | "dense" | "lanczos" | "inverse";
  /** For the smallest values of a square matrix: overwrites x with A⁻¹b. */
  readonly solve?: Solve<V>;
  /** The same with Aᴴ. */
  readonly solveAdjoint?: Solve<V>;
  /** Vectors found before. Accurate pairs are not sought again, and the others start the search. */
  readonly known?: { readonly u: readonly VectorLike[]; readonly v: readonly VectorLike[] };
  /** An earlier result to go on from. */
  readonly resume?: { readonly u: readonly Vector[]; readonly v: readonly Vector[] };
}

/** The policies of the Golub–Kahan engine. */
export type EngineOptions = Pick<
  SvdsOptions,
  keyof CommonOptions | "k" | "which" | "orthogonality" | "restart" | "extraction"
>;

/** Options that only make sense for an iteration, and so ask for one. */
export const iterationOptions = [
  "blockSize",
  "basisSize",
  "start",
  "orthogonality",
  "restart",
  "extraction",
] as const;
export const engineOptionNames = [
  "k",
  "which",
  "orthogonality",
  "restart",
  "extraction",
  ...commonOptionNames,
];

/** Checks the engine's options for `count` triplets in a space of that dimension, and fills in the defaults. */
export function planOf(options: EngineOptions, count: number, dimension: number): Plan {
  checkCommonOptions(options);
  ifGiven(checkChoice, "which", options.which, ["largest", "smallest"]);
  ifGiven(checkChoice, "orthogonality", options.orthogonality, orthogonalities);
  ifGiven(checkChoice, "restart", options.restart, restarts);
  ifGiven(checkChoice, "extraction", options.extraction, ["ritz", "refined"]);
  ifGiven(checkInteger, "blockSize", options.blockSize, 1, dimension);
  const { blockSize = 1, basisSize, restart = "thick", verify = true } = options;
  const { extraction = restart === "refined" ? "refined" : "ritz" } = options;
  const largest = options.which !== "smallest";
  const lean = largest && blockSize === 1 && restart === "thick" && extraction === "ritz";
  const { orthogonality = lean ? "one-sided" : "full" } = options;
  ifGiven(
    checkInteger,
    "basisSize",
    basisSize,
    Math.min(dimension, restart === "explicit" ? 2 * blockSize : count + blockSize),
  );
  if (blockSize > 1 && (orthogonality === "partial" || restart === "exact" || restart === "refined")) {
    throw new RangeError(
      `blockSize must be 1 for partial orthogonality or an implicit restart, got ${blockSize}`,
    );
  }
  if (orthogonality === "one-sided" && !lean) {
    throw new RangeError(
      'orthogonality "one-sided" needs the largest values, blockSize 1, a thick restart and Ritz extraction',
    );
  }
  if (restart === "refined" && extraction !== "refined")
    throw new RangeError('restart "refined" needs extraction "refined"');
  return {
    count,
    largest,
    extraction,
    restart,
    orthogonality,
    blockSize,
    basisSize,
    verify,
    relative: false,
    patience: Number.POSITIVE_INFINITY,
  };
}

export function checkSvdsOptions(options: SvdsOptions, { rows, cols, hasAdjoint }: DescribedMatrix): void {
  checkOptions(options, [
    ...engineOptionNames,
    "center",
    "method",
    "solve",
    "solveAdjoint",
    "known",
    "resume",
  ]);
  ifGiven(checkInteger, "k", options.k, 1, Math.min(rows, cols));
  ifGiven(checkChoice, "method", options.method, methods);
  ifGiven(checkFlag, "center", options.center);
  ifGiven(checkFunction, "solve", options.solve);
  ifGiven(checkFunction, "solveAdjoint", options.solveAdjoint);
  if (!hasAdjoint) throw new TypeError("svds needs a matrix with an applyAdjoint(x, y) method");
  const { solve, solveAdjoint, which, method, center } = options;
  if (!solve !== !solveAdjoint) throw new TypeError("solve and solveAdjoint must be given together");
  if ((solve || method === "inverse") && (which !== "smallest" || center)) {
    throw new TypeError(`${solve ? "solve" : 'method "inverse"'} needs which: "smallest", without center`);
  }
  if (solve && rows !== cols) throw new RangeError(`solve needs a square matrix, got ${rows} × ${cols}`);
}

/** The pairs of `known` and `resume` together. */
export function readPairs(options: SvdsOptions, { rows, cols }: DescribedMatrix): VectorPairs {
  const lists = (["known", "resume"] as const).map((name) => {
    const given = options[name];
    if (
      given !== undefined &&
      !(Array.isArray(given?.u) && Array.isArray(given.v) && given.u.length === given.v.length)
    ) {
      throw new TypeError(`${name} must hold arrays u and v of as many vectors, got ${describe(given)}`);
    }
    return { u: readVectors(`${name}.u`, given?.u, rows), v: readVectors(`${name}.v`, given?.v, cols) };
  });
  return { u: lists.flatMap(({ u }) => u), v: lists.flatMap(({ v }) => v) };
}
