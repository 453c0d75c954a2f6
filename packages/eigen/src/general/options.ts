import {
  checkChoice,
  checkExclusive,
  checkFlag,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  ifGiven,
} from "@midrad/kit/internal";
import type { Complex, ComplexVector, MatrixLike, Vector, VectorLike } from "@midrad/linalg";
import { type CommonOptions, checkCommonOptions, checkResume, commonOptionNames } from "../shared/options.ts";
import type { Solve } from "../shared/shifted-solve.ts";

const selectors = [
  "largest-magnitude",
  "smallest-magnitude",
  "largest-real",
  "smallest-real",
  "largest-imaginary",
  "smallest-imaginary",
] as const;
const methods = ["auto", "dense", "arnoldi", "able"] as const;
const restarts = ["thick", "explicit"] as const;
const biorthogonalities = ["semi", "full", "local"] as const;

/** How far ABLE keeps its two bases biorthogonal: to √ε, fully, or only between neighbouring blocks. */
export type Biorthogonality = "semi" | "full" | "local";

/** The options of `eigs`. `V` is the type of the vectors that the caller's solves are given. */
export interface EigsOptions<V extends Vector = Float64Array & ComplexVector> extends CommonOptions {
  /**
   * How many values; the default is 6, or all if there are fewer. Rather than split a conjugate pair that ranks
   * alike, a real problem returns one more.
   */
  readonly k?: number;
  /** The default is "largest-magnitude". Real and imaginary parts rank with their signs. */
  readonly which?:
    | "largest-magnitude"
    | "smallest-magnitude"
    | "largest-real"
    | "smallest-real"
    | "largest-imaginary"
    | "smallest-imaginary";
  /** The values nearest to this point. */
  readonly sigma?: number | Complex;
  /** The M of Ax = λMx. A singular one needs `sigma`. */
  readonly mass?: MatrixLike;
  /** Adds left vectors and condition numbers, unless the work ends before it reaches them. */
  readonly left?: boolean;
  /**
   * The default, "auto", chooses by size and cost. "arnoldi" is Krylov–Schur, and "able" two-sided block Lanczos.
   * An option that belongs to one method selects it.
   */
  readonly method?: "auto" | "dense" | "arnoldi" | "able";
  /** Solves (A − σM)x = b. The vectors are complex if the problem or `sigma` is. */
  readonly solve?: Solve<V>;
  /** Solves (A − σM)ᴴx = b, which left vectors and ABLE need. */
  readonly solveAdjoint?: Solve<V>;
  /** Eigenvectors found before. Accurate ones are not sought again, and the others start the search. */
  readonly known?: readonly VectorLike[];
  /** An earlier result to go on from. */
  readonly resume?: { readonly vectors: readonly Vector[] };
  /** Arnoldi: Krylov–Schur's thick restart, or Saad's explicit, weighted one. */
  readonly restart?: "thick" | "explicit";
  /** Arnoldi: orthogonalise against only this many of the latest vectors, with explicit restarts. */
  readonly window?: number;
  /** Arnoldi with a window: correct the last column by least squares. */
  readonly correction?: boolean;
  /** ABLE: how far the two bases are kept biorthogonal. The default is "semi". */
  readonly biorthogonality?: Biorthogonality;
  /**
   * ABLE: how far blocks may grow for clusters and breakdowns. The default is 8, or twice `blockSize` if that is
   * more.
   */
  readonly maxBlockSize?: number;
  /**
   * ABLE: keep six blocks and no basis, and run the recurrence twice to get the vectors. It cannot cure
   * breakdowns, so it may stall near 1e-9.
   */
  readonly lowStorage?: boolean;
  /**
   * ABLE: stop once the values meet the tolerance, which takes about half the digits of the vectors, and return no
   * vectors. `tolerance` then bounds the values' estimated errors, not the residuals, and missed values are not
   * looked for.
   */
  readonly valuesOnly?: boolean;
  /** ABLE: Aᵀ = A, so half the products can be saved. It is detected in stored matrices. */
  readonly complexSymmetric?: boolean;
}

