import {
  checkChoice,
  checkExclusive,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  ifGiven,
} from "@midrad/kit/internal";
import type { ComplexVector, MatrixLike, Vector, VectorLike } from "@midrad/linalg";
import { type CommonOptions, checkCommonOptions, checkResume, commonOptionNames } from "../shared/options.ts";
import type { Solve } from "../shared/shifted-solve.ts";

const ends = ["largest", "smallest", "largest-magnitude", "smallest-magnitude", "both-ends"] as const;
const aroundSigma = ["nearest", "furthest", "above", "below"] as const;
const methods = ["auto", "dense", "lanczos", "filtered", "shift-invert", "buckling", "lobpcg"] as const;
export const orthogonalities = ["full", "partial", "periodic", "selective"] as const;
const restarts = ["thick", "exact", "chebyshev", "leja", "explicit"] as const;

/** What each new Lanczos vector is cleaned against: all others, or only those that estimates point to. */
export type Orthogonality = "full" | "partial" | "periodic" | "selective";

/** Given the Ritz values, returns the values that a restart should filter out. */
export type ShiftChooser = (ritz: { wanted: number[]; unwanted: number[] }) => ArrayLike<number>;

/** The caller's factorisation of A − shift·M. */
export type Factorize<V extends Vector = Float64Array & ComplexVector> = (shift: number) => {
  readonly solve: Solve<V>;
  /** How many eigenvalues of A − shift·M are negative; with it, completeness is checked by inertia. */
  readonly negative?: number;
};

/** The options of `eigsh`. `V` is the type of the vectors that the caller's solves are given. */
export interface EigshOptions<V extends Vector = Float64Array & ComplexVector> extends CommonOptions {
  /** How many values; the default is 6, or all if there are fewer. */
  readonly k?: number;
  /**
   * The default is "largest-magnitude", or with `sigma` "nearest". The last four need `sigma`. "both-ends" takes
   * an odd value from the top.
   */
  readonly which?:
    | "largest"
    | "smallest"
    | "largest-magnitude"
    | "smallest-magnitude"
    | "both-ends"
    | "nearest"
    | "furthest"
    | "above"
    | "below";
  /** The point that "nearest", "furthest", "above" and "below" refer to. */
  readonly sigma?: number;
  /** Every value in this closed interval, ascending. A value within rounding error of an end counts as inside. */
  readonly interval?: readonly [number, number];
  /** Every value outside this closed interval, ascending. */
  readonly outside?: readonly [number, number];
  /** The k values of highest priority. They converge well only at the ends of the spectrum. */
  readonly priority?: (value: number) => number;
  /**
   * The M of Ax = λMx. It may be singular; infinite values are never returned. If it is indefinite, as in
   * buckling, A must be semidefinite.
   */
  readonly mass?: MatrixLike;
  /**
   * The default, "auto", chooses by estimated cost. "filtered" iterates on a Chebyshev polynomial of A. Without a
   * `preconditioner`, "lobpcg" makes one from a stored matrix.
   */
  readonly method?: "auto" | "dense" | "lanczos" | "filtered" | "shift-invert" | "buckling" | "lobpcg";
  /**
   * Where shift-invert work begins, if not at the place that `sigma` or the spectrum suggests. Where inertia is
   * known, poles then move through the wanted values, keeping the basis.
   */
  readonly pole?: number;
  /** Solves (A − σM)x = b, for σ = `pole` or else `sigma`. */
  readonly solve?: Solve<V>;
  /** Your factorisation of A − shift·M, for any shift. */
  readonly factorize?: Factorize<V>;
  /** Solves Mx = b. */
  readonly solveMass?: Solve<V>;
  /**
   * A positive definite approximation to the inverse of A or, for the largest values, of σM − A with σ above them.
   * It selects LOBPCG, and needs `which` to be "smallest" or "largest". A `mass` must then be definite.
   */
  readonly preconditioner?: MatrixLike;
  /** How the Lanczos vectors are kept orthogonal. The default is "partial" for long vectors without solves, else "full". */
  readonly orthogonality?: Orthogonality;
  /** How a full basis is cut back. The default is "thick". */
  readonly restart?: "thick" | "exact" | "chebyshev" | "leja" | "explicit" | ShiftChooser;
  /**
   * Eigenvectors found before. Accurate ones are kept and compete for the k places, and the others start the
   * search.
   */
  readonly known?: readonly VectorLike[];
  /** An earlier result to go on from. */
  readonly resume?: { readonly vectors: readonly Vector[] };
}