const arnoldiOptions = ["restart", "window", "correction"] as const;
const ableOptions = [
  "blockSize",
  "biorthogonality",
  "maxBlockSize",
  "lowStorage",
  "valuesOnly",
  "complexSymmetric",
] as const;

/** The method that the options name or imply. */
export function methodOf(options: EigsOptions): NonNullable<EigsOptions["method"]> {
  const given = (names: readonly (keyof EigsOptions)[]) =>
    names.find((name) => options[name] !== undefined && !(name === "blockSize" && options[name] === 1));
  const [arnoldi, able] = [given(arnoldiOptions), given(ableOptions)];
  const { method: named = "auto" } = options;
  const method = named !== "auto" ? named : able ? "able" : arnoldi ? "arnoldi" : named;
  const stray = (method !== "arnoldi" && arnoldi) || (method !== "able" && able);
  if (stray) throw new TypeError(`${stray} does not apply to method "${method}"`);
  return method;
}

export function sigmaOf({ sigma, which }: EigsOptions): Complex | undefined {
  if (typeof sigma === "number") return { re: sigma, im: 0 };
  return sigma ?? (which === "smallest-magnitude" ? { re: 0, im: 0 } : undefined);
}

export function checkEigsOptions(options: EigsOptions, order: number): void {
  const own = ["k", "which", "sigma", "mass", "left", "method", "solve", "solveAdjoint", "known", "resume"];
  checkOptions(options, [...new Set([...own, ...arnoldiOptions, ...ableOptions, ...commonOptionNames])]);
  checkCommonOptions(options);
  const { sigma } = options;
  ifGiven(checkInteger, "k", options.k, 1, order);
  ifGiven(checkInteger, "blockSize", options.blockSize, 1, order);
  ifGiven(checkInteger, "maxBlockSize", options.maxBlockSize, options.blockSize ?? 1);
  ifGiven(checkInteger, "window", options.window, 2);
  if (typeof sigma !== "object") ifGiven(checkNumber, "sigma", sigma);
  else if (!(Number.isFinite(sigma?.re) && Number.isFinite(sigma?.im))) {
    throw new RangeError(
      `sigma must be a finite number or { re, im } of two, got ${sigma && `{ re: ${describe(sigma.re)}, im: ${describe(sigma.im)} }`}`,
    );
  }
  ifGiven(checkChoice, "which", options.which, selectors);
  ifGiven(checkChoice, "method", options.method, methods);
  ifGiven(checkChoice, "restart", options.restart, restarts);
  ifGiven(checkChoice, "biorthogonality", options.biorthogonality, biorthogonalities);
  for (const name of ["left", "correction", "lowStorage", "valuesOnly", "complexSymmetric"] as const)
    ifGiven(checkFlag, name, options[name]);
  for (const name of ["solve", "solveAdjoint"] as const) ifGiven(checkFunction, name, options[name]);
  checkResume(options.resume);
  checkExclusive(options, ["which", "sigma"]);
  const conflicts: [boolean | undefined, string][] = [
    [options.solve && !sigmaOf(options), "solve needs sigma, the shift that it solves with"],
    [options.solveAdjoint && !options.solve, "solveAdjoint needs solve"],
    [options.correction && options.window === undefined, "correction needs window"],
    [options.window !== undefined && options.restart === "thick", 'window needs restart "explicit"'],
    [
      options.lowStorage && (options.biorthogonality ?? "local") !== "local",
      'lowStorage needs biorthogonality "local"',
    ],
    [options.valuesOnly && options.left, "valuesOnly cannot be combined with left"],
    [options.complexSymmetric && options.mass !== undefined, "complexSymmetric cannot be combined with mass"],
  ];
  for (const [conflict, message] of conflicts) if (conflict) throw new TypeError(message);
}