const optionNames = [
  ...[
    "k",
    "which",
    "sigma",
    "interval",
    "outside",
    "priority",
    "mass",
    "method",
    "pole",
    "solve",
    "factorize",
  ],
  ...["solveMass", "preconditioner", "orthogonality", "restart", "known", "resume", ...commonOptionNames],
];

export function checkInterval(name: string, interval: readonly [number, number] | undefined): void {
  if (interval === undefined) return;
  const numbers =
    Array.isArray(interval) && interval.length === 2 && interval.every((end) => typeof end === "number");
  if (!(numbers && interval[0] <= interval[1] && interval[0] < Infinity && interval[1] > -Infinity)) {
    throw new RangeError(`${name} must be [low, high] with low ≤ high, got ${describe(interval)}`);
  }
}

function checkLobpcgOptions(options: EigshOptions): void {
  const { method = "auto", which } = options;
  const name = method === "lobpcg" ? 'method "lobpcg"' : "preconditioner";
  if (method !== "auto" && method !== "lobpcg")
    throw new TypeError(`preconditioner does not apply to method "${method}"`);
  if (which !== "smallest" && which !== "largest")
    throw new TypeError(`${name} needs which: "smallest" or "largest"`);
  const others = [
    "pole",
    "solve",
    "factorize",
    "solveMass",
    "orthogonality",
    "restart",
    "basisSize",
  ] as const;
  const stray = others.find((other) => options[other] !== undefined);
  if (stray) throw new TypeError(`give ${name} or ${stray}, not both`);
}

export function checkEigshOptions(options: EigshOptions, order: number): void {
  checkOptions(options, optionNames);
  checkCommonOptions(options);
  const { which, sigma, method } = options;
  ifGiven(checkInteger, "k", options.k, 1, order);
  ifGiven(checkInteger, "blockSize", options.blockSize, 1, order);
  ifGiven(checkNumber, "sigma", sigma);
  ifGiven(checkNumber, "pole", options.pole);
  ifGiven(
    checkChoice,
    sigma === undefined ? "which, without sigma," : "which, with sigma,",
    which,
    sigma === undefined ? ends : aroundSigma,
  );
  checkInterval("interval", options.interval);
  checkInterval("outside", options.outside);
  ifGiven(checkChoice, "method", method, methods);
  ifGiven(checkChoice, "orthogonality", options.orthogonality, orthogonalities);
  if (typeof options.restart !== "function") ifGiven(checkChoice, "restart", options.restart, restarts);
  for (const name of ["priority", "solve", "factorize", "solveMass"] as const)
    ifGiven(checkFunction, name, options[name]);
  checkResume(options.resume);
  checkExclusive(options, ["k", "interval", "outside"]);
  checkExclusive(options, ["which", "interval", "outside", "priority"]);
  checkExclusive(options, ["sigma", "interval", "outside", "priority"]);
  checkExclusive(options, ["solve", "factorize"]);
  if (options.preconditioner !== undefined || method === "lobpcg") checkLobpcgOptions(options);
  if (options.solve && (options.pole ?? sigma) === undefined && which !== "smallest-magnitude") {
    throw new TypeError("solve needs sigma or pole, the shift that it solves with");
  }
  if ((method === "buckling" || options.solveMass) && options.mass === undefined) {
    throw new TypeError(`${options.solveMass ? "solveMass" : 'method "buckling"'} needs mass`);
  }
}
